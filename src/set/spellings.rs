//! Turning a string of byte sets into a few literals.

use super::index::{CASE_BIT, LONGEST};
use crate::util::ByteSet;

/// A stretch of the string may be spelled in so many ways.
const MOST_WAYS: usize = 8;

/// The stretch of a string whose literals are together the rarest.
pub(super) struct Spellings<'a> {
    sets: &'a [ByteSet],
    pub count: usize,
    /// Some set has both cases of a letter, so the literals stand for either.
    pub is_blind: bool,
}

/// The members of `set`, of which two that differ only in [`CASE_BIT`] count once.
fn distinct(set: &ByteSet) -> impl Iterator<Item = u8> {
    set.iter().filter(|&byte| byte & CASE_BIT != 0 || !set.contains(byte | CASE_BIT))
}

fn ways(set: &ByteSet) -> usize {
    if set.len() > 2 * MOST_WAYS { MOST_WAYS + 1 } else { distinct(set).count() }
}

impl<'a> Spellings<'a> {
    /// `None` if every set is too large. `cost` is that of one literal of some length.
    pub fn of(string: &'a [ByteSet], cost: fn(usize) -> f32) -> Option<Self> {
        let (mut best, mut least) = (None, f32::INFINITY);
        for start in 0..string.len() {
            // A stretch gains by every set before it that adds no way.
            if start > 0 && ways(&string[start - 1]) == 1 {
                continue;
            }
            let mut count = 1;
            for (set, len) in string[start..].iter().zip(1..=LONGEST) {
                count *= ways(set);
                if count > MOST_WAYS {
                    break;
                }
                if count as f32 * cost(len) < least {
                    (best, least) =
                        (Some((&string[start..][..len], count)), count as f32 * cost(len));
                }
            }
        }
        let (sets, count) = best?;
        Some(Self { sets, count, is_blind: sets.iter().any(|set| ways(set) < set.len()) })
    }

    /// The bytes of one literal. `number` is below `count`.
    pub fn literal(&self, mut number: usize) -> impl Iterator<Item = u8> {
        self.sets.iter().filter_map(move |set| {
            let digit = number % ways(set);
            number /= ways(set);
            distinct(set).nth(digit)
        })
    }
}
