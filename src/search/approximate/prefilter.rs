//! Finding the places that a match with so many edits must touch, from the pattern's literals.

use super::parts::Parts;
use super::transposed::Transposed;
use crate::engine::Query;
use crate::error::Fallible;
use crate::prefilter::frequency;
use crate::search::Pattern;
use crate::simd::{Filter, Isa, NOWHERE, Routine, Simd};
use crate::tree::{Kind, Sets, Tree};
use crate::util::heap::TryVec;

pub(super) const MOST_EDITS: usize = 7;
const MOST_BYTES: usize = 128;
/// The bits of information that each part needs to be the best prefilter: so many, and so many more
/// for each edit.
const AMPLE_BITS: (u32, u32) = (10, 3);
/// The bytes between two looks at the caller's watch.
const BLOCK: usize = 1 << 17;

pub(super) enum Prefilter {
    Parts(Parts),
    Transposed(Transposed),
}

impl Prefilter {
    /// `None` unless the pattern's literals are rare enough with `edits` of them spoilt.
    pub fn new(pattern: &Pattern, edits: usize) -> Fallible<Option<Self>> {
        let Pattern { parsed, tuning, isa, .. } = pattern;
        if !tuning.prefilter || parsed.split || matches!(isa, Isa::Portable) {
            return Ok(None);
        }
        let bytes = literal_bytes(&parsed.tree, &parsed.sets)?;
        let parts = Parts::new(&bytes, edits + 1)?;
        if parts.as_ref().is_none_or(|it| it.bits < AMPLE_BITS.0 + AMPLE_BITS.1 * edits as u32)
            && let Some(transposed) =
                Transposed::new(&bytes, edits, parsed.sets.charset().encoding())?
        {
            return Ok(Some(Self::Transposed(transposed)));
        }
        Ok(parts.map(Self::Parts))
    }

    /// A position from `at` on, or [`NOWHERE`] if `text` has no match from there.
    ///
    /// Of the matches whose literals lie from `at` on, none ends before it.
    #[inline(always)]
    pub fn find_in(&self, isa: Isa, text: &[u8], at: usize) -> usize {
        match self {
            Self::Parts(parts) => isa.run(Find(parts, text, at)),
            Self::Transposed(transposed) => transposed.find(isa, text, at),
        }
    }

    /// The same for a text of any length.
    #[inline]
    pub fn find(&self, isa: Isa, query: &Query, mut at: usize) -> Fallible<Option<usize>> {
        while at < query.stop {
            let end = query.stop.min(at + BLOCK);
            match self.find_in(isa, &query.text.bytes[..end], at) {
                NOWHERE if end == query.stop => break,
                found if end == query.stop || found < end - MOST_BYTES => return Ok(Some(found)),
                _ => at = end - 2 * MOST_BYTES,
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
        self.0.find(simd, self.1, self.2)
    }
}

/// One byte of a literal that every exact match has.
#[derive(Clone, Copy)]
pub(super) struct Byte {
    pub value: u8,
    pub mask: u8,
    /// The information that it has.
    pub bits: u32,
    /// It follows the byte before it in every exact match.
    pub is_joined: bool,
    pub ends_unit: bool,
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
                let bits = match from_end {
                    0 => 4,
                    _ if from_end + 1 < encoded.len() => 2,
                    _ => 0,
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
