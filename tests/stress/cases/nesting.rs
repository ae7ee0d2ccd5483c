//! Patterns that are deep or huge. Past what real use needs, a refusal is right too.

use super::{Recipe, xs};
use crate::case::{Case, basic, extended};

const CUBED: &str = "((x{9999}){9999}){9999}";

pub const RECIPES: &[Recipe] = &[
    ("groups-1000", |_| nested("(", ")", 1_000)),
    ("groups-200000", |_| nested("(", ")", 200_000).or_refuses()),
    ("groups-200000-basic", |_| Case { cflags: 0, ..nested(r"\(", r"\)", 200_000).or_refuses() }),
    ("groups-200000-miss", |_| extended(nest("(", ")", 200_000), "b").or_refuses()),
    ("groups-200000-side-by-side", |_| extended("(a)".repeat(200_000), "b").or_refuses()),
    ("loops-500", |_| nested("(", ")+", 500)),
    ("loops-100000", |_| nested("(", ")+", 100_000).or_refuses()),
    ("branches-500", |_| nested("(b|", ")", 500)),
    ("branches-100000", |_| nested("(b|", ")", 100_000).or_refuses()),
    ("stacked-stars", |_| stacked("*", 3)),
    ("stacked-mixed", |_| stacked("+?", 3)),
    ("stacked-ones", |_| stacked("{1}", 1)),
    ("stacked-doublings", |_| stacked("{1,2}", 3)),
    ("stacked-basic-miss", |_| basic(format!("a{}", r"\+".repeat(100_000)), "b").or_refuses()),
    ("cubed-short", |_| extended(CUBED, xs(300)).or_refuses()),
    ("cubed-long", |_| extended(CUBED, xs(40_000)).or_refuses()),
    ("cubed-ranges", |_| {
        extended("((x{1,9999}){1,9999}){1,9999}", "x").finds(&[(0, 1); 3]).or_refuses()
    }),
    ("cubed-empty", |_| extended("(((){9999}){9999}){9999}", "x").finds(&[(0, 0); 4]).or_refuses()),
];

fn nest(open: &str, close: &str, depth: usize) -> String {
    format!("{}a{}", open.repeat(depth), close.repeat(depth))
}

/// Every group holds the one letter.
fn nested(open: &str, close: &str, depth: usize) -> Case {
    extended(nest(open, close, depth), "a").finds(&vec![(0, 1); depth + 1])
}

fn stacked(repeat: &str, length: usize) -> Case {
    extended(format!("a{}", repeat.repeat(100_000)), "aaa").finds(&[(0, length)]).or_refuses()
}
