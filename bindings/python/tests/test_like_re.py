"""Answers beside those of `re`, on patterns whose first match is also their longest."""

import random
import re

import pytest

import dialex

PATTERNS = [
    "", "a", "é+", "a*", ".", "[^a]", r"\w+", r"\<\w", "^a", "^", "(a)(é)?", "(a)|(語)", "(é*)",
    r"(.)\1", " *", "([aé]+) ([^ ]*)",
]  # fmt: skip
TEMPLATES = ["", "&", r"<\g<0>>", r"\n\t\\\-\é", r"\0\07\101\351"]


def texts():
    chance = random.Random(1)
    for alphabet in "ab ", "aé ", "aé語😀 \n":
        for length in [*range(8), 40, 300]:
            yield "".join(chance.choices(alphabet, k=length))


def described(match):
    if match is None:
        return None
    groups = range(match.re.groups + 1)
    each = [(match[g], match.group(g), match.span(g), match.start(g), match.end(g)) for g in groups]
    whole = match.group(), match.span(), match.group(0, 0), match.string, match.pos, match.endpos
    return each, whole, match.groups(), match.groups("-")


@pytest.fixture(params=[str, str.encode], ids=["str", "bytes"])
def kind(request):
    return request.param


@pytest.fixture(params=PATTERNS)
def pair(request, kind):
    theirs = re.compile(kind(request.param.replace(r"\<", r"\b")), re.DOTALL)
    return dialex.compile(kind(request.param)), theirs


def test_searches_within_bounds(pair, kind):
    ours, theirs = pair
    chance = random.Random(2)
    for text in map(kind, texts()):
        windows = [sorted(chance.choices(range(-1, len(text) + 2), k=2)) for _ in range(12)]
        for bounds in [(), (1,), *windows]:
            for name in "search", "match", "fullmatch":
                found, expected = (getattr(regex, name)(text, *bounds) for regex in pair)
                assert described(found) == described(expected), (name, text, bounds)
            found, expected = (list(regex.finditer(text, *bounds)) for regex in pair)
            assert list(map(described, found)) == list(map(described, expected))
            assert ours.findall(text, *bounds) == theirs.findall(text, *bounds)


def test_splitting_and_replacing(pair, kind):
    ours, theirs = pair
    templates = list(map(kind, TEMPLATES + [r"\1\g<1>0"] * (ours.groups > 0)))
    functions = [lambda match: kind(str(match.span())) + match[0], lambda match: None]
    for text in map(kind, texts()):
        for count in -1, 0, 1, 2, 5:
            assert ours.split(text, count) == theirs.split(text, count)
            for repl in templates + functions:
                assert ours.subn(repl, text, count) == theirs.subn(repl, text, count)
        for found, expected in zip(ours.finditer(text), theirs.finditer(text), strict=True):
            assert list(map(found.expand, templates)) == list(map(expected.expand, templates))


def test_nothing_lies_between_crossed_bounds(pair, kind):
    ours, _ = pair
    assert ours.search(kind("aéa"), 2, 1) is None
    assert ours.findall(kind("aéa"), 2, 1) == []


def test_many_matches_in_a_long_text():
    text = "größe=42 語 " * 10_000
    ours, theirs = dialex.compile(r"(\w+)=(\w+)"), re.compile(r"(\w+)=(\w+)")
    assert [m.span(2) for m in ours.finditer(text)] == [m.span(2) for m in theirs.finditer(text)]
    assert ours.sub(r"\2:\1", text) == theirs.sub(r"\2:\1", text)


@pytest.mark.parametrize("name", ["search", "match", "fullmatch", "findall", "split"])
def test_functions_of_the_module(name):
    for text in "É", "aÉb", "éa":
        found = getattr(dialex, name)(r"\(é\)", text, flags=re.I, syntax="sed")
        expected = getattr(re, name)("(é)", text, flags=re.I)
        assert repr(found).replace("dialex", "re") == repr(expected)


@pytest.mark.parametrize("template", ["\\", r"\2", r"\g<2>", r"\g<1", r"\g<x>", r"\q", r"\400"])
def test_bad_templates_are_refused_even_without_a_match(template):
    with pytest.raises((re.error, IndexError)):
        re.sub("(a)", template, "b")
    with pytest.raises(dialex.error) as caught:
        dialex.sub("(a)", "é" + template, "b")
    assert caught.value.pos == 1
