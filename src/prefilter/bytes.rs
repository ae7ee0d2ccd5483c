//! Finding a needle by up to three of its bytes, which is quicker than any table lookup.

use std::fmt;

use super::frequency::weight;
use super::needle::Needle;
use crate::simd::{Filter, Simd, Source};

#[derive(Clone)]
pub(super) struct Bytes {
    probes: [Probe; Self::MOST_PROBES],
    /// How many of the probes are used.
    pub count: usize,
    pub needle: Needle,
}

#[derive(Clone, Copy)]
struct Probe {
    offset: u8,
    value: u8,
    mask: u8,
}

impl Bytes {
    pub const MOST_PROBES: usize = 3;

    /// It probes for the bytes of `needle` at `offsets`, of which there is at least one.
    #[inline]
    pub fn new(needle: Needle, offsets: &[usize]) -> Self {
        let probe = |index: usize| {
            let at = *offsets.get(index).unwrap_or(&offsets[0]);
            Probe { offset: at as u8, value: needle.values[at], mask: needle.masks[at] }
        };
        Self { probes: std::array::from_fn(probe), count: offsets.len(), needle }
    }

    /// It probes for the two bytes that are usually the rarest. The needle has single bytes, or
    /// pairs of cases.
    #[inline]
    pub fn by_guess(needle: Needle) -> Self {
        let weight_at = |at: usize| u32::from(weight(needle.values[at] | !needle.masks[at]));
        let first = (0..needle.len).min_by_key(|&at| weight_at(at)).unwrap_or(0);
        // Neighbouring bytes go together in real text, so they tell less.
        let second = (0..needle.len).min_by_key(|&at| match at.abs_diff(first) {
            0 => u32::MAX,
            1 => 2 * weight_at(at),
            _ => weight_at(at),
        });
        Self::new(needle, &[first, second.unwrap_or(0)])
    }

    #[inline]
    pub fn is_exact(&self) -> bool {
        self.probes.iter().all(|probe| probe.mask == 0xff)
    }

    /// The same probes, without the check of the needle.
    pub fn unconfirmed(&self) -> Self {
        Self { needle: Needle::EMPTY, ..*self }
    }
}

impl fmt::Display for Bytes {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}, probed at offset", self.needle)?;
        write!(f, " {}", self.probes[0].offset)?;
        self.probes[1..self.count].iter().try_for_each(|probe| write!(f, " and {}", probe.offset))
    }
}

/// With `EXACT`, the probes have no mask.
pub(super) struct FirstBytes<'a, const COUNT: usize, const EXACT: bool>(pub &'a Bytes);

impl Probe {
    #[inline(always)]
    fn lanes<S: Simd>(self, simd: S, source: impl Source<S>, is_exact: bool) -> S::Mask {
        let bytes = source.load(simd, self.offset);
        let bytes = if is_exact { bytes } else { simd.and(bytes, simd.splat(self.mask)) };
        simd.are_equal(bytes, simd.splat(self.value))
    }
}

impl<const COUNT: usize, const EXACT: bool> Filter for FirstBytes<'_, COUNT, EXACT> {
    #[inline(always)]
    fn lanes<S: Simd>(&self, simd: S, source: impl Source<S>) -> S::Mask {
        let mut lanes = self.0.probes[0].lanes(simd, source, EXACT);
        for probe in &self.0.probes[1..COUNT] {
            lanes = simd.both(lanes, probe.lanes(simd, source, EXACT));
        }
        lanes
    }

    #[inline(always)]
    fn least_len(&self) -> usize {
        self.0.needle.len.max(1)
    }

    #[inline(always)]
    fn confirms<S: Simd>(&self, simd: S, rest: &[u8]) -> bool {
        self.0.needle.starts(simd, rest)
    }
}
