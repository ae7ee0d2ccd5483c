"""The flags for minimal repeats, enhanced syntax, literals and CR LF."""

import re

import pytest

import dialex


@pytest.mark.parametrize("pattern", [r"<.+?>", r"(\d+?)(\d*)", r"(?i)(?:É\w)+", r"<(.*?)>"])
def test_enhanced_syntax_reads_as_in_re(pattern):
    text = "<a> été <123>"
    assert dialex.findall(pattern, text, dialex.ENHANCED) == re.findall(pattern, text)


def test_minimal_turns_repeats_round():
    assert dialex.findall("<.+>", "<a><b>", dialex.MINIMAL) == ["<a>", "<b>"]
    assert dialex.findall("<.+?>", "<a><b>", dialex.MINIMAL) == ["<a><b>"]


def test_a_minimal_repeat_stretches_to_a_full_match():
    assert dialex.fullmatch("(a+?)(b*?)", "aab", dialex.ENHANCED).groups() == ("aa", "b")


def test_no_second_match_starts_where_an_empty_one_did():
    assert dialex.findall("é*?", "éé", dialex.ENHANCED) == ["", "", ""]
    assert dialex.sub("é*?", "-", "éé", flags=dialex.ENHANCED) == "-é-é-"


def test_a_literal_has_no_operators():
    assert dialex.findall("a.(", "ab( A.(", dialex.LITERAL | dialex.I) == ["A.("]


def test_lines_may_end_in_cr_lf():
    assert dialex.findall("^.+$", "a\r\nb\n", dialex.NEWLINE | dialex.CRLF) == ["a", "b"]
