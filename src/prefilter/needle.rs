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
    pub match_len: usize,
}

impl Needle {
    pub const LONGEST: usize = 32;
    pub const EMPTY: Self = Self { values: [0; _], masks: [0; _], len: 0, match_len: 0 };

    pub fn of(string: &SetString) -> Self {
        let mut needle = Self { len: string.len().min(Self::LONGEST), ..Self::EMPTY };
        let mut is_match = string.is_match && string.sets.len() <= Self::LONGEST;
        for (offset, set) in string.sets.iter().enumerate().take(Self::LONGEST) {
            let first = set.iter().next().unwrap_or(0);
            let mask = !set.iter().fold(0, |differing, byte| differing | (byte ^ first));
            (needle.values[offset], needle.masks[offset]) = (first & mask, mask);
            is_match &= set.len() == 1 << mask.count_zeros();
        }
        Self { match_len: if is_match { needle.len } else { 0 }, ..needle }
    }

    /// The bytes that it admits at `offset`.
    pub fn set(&self, offset: usize) -> ByteSet {
        ByteSet::matching(|byte| byte & self.masks[offset] == self.values[offset])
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
