//! Which patterns a text makes candidates. `tests/sets` holds the answers against a loop.

use super::*;

fn candidates(patterns: &[impl AsRef<[u8]>], syntax: Syntax, text: &str) -> Vec<u32> {
    let locale = Locale::builtin_utf8().unwrap();
    let set = PatternSet::compile(patterns, syntax, &Config::default(), locale).unwrap();
    let mut candidates = Candidates::default();
    set.find_candidates(text.as_bytes(), &mut candidates).unwrap();
    candidates.list
}

#[test]
fn only_a_pattern_without_a_literal_is_always_tried() {
    let patterns = ["ab+", "(cd|é)[0-9]", "[0-9]+", "x|y*", r"(fg)\1", r"\<h[.]i\>"];
    assert_eq!(candidates(&patterns, Syntax::EGREP, "h-i"), [2, 3]);
    assert_eq!(candidates(&patterns, Syntax::EGREP, "é fg h.i"), [1, 2, 3, 4, 5]);
}

#[test]
fn what_many_patterns_share_is_not_what_finds_them() {
    let patterns: Vec<_> =
        (0..2000).map(|n| format!("^a long and common beginning [0-9]+ rule {n};")).collect();
    let tried = candidates(&patterns, Syntax::EGREP, "a long and common beginning 7 rule 1234;");
    assert!(tried.contains(&1234) && tried.len() < 40, "{tried:?}");
}

#[test]
fn ignoring_case_keeps_the_literals() {
    let patterns = ["mississippi", "привет", "missouri"];
    assert_eq!(candidates(&patterns, Syntax::EGREP | Syntax::ICASE, "Mıſsissippi ПРИвет"), [0, 1]);
}
