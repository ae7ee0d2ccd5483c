//! Passing text through a cheap test that rules out most of its positions.

use super::{Simd, low_bits};

/// The furthest from a position that a sieve may look.
pub(crate) const MOST_OFFSET: u8 = 31;
/// The positions that one round of a scan covers, in one vector or several.
const ROUND: usize = 64;
const AMPLE: usize = ROUND + MOST_OFFSET as usize;
/// After so many bytes without a candidate, looking for one byte alone may be the faster.
const BARREN: usize = 2048;

/// Text from which vectors are loaded at small offsets.
pub(crate) trait Source<S: Simd>: Copy {
    /// `offset` is at most [`MOST_OFFSET`]. The first lane beyond the text is 0.
    fn load(self, simd: S, offset: u8) -> S::Vector;
}

impl<S: Simd> Source<S> for &[u8] {
    #[inline(always)]
    fn load(self, simd: S, offset: u8) -> S::Vector {
        simd.load_padded(&self[usize::from(offset).min(self.len())..])
    }
}

/// Text that is long enough for every load from some position of a round, so none needs a check.
#[derive(Clone, Copy)]
struct Ample<'a>(&'a [u8; AMPLE], usize);

impl<S: Simd> Source<S> for Ample<'_> {
    #[inline(always)]
    fn load(self, simd: S, offset: u8) -> S::Vector {
        simd.load(&self.0[self.1 + usize::from(offset & MOST_OFFSET)..])
    }
}

pub(crate) trait Sieve {
    /// A bit for each of the first lanes of `source` that it does not rule out.
    fn lanes<S: Simd>(&self, simd: S, source: impl Source<S>) -> u64;

    /// An offset, and the one byte that it admits there.
    #[inline(always)]
    fn required_byte(&self) -> Option<(u8, u8)> {
        None
    }

    /// The first position of a short text that it does not rule out.
    #[inline(always)]
    fn first_in<S: Simd>(&self, simd: S, text: &[u8]) -> Option<usize> {
        self.next_in_tail(simd, text, 0).map(|(base, lanes)| base + lanes.trailing_zeros() as usize)
    }

    /// The next positions from `at` on that it does not rule out: a base, and bits that are not 0.
    /// It rules out all others up to the highest bit.
    #[inline(always)]
    fn next_in<S: Simd>(&self, simd: S, text: &[u8], at: usize) -> Option<(usize, u64)> {
        let mut rest = text.get(at..)?;
        let mut interval = BARREN;
        loop {
            let pause = rest.len().saturating_sub(interval).max(AMPLE);
            while rest.len() >= pause {
                let (round, mut lanes, mut base) = (rest.first_chunk()?, 0, 0);
                while base < ROUND && (S::LANES >= 32 || lanes == 0) {
                    lanes |= self.lanes(simd, Ample(round, base)) << base;
                    base += S::LANES;
                }
                if lanes != 0 {
                    return Some((text.len() - rest.len(), lanes));
                }
                rest = &rest[ROUND..];
            }
            if rest.len() < AMPLE {
                break;
            }
            let skipped = self.required_byte().map_or(0, |(offset, byte)| {
                let later = &rest[usize::from(offset & MOST_OFFSET)..];
                memchr::memchr(byte, later).unwrap_or(later.len())
            });
            interval = if skipped >= BARREN / 2 { 2 * ROUND } else { interval.saturating_mul(2) };
            rest = &rest[skipped..];
        }
        self.next_in_tail(simd, text, text.len() - rest.len())
    }

    #[inline(always)]
    fn next_in_tail<S: Simd>(&self, simd: S, text: &[u8], at: usize) -> Option<(usize, u64)> {
        let mut rest = text.get(at..)?;
        loop {
            let lanes = self.lanes(simd, rest) & low_bits(rest.len().min(S::LANES));
            if lanes != 0 {
                return Some((text.len() - rest.len(), lanes));
            }
            rest = rest.get(S::LANES..).filter(|rest| !rest.is_empty())?;
        }
    }

    /// The first answer of `confirm` for the positions from `at` on that it does not rule out.
    #[inline(always)]
    fn find_map<S: Simd, T>(
        &self,
        simd: S,
        text: &[u8],
        mut at: usize,
        mut confirm: impl FnMut(usize) -> Option<T>,
    ) -> Option<T> {
        loop {
            let (base, mut lanes) = self.next_in(simd, text, at)?;
            while lanes != 0 {
                at = base + lanes.trailing_zeros() as usize;
                if let Some(answer) = confirm(at) {
                    return Some(answer);
                }
                lanes &= lanes - 1;
            }
            at += 1;
        }
    }
}
