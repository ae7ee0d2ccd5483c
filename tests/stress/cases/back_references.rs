//! Back-references with very many ways to fail.

use super::{LETTERS, MB, Recipe, random, xs};
use crate::case::{Case, basic};

const THIRDS: &str = r"^\(x*\)\(x*\)\(x*\)\1\2\3$";
const HALVES: &str = r"^\(.*\)=\1$";
const LAST_RUN: &str = r"\(x*\)*y\1[^xy]";
const HALF: usize = 2 * MB;

pub const RECIPES: &[Recipe] = &[
    ("thirds-odd", |_| basic(THIRDS, xs(101))),
    ("thirds-even", |_| basic(THIRDS, xs(100)).finds(&[(0, 100), (0, 50), (50, 50), (50, 50)])),
    ("thirds-icase-odd", |_| basic(THIRDS, random("xX", 101)).ignoring_case()),
    ("halves-equal", |_| halves(&random(LETTERS, HALF), str::to_owned)),
    ("halves-differ-at-end", |_| basic(HALVES, format!("{0}a={0}b", random(LETTERS, HALF)))),
    ("halves-many-signs", |_| halves(&random("abcdefgh=", HALF), str::to_owned)),
    ("halves-many-signs-differ", |_| {
        basic(HALVES, format!("{0}a={0}b", random("abcdefgh=", HALF)))
    }),
    ("halves-only-signs", |_| halves(&"=".repeat(HALF), str::to_owned)),
    ("halves-icase", |_| halves(&random(LETTERS, HALF), str::to_uppercase).ignoring_case()),
    ("halves-cyrillic", |_| halves(&random("абвгдежз", HALF / 2), str::to_owned)),
    ("last-run-miss", |_| basic(LAST_RUN, xs(200) + "y")),
    ("last-run-too-long", |_| basic(LAST_RUN, xs(200) + "y" + &xs(201) + "z")),
    ("last-run-hit", |_| {
        basic(LAST_RUN, xs(200) + "y" + &xs(7) + "z").finds(&[(0, 209), (193, 200)])
    }),
    ("last-run-empty", |_| basic(LAST_RUN, xs(200) + "yz").finds(&[(0, 202), (200, 200)])),
    ("doubled-word-late", |_| {
        let n = 4 * MB;
        let subject = "one two ".repeat(n / 8) + "six six";
        basic(r"\<\([a-z]\+\) \1\>", subject).finds(&[(n, n + 7), (n, n + 3)])
    }),
];

fn halves(half: &str, copy: fn(&str) -> String) -> Case {
    basic(HALVES, format!("{half}={}", copy(half))).finds(&[(0, 2 * HALF + 1), (0, HALF)])
}
