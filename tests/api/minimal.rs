//! Minimal repeats with back-references.

use dialex::Regex;

const TAGS: &str = r"<(\w+)[^>]*>.*?</\1>";
const QUOTES: &str = r#"(["'])(\\.|.)*?\1"#;

fn enhanced(pattern: &str) -> Regex {
    crate::extended().enhanced(true).build(pattern).unwrap()
}

fn span(pattern: &str, text: &str) -> std::ops::Range<usize> {
    enhanced(pattern).find(text).unwrap().unwrap()
}

#[test]
fn tags_that_never_close_are_passed_over() {
    for lines in [2000, 20_000] {
        let text = "<hr> some words of text here\n".repeat(lines) + "<i>a</i>";
        assert_eq!(span(TAGS, &text), 29 * lines..29 * lines + 8);
    }
}

#[test]
fn a_warm_pattern_pairs_as_a_new_one_does() {
    let text = r#"x "ab" <b>'c\'d'</b> <i>"é</i> "#.repeat(2000);
    for pattern in [TAGS, QUOTES] {
        let all: Vec<_> = enhanced(pattern).captures_iter(&text).map(Result::unwrap).collect();
        let [.., before, last] = &all[..] else { panic!("{pattern} has too few matches") };
        let alone = enhanced(pattern).captures_at(&text, before.get(0).unwrap().end);
        assert_eq!(alone.unwrap().as_ref(), Some(last));
    }
}

#[test]
fn the_shortest_text_wins_over_the_first_branch() {
    assert_eq!(span(QUOTES, r#"x "ab" "c""#), 2..6);
    assert_eq!(span(QUOTES, r#"x "a\"b" y"#), 2..6);
    assert_eq!(span(r#"(["'])(\\.|[^\\])*?\1"#, r#"x "a\"b" y"#), 2..8);
}

#[test]
fn the_longest_run_wins_over_the_longest_group() {
    assert_eq!(span(TAGS, "<ab>x</a>y</ab>"), 0..15);
    assert_eq!(span(TAGS, "<ab>x</a>y"), 0..9);
    assert_eq!(span(r"(a+)a*>b*.*?\1", "aa>baaba"), 0..6);
}
