//! The words of a language, drawn by Zipf's law.

use std::cmp::Reverse;
use std::collections::HashSet;

use anyhow::{Result, ensure};
use fastrand::Rng;

/// About the vocabulary of a novel.
const SIZE: usize = 9_000;

/// The commonest words come first.
pub struct Lexicon(Vec<String>);

impl Lexicon {
    /// Real words for the top ranks, which make up half of a text, and coined ones for the rest.
    pub fn new(common: &str, coin: impl FnMut() -> String) -> Self {
        let words = common.split_whitespace().map(String::from).chain(std::iter::repeat_with(coin));
        let mut seen = HashSet::new();
        Self(words.filter(|word| seen.insert(word.clone())).take(SIZE).collect())
    }

    /// A word whose chance is about inversely proportional to its rank.
    pub fn draw(&self, rng: &mut Rng) -> &str {
        // Every doubling of the rank is equally likely. Integers keep that the same on any machine.
        loop {
            let least = 2 << rng.u32(..SIZE.ilog2());
            let rank = rng.u32(least..2 * least);
            let accepted = rng.u32(..rank) < least;
            if let Some(word) = self.0.get(rank as usize - 2).filter(|_| accepted) {
                return word;
            }
        }
    }

    /// Words as a search list would hold them: short, and none of the commonest.
    ///
    /// Longer ones come first, so that the first alternative to match is also the longest.
    pub fn short_words(&self, count: usize, rng: &mut Rng) -> Result<Vec<&str>> {
        let uncommon = self.0.iter().skip(200).map(String::as_str);
        let mut words: Vec<_> = uncommon.filter(|word| (4..=8).contains(&word.len())).collect();
        ensure!(count <= words.len(), "there are only {} short words", words.len());
        rng.shuffle(&mut words);
        words.truncate(count);
        words.sort_by_key(|word| Reverse(word.len()));
        Ok(words)
    }
}
