//! The text as vectors, one block at a time.
//!
//! Loading a vector at the start of each run would make every run wait for the end of the last.
//! Keeping the block, and shifting its bit mask instead, lets the CPU work on several runs at once.

use std::ops::Range;

use crate::prefilter::Starts;
use crate::simd::{Simd, low_bits};
use crate::util::ByteSet;

pub(super) struct Blocks<'a, S: Simd> {
    simd: S,
    text: &'a [u8],
    base: usize,
    /// Lanes beyond the text hold zeros, which a set may well contain.
    bytes: S::Vector,
}

impl<'a, S: Simd> Blocks<'a, S> {
    #[inline(always)]
    pub fn new(simd: S, text: &'a [u8]) -> Self {
        // No position is within a block of this base.
        Self { simd, text, base: usize::MAX / 2 + 1, bytes: simd.splat(0) }
    }

    #[inline(always)]
    fn seek(&mut self, base: usize) {
        (self.base, self.bytes) =
            (base, self.simd.load_padded(self.text.get(base..).unwrap_or_default()));
    }

    #[inline(always)]
    fn cover(&mut self, at: usize) {
        if at.wrapping_sub(self.base) >= S::LANES {
            self.seek(at);
        }
    }

    #[inline(always)]
    fn members(&self, set: &ByteSet) -> u64 {
        self.simd.members(self.bytes, set)
    }

    /// The last block of `range`, which is not empty: its base, and a bit for each member in it.
    #[inline(always)]
    pub fn last_members(&mut self, range: Range<usize>, set: &ByteSet) -> (usize, u64) {
        if (range.end - 1).wrapping_sub(self.base) >= S::LANES {
            self.seek(range.end.saturating_sub(S::LANES));
        }
        let base = self.base.max(range.start);
        (base, self.members(set) >> (base - self.base) & low_bits(range.end - base))
    }

    /// Where the members of `set` from `at` on end, but not beyond `limit`. Each block is a step.
    #[inline(always)]
    pub fn span(&mut self, at: usize, limit: usize, set: &ByteSet, steps: &mut usize) -> usize {
        self.cover(at);
        let mut end = at + (self.members(set) >> (at - self.base)).trailing_ones() as usize;
        while end == self.base + S::LANES && end < limit {
            self.seek(self.base + S::LANES);
            end = self.base + self.members(set).trailing_ones() as usize;
            *steps += usize::from(S::LANES > 1 || end.is_multiple_of(32));
        }
        end.min(limit)
    }

    /// The first position from `at` on at which a match may start, but at most `last`.
    #[inline(always)]
    pub fn next_start(&mut self, mut at: usize, last: usize, starts: &Starts) -> usize {
        while at < last {
            self.cover(at);
            let lanes = starts.lanes(self.simd, self.bytes, self.text, self.base);
            match lanes >> (at - self.base) {
                0 => at = self.base + S::LANES,
                later => return last.min(at + later.trailing_zeros() as usize),
            }
        }
        last
    }
}
