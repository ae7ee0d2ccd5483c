"""Matches with a few characters extra, missing or wrong."""

import random
import signal

import pytest

import dialex
from dialex import Edits, Tolerance


def test_a_match_counts_characters_and_has_its_groups():
    name = dialex.compile(r"(?P<first>Kurt) (Gö+del)(!)?", syntax="enhanced")
    match, edits = name.search_approximate("→ Curt Gödl", 2)
    assert (match.span(), match.span(2), match.lastindex) == ((2, 11), (7, 11), 2)
    assert (match["first"], match.groups()) == ("Curt", ("Curt", "Gödl", None))
    assert match.expand(r"\2, \1") == "Gödl, Curt"
    assert edits == Edits(cost=2, insertions=0, deletions=1, substitutions=1)
    assert name.search_approximate("→ Curt Gödl", 1) is None


def test_bytes_count_bytes():
    assert dialex.compile("Gödel".encode()).search_approximate(b"Godel", 2)[1].cost == 2


def test_the_search_stays_between_pos_and_endpos():
    word, text = dialex.compile("colour"), "é colour color colour"
    match, edits = word.search_approximate(text, 1, 4, 17)
    assert (match.span(), match.pos, match.endpos, edits.cost) == ((9, 14), 4, 17, 1)
    assert word.search_approximate(text, 9, 5, 2) is None


@pytest.mark.parametrize(
    ("tolerance", "expected"),
    [
        (Tolerance(), "abXcde"),
        (Tolerance(insertion_cost=2), "abde"),
        (Tolerance(insertion_cost=2, deletion_cost=2), "abYde"),
        (Tolerance(insertion_cost=2, deletion_cost=2, substitution_cost=2, max_cost=1), None),
        (Tolerance(max_insertions=0), "abde"),
        (Tolerance(max_insertions=0, max_deletions=0), "abYde"),
        (Tolerance(max_insertions=0, max_deletions=0, max_substitutions=0), None),
        (Tolerance(max_edits=0), None),
    ],
)
def test_each_cost_and_limit_counts(tolerance, expected):
    found = dialex.compile("abcde").search_approximate("abXcde abde abYde", tolerance)
    assert (found and found[0][0]) == expected


@pytest.mark.parametrize(
    ("error", "message", "pattern", "tolerance"),
    [
        (ValueError, "number of edits", "a", -1),
        (ValueError, "deletion_cost", "a", Tolerance(deletion_cost=-1)),
        (ValueError, "max_cost", "a", Tolerance(max_cost=1 << 32)),
        (TypeError, "insertion_cost", "a", Tolerance(insertion_cost=0.5)),
        (TypeError, "int or Tolerance", "a", None),
        (dialex.error, "back-references", r"(a)\1", 1),
        (dialex.error, "look-around", "a(?=b)", 1),
    ],
)
def test_misuse_is_named(error, message, pattern, tolerance):
    with pytest.raises(error, match=message):
        dialex.compile(pattern, dialex.ENHANCED).search_approximate("a", tolerance)


def test_a_signal_ends_a_long_search():
    # Left alone, the search would take many minutes.
    pattern = dialex.compile("c(a|b){20000}")
    text = "".join(random.Random(1).choices("ab", k=1 << 16)) * 64

    def handler(*_):
        raise TimeoutError

    previous = signal.signal(signal.SIGALRM, handler)
    try:
        signal.setitimer(signal.ITIMER_REAL, 0.05)
        with pytest.raises(TimeoutError):
            pattern.search_approximate(text, Tolerance(substitution_cost=2, insertion_cost=0))
    finally:
        signal.signal(signal.SIGALRM, previous)
    assert pattern.search_approximate("abc", 1) is None
