//! What takes the place of [`Ranks`](super::ranks::Ranks) in a pattern with minimal repeats.
//!
//! Its subexpressions prefer different ends, so no one order sorts the lists, and each is kept as
//! it is. The ends are still only numbered in order, from 0 for the current position.
//!
//! The text beyond a window is not read. Every way into it is taken to succeed, but is *unsure*. If
//! the best way is sure even so, no later text can change it.

use std::cmp::Ordering;

use super::ranks::Rank;
use crate::error::{Exhausted, Fallible};
use crate::nfa::{Depth, Preference};
use crate::util::heap::TryVec;

/// A rank is twice the place of its list, plus this.
const UNSURE: Rank = 1;
/// The way of a match that ends here.
pub(super) const ACCEPTED: Rank = 0;
/// The way out of the window, where the first list is all [`BEYOND`].
pub(super) const LEAVING: Rank = UNSURE;

/// An end is its number, and in the low bits its [`Preference`].
const PREFERENCE_BITS: u32 = 2;
const PREFERENCE: u32 = (1 << PREFERENCE_BITS) - 1;
/// An end beyond the window.
pub(super) const BEYOND: u32 = !PREFERENCE;
/// Keeps ranks and ends within 32 bits.
const MOST_WORDS: usize = 1 << 29;

#[derive(Default)]
pub(super) struct Ends {
    /// The lists, each outermost first.
    words: Vec<u32>,
    /// The numbers in use, while the lists are stored.
    numbers: Vec<u32>,
}

pub(super) fn is_sure(rank: Rank) -> bool {
    rank & UNSURE == 0
}

impl Ends {
    pub fn load(&mut self, lists: &[u32]) -> Fallible<()> {
        self.words.clear();
        self.words.try_extend(lists)
    }

    fn list(&self, rank: Rank, len: Depth) -> &[u32] {
        &self.words[rank as usize / 2..][..len as usize]
    }

    /// The way that ends a subexpression here, which has `depth` others around it, and goes on.
    pub fn leave(
        &mut self,
        rank: Rank,
        depth: Depth,
        preference: Preference,
        most_words: usize,
    ) -> Fallible<Rank> {
        let (outer, place) = (rank as usize / 2, self.words.len());
        if place > most_words.min(MOST_WORDS) {
            return Err(Exhausted::MemoryLimit);
        }
        self.words.try_reserve(depth as usize + 1)?;
        self.words.extend_from_within(outer..outer + depth as usize);
        self.words.push(preference as u32);
        Ok((2 * place as Rank) | (rank & UNSURE))
    }

    /// The better way through a split at `depth`, and whether that is the second.
    pub fn choose(&self, first: Rank, second: Rank, depth: Depth) -> (Rank, bool) {
        let (mut order, mut doubt) = (Ordering::Equal, 0);
        let pairs = self.list(first, depth).iter().zip(self.list(second, depth));
        for ((&ours, &theirs), level) in pairs.zip(1..) {
            // An end beyond the window does not know its preference.
            let preference = Preference::ALL[(ours & PREFERENCE).max(theirs & PREFERENCE) as usize];
            if preference == Preference::LongestBranch && level == depth {
                // If the loser's choice fails later, its next one may be longer.
                doubt = (first | second) & UNSURE;
            }
            order =
                preference.weigh((ours | PREFERENCE).cmp(&(theirs | PREFERENCE)), level == depth);
            if order.is_ne() {
                break;
            }
        }
        (if order.is_lt() { second } else { first } | doubt, order.is_lt())
    }

    /// Appends a list to those in `to` from `base` on, and returns its rank there.
    pub fn keep(&self, rank: Rank, len: Depth, to: &mut Vec<u32>, base: usize) -> Fallible<Rank> {
        let place = to.len() - base;
        to.try_extend(self.list(rank, len))?;
        Ok((2 * place as Rank) | (rank & UNSURE))
    }

    /// Numbers the ends of the kept lists for the position one unit further left.
    pub fn renumber(&mut self, lists: &mut [u32]) -> Fallible<()> {
        self.numbers.clear();
        self.numbers.try_reserve(lists.len())?;
        self.numbers.extend(lists.iter().map(|end| end >> PREFERENCE_BITS));
        self.numbers.sort_unstable();
        self.numbers.dedup();
        for end in lists.iter_mut().filter(|end| **end != BEYOND) {
            let earlier = self.numbers.partition_point(|&number| number < *end >> PREFERENCE_BITS);
            *end = ((earlier as u32 + 1) << PREFERENCE_BITS) | (*end & PREFERENCE);
        }
        Ok(())
    }
}
