"""The constant patterns of Python's own library, on the text of the modules that they are in."""

import ast
import re
import sysconfig
import warnings
from pathlib import Path

import pytest

import dialex

# Where each function of `re` takes its flags.
FLAGS_AT = {
    "compile": 1, "search": 2, "match": 2, "fullmatch": 2, "findall": 2, "finditer": 2, "split": 3,
    "sub": 4, "subn": 4,
}  # fmt: skip
MANUAL = Path(__file__).parents[3] / "docs/rust.md"
MOST_CHARACTERS, MOST_MATCHES = 12_000, 300


def flags_of(node):
    """The value of `re.I | re.M` and the like, or None for any other expression."""
    match node:
        case ast.Attribute(ast.Name("re"), name):
            return re.RegexFlag.__members__.get(name)
        case ast.BinOp(left, ast.BitOr(), right):
            both = flags_of(left), flags_of(right)
            return None if None in both else both[0] | both[1]


def calls_in(source):
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.Call(
                ast.Attribute(ast.Name("re"), name), [ast.Constant(str() | bytes() as pattern), *_]
            ) if name in FLAGS_AT:
                named = [it.value for it in node.keywords if it.arg == "flags"]
                given = node.args[FLAGS_AT[name] :] + named
                if (flags := flags_of(given[0]) if given else 0) is not None:
                    yield pattern, flags, node.lineno


@pytest.fixture(scope="module")
def cases():
    """Each pattern as `re` compiles it, and its texts."""
    root, found = Path(sysconfig.get_path("stdlib")), {}
    manual = MANUAL.read_text(encoding="utf-8")[:4000]
    for path in sorted(root.rglob("*.py")):
        if {"site-packages", "test", "tests", "idle_test"} & set(path.relative_to(root).parts):
            continue
        source = path.read_text(encoding="utf-8", errors="replace")
        if not re.search(rf"\bre\.({'|'.join(FLAGS_AT)})\(", source):
            continue
        lines = source.splitlines(keepends=True)
        for pattern, flags, line in calls_in(source):
            near = "".join(lines[max(0, line - 100) :])[:MOST_CHARACTERS] + manual
            # Many patterns are meant for a line or a word.
            texts = [near, *sorted({*near.splitlines(keepends=True), *near.split()})]
            encode = str.encode if isinstance(pattern, bytes) else str
            found.setdefault((pattern, flags), list(map(encode, texts)))
    assert len(found) > 100
    return [(re.compile(pattern, flags), flags, texts) for (pattern, flags), texts in found.items()]


def spans(match):
    return match and [match.span(group) for group in range(match.re.groups + 1)]


def differences(ours, theirs, texts):
    """Each text with our match and `re`'s, where a search from the same place tells them apart."""
    for text in texts:
        pos = 0
        for _ in range(MOST_MATCHES):
            found, expected = ours.search(text, pos), theirs.search(text, pos)
            if spans(found) != spans(expected):
                yield text, found, expected
            elif found:
                assert (found.lastindex, found.groupdict()) == (
                    expected.lastindex,
                    expected.groupdict(),
                ), theirs
            if not expected or (pos := max(expected.end(), pos + 1)) > len(text):
                break


def ending_at(theirs, end):
    """The pattern, for those of its matches that end at `end`."""
    is_bytes = isinstance(theirs.pattern, bytes)
    source = theirs.pattern.decode("latin-1") if is_bytes else theirs.pattern
    source = re.sub(r"\A\s*\(\?[a-zL]+\)", "", source) + "\n" * bool(theirs.flags & re.X)
    source = rf"(?:{source})(?<=\A(?s:.){{{end}}})"
    return re.compile(source.encode("latin-1") if is_bytes else source, theirs.flags)


def is_due_to_longest_match(theirs, text, found, expected):
    """Whether `re` could have matched what we did, and POSIX's rule prefers that."""
    if not (found and expected and found.start() == expected.start()):
        return False
    if not ending_at(theirs, found.end()).match(text, found.start()):
        return False
    ours, other = next(
        it for it in zip(spans(found), spans(expected), strict=True) if it[0] != it[1]
    )
    has_minimal_repeat = re.search(r"[*+?}]\?", str(theirs.pattern))
    return has_minimal_repeat or ours[1] > other[1]


def test_the_enhanced_dialect_differs_only_by_the_longest_match(cases):
    refused, unexplained = [], []
    for theirs, flags, texts in cases:
        try:
            ours = dialex.compile(theirs.pattern, flags, syntax="enhanced")
        except (dialex.error, ValueError) as error:
            refused.append((theirs, error))
            continue
        for difference in differences(ours, theirs, texts):
            if not is_due_to_longest_match(theirs, *difference):
                unexplained.append((theirs, *map(spans, difference[1:])))
                break
    print(f"{len(cases) - len(refused)} of {len(cases)} compile; refused: {refused}")
    assert len(refused) <= 0.05 * len(cases), refused
    assert unexplained == []


def test_the_default_dialect_warns_of_each_other_difference(cases):
    silent, unexplained = 0, []
    dialex.purge()
    for theirs, flags, texts in cases:
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("error")
                ours = dialex.compile(theirs.pattern, flags)
        except (dialex.error, dialex.PatternWarning, ValueError):
            continue
        silent += 1
        # The dot takes a newline, and the dollar does not match before a final one.
        theirs = re.compile(theirs.pattern, theirs.flags | re.S)
        if not flags & re.M and "$" in str(theirs.pattern):
            texts = [text.rstrip() for text in texts]
        for difference in differences(ours, theirs, texts):
            if not is_due_to_longest_match(theirs, *difference):
                unexplained.append((theirs, *map(spans, difference[1:])))
                break
    print(f"{silent} of {len(cases)} compile without a warning")
    assert silent > 0.2 * len(cases)
    assert unexplained == []
