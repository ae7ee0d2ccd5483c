//! Scanning text with a cheap test that rules out most of its positions.

use super::{NOWHERE, Simd, low_bits};

/// The furthest from a position that a filter may look.
pub(crate) const MOST_OFFSET: u8 = 31;
/// The positions that one round of a scan covers, in one vector or several.
pub(super) const ROUND: usize = 64;
/// The bytes that a round may read.
pub(super) const REACH: usize = ROUND + MOST_OFFSET as usize;
/// After so many candidates in vain, a scan reports the next, so that its caller sees the waste.
const MOST_UNCONFIRMED: usize = 8;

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

/// A position in a round whose text is long enough for every load, so that none needs a check.
#[derive(Clone, Copy)]
struct InRound<'a>(&'a [u8; REACH], usize);

impl<S: Simd> Source<S> for InRound<'_> {
    #[inline(always)]
    fn load(self, simd: S, offset: u8) -> S::Vector {
        simd.load(&self.0[self.1 + usize::from(offset & MOST_OFFSET)..])
    }
}

pub(crate) trait Filter {
    /// The first lanes of `source` that it does not rule out.
    fn lanes<S: Simd>(&self, simd: S, source: impl Source<S>) -> S::Mask;

    /// The same as bits, by a dearer test, for a round in which `lanes` has left some.
    #[inline(always)]
    fn fewer_lanes<S: Simd>(&self, _simd: S, _source: impl Source<S>) -> u64 {
        !0
    }

    /// How much text a candidate needs; at least 1.
    #[inline(always)]
    fn least_len(&self) -> usize {
        1
    }

    /// A last test of the one candidate that starts `rest`.
    #[inline(always)]
    fn confirms<S: Simd>(&self, _simd: S, _rest: &[u8]) -> bool {
        true
    }

    /// The first position from `at` on that it does not rule out, or [`NOWHERE`].
    #[inline(always)]
    fn find<S: Simd>(&self, simd: S, text: &[u8], at: usize) -> usize {
        let (mut rest, mut unconfirmed) = (text.get(at..).unwrap_or_default(), 0);
        while rest.len() >= self.least_len() {
            let (mut lanes, covered) = self.next_lanes(simd, &mut rest);
            while lanes != 0 {
                let candidate = &rest[lanes.trailing_zeros() as usize..];
                if self.confirms(simd, candidate) || unconfirmed == MOST_UNCONFIRMED {
                    return text.len() - candidate.len();
                }
                (lanes, unconfirmed) = (lanes & (lanes - 1), unconfirmed + 1);
            }
            rest = rest.get(covered..).unwrap_or_default();
        }
        NOWHERE
    }

    /// Drops from `rest` the rounds without a candidate. Returns the candidates among its first
    /// positions, and how many positions those are.
    #[inline(always)]
    fn next_lanes<S: Simd>(&self, simd: S, rest: &mut &[u8]) -> (u64, usize) {
        while let Some(round) = rest.first_chunk().filter(|_| S::LANES > 1) {
            let sources = halves::<S>().map(|base| InRound(round, base));
            let lanes = [self.lanes(simd, sources[0]), self.lanes(simd, sources[1])];
            if simd.bits(simd.either(lanes[0], lanes[1])) != 0 {
                return (self.candidates(simd, sources, lanes), ROUND);
            }
            *rest = &rest[ROUND..];
        }
        match simd.bits(self.lanes(simd, *rest)) & low_bits(rest.len().min(S::LANES)) {
            0 => (0, S::LANES),
            lanes => (lanes & self.fewer_lanes(simd, *rest), S::LANES),
        }
    }

    /// A bit for each candidate of a round, given the `lanes` of its halves.
    #[inline(always)]
    fn candidates<S: Simd>(
        &self,
        simd: S,
        sources: [impl Source<S>; 2],
        lanes: [S::Mask; 2],
    ) -> u64 {
        let early = simd.bits(lanes[0]) & self.fewer_lanes(simd, sources[0]);
        join::<S>(early, simd.bits(lanes[1]) & self.fewer_lanes(simd, sources[1]))
    }
}

/// Where the two vectors of a round begin. If one covers it, the compiler merges them.
#[inline(always)]
pub(super) fn halves<S: Simd>() -> [usize; 2] {
    [0, S::LANES % ROUND]
}

/// The bits of a round, from those of its halves.
#[inline(always)]
pub(super) fn join<S: Simd>(early: u64, late: u64) -> u64 {
    early | late << halves::<S>()[1]
}
