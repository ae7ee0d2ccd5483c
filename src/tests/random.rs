//! Seeded property tests.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::expr::{ENHANCED_SETS, Expr, SCOPED_SETS};
use super::harness::{Harness, setting};
use crate::config::Mode;
use crate::input::{Anchors, Input};

/// What patterns and subjects are made of.
#[derive(Clone, Copy)]
struct Recipe {
    locale: &'static str,
    letters: &'static [char],
    sets: &'static [&'static str],
    /// Only subjects have these.
    extras: &'static [&'static [u8]],
    /// Relative weights, beside 12 for a character and 4 for a set.
    looks: u32,
    back_refs: u32,
    arounds: u32,
    /// How many pieces in ten are repeated.
    repeats: u32,
    /// The weight of a choice among branches, beside 3 for a single one.
    alternations: u32,
    /// How many repeats in ten are minimal, and how many brackets in ten do not capture.
    minimal: u32,
    bare: u32,
    crlf: bool,
    assertions: &'static [&'static str],
    depth: u32,
    longest_branch: usize,
    longest_subject: usize,
    /// Some fast paths only come into play once earlier searches have shown that they would pay.
    most_subjects: usize,
}

const SMALL: Recipe = Recipe {
    locale: "C",
    letters: &['a', 'a', 'b', 'b', 'c'],
    sets: &[".", "[ab]", "[^a]", r"\w"],
    extras: &[b" ", b"\n", b"A"],
    looks: 1,
    back_refs: 0,
    arounds: 0,
    repeats: 5,
    alternations: 2,
    minimal: 0,
    bare: 0,
    crlf: false,
    assertions: &["^", "^", "$", "$", r"\b", r"\B", r"\<", r"\>", r"\`", r"\'"],
    depth: 3,
    longest_branch: 3,
    longest_subject: 8,
    most_subjects: 15,
};

const WIDE: Recipe = Recipe {
    locale: "C.UTF-8",
    letters: &['a', 's', 'S', 'ſ', 'é', 'É', 'я', '中', ' ', '\n'],
    sets: &[".", "[aé]", "[sя中]", "[éя]", "[^a]", "[^é]", r"\w", r"\W", "[[:upper:]]"],
    extras: &[b"\xe9", b"\x80", b"\xc3", b"\xe4\xb8", "😀".as_bytes()],
    depth: 2,
    ..SMALL
};

/// Literals and runs as real patterns have them, on subjects that fill several vectors.
const LONG: Recipe = Recipe {
    letters: &['a', 'b', 'q', 'x', 'Z', '@'],
    sets: &[".", "[ab]", "[^q]", "[qxZ]", r"\w"],
    repeats: 2,
    depth: 1,
    longest_branch: 7,
    longest_subject: 60,
    ..SMALL
};

fn pattern(recipe: Recipe) -> BoxedStrategy<Expr> {
    let counts = [
        (0, None),
        (0, None),
        (1, None),
        (0, Some(1)),
        (2, Some(2)),
        (0, Some(2)),
        (1, Some(3)),
        (2, None),
        (0, Some(0)),
        (5, Some(9)),
    ];
    let inner = Recipe { depth: recipe.depth.saturating_sub(1), ..recipe };
    let character = select(recipe.letters).prop_map(Expr::Char).boxed();
    let mut atoms = vec![(12, character), (4, select(recipe.sets).prop_map(Expr::Set).boxed())];
    if recipe.back_refs > 0 {
        atoms.push((recipe.back_refs, (0..9usize).prop_map(Expr::BackRef).boxed()));
    }
    if recipe.depth > 0 {
        let bracket = move |(inner, roll): (Expr, u32)| {
            if roll < recipe.bare { inner.bare() } else { inner.group() }
        };
        atoms.push((9, (pattern(inner), 0..10u32).prop_map(bracket).boxed()));
    }
    if recipe.depth > 0 && recipe.arounds > 0 {
        let around = (
            select(&["(?=", "(?!", "(?<=", "(?<!"]),
            pattern(Recipe { longest_branch: 2, ..inner }),
        );
        let around = around.prop_map(|(opener, body)| Expr::Around(opener, Box::new(body)));
        atoms.push((recipe.arounds, around.boxed()));
    }
    let repeats = prop_oneof![
        10 * (10 - recipe.repeats) => Just(Vec::new()),
        9 * recipe.repeats => vec((select(counts.to_vec()), 0..10u32), 1),
        recipe.repeats => vec((select(counts[..6].to_vec()), 0..10u32), 2),
    ];
    let repeated = (proptest::strategy::Union::new_weighted(atoms), repeats).prop_map(
        move |(atom, repeats)| {
            repeats.into_iter().fold(atom, |atom, ((min, max), roll)| {
                let repeat = atom.repeat(min, max);
                if roll < recipe.minimal { repeat.minimal() } else { repeat }
            })
        },
    );
    let look =
        move |look| if recipe.crlf && look == "$" { Expr::CrLfEnd } else { Expr::Look(look) };
    let piece =
        prop_oneof![16 => repeated, recipe.looks => select(recipe.assertions).prop_map(look)];
    let branch = vec(piece, 0..=recipe.longest_branch).prop_map(Expr::Concat).boxed();
    prop_oneof![3 => branch.clone(), recipe.alternations => vec(branch, 2..=3).prop_map(Expr::Alt)]
        .boxed()
}

/// A text that `expr` may well match, led by `dice`. Random text alone rarely matches.
fn sample(expr: &Expr, recipe: &Recipe, dice: &mut impl Iterator<Item = usize>, text: &mut String) {
    let roll = dice.next().unwrap_or(0);
    match expr {
        Expr::Char(c) => text.push(*c),
        Expr::Set(set) => {
            let letters = recipe.letters.iter().cycle().skip(roll).take(recipe.letters.len());
            text.extend(letters.filter(|&&c| Expr::set_contains(set, c, false)).take(1));
        }
        Expr::Look(_) => text.extend([" ", "\n"].get(roll % 4).copied()),
        Expr::BackRef(_) => text.extend(text.chars().next_back()),
        Expr::CrLfEnd => text.extend(["\r\n", "\n", "\r"].get(roll % 4).copied()),
        Expr::Group(_, inner) | Expr::Bare(inner) | Expr::Minimal(inner) => {
            sample(inner, recipe, dice, text)
        }
        Expr::Around(_, body) if roll.is_multiple_of(2) => sample(body, recipe, dice, text),
        Expr::Around(..) => {}
        Expr::Repeat(body, min, max) => {
            let extra = if roll.is_multiple_of(8) && matches!(**body, Expr::Set(_)) {
                roll / 3
            } else {
                roll % 3
            };
            (0..max.unwrap_or(usize::MAX).min(min + extra))
                .for_each(|_| sample(body, recipe, dice, text));
        }
        Expr::Concat(parts) => parts.iter().for_each(|part| sample(part, recipe, dice, text)),
        Expr::Alt(branches) => sample(&branches[roll % branches.len()], recipe, dice, text),
    }
}

#[derive(Clone, Debug)]
struct Subject {
    /// Each is a letter, an extra or, in a long subject, perhaps a sample of the pattern.
    pieces: Vec<u8>,
    anchors: [bool; 3],
    /// The first start, last start and stop, and whether to search backwards.
    bounds: Option<([Index; 3], bool)>,
}

impl Subject {
    fn text(&self, expr: &Expr, recipe: &Recipe) -> Vec<u8> {
        let mut dice = self.pieces.iter().rev().map(|&die| usize::from(die)).cycle();
        let mut text = Vec::new();
        for piece in self.pieces.iter().map(|&piece| usize::from(piece)) {
            let mut spelled = String::new();
            match piece / 16 {
                15 if recipe.longest_subject > SMALL.longest_subject && text.len() < 300 => {
                    sample(expr, recipe, &mut dice, &mut spelled);
                }
                13 | 14 => text.extend(recipe.extras[piece % recipe.extras.len()]),
                _ => spelled.push(recipe.letters[piece % recipe.letters.len()]),
            }
            text.extend(spelled.bytes().take(200));
        }
        text
    }
}

fn check(recipe: Recipe, cases: u32) {
    let anchors = [0.2, 0.2, 0.5].map(proptest::bool::weighted);
    let bounds = proptest::option::weighted(0.3, any::<([Index; 3], bool)>());
    let subject = (vec(any::<u8>(), 0..=recipe.longest_subject), anchors, bounds)
        .prop_map(|(pieces, anchors, bounds)| Subject { pieces, anchors, bounds });
    let mode = select(&[Mode::Posix, Mode::Compat]);
    let case = (
        pattern(recipe),
        mode,
        proptest::bool::weighted(0.25),
        vec(subject, 1..=recipe.most_subjects),
    );
    let config = Config {
        cases: cases * setting("DIALEX_TEST_SCALE") as u32,
        rng_seed: RngSeed::Fixed(setting("DIALEX_TEST_SEED")),
        failure_persistence: None,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&case, |(expr, mode, ignore_case, subjects)| {
        let expr = expr.numbered();
        let Some(harness) = Harness::new(&expr, mode, ignore_case, recipe.locale) else {
            return Ok(());
        };
        for subject in subjects {
            let (text, [not_bol, not_eol, newline]) =
                (subject.text(&expr, &recipe), subject.anchors);
            let whole = Input::new(&text, 0, Anchors::new(not_bol, not_eol, newline));
            let Some((bounds, backward)) = subject.bounds else {
                harness.check(whole, false);
                if recipe.minimal > 0 && text.len() <= SMALL.longest_subject {
                    harness.check_whole(whole);
                }
                continue;
            };
            let [a, b, stop] = bounds.map(|bound| bound.index(text.len() + 1));
            let (first_start, last_start) = (a.min(b), a.max(b));
            harness.check(Input { first_start, ..whole }, backward);
            harness.check(Input { first_start, last_start, stop, ..whole }, backward);
            harness.check_prefix(whole, stop);
            harness.check_cuts(Input { first_start, ..whole }, backward, stop);
            harness.check_cuts(Input { first_start, last_start, stop, ..whole }, backward, b);
        }
        Ok(())
    });
    if let Err(
        proptest::test_runner::TestError::Fail(reason, _)
        | proptest::test_runner::TestError::Abort(reason),
    ) = outcome
    {
        panic!("{reason}");
    }
}

#[test]
fn groups() {
    check(SMALL, 1500);
}

#[test]
fn assertions() {
    check(Recipe { looks: 8, depth: 1, ..SMALL }, 1500);
}

#[test]
fn back_references() {
    check(Recipe { back_refs: 8, depth: 2, letters: &['a', 'a', 'b'], ..SMALL }, 1500);
}

#[test]
fn multibyte() {
    check(Recipe { back_refs: 2, ..WIDE }, 1500);
}

#[test]
fn long_subjects() {
    check(LONG, 1000);
}

/// Ranges of starts that end far before the text does, and texts that take several windows.
#[test]
fn very_long_subjects() {
    let long = Recipe { longest_subject: 1500, most_subjects: 4, longest_branch: 4, ..LONG };
    let Recipe { locale, letters, sets, extras, .. } = WIDE;
    check(long, 150);
    check(Recipe { locale, letters, sets, extras, ..long }, 100);
}

#[test]
fn long_subjects_with_back_references() {
    check(Recipe { back_refs: 3, longest_subject: 24, longest_branch: 5, ..LONG }, 400);
}

#[test]
fn long_multibyte_subjects() {
    let Recipe { locale, letters, sets, extras, .. } = WIDE;
    check(Recipe { locale, letters, sets, extras, ..LONG }, 600);
}

#[test]
fn single_runs_and_literals() {
    let simple = Recipe { depth: 0, looks: 0, longest_branch: 2, repeats: 4, ..LONG };
    let Recipe { locale, letters, sets, extras, .. } = WIDE;
    check(simple, 600);
    check(Recipe { locale, letters, sets, extras, ..simple }, 600);
}

#[test]
fn chains() {
    let chain = Recipe { alternations: 0, looks: 2, repeats: 3, longest_subject: 30, ..LONG };
    let Recipe { locale, letters, sets, extras, .. } = WIDE;
    check(
        Recipe { letters: SMALL.letters, longest_subject: 10, depth: 0, repeats: 6, ..chain },
        1000,
    );
    check(Recipe { longest_branch: 4, ..chain }, 1000);
    check(Recipe { locale, letters, sets, extras, longest_branch: 4, ..chain }, 600);
}

#[test]
fn early_back_references() {
    let early = Recipe { back_refs: 12, repeats: 0, alternations: 0, longest_branch: 4, ..LONG };
    let Recipe { locale, letters, sets, extras, .. } = WIDE;
    check(early, 500);
    check(Recipe { locale, letters, sets, extras, ..early }, 500);
}

#[test]
fn many_searches_of_one_pattern() {
    let hot = Recipe { longest_subject: 20, most_subjects: 80, longest_branch: 5, ..LONG };
    let Recipe { locale, letters, sets, extras, .. } = WIDE;
    check(hot, 200);
    check(Recipe { locale, letters, sets, extras, ..hot }, 200);
}

#[test]
fn loops_that_their_bytes_delimit() {
    let sets = &["[ab]", "[bc]", "[^a]"];
    let loops = Recipe { sets, extras: &[b"c"], looks: 0, alternations: 1, depth: 1, ..SMALL };
    check(Recipe { longest_subject: 12, most_subjects: 30, ..loops }, 2000);
}

#[test]
fn minimal_repeats() {
    let minimal = Recipe { minimal: 4, bare: 3, depth: 2, ..SMALL };
    check(minimal, 1500);
    check(Recipe { depth: 1, alternations: 1, repeats: 4, ..minimal }, 1000);
    check(Recipe { minimal: 5, bare: 3, ..WIDE }, 500);
}

#[test]
fn minimal_repeats_with_back_references() {
    let letters = &['a', 'a', 'b'];
    check(Recipe { minimal: 4, bare: 2, back_refs: 8, depth: 2, letters, ..SMALL }, 700);
    check(Recipe { minimal: 5, back_refs: 8, depth: 1, alternations: 0, letters, ..SMALL }, 700);
}

#[test]
fn minimal_repeats_in_long_subjects() {
    let long =
        Recipe { minimal: 6, bare: 3, repeats: 4, longest_branch: 4, longest_subject: 120, ..LONG };
    let Recipe { locale, letters, sets, extras, .. } = WIDE;
    check(long, 400);
    check(Recipe { locale, letters, sets, extras, ..long }, 200);
    check(Recipe { back_refs: 3, longest_subject: 40, alternations: 0, ..long }, 200);
}

#[test]
fn brackets_that_do_not_capture() {
    check(Recipe { bare: 6, ..SMALL }, 1000);
    check(Recipe { bare: 5, back_refs: 6, depth: 2, ..SMALL }, 500);
}

#[test]
fn scoped_flags_and_the_final_newline() {
    let lines = Recipe {
        letters: &['a', 'b', '\n'],
        assertions: &[r"\Z", r"\Z", r"\Z", "(?m:^)", "(?m:$)", "(?-m:^)", "(?-m:$)", "$", r"\b"],
        looks: 8,
        depth: 1,
        ..SMALL
    };
    check(lines, 800);
    check(Recipe { locale: WIDE.locale, longest_subject: 80, repeats: 2, ..lines }, 300);
    check(Recipe { sets: SCOPED_SETS, back_refs: 1, ..WIDE }, 500);
}

#[test]
fn enhanced_escapes_and_crlf() {
    let lines = Recipe {
        letters: &['a', '1', '\r', '\n'],
        sets: ENHANCED_SETS,
        extras: &[b"\r\n", b"\r\n", b"."],
        assertions: &["$", "$", "$", "^", r"\B", "[[:<:]]", "[[:>:]]"],
        crlf: true,
        looks: 8,
        minimal: 1,
        depth: 1,
        ..SMALL
    };
    check(lines, 1000);
    check(Recipe { locale: WIDE.locale, longest_subject: 80, repeats: 2, ..lines }, 400);
}

#[test]
fn look_around() {
    let around = Recipe { arounds: 12, depth: 2, repeats: 3, looks: 2, ..SMALL };
    check(around, 500);
    check(Recipe { minimal: 4, bare: 3, ..around }, 250);
    check(Recipe { back_refs: 6, letters: &['a', 'a', 'b'], ..around }, 250);
    check(Recipe { arounds: 12, repeats: 3, ..WIDE }, 250);
    let (letters, extras): (&[_], &[&[u8]]) = (&['a', '\r', '\n'], &[b"\r\n"]);
    check(Recipe { letters, extras, crlf: true, looks: 6, depth: 1, ..around }, 200);
}

#[test]
fn look_around_in_long_subjects() {
    let long = Recipe { arounds: 12, longest_branch: 3, bare: 3, ..LONG };
    let Recipe { locale, letters, sets, extras, .. } = WIDE;
    check(long, 400);
    check(Recipe { locale, letters, sets, extras, ..long }, 200);
    check(Recipe { longest_subject: 1500, most_subjects: 2, repeats: 4, ..long }, 40);
}
