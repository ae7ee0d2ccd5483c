//! Finding one string by its two rarest bytes, which is quicker than any table lookup.

use std::hint::select_unpredictable;

use super::frequency::weight;
use super::needle::Needle;
use super::strings::SetString;
use super::{Hit, frequency};
use crate::simd::{Sieve, Simd, Source, low_bits};

/// A pair that is expected more often than this, per byte, would stop the search too often.
const USEFUL_RATE: f32 = 1.2e-3;

#[derive(Clone)]
pub(super) struct Pair {
    /// The second does not have the smaller offset.
    probes: [Probe; 2],
    pub needle: Needle,
}

#[derive(Clone, Copy)]
struct Probe {
    offset: usize,
    value: u8,
    mask: u8,
}

impl Pair {
    /// For a needle of single bytes, or pairs of cases.
    #[inline]
    pub fn new(needle: Needle) -> Self {
        let weight_at =
            |offset: usize| weight(needle.values[offset] | !needle.masks[offset]).into();
        Self { probes: probes(&needle, weight_at), needle }
    }

    /// For a string whose sets the masks capture well enough.
    pub fn if_selective(string: &SetString) -> Option<Self> {
        let needle = Needle::of(string);
        let chance = |offset: usize| frequency(&needle.set(offset));
        let [near, far] = probes(&needle, |offset| (1e4 * chance(offset)) as u32);
        let is_selective = match far.offset - near.offset {
            0 => string.sets.len() == 1 && near.mask == 0xff,
            _ => chance(near.offset) * chance(far.offset) <= USEFUL_RATE,
        };
        is_selective.then_some(Self { probes: [near, far], needle })
    }

    #[inline(always)]
    pub fn find<S: Simd>(&self, simd: S, text: &[u8], mut at: usize) -> Option<Hit> {
        let [near, far] = self.probes;
        // The places at which the needle has room.
        let end = (text.len() + 1).checked_sub(self.needle.len)?;
        while at < end {
            let mut nears = text.get(at + near.offset..).unwrap_or_default();
            let mut fars = text.get(at + far.offset..).unwrap_or_default();
            let mut candidates = loop {
                if fars.len() < 2 * S::LANES || nears.len() < 2 * S::LANES {
                    break near.hits(simd, simd.load_padded(nears))
                        & far.hits(simd, simd.load_padded(fars));
                }
                let (nears_on, fars_on) = (&nears[S::LANES..], &fars[S::LANES..]);
                let first = near.hits(simd, simd.load(nears)) & far.hits(simd, simd.load(fars));
                let second =
                    near.hits(simd, simd.load(nears_on)) & far.hits(simd, simd.load(fars_on));
                if first | second != 0 {
                    at += select_unpredictable(first == 0, S::LANES, 0);
                    break select_unpredictable(first == 0, second, first);
                }
                (nears, fars, at) =
                    (&nears_on[S::LANES..], &fars_on[S::LANES..], at + 2 * S::LANES);
            };
            if candidates != 0 {
                candidates &= low_bits(end.saturating_sub(at));
            }
            while candidates != 0 {
                let at = at + candidates.trailing_zeros() as usize;
                if self.needle.starts(simd, text.get(at..)?) {
                    return Some(Hit { at, match_len: self.needle.match_len });
                }
                candidates &= candidates - 1;
            }
            at += S::LANES;
        }
        None
    }
}

impl Sieve for Pair {
    #[inline(always)]
    fn lanes<S: Simd>(&self, simd: S, source: impl Source<S>) -> u64 {
        let [near, far] = &self.probes;
        near.hits(simd, source.load(simd, near.offset as u8))
            & far.hits(simd, source.load(simd, far.offset as u8))
    }
}

#[inline(always)]
fn probes(needle: &Needle, weight_at: impl Fn(usize) -> u32) -> [Probe; 2] {
    let rarest =
        |cost: &dyn Fn(usize) -> u32| (0..needle.len).min_by_key(|&at| cost(at)).unwrap_or(0);
    let first = rarest(&weight_at);
    // Neighbouring bytes go together in real text, so they tell less.
    let second = rarest(&|offset| match offset.abs_diff(first) {
        0 => u32::MAX,
        1 => 2 * weight_at(offset),
        _ => weight_at(offset),
    });
    [first.min(second), first.max(second)].map(|offset| Probe {
        offset,
        value: needle.values[offset],
        mask: needle.masks[offset],
    })
}

impl Probe {
    #[inline(always)]
    fn hits<S: Simd>(&self, simd: S, bytes: S::Vector) -> u64 {
        simd.equal(simd.and(bytes, simd.splat(self.mask)), simd.splat(self.value))
    }
}
