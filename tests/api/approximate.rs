//! Approximate search.

use dialex::utf8::Regex;
use dialex::{Edits, ErrorCode, Limits, Syntax, Tolerance};

fn regex(pattern: &str) -> Regex {
    Regex::new(pattern, Syntax::POSIX_EXTENDED).unwrap()
}

/// The text of the match and of each group, and its insertions, deletions and substitutions.
fn search<'t>(
    pattern: &str,
    text: &'t str,
    tolerance: Tolerance,
) -> Option<(Vec<&'t str>, [u32; 3])> {
    let (groups, edits) = regex(pattern).captures_approximate(text, tolerance).unwrap()?;
    let texts = groups.iter().map(|group| group.map_or("unset", Into::into));
    Some((texts.collect(), [edits.insertions, edits.deletions, edits.substitutions]))
}

#[test]
fn each_kind_of_edit_counts_characters() {
    let one = Tolerance::edits(1);
    assert_eq!(search("größe", "die gröüße", one), Some((vec!["gröüße"], [1, 0, 0])));
    assert_eq!(search("größe", "die grße", one), Some((vec!["grße"], [0, 1, 0])));
    assert_eq!(search("größe", "die große", one), Some((vec!["große"], [0, 0, 1])));
    assert_eq!(search("größe", "die grosse", one), None);
}

#[test]
fn a_cheaper_match_beats_an_earlier_one() {
    let found = regex("needle").find_approximate("noodle, neodle, needle", Tolerance::edits(2));
    assert_eq!(found.unwrap().map(|(it, edits)| (it.start(), edits)), Some((16, Edits::default())));
}

#[test]
fn a_limit_on_one_kind_can_call_for_a_dearer_match() {
    let no_substitution = Tolerance { max_substitutions: 0, ..Tolerance::edits(3) };
    assert_eq!(search("abcde", "abXde", no_substitution), Some((vec!["abXde"], [1, 1, 0])));
    let one_substitution = Tolerance { max_substitutions: 1, ..no_substitution };
    assert_eq!(search("abc(def)ghi", "abcXeYghi", one_substitution).unwrap().1, [1, 1, 1]);
}

#[test]
fn groups_hold_their_edits() {
    let found =
        search("([a-z]+)@(example)\\.(com|org)(/)?", "to bob@exmple.orq", Tolerance::edits(2));
    assert_eq!(found.unwrap().0, ["bob@exmple.orq", "bob", "exmple", "orq", "unset"]);
    let found = search("(abc)(def)", "abc-def", Tolerance::edits(1));
    assert_eq!(found.unwrap().0, ["abc-def", "abc", "-def"]);
}

#[test]
fn assertions_hold_in_the_text_as_it_is() {
    assert_eq!(search("^abc$", "xabcx", Tolerance::edits(2)), Some((vec!["xabcx"], [2, 0, 0])));
    assert_eq!(search(r"\<cat\>", "concatenate", Tolerance::edits(2)), None);
}

#[test]
fn back_references_allow_no_edit() {
    let error = regex(r"(a)\1").find_approximate("aa", Tolerance::edits(1)).unwrap_err();
    assert_eq!(error.code(), ErrorCode::BadPattern);
    assert_eq!(error.to_string(), "approximate search does not support back-references");
    assert_eq!(search(r"(a)\1", "baa", Tolerance::edits(0)), Some((vec!["aa", "a"], [0; 3])));
}

#[test]
fn the_largest_costs_do_not_overflow() {
    let most = u32::MAX;
    let dear = Tolerance {
        insertion_cost: most,
        deletion_cost: most,
        substitution_cost: most,
        ..Tolerance::edits(most)
    };
    assert_eq!(search("abc", "axc", dear), Some((vec!["axc"], [0, 0, 1])));
    assert_eq!(search("abc", "xxc", dear), None);
}

#[test]
fn limits_on_kinds_of_edits_are_held_to_the_step_limit() {
    let mut limits = Limits::default();
    limits.steps = 1000;
    let long = Regex::builder(Syntax::EGREP).limits(limits).build("^(abc){20}$").unwrap();
    let tolerance = Tolerance {
        max_insertions: 50,
        max_deletions: 50,
        max_substitutions: 20,
        ..Tolerance::edits(200)
    };
    let error = long.find_approximate(&"x".repeat(60), tolerance).unwrap_err();
    assert_eq!(
        error.to_string(),
        "the limits on kinds of edits need more work than the step limit"
    );
}

#[test]
fn look_around_allows_no_edit() {
    let regex = Regex::builder(Syntax::EGREP).enhanced(true).build("(?<=a)bc").unwrap();
    let find = |edits| regex.find_approximate("bc abc", Tolerance::edits(edits));
    assert_eq!(find(0).unwrap().unwrap().0.range(), 4..6);
    assert_eq!(find(1).unwrap_err().to_string(), "approximate search does not support look-around");
}
