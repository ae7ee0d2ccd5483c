//! A short string that one vector comparison recognises.

use super::strings::{self, SetString};
use crate::simd::{Simd, low_bits};
use crate::util::ByteSet;

/// The bits of each byte that are in its mask must be as in its value. A mask can ignore case, or
/// stand roughly for a set.
#[derive(Clone)]
pub(super) struct Needle {
    pub values: [u8; Self::LONGEST],
    pub masks: [u8; Self::LONGEST],
    /// How many bytes of text it takes. One more may be asked of what follows, which at the end of
    /// the text counts as 0.
    pub len: usize,
    /// As in [`Window`](super::Window).
    pub match_len: Option<u32>,
}

impl Needle {
    pub const LONGEST: usize = 32;
    pub const EMPTY: Self = Self { values: [0; _], masks: [0; _], len: 0, match_len: None };

    pub fn of(string: &SetString) -> Self {
        let needle = Self::covering(string.len(), string.sets.iter().copied());
        let is_exact = |(set, mask): (&ByteSet, u8)| set.len() == 1 << mask.count_zeros();
        let is_match = string.is_match
            && string.sets.len() <= Self::LONGEST
            && string.sets.iter().zip(needle.masks).all(is_exact);
        Self { match_len: is_match.then_some(needle.len as u32), ..needle }
    }

    /// One that starts wherever any of `strings` does.
    pub fn common_to(strings: &[SetString]) -> Self {
        let len = strings.iter().map(SetString::len).min().unwrap_or(0);
        let column = |at: usize| strings.iter().fold(ByteSet::EMPTY, |all, it| all | it.sets[at]);
        Self::covering(len, (0..len).map(column))
    }

    fn covering(len: usize, sets: impl Iterator<Item = ByteSet>) -> Self {
        let mut needle = Self { len: len.min(Self::LONGEST), ..Self::EMPTY };
        for (offset, set) in sets.enumerate().take(Self::LONGEST) {
            let first = set.iter().next().unwrap_or(0);
            let mask = !set.iter().fold(0, |differing, byte| differing | (byte ^ first));
            (needle.values[offset], needle.masks[offset]) = (first & mask, mask);
        }
        needle
    }

    /// The bytes that it admits at `offset`.
    pub fn set(&self, offset: usize) -> ByteSet {
        match (self.values[offset], self.masks[offset]) {
            (value, 0xff) => ByteSet::of(value),
            (value, mask) => ByteSet::matching(|byte| byte & mask == value),
        }
    }

    /// The chance that it starts at a given byte.
    pub fn rate(&self) -> f32 {
        strings::rate((0..self.len).map(|offset| self.set(offset)))
    }

    #[inline(always)]
    pub fn starts<S: Simd>(&self, simd: S, text: &[u8]) -> bool {
        let mut at = 0;
        while at < Self::LONGEST && at <= self.len {
            let bytes = simd.load_padded(text.get(at..).unwrap_or_default());
            let masked = simd.and(bytes, simd.load_padded(&self.masks[at..]));
            if simd.equal(masked, simd.load_padded(&self.values[at..])) != low_bits(S::LANES) {
                return false;
            }
            at += S::LANES;
        }
        self.len <= text.len()
    }
}
