"""The enhanced dialect beside `re`, and the warnings of the other dialects."""

import pickle
import re
import sys
import warnings

import pytest

import dialex

TEXT = "order 66 <b>it's</b>\n#é_٣²\u00a0É\x1c\0 a-c] {x} e\u0301 aa\n"


def described(match):
    return match.span(), match.groups(), match.groupdict("-"), match.lastindex, match.lastgroup


@pytest.mark.parametrize("flags", [0, re.A, re.I, re.A | re.I, re.M, re.S, re.U])
@pytest.mark.parametrize(
    "pattern",
    [
        r"\d+", r"\w+", r"\s", r"[^\s]+", r"[\W\d]", r"\b.", r"<.*?>", r"#.*", r".\Z", r".$", r"^.",
        r"\'", r"\<b\>", r"é", r"\u00e9|\0|\141", r"{x}", r"[\]\-[]", r"(?x) \d + # digits",
        r"(?P<first>\w)(?P=first)", r"(?P<word>[a-z]+)|(?P<number>\d+)|(<)", r"((a)(-))", r"(6)()",
        r"(?P<outer>6())", r"(?:(6)|r )+(x)?",
    ],
)  # fmt: skip
def test_it_reads_as_re_does(pattern, flags):
    ours, theirs = dialex.compile(pattern, flags, syntax="enhanced"), re.compile(pattern, flags)
    assert list(map(described, ours.finditer(TEXT))) == list(map(described, theirs.finditer(TEXT)))
    assert ours.groupindex == theirs.groupindex


def test_classes_are_those_of_re():
    # Unicode may have grown since this Python was made.
    text = "".join(it for it in map(chr, range(sys.maxunicode)) if it.isprintable() or it.isspace())
    for pattern in r"\w+", r"\s+", r"\d+", r"(?a)[\w\s]+", r"(?i)(?a)[a-zé]+":
        assert dialex.findall(pattern, text, syntax="enhanced") == re.findall(pattern, text)


@pytest.mark.parametrize("kind", [str, str.encode])
def test_a_name_stands_wherever_a_number_does(kind):
    pattern, text = kind(r"(?P<key>\w+) = (?P<value>\d+)(?P<unit>s)?  # note"), kind("a=1 bc=23")
    pair = dialex.compile(pattern, dialex.X, syntax="enhanced"), re.compile(pattern, re.X)
    template = kind(r"\g<value>\g<unit>:\g<1>")
    found, expected = (
        (m["key"], m.group("value", "unit"), m.span("value"), m.start("unit"), m.end("key"),
         m.groupdict(), m.expand(template), regex.sub(template, text))
        for regex in pair for m in [regex.search(text, 3)]
    )  # fmt: skip
    assert found == expected
    with pytest.raises(IndexError):
        pair[0].search(text).group("other")


def test_the_last_group_may_be_left_from_no_earlier_iteration():
    for flags in dialex.NOFLAG, dialex.COMPAT:
        assert dialex.match("(?:(a)|(b))+", "ba", flags, syntax="enhanced").lastindex == 1


def test_escaped_text_is_itself_in_a_list_and_among_comments():
    for character in map(chr, range(256)):
        escaped = dialex.escape(character, syntax="enhanced")
        pattern = dialex.compile(f"{escaped}[{escaped}][!{escaped}~]", re.X, syntax="enhanced")
        assert pattern.fullmatch(character * 3)
        assert bool(pattern.fullmatch(character * 2 + "a")) == (character == "a")


@pytest.mark.parametrize(
    ("pattern", "flags", "syntax"),
    [("a", re.X, "sed"), ("a", re.A | re.U, "enhanced"), (b"a", re.U, "enhanced")],
)
def test_flags_that_cannot_hold_are_refused(pattern, flags, syntax):
    with pytest.raises(ValueError):
        dialex.compile(pattern, flags, syntax=syntax)


@pytest.mark.parametrize(
    ("pattern", "flags", "pos", "words"),
    [
        (r"é\d+", 0, 1, r'\d is a digit only with syntax="enhanced"'),
        (r"\n", 0, 0, "newline"),
        (r"[^\s]+", 0, 2, "[:space:]"),
        (r"<.*?>", 0, 2, "minimal"),
        (r"[\.]", 0, 1, "backslash in a list"),
        (r"it\'", 0, 2, "write [']"),
        (r"a\Z", dialex.ENHANCED, 1, r"write \z"),
        ("a\n", dialex.PATTERN_LIST, 1, "final newline"),
    ],
)
def test_a_misread_pattern_warns_its_caller(pattern, flags, pos, words):
    for call, index in [
        (lambda: dialex.findall(pattern, "", flags), None),
        (lambda: dialex.PatternSet(["a", pattern], flags), 1),
    ]:
        dialex.purge()
        with pytest.warns(dialex.PatternWarning, match=re.escape(words)) as caught:
            call()
        (only,) = caught
        assert only.filename == __file__
        for it in only.message, pickle.loads(pickle.dumps(only.message)):
            assert (it.pattern, it.pos, it.index) == (pattern, pos, index)


def test_a_warning_can_be_made_an_error():
    dialex.purge()
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        for _ in range(2):
            with pytest.raises(dialex.PatternWarning, match="dialex.ENHANCED"):
                dialex.compile(r"\d", syntax="sed")
        assert dialex.findall(r"\<[\/]*a\'", "a", syntax="sed") == ["a"]


def test_an_error_names_the_option_as_python_spells_it():
    for compile in dialex.compile, lambda pattern: dialex.PatternSet([pattern]):
        with pytest.raises(dialex.error, match='syntax="enhanced"'):
            compile("(?:a)")
