//! Spans and patterns too large for the naive matcher.

use std::ops::Range;

use crate::config::{Limits, Mode, Tuning};
use crate::{Builder, Syntax};

/// The groups, on which the plain and the cached pass must agree.
fn groups(pattern: &str, text: &str, mode: Mode, limits: Limits) -> Vec<Option<Range<usize>>> {
    let [plain, cached] = [false, true].map(|group_dfa| {
        let tuning = Tuning { dfa: true, group_dfa, ..Tuning::PLAIN };
        let builder = Builder::new(Syntax::POSIX_EXTENDED).mode(mode).limits(limits).tuning(tuning);
        let found = builder.build(pattern).unwrap().captures(text).unwrap().unwrap();
        Vec::from_iter((1..=pattern.matches('(').count()).map(|group| found.get(group)))
    });
    assert_eq!(plain, cached);
    plain
}

#[test]
fn states_that_the_start_cannot_reach_cost_nothing() {
    let (text, limits) = ("a".repeat(100_000), Limits::default());
    for mode in [Mode::Posix, Mode::Compat] {
        let found = groups("^(.{1,2000}|x)(.*|y)$", &text, mode, limits);
        assert_eq!(found, [Some(0..2000), Some(2000..100_000)]);
        let found = groups("^(a*-)(.{1,2000}|x)(.*|y)$", &format!("{text}-{text}"), mode, limits);
        assert_eq!(found, [Some(0..100_001), Some(100_001..102_001), Some(102_001..200_001)]);
    }
}

#[test]
fn many_ranks_in_little_memory() {
    let limits = Limits { memory: 64 << 10, ..Limits::default() };
    let text = "a".repeat(30_007);
    let found = groups("(.{1,30}|x)*(.*|y)", &text, Mode::Posix, limits);
    assert_eq!(found, [Some(30_000..30_007), Some(30_007..30_007)]);
}

#[test]
fn a_long_span_in_little_memory() {
    let limits = Limits { memory: 8 << 10, ..Limits::default() };
    let text = "abcab".repeat(20_000) + "c";
    for mode in [Mode::Posix, Mode::Compat] {
        let found = groups("(abc|ab|c)*(b.*)", &format!("{text}b"), mode, limits);
        assert_eq!(found, [Some(99_998..100_001), Some(100_001..100_002)]);
    }
}

#[test]
fn deep_nesting() {
    const DEPTH: usize = 30_000;
    let limits = Limits { nesting: 3 * DEPTH, ..Limits::default() };
    let nested =
        |open: &str, core: &str, close: &str| open.repeat(DEPTH) + core + &close.repeat(DEPTH);
    for mode in [Mode::Posix, Mode::Compat] {
        for pattern in [
            nested("(", "a*", ")"),
            nested("(b|", "a+", ")"),
            nested("(", "a+", "b*)"),
            nested("(", "a+", "|b)+"),
        ] {
            let found = groups(&pattern, "aaaa", mode, limits);
            assert!(found.iter().all(|group| *group == Some(0..4)), "{}", &pattern[DEPTH..][..9]);
        }
    }
}
