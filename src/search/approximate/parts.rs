//! The prefilter: an edit spoils only one part of the pattern's literals, so a match with `k` edits
//! holds one of `k + 1` parts unchanged.

use crate::engine::Query;
use crate::error::Fallible;
use crate::prefilter::frequency;
use crate::simd::{Filter, Isa, NOWHERE, Routine, Simd, Source};
use crate::tree::{Kind, Sets, Tree};
use crate::util::heap::{self, TryVec};

pub(super) const MOST_PARTS: usize = 8;
const MOST_BYTES: usize = 128;
/// How many bits of information a part is worth having, and needs to pay. Each byte has one, which
/// keeps a part within the reach of a [`Filter`].
const MOST_BITS: u32 = 20;
const LEAST_BITS: u32 = 7;
/// The bytes between two looks at the caller's watch.
const BLOCK: usize = 1 << 16;

/// One byte of a literal that every exact match has.
#[derive(Clone, Copy)]
struct Byte {
    value: u8,
    mask: u8,
    bits: u32,
    /// It follows the byte before it in every exact match.
    is_joined: bool,
    ends_unit: bool,
}

#[derive(Clone, Copy)]
struct Probe {
    offset: u8,
    value: u8,
    mask: u8,
}

/// The three rarest bytes of each part.
pub(super) struct Parts(Vec<[Probe; 3]>);

impl Parts {
    /// `None` unless the literals of `tree` have `count` parts that are rare enough.
    pub fn new(tree: &Tree, sets: &Sets, count: usize) -> Fallible<Option<Self>> {
        let (bytes, mut parts) = (literal_bytes(tree, sets)?, heap::with_capacity(count)?);
        let share = bytes.iter().map(|byte| byte.bits).sum::<u32>() / count as u32;
        for least_bits in (LEAST_BITS..=share.min(MOST_BITS)).rev() {
            if cut(&bytes, least_bits).nth(count - 1).is_some() {
                parts.extend(cut(&bytes, least_bits).take(count).map(probes));
                return Ok(Some(Self(parts)));
            }
        }
        Ok(None)
    }

    /// The first place from `at` on where a part may begin.
    #[inline]
    pub fn find(&self, isa: Isa, query: &Query, mut at: usize) -> Fallible<Option<usize>> {
        while at < query.stop {
            let end = query.stop.min(at + 2 * BLOCK);
            match isa.run(Find(self, &query.text.bytes[..end], at)) {
                NOWHERE if end == query.stop => break,
                NOWHERE => at = end - MOST_BYTES,
                found => return Ok(Some(found)),
            }
            query.spend(BLOCK)?;
        }
        Ok(None)
    }
}

struct Find<'a>(&'a Parts, &'a [u8], usize);

impl Routine for Find<'_> {
    type Output = usize;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> usize {
        Filter::find(self.0, simd, self.1, self.2)
    }
}

impl Filter for Parts {
    #[inline(always)]
    fn lanes<S: Simd>(&self, simd: S, source: impl Source<S>) -> S::Mask {
        let mut any = simd.are_nonzero(simd.splat(0));
        for [a, b, c] in &self.0 {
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

/// The last bytes of the pattern's literals, in order.
fn literal_bytes(tree: &Tree, sets: &Sets) -> Fallible<Vec<Byte>> {
    let mut bytes: Vec<Byte> = Vec::new();
    for id in tree.sequence_rev().filter(|&id| tree[id].max_len > 0) {
        let set = if let Kind::Set(set) = tree[id].kind { Some(set) } else { None };
        if bytes.len() >= MOST_BYTES {
            break;
        } else if let Some(set) = set
            && let Some((value, mask)) = sets.as_literal(set)
        {
            let bits = (1.0 / frequency(&sets[set].bytes)) as u32;
            let bits = bits.max(2).ilog2();
            bytes.try_push(Byte { value, mask, bits, is_joined: true, ends_unit: true })?;
        } else if let Some(encoded) = set.and_then(|set| sets.as_wide_literal(set)) {
            // In a text of its own script, the last byte of a character says the most.
            for (from_end, &value) in encoded.iter().rev().enumerate() {
                let bits = if from_end == 0 {
                    4
                } else if from_end + 1 < encoded.len() {
                    3
                } else {
                    1
                };
                bytes.try_push(Byte {
                    value,
                    mask: 0xff,
                    bits,
                    is_joined: true,
                    ends_unit: from_end == 0,
                })?;
            }
        } else if let Some(later) = bytes.last_mut() {
            later.is_joined = false;
        }
    }
    bytes.reverse();
    Ok(bytes)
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

fn probes(part: &[Byte]) -> [Probe; 3] {
    let mut taken = 0_u32;
    std::array::from_fn(|_| {
        let others = (0..part.len()).filter(|offset| taken >> offset & 1 == 0);
        let offset = others.max_by_key(|&offset| part[offset].bits).unwrap_or(0);
        taken |= 1 << offset;
        Probe { offset: offset as u8, value: part[offset].value, mask: part[offset].mask }
    })
}
