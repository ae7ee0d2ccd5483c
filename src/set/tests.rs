//! Which patterns a text makes candidates. `tests/sets` holds the answers against a loop.

use super::*;

fn candidates(patterns: &[impl AsRef<[u8]>], syntax: Syntax, text: &str) -> Vec<u32> {
    let locale = Locale::builtin_utf8().unwrap();
    let set = PatternSet::compile(patterns, syntax, &Config::default(), locale).unwrap();
    let mut scratch = Scratch::default();
    set.find_candidates(text.as_bytes(), None, &mut scratch).unwrap();
    scratch.candidates.list
}

/// The candidates once the set has seen the text often enough to have paid for all that it builds.
fn warm_candidates(patterns: &[String], syntax: Syntax, text: &str) -> Vec<u32> {
    let locale = Locale::builtin_utf8().unwrap();
    let set = PatternSet::compile(patterns, syntax, &Config::default(), locale).unwrap();
    let mut scratch = Scratch::default();
    (0..100).for_each(|_| set.find_candidates(text.as_bytes(), None, &mut scratch).unwrap());
    scratch.candidates.list
}

/// A rule for each word of five of these four letters: the first is `aaaaa`, the next `baaaa`.
fn rules(letters: [&str; 4], between: &str) -> Vec<String> {
    let word = |number: usize| [0, 2, 4, 6, 8].map(|shift| letters[number >> shift & 3]);
    (0..1024).map(|number| format!(r"\b{}\b", word(number).join(between))).collect()
}

#[test]
fn only_a_pattern_without_a_literal_is_always_tried() {
    let patterns = ["ab+", "(cd|é)[0-9]", "[0-9]+", "x|y*", r"(fg)\1", r"\<h[.]i\>"];
    assert_eq!(candidates(&patterns, Syntax::EGREP, "h-i"), [2, 3]);
    assert_eq!(candidates(&patterns, Syntax::EGREP, "é fgfg h.i"), [1, 2, 3, 4, 5]);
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

#[test]
fn cases_that_are_spelled_out_are_literals() {
    let patterns = [r"\b[Ww][Oo][Rr][Dd]\b", "[Ww][Oo][Rr][Kk]", "[Éé][Tt][Éé]", "[Мм][Ии][Рр]"];
    assert_eq!(candidates(&patterns, Syntax::EGREP, "a wOrD, ÉTé"), [0, 2]);
    assert_eq!(candidates(&patterns, Syntax::EGREP, "МиР work"), [1, 3]);
}

#[test]
fn small_sets_and_options_do_not_cut_a_literal() {
    let patterns = ["v[i1][a4]gr[a4]", "ab?cd?ef", "x[0-9]{2}(yz){2}"];
    for syntax in [Syntax::EGREP, Syntax::EGREP | Syntax::ICASE] {
        assert_eq!(candidates(&patterns, syntax, "gr ef yz"), [0; 0]);
        assert_eq!(candidates(&patterns, syntax, "v14gra acef x12yzyz"), [0, 1, 2]);
    }
}

#[test]
fn rules_with_only_short_literals_run_together() {
    let latin = rules(["a", "b", "c", "d"], "[._ ]?");
    assert_eq!(warm_candidates(&latin, Syntax::EGREP, "abcd, b.a a_aa; dcbadc"), [1]);
    let greek = rules(["α", "β", "γ", "δ"], r"\W*");
    assert_eq!(warm_candidates(&greek, Syntax::EGREP | Syntax::ICASE, "αβγδx Γ--αΑα.α"), [2]);
}

#[test]
fn a_broad_repeat_leaves_the_rarer_piece() {
    let rules = rules(["a", "b", "c", "d"], "-?");
    let patterns: Vec<_> = rules.iter().map(|rule| format!(r"(e).*{rule}[^;]+\1")).collect();
    assert_eq!(warm_candidates(&patterns, Syntax::EGREP, "e abcd d-aaaa e"), [3]);
}
