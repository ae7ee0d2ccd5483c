//! Finding one string by its two rarest bytes, which is quicker than any table lookup.

use super::frequency::weight;
use super::needle::Needle;
use super::strings::SetString;
use super::{Hit, frequency};
use crate::simd::{Sieve, Simd, Source};

/// A pair that is expected more often than this, per byte, would stop the search too often.
const USEFUL_RATE: f32 = 1.2e-3;

#[derive(Clone)]
pub(super) struct Pair {
    pub probes: Probes,
    pub needle: Needle,
}

/// A sieve for two bytes at fixed offsets.
#[derive(Clone, Copy)]
pub(super) struct Probes([Probe; 2]);

#[derive(Clone, Copy)]
struct Probe {
    offset: u8,
    value: u8,
    mask: u8,
}

impl Pair {
    /// For a needle of single bytes, or pairs of cases.
    #[inline]
    pub fn new(needle: Needle) -> Self {
        let weight_at =
            |offset: usize| weight(needle.values[offset] | !needle.masks[offset]).into();
        Self { probes: Probes::rarest(&needle, weight_at), needle }
    }

    #[inline(always)]
    pub fn find<S: Simd>(&self, simd: S, text: &[u8], from: usize) -> Option<Hit> {
        let Needle { match_len, .. } = self.needle;
        self.probes.find_map(
            simd,
            text,
            from,
            #[inline(always)]
            |at| self.needle.starts(simd, text.get(at..)?).then_some(Hit { at, match_len }),
        )
    }
}

impl Probes {
    /// The rarest bytes that `strings` have in common, and whether they are rare enough to go by.
    pub fn common_to(strings: &[SetString]) -> (Self, bool) {
        let needle = Needle::common_to(strings);
        let chance = |offset: usize| frequency(&needle.set(offset));
        let probes = Self::rarest(&needle, |offset| (1e4 * chance(offset)) as u32);
        let [first, second] = probes.0.map(|probe| usize::from(probe.offset));
        let is_selective = match first == second {
            true => {
                chance(first) <= USEFUL_RATE
                    || matches!(strings, [only] if only.sets.len() == 1 && only.sets[0].len() == 1)
            }
            false => chance(first) * chance(second) <= USEFUL_RATE,
        };
        (probes, is_selective)
    }

    #[inline(always)]
    fn rarest(needle: &Needle, weight_at: impl Fn(usize) -> u32) -> Self {
        let first = (0..needle.len).min_by_key(|&offset| weight_at(offset)).unwrap_or(0);
        // Neighbouring bytes go together in real text, so they tell less.
        let second = (0..needle.len).min_by_key(|&offset| match offset.abs_diff(first) {
            0 => u32::MAX,
            1 => 2 * weight_at(offset),
            _ => weight_at(offset),
        });
        Self([first, second.unwrap_or(0)].map(|at| Probe {
            offset: at as u8,
            value: needle.values[at],
            mask: needle.masks[at],
        }))
    }
}

impl Sieve for Probes {
    #[inline(always)]
    fn lanes<S: Simd>(&self, simd: S, source: impl Source<S>) -> u64 {
        let [first, second] = &self.0;
        first.hits(simd, source) & second.hits(simd, source)
    }

    #[inline(always)]
    fn required_byte(&self) -> Option<(u8, u8)> {
        let Probe { offset, value, mask } = self.0[0];
        (mask == 0xff).then_some((offset, value))
    }
}

impl Probe {
    #[inline(always)]
    fn hits<S: Simd>(&self, simd: S, source: impl Source<S>) -> u64 {
        let bytes = source.load(simd, self.offset);
        simd.equal(simd.and(bytes, simd.splat(self.mask)), simd.splat(self.value))
    }
}
