//! Minimal repeats, each at two sizes: quadratic if a search passes its match.

use super::Recipe;
use crate::case::{Case, extended};

const TAGS: &str = r"<(\w+)[^>]*>.*?</\1>";
const QUOTES: &str = r#"(["'])(\\.|.)*?\1"#;

pub const RECIPES: &[Recipe] = &[
    ("minimal-tags", |_| pairs(TAGS, "x <b>a</b> ", 8, 20_000)),
    ("minimal-tags-tenfold", |_| pairs(TAGS, "x <b>a</b> ", 8, 200_000)),
    ("minimal-quotes", |_| pairs(QUOTES, r#"x "ab" y "#, 4, 20_000)),
    ("minimal-quotes-tenfold", |_| pairs(QUOTES, r#"x "ab" y "#, 4, 200_000)),
    ("minimal-unclosed", |_| unclosed(2000)),
    ("minimal-unclosed-tenfold", |_| unclosed(20_000)),
    ("minimal-longer-branch", |_| reading_ahead(100_000)),
    ("minimal-longer-branch-tenfold", |_| reading_ahead(1_000_000)),
];

/// Repeats `unit`, which holds one match of `bytes`.
fn pairs(pattern: &str, unit: &str, bytes: usize, count: usize) -> Case {
    extended(pattern, unit.repeat(count)).enhanced().finds_many(count, count * bytes)
}

/// Each search alone would read to the end.
fn reading_ahead(count: usize) -> Case {
    extended("a+?|a*b", "a".repeat(count)).enhanced().finds_many(count, count).iterating()
}

fn unclosed(lines: usize) -> Case {
    let text = "<hr> some words of text here\n".repeat(lines);
    let at = text.len();
    extended(TAGS, text + "<i>a</i>").enhanced().finds(&[(at, at + 8), (at + 1, at + 2)])
}
