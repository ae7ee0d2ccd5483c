//! The cases, a file for each kind of trouble.

mod back_references;
mod counts;
mod host_names;
mod long_texts;
mod look_around;
mod many_matches;
mod minimal;
mod nesting;

use fastrand::Rng;

use crate::case::{Case, Setting};

/// A name, and how to build the case.
pub type Recipe = (&'static str, fn(Setting) -> Case);

const MB: usize = 1_000_000;
const LETTERS: &str = "abcdefghijklmnopqrstuvwxyz";

pub fn all() -> impl Iterator<Item = Recipe> {
    let kinds = [
        long_texts::RECIPES,
        counts::RECIPES,
        host_names::RECIPES,
        back_references::RECIPES,
        look_around::RECIPES,
        many_matches::RECIPES,
        minimal::RECIPES,
        nesting::RECIPES,
    ];
    kinds.into_iter().flatten().copied()
}

/// Whether the drop-in has the syntax of the case.
pub fn suits_drop_in(name: &str) -> bool {
    minimal::RECIPES.iter().chain(look_around::RECIPES).all(|recipe| recipe.0 != name)
}

/// So many characters of `alphabet`, the same in every run.
fn random(alphabet: &str, count: usize) -> String {
    let alphabet: Vec<_> = alphabet.chars().collect();
    let mut rng = Rng::with_seed(count as u64);
    (0..count).map(|_| alphabet[rng.usize(..alphabet.len())]).collect()
}

fn xs(count: usize) -> String {
    "x".repeat(count)
}
