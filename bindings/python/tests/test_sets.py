"""Pattern sets, held against a loop."""

import copy
import pickle

import pytest

import dialex

PATTERNS = ["été", "^b", "a$", r"(.)\1", r"\d", "a.b", "a+?b", "", "x|É", "[[:alpha:]]{4}"]
TEXTS = ["", "ÉTÉ", "un été", "a\nb", "a\r\nb", "a.b 7", "aab", "d", "(.)\\1", "a+?b"]
FLAGS = [0, dialex.M | dialex.CRLF, *(it for it in dialex.Flag if it not in (dialex.U, dialex.X))]


@pytest.mark.filterwarnings("ignore::dialex.PatternWarning")
@pytest.mark.parametrize("flags", FLAGS)
@pytest.mark.parametrize("kind", [str, str.encode])
def test_the_answer_is_that_of_a_loop(kind, flags):
    patterns = [kind(pattern) for pattern in PATTERNS]
    rules = dialex.PatternSet(iter(patterns), flags)
    for text in map(kind, TEXTS):
        looped = [at for at, each in enumerate(patterns) if dialex.search(each, text, flags)]
        assert rules.matches(text) == looped
        assert rules.first_match(text) == looped[0]


def test_a_miss_and_a_long_text():
    rules = dialex.PatternSet([r"\(ab\)\{2\}", "c+"], syntax="sed")
    assert (rules.matches("cc"), rules.first_match("cc"), rules.is_match("cc")) == ([], None, False)
    assert rules.is_match("é" * 50_000 + "abab")


def test_an_empty_set_takes_either_kind():
    assert dialex.PatternSet([]).matches("a") == dialex.PatternSet([]).matches(b"a") == []


def test_an_error_names_its_pattern():
    with pytest.raises(dialex.error, match="pattern 1: this group") as caught:
        dialex.PatternSet(["a", "é("])
    for error in caught.value, pickle.loads(pickle.dumps(caught.value)):
        assert (error.index, error.pattern, error.pos) == (1, "é(", 1)


@pytest.mark.parametrize("patterns", ["ab", b"ab", ["a", b"b"], [1], None])
def test_patterns_are_many_and_of_one_kind(patterns):
    with pytest.raises(TypeError):
        dialex.PatternSet(patterns)


def test_other_bad_arguments_are_refused():
    with pytest.raises(TypeError):
        dialex.PatternSet(["a"]).matches(b"a")
    with pytest.raises(ValueError, match="unsupported flags"):
        dialex.PatternSet(["a"], 1 << 24)


def test_a_set_is_a_value():
    rules = dialex.PatternSet(["a", "b"], dialex.I, syntax="grep")
    assert (len(rules), rules.patterns, rules.flags, rules.syntax) == (2, ("a", "b"), 2, "grep")
    for twin in copy.copy(rules), copy.deepcopy(rules), pickle.loads(pickle.dumps(rules)):
        assert (twin, hash(twin), twin.matches("B")) == (rules, hash(rules), [1])
    assert rules != dialex.PatternSet(["a", "b"])
