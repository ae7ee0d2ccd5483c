//! All small patterns on all small subjects.

use super::expr::Expr;
use super::harness::{Harness, setting};
use crate::config::{Mode, Tuning};
use crate::input::{Anchors, Input};

/// Every atom, with or without repeats, that has `size` operators and leaves.
fn pieces(size: usize) -> Vec<Expr> {
    if size == 1 {
        return vec![
            Expr::Char('a'),
            Expr::Char('b'),
            Expr::Set("."),
            Expr::BackRef(0),
            Expr::Concat(vec![]).group(),
        ];
    }
    let counts = [(0, None), (1, None), (0, Some(1)), (0, Some(2))];
    let repeat = |piece: Expr| counts.map(|(min, max)| piece.clone().repeat(min, max));
    let groups = expressions(size - 1).into_iter().map(Expr::group);
    pieces(size - 1).into_iter().flat_map(repeat).chain(groups).collect()
}

fn sequences(size: usize) -> Vec<Vec<Expr>> {
    let mut all = if size == 0 { vec![vec![]] } else { vec![] };
    for last in 1..=size {
        let mut endings = pieces(last);
        if last == 1 {
            endings.extend([Expr::Look("^"), Expr::Look("$")]);
        }
        for start in sequences(size - last) {
            all.extend(endings.iter().map(|end| [&start[..], std::slice::from_ref(end)].concat()));
        }
    }
    all
}

fn expressions(size: usize) -> Vec<Expr> {
    let mut all: Vec<_> = sequences(size).into_iter().map(Expr::Concat).collect();
    for left_size in 0..size {
        for left in sequences(left_size) {
            let with = |right| Expr::Alt(vec![Expr::Concat(left.clone()), Expr::Concat(right)]);
            all.extend(sequences(size - 1 - left_size).into_iter().map(with));
        }
    }
    all
}

fn subjects(letters: &[u8], longest: usize) -> Vec<Vec<u8>> {
    let longer = |texts: &Vec<Vec<u8>>| {
        Some(
            texts
                .iter()
                .flat_map(|text| letters.iter().map(|&letter| [&text[..], &[letter]].concat()))
                .collect(),
        )
    };
    std::iter::successors(Some(vec![vec![]]), longer).take(longest + 1).flatten().collect()
}

fn check(mode: Mode) {
    let largest = 4 + setting("DIALEX_TEST_SCALE").ilog10() as usize;
    let subjects = subjects(b"ab", largest - 1);
    let mut seen = std::collections::HashSet::new();
    for expr in (0..=largest).flat_map(expressions).map(Expr::numbered) {
        if seen.insert(expr.to_string())
            && let Some(harness) = Harness::new(&expr, mode, false, "C")
        {
            subjects
                .iter()
                .for_each(|text| harness.check(Input::new(text, 0, Anchors::default()), false));
        }
    }
    assert!(seen.len() > 5000);
}

#[test]
fn posix() {
    check(Mode::Posix);
}

#[test]
fn compat() {
    check(Mode::Compat);
}

/// The compat rule's exceptions for empty iterations turn on how repeats nest.
#[test]
fn nested_repeats_of_what_can_be_empty() {
    let [a, b] = ['a', 'b'].map(Expr::Char);
    let maybe_a = a.clone().repeat(0, Some(1));
    let bodies = [
        maybe_a.clone(),
        Expr::Alt(vec![maybe_a.group(), b.clone()]),
        Expr::Alt(vec![a, Expr::Look("$"), Expr::Look("^")]),
    ];
    let counts = [(0, None), (1, None), (2, None), (0, Some(1)), (0, Some(2)), (1, Some(2))];
    let repeats = |body: Expr| counts.map(|(min, max)| body.clone().repeat(min, max));
    let around = |inner: Expr| {
        let then_b = Expr::Concat(vec![inner.clone(), b.clone().repeat(0, Some(1))]);
        [inner, then_b.group()]
    };
    let inner = bodies.into_iter().map(Expr::group).flat_map(repeats);
    for outer in inner.flat_map(around).flat_map(repeats) {
        let expr = Expr::Concat(vec![outer, b.clone().repeat(0, None)]).numbered();
        let harness = Harness::new(&expr, Mode::Compat, false, "C").unwrap();
        for text in subjects(b"ab", 3) {
            harness.check(Input::new(&text, 0, Anchors::default()), false);
        }
    }
}

/// Loops around loops share states in posix mode, and some make one iteration in compat mode.
#[test]
fn three_levels_of_repeats_of_what_can_be_empty() {
    let [a, b] = ['a', 'b'].map(Expr::Char);
    let maybe_a = Expr::Concat(vec![a.repeat(0, Some(1))]);
    let bodies = [
        Expr::Alt(vec![b.clone(), maybe_a.clone()]),
        Expr::Alt(vec![maybe_a, b.clone()]),
        Expr::Alt(vec![b.clone(), Expr::Look("$")]),
    ];
    let counts = [(0, None), (1, None), (0, Some(2))];
    let repeats = |body: Expr| counts.map(|(min, max)| body.clone().group().repeat(min, max));
    let around = |inner: Expr| [Expr::Concat(vec![inner.clone(), b.clone()]), inner];
    let inner = bodies.into_iter().flat_map(repeats).flat_map(repeats);
    for expr in inner.flat_map(around).flat_map(repeats).map(Expr::numbered) {
        for mode in [Mode::Posix, Mode::Compat] {
            let harness = Harness::with_tunings(&expr, mode, false, "C", &[Tuning::PLAIN]).unwrap();
            for text in subjects(b"ab", 2) {
                harness.check(Input::new(&text, 0, Anchors::default()), false);
            }
        }
    }
}

/// Many literals in one place become a switch, whatever else stands among them.
#[test]
fn lists_of_words() {
    let word = |word: &str| Expr::Concat(word.chars().map(Expr::Char).collect());
    let words =
        ["a", "é", "Я", "s", "中", "文a", "文B", "文é", "文中", "文я", "b文", "É文", "S文", "я文"];
    let others = [word(""), Expr::Set("[ab]"), Expr::Look("$"), Expr::Char('b').repeat(0, None)];
    let letters = ["", "a", "B", "b", "É", "é", "я", "Я", "S", "中", "文"];
    for (place, other) in others.into_iter().enumerate() {
        let mut branches = words.map(word).to_vec();
        branches.insert(3 * place, other);
        let list = Expr::Alt(branches).group();
        for expr in [list.clone(), list.repeat(1, Some(2))].map(Expr::numbered) {
            for ignore_case in [false, true] {
                let harness = Harness::new(&expr, Mode::Posix, ignore_case, "C.UTF-8").unwrap();
                for text in letters.iter().flat_map(|a| letters.map(|b| format!("-{a}{b}"))) {
                    harness.check(Input::new(text.as_bytes(), 1, Anchors::default()), false);
                }
            }
        }
    }
}

/// Whether the first parse is final turns on how parts meet, which takes larger patterns to show.
#[test]
fn the_backtracker_stops_at_no_parse_but_the_best() {
    let [a, b, c] = ['a', 'b', 'c'].map(Expr::Char);
    let pair = |first: &Expr, second: &Expr| Expr::Concat(vec![first.clone(), second.clone()]);
    let bodies = [
        a.clone(),
        c.clone(),
        Expr::Set("[ab]"),
        pair(&a, &b).group(),
        pair(&b.clone().repeat(1, None), &a).group(),
        pair(&a, &Expr::Set("[bc]").repeat(0, None)).group(),
        Expr::Alt(vec![pair(&b, &c), Expr::Concat(vec![a])]).group(),
    ];
    let repeated = |body: Expr| [body.clone().repeat(0, Some(1)), body.repeat(1, None)];
    let parts: Vec<_> = bodies.into_iter().flat_map(repeated).collect();
    let subjects = subjects(b"abc", 4 + setting("DIALEX_TEST_SCALE").ilog10() as usize);
    let tunings = [Tuning { backtrack: true, ..Tuning::PLAIN }];
    for number in 0..parts.len().pow(3) {
        let part = |place| parts[number / parts.len().pow(place) % parts.len()].clone();
        let expr = Expr::Concat((0..3).map(part).collect()).numbered();
        let harness = Harness::with_tunings(&expr, Mode::Posix, false, "C", &tunings).unwrap();
        for text in &subjects {
            harness.check(Input::new(text, 0, Anchors::default()), false);
        }
    }
}
