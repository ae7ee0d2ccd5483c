//! All matches by advancing the pointer: quadratic if each call measures or scans the rest.

use super::{MB, Recipe};
use crate::case::{Case, basic, extended};

const BYTES: usize = 4 * MB;

pub const RECIPES: &[Recipe] = &[
    ("advance-literal", |_| each_unit("fox", "the fox ", 1, 3)),
    ("advance-words", |_| each_unit("[a-z]+", "the fox ", 2, 6)),
    ("advance-every-byte", |_| each_unit(".", "the fox ", 8, 8)),
    ("advance-groups", |_| each_unit("([a-z]+)=([0-9]+)", "key=123;", 1, 7)),
    ("advance-ambiguous", |_| each_unit("(a|ab)(c|bcd)(d*)", "abcd -- ", 1, 4)),
    ("advance-icase", |_| each_unit("fox|dog", "FOX Dog ", 2, 6).ignoring_case()),
    ("advance-absent-branch", |_| each_unit("zebra|[0-9]+", "item 42 ", 1, 2)),
    ("advance-inner-literal", |_| each_unit("[a-z]+@[a-z]+", "to a@bc ", 1, 4)),
    ("advance-end-anchor-branch", |_| each_unit(",|;$", "abc,def,", 2, 2)),
    ("advance-cyrillic", |_| each_unit("[^ ]+", "да нет  -- ", 3, 12)),
    ("advance-empty", |_| extended("x*", "a".repeat(BYTES)).finds_many(BYTES + 1, 0)),
    ("advance-back-reference", |_| {
        basic(r"\([a-z]\)\1", "a look, ".repeat(BYTES / 8)).finds_many(BYTES / 8, BYTES / 4)
    }),
    ("iterate-longer-branch-1x", |_| reading_ahead("a|a*b", "a", BYTES / 40)),
    ("iterate-longer-branch-10x", |_| reading_ahead("a|a*b", "a", BYTES / 4)),
    ("iterate-earlier-start-1x", |_| reading_ahead("x(ax)*b|(a)", "ax", BYTES / 40)),
    ("iterate-earlier-start-10x", |_| reading_ahead("x(ax)*b|(a)", "ax", BYTES / 4)),
];

/// Each `unit` holds a match of one byte, whose search alone would read to the end.
fn reading_ahead(pattern: &str, unit: &str, bytes: usize) -> Case {
    let units = bytes / unit.len();
    extended(pattern, unit.repeat(units)).finds_many(units, units).iterating()
}

/// Repeats `unit`, which holds `count` matches of `bytes` in all.
fn each_unit(pattern: &str, unit: &str, count: usize, bytes: usize) -> Case {
    let units = BYTES / unit.len();
    extended(pattern, unit.repeat(units)).finds_many(units * count, units * bytes)
}
