//! Finding a run of bytes of one set, as in `[0-9a-f]{12}` or a list of long words.

use crate::simd::{Sieve, Simd, Source, low_bits};
use crate::util::ByteSet;

#[derive(Clone, Copy)]
pub(super) struct Run {
    pub bytes: ByteSet,
    /// At least 1, at most [`Run::LONGEST`].
    pub len: usize,
}

impl Run {
    pub const LONGEST: usize = 32;

    #[inline(always)]
    pub fn find<S: Simd>(&self, simd: S, text: &[u8], mut at: usize) -> Option<usize> {
        if self.len <= 4 {
            return self
                .next_in(simd, text, at)
                .map(|(base, lanes)| base + lanes.trailing_zeros() as usize);
        }
        // How many members stand right before the block.
        let mut carried = 0;
        while at < text.len() {
            let members = simd.select::<true>(&text[at..], &self.bytes);
            if carried + members.trailing_ones() as usize >= self.len {
                return Some(at - carried);
            }
            // Each step doubles the length of the run that a set bit stands for.
            let (mut starts, mut covered) = (members, 1);
            while covered < self.len.min(S::LANES + 1) {
                let shift = covered.min(self.len - covered);
                (starts, covered) = (starts & starts >> shift, covered + shift);
            }
            if starts != 0 {
                return Some(at + starts.trailing_zeros() as usize);
            }
            carried = match members == low_bits(S::LANES) {
                true => carried + S::LANES,
                false => (members << (64 - S::LANES)).leading_ones() as usize,
            };
            at += S::LANES;
        }
        None
    }
}

impl Sieve for Run {
    #[inline(always)]
    fn lanes<S: Simd>(&self, simd: S, source: impl Source<S>) -> u64 {
        let (mut lanes, last) = (simd.members(source.load(simd, 0), &self.bytes), self.len - 1);
        if last > 0 {
            for offset in [last / 3, last - last / 3, last] {
                lanes &= simd.members(source.load(simd, offset as u8), &self.bytes);
            }
        }
        lanes
    }
}
