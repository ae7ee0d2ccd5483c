//! An edit spoils only one part of the pattern's literals, so a match with `k` edits holds one of
//! `k + 1` parts unchanged.

use super::prefilter::Byte;
use crate::error::Fallible;
use crate::simd::{Filter, Simd, Source};
use crate::util::heap;

/// How many bits of information a part is worth having. A character has two for each of its bytes,
/// or a single byte one, which keeps a part within the reach of a [`Filter`].
const MOST_BITS: u32 = 20;
/// With fewer it does not pay.
const LEAST_BITS: u32 = 7;

#[derive(Clone, Copy)]
struct Probe {
    offset: u8,
    value: u8,
    mask: u8,
}

pub(super) struct Parts {
    /// The three rarest bytes of each part.
    probes: Vec<[Probe; 3]>,
    /// The information in those of the weakest.
    pub bits: u32,
}

impl Parts {
    /// `None` unless `bytes` have `count` parts that are rare enough.
    pub fn new(bytes: &[Byte], count: usize) -> Fallible<Option<Self>> {
        let share = bytes.iter().map(|byte| byte.bits).sum::<u32>() / count as u32;
        let suffices = |&bits: &u32| cut(bytes, bits).nth(count - 1).is_some();
        let Some(each) = (LEAST_BITS..=share.min(MOST_BITS)).rfind(suffices) else {
            return Ok(None);
        };
        let mut parts = Self { probes: heap::with_capacity(count)?, bits: u32::MAX };
        for (probes, bits) in cut(bytes, each).take(count).map(probes) {
            parts.probes.push(probes);
            parts.bits = parts.bits.min(bits);
        }
        Ok(Some(parts))
    }
}

impl Filter for Parts {
    #[inline(always)]
    fn lanes<S: Simd>(&self, simd: S, source: impl Source<S>) -> S::Mask {
        let mut any = simd.are_nonzero(simd.splat(0));
        for [a, b, c] in &self.probes {
            let pair = simd.both(a.lanes(simd, source), b.lanes(simd, source));
            any = simd.either(any, simd.both(pair, c.lanes(simd, source)));
        }
        any
    }
}

impl Probe {
    #[inline(always)]
    fn lanes<S: Simd>(&self, simd: S, source: impl Source<S>) -> S::Mask {
        let bytes = simd.and(source.load(simd, self.offset), simd.splat(self.mask));
        simd.are_equal(bytes, simd.splat(self.value))
    }
}

/// As many parts of whole units as have `least_bits` each.
fn cut(bytes: &[Byte], least_bits: u32) -> impl Iterator<Item = &[Byte]> {
    let (mut start, mut bits) = (0, 0);
    bytes.iter().enumerate().filter_map(move |(index, byte)| {
        if !byte.is_joined {
            (start, bits) = (index, 0);
        }
        bits += byte.bits;
        (byte.ends_unit && bits >= least_bits).then(|| {
            bits = 0;
            &bytes[std::mem::replace(&mut start, index + 1)..=index]
        })
    })
}

/// The probes for `part`, and the information that they test.
fn probes(part: &[Byte]) -> ([Probe; 3], u32) {
    let (mut taken, mut bits) = (0_u32, 0);
    let probes = std::array::from_fn(|_| {
        let others = (0..part.len()).filter(|offset| taken >> offset & 1 == 0);
        let rarest = others.max_by_key(|&offset| part[offset].bits);
        let offset = rarest.inspect(|&offset| bits += part[offset].bits).unwrap_or(0);
        taken |= 1 << offset;
        Probe { offset: offset as u8, value: part[offset].value, mask: part[offset].mask }
    });
    (probes, bits)
}
