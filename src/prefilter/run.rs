//! Finding a run of bytes of one set, as in `[0-9a-f]{12}` or a list of long words.

use crate::simd::{Filter, MOST_OFFSET, Simd, Source};
use crate::util::ByteSet;

#[derive(Clone, Copy)]
pub(super) struct Run {
    pub bytes: ByteSet,
    pub len: usize,
    /// Each of these steps up to doubles the length of the run that a bit stands for.
    shifts: [u8; 5],
}

impl Run {
    pub const LONGEST: usize = MOST_OFFSET as usize + 1;

    /// `len` is from 1 to [`Self::LONGEST`].
    pub fn new(bytes: ByteSet, len: usize) -> Self {
        let shifts = [1, 2, 4, 8, 16].map(|covered| len.saturating_sub(covered).min(covered) as u8);
        Self { bytes, len, shifts }
    }
}

impl Filter for &Run {
    #[inline(always)]
    fn lanes<S: Simd>(&self, simd: S, source: impl Source<S>) -> S::Mask {
        let near = simd.are_members(source.load(simd, 0), &self.bytes);
        simd.both(near, simd.are_members(source.load(simd, self.len as u8 - 1), &self.bytes))
    }

    #[inline(always)]
    fn fewer_lanes<S: Simd>(&self, simd: S, source: impl Source<S>) -> u64 {
        let last = self.len as u8 - 1;
        let near = simd.members(source.load(simd, 0), &self.bytes);
        let far = simd.members(source.load(simd, last), &self.bytes);
        match S::LANES {
            1 => near & far,
            32 => self.shifts.iter().fold(near | far << last, |run, shift| run & run >> shift),
            _ => {
                let both = u128::from(near) | u128::from(far) << last;
                self.shifts.iter().fold(both, |run, shift| run & run >> (shift & 31)) as u64
            }
        }
    }
}
