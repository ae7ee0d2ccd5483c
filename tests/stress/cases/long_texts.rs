//! Small patterns on megabytes: restarts, nested loops, ambiguous groups and too many DFA states.

use super::{LETTERS, MB, Recipe, random};
use crate::case::extended;

pub const RECIPES: &[Recipe] = &[
    ("restarts-miss", |_| extended("[a-z]+[0-9]", random(LETTERS, 5 * MB))),
    ("restarts-hit", |_| {
        let n = 5 * MB;
        extended("([a-z]+)([0-9])", random(LETTERS, n) + "7").finds(&[
            (0, n + 1),
            (0, n),
            (n, n + 1),
        ])
    }),
    ("restarts-late-hit", |_| {
        let n = 5 * MB;
        extended("[a-z]+[0-9]", random(LETTERS, n) + " a1").finds(&[(n + 1, n + 3)])
    }),
    ("restarts-icase-miss", |_| {
        extended("([a-z]+)[0-9]", random("abcXYZ", 5 * MB) + " 1").ignoring_case()
    }),
    ("restarts-cyrillic-miss", |_| {
        extended("[[:alpha:]]+[0-9]", random("абвгдежз", 5 * MB / 2) + " 1")
    }),
    ("restarts-inner-literal", |_| extended("[a-z]+ing[a-z]*[0-9]", "ing".repeat(MB) + " 1")),
    ("restarts-end-anchor", |_| extended("[[:space:]]+$", " ".repeat(5 * MB) + "x")),
    ("nested-stars-miss", |_| extended("((a*)*b*)*[^ab]", "a".repeat(2 * MB))),
    ("nested-stars-random-miss", |_| extended("((a*)*b*)*[^ab]", random("ab", 2 * MB))),
    ("nested-stars-hit", |_| {
        let n = 2 * MB;
        extended("((a*)*b*)*[^ab]", "a".repeat(n) + "c").finds(&[(0, n + 1), (0, n), (0, n)])
    }),
    ("empty-loops", |_| extended("((x*|z)|y*)*", "z").finds(&[(0, 1); 3])),
    ("ambiguous-miss", |_| extended("^((a|ab)*)(b*)=", "ab".repeat(5 * MB))),
    ("ambiguous-pairs", |setting| {
        // The last b goes to the loop by the POSIX rule, and to `b*` where the first branch wins.
        let n = 10 * MB;
        let cut = setting.by_mode(n, n - 1);
        let spans = [(0, n + 1), (0, cut), (n - 2, cut), (cut, n)];
        extended("^((a|ab)*)(b*)=", "ab".repeat(n / 2) + "=").finds(&spans)
    }),
    ("ambiguous-runs", |setting| {
        let n = 5 * MB;
        let cut = setting.by_mode(n + 1, n);
        let spans = [(0, 2 * n + 1), (0, cut), (n - 1, cut), (cut, 2 * n)];
        extended("^((a|ab)*)(b*)=", "a".repeat(n) + &"b".repeat(n) + "=").finds(&spans)
    }),
    ("greedy-splits", |_| {
        let n = 10 * MB;
        let spans = [(0, n), (0, n - 3), (n - 2, n - 1), (n, n)];
        extended("^(.*)/(.*)/(.*)$", "a/".repeat(n / 2)).finds(&spans)
    }),
    ("many-states-miss", |_| extended("^[xy]*x[xy]{20}[^xy]", random("xy", MB))),
    ("many-states-near-miss", |_| extended("^[xy]*x[xy]{20}[^xy]", before_window('y'))),
    ("many-states-unanchored-miss", |_| extended("[xy]*x[xy]{20}[^xy]", before_window('y'))),
    ("many-states-hit", |_| {
        let spans = [(0, MB + 22), (0, MB), (MB + 1, MB + 21)];
        extended("^([xy]*)x([xy]{20})[^xy]", before_window('x')).finds(&spans)
    }),
    ("many-states-mirrored-hit", |_| {
        // The same trouble for an engine that reads backwards.
        let subject = before_window('x').chars().rev().collect::<String>();
        let spans = [(0, MB + 22), (1, 21), (22, MB + 22)];
        extended("[^xy]([xy]{20})x([xy]*)$", subject).finds(&spans)
    }),
    ("backward-literal-miss", |_| extended("needle", random("ned", 4 * MB)).backward()),
    ("backward-literal-hit", |_| {
        extended("needle", "a needle".to_owned() + &random("ned", 4 * MB))
            .backward()
            .finds(&[(2, 8)])
    }),
    ("backward-restarts-miss", |_| extended("[a-z]+[0-9]", random(LETTERS, 4 * MB)).backward()),
    ("backward-restarts-hit", |_| {
        let subject = "ab1".to_owned() + &random(LETTERS, 4 * MB);
        extended("([a-z]+)([0-9])", subject).backward().finds(&[(1, 3), (1, 2), (2, 3)])
    }),
    ("backward-long-match", |_| {
        let n = 4 * MB;
        let subject = "<".to_owned() + &random(LETTERS, n) + ">";
        extended("<(.*)>", subject).backward().finds(&[(0, n + 2), (1, n + 1)])
    }),
    ("backward-cyrillic", |_| {
        let subject = "1 ".to_owned() + &random("абвгдежз", 2 * MB);
        extended("[^ ]*[0-9]", subject).backward().finds(&[(0, 1)])
    }),
];

/// A megabyte of x and y, then `letter`, twenty more, and a z.
fn before_window(letter: char) -> String {
    format!("{}{letter}{}z", random("xy", MB), random("xy", 20))
}
