//! The step limit on the paths that only the C calls take.

use crate::config::{Config, Limits};
use crate::error::Exhausted;
use crate::input::{Anchors, Input, Want};
use crate::locale::Locale;
use crate::search::Pattern;
use crate::syntax::Syntax;

fn compile(pattern: &str, steps: usize) -> Pattern {
    let config = Config { limits: Limits { steps, ..Limits::default() }, ..Config::default() };
    let locale = Locale::named(b"C").unwrap();
    Pattern::compile(pattern.as_bytes(), Syntax::POSIX_EXTENDED, &config, &locale).unwrap()
}

#[test]
fn a_hard_miss_in_a_prefix_leaves_the_answer_open() {
    let pattern = compile(r"(.)(.*)(.*)\3\1", Limits::default().steps);
    let text = format!("x{}x", "a".repeat(5000));
    let input = |len| Input::new(&text.as_bytes()[..len], 0, Anchors::default());
    let mut searcher = pattern.searcher().unwrap();
    assert_eq!(searcher.search_prefix(&input(4096), Want::Span), Ok(None));
    assert_eq!(searcher.search(&input(text.len()), Want::Span), Ok(true));
    assert_eq!(searcher.slots()[..2], [0, text.len()]);
}

#[test]
fn the_starts_of_a_backward_search_share_one_limit() {
    let pattern = compile(r"([ab])(ab)*c\1", 1000);
    let text = "ab".repeat(4000) + "ca";
    let input = Input::new(text.as_bytes(), 0, Anchors::default());
    let found = pattern.searcher().unwrap().search_backward(&input, Want::Span);
    assert_eq!(found, Err(Exhausted::StepLimit));
}

#[test]
fn counted_repeats_of_references_stay_within_the_limit() {
    let pattern = compile(r"(a?)(a?|\1){1,30}\2b\1c", Limits::default().steps);
    let text = "a".repeat(12) + "baac" + &"a".repeat(12) + "bc";
    let mut searcher = pattern.searcher().unwrap();
    let input = Input::new(text.as_bytes(), 0, Anchors::default());
    assert_eq!(searcher.search(&input, Want::Span), Ok(true));
    assert_eq!(searcher.slots()[..2], [16, text.len()]);
}
