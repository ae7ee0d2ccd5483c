//! A block list of 20,000 host names as one alternation.

use fastrand::Rng;

use super::Recipe;
use crate::case::{Case, extended};

const NAMES: usize = 20_000;
const TEXT_BYTES: usize = 100_000;

pub const RECIPES: &[Recipe] = &[
    ("hosts-miss", |_| extended(list(r"\."), near_misses())),
    ("hosts-hit", |_| last_word(list(r"\."), 1)),
    ("hosts-bare-dots-miss", |_| extended(list("."), near_misses())),
    ("hosts-bare-dots-hit", |_| last_word(list("."), 1)),
    ("hosts-group-miss", |_| extended(format!("({})", list(r"\.")), near_misses())),
    ("hosts-group-hit", |_| last_word(format!("({})", list(r"\.")), 2)),
    ("hosts-words-hit", |_| last_word(format!(r"\<({})$", list(r"\.")), 2)),
    ("hosts-icase-miss", |_| extended(list(r"\."), near_misses().to_uppercase()).ignoring_case()),
    ("hosts-icase-group-hit", |_| {
        last_word(format!("({})", list(r"\.")).to_uppercase(), 2).ignoring_case()
    }),
    ("hosts-every-match", |_| {
        let listed = &names()[..TEXT_BYTES / 20];
        let bytes = listed.iter().map(String::len).sum();
        extended(list(r"\."), listed.join(" ")).finds_many(listed.len(), bytes)
    }),
];

/// Only a name's last label holds a t, a v or an x, so no name matches without that label.
fn names() -> Vec<String> {
    let mut rng = Rng::with_seed(1);
    let mut name = || {
        let letters = b"abcdefghijklmnopqrsuwyz";
        let host = ["", "", "www.", "cdn.", "ads.", "mail."][rng.usize(..6)];
        let top = ["test", "example", "invalid"][rng.usize(..3)];
        let length = rng.usize(5..=14);
        let label = (0..length).map(|_| char::from(letters[rng.usize(..letters.len())]));
        format!("{host}{}.{top}", label.collect::<String>())
    };
    (0..NAMES).map(|_| name()).collect()
}

fn list(dot: &str) -> String {
    names().join("|").replace('.', dot)
}

/// Listed names, each with another last label.
fn near_misses() -> String {
    let unlisted = |name: &String| name.trim_end_matches(char::is_alphabetic).to_owned() + "local ";
    let mut text: String = names().iter().map(unlisted).collect();
    text.truncate(TEXT_BYTES);
    text
}

/// A listed name after the near misses, which the match and each group span.
fn last_word(pattern: String, spans: usize) -> Case {
    let subject = near_misses() + " " + &names()[NAMES * 3 / 4];
    let span = (TEXT_BYTES + 1, subject.len());
    extended(pattern, subject).finds(&vec![span; spans])
}
