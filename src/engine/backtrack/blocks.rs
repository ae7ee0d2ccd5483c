//! The text as vectors, one block at a time.
//!
//! Loading a vector at the start of each run would make every run wait for the end of the last.
//! Keeping the block, and shifting its bit mask instead, lets the CPU work on several runs at once.

use super::program::Program;
use crate::simd::Simd;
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
    pub fn new(simd: S, text: &'a [u8], base: usize) -> Self {
        Self { simd, text, base, bytes: simd.load_padded(&text[base..]) }
    }

    #[inline(always)]
    fn seek(&mut self, base: usize) {
        *self = Self::new(self.simd, self.text, base);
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

    /// A bit for each member of `set` in the block that starts at `base`.
    #[inline(always)]
    pub fn members_at(&mut self, base: usize, set: &ByteSet) -> u64 {
        self.seek(base);
        self.members(set)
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

    /// A position at or before `at`, and a bit for each from there on at which a match may start.
    #[inline(always)]
    pub fn starts(&mut self, at: usize, program: &Program) -> (usize, u64) {
        self.cover(at);
        let mut starts = self.members(&program.first_bytes);
        if let Some(preceding) = &program.preceding_bytes {
            let first = self.base == 0 || preceding.contains(self.text[self.base - 1]);
            starts &= self.members(preceding) << 1 | u64::from(first);
        }
        (self.base, starts)
    }
}
