//! Patterns that are one set, alone or repeated, such as `[0-9]+` and `[ ]*$`.
//!
//! awk splits fields with them and sed trims lines. One scan finds the match, with no engine.

use super::Hit;
use crate::locale::Encoding;
use crate::simd::{Isa, Sieve, Simd, Source};
use crate::syntax::Parsed;
use crate::tree::{Kind, NodeId, UNBOUNDED};
use crate::util::ByteSet;

#[derive(Clone, Copy)]
pub(super) struct Stretch {
    members: ByteSet,
    /// The members, and the bytes about which only decoding can tell.
    candidates: ByteSet,
    pub may_be_empty: bool,
    is_single: bool,
}

impl Stretch {
    /// If the subtree at `id` is one set, alone or under `*` or `+`.
    #[inline]
    pub fn new(parsed: &Parsed, id: NodeId) -> Option<Self> {
        let Parsed { tree, sets, split: false, .. } = parsed else { return None };
        let (set, min, max) = match tree[id].kind {
            Kind::Repeat { min: min @ 0..=1, max: UNBOUNDED } => {
                (tree[id - 1].kind, min, UNBOUNDED)
            }
            kind => (kind, 1, 1),
        };
        let (Kind::Set(set), Encoding::SingleByte | Encoding::Utf8) =
            (set, sets.charset().encoding())
        else {
            return None;
        };
        let (members, undecided) = (sets.direct_bytes(set), !sets.charset().self_contained_bytes());
        // An empty match must not land inside a character.
        let candidates =
            if min == 0 || sets.needs_decoding(set) { members | undecided } else { members };
        Some(Self { members, candidates, may_be_empty: min == 0, is_single: max == 1 })
    }

    /// For a pattern whose matches are just these bytes.
    pub fn single(members: ByteSet) -> Self {
        Self { members, candidates: members, may_be_empty: false, is_single: true }
    }

    /// Whether `byte` is all of the longest match that starts with it.
    #[inline(always)]
    pub fn is_match(&self, byte: u8) -> bool {
        self.is_single && self.members.contains(byte)
    }

    #[inline(always)]
    pub fn find<S: Simd>(&self, simd: S, text: &[u8], mut at: usize) -> Option<Hit> {
        if !self.may_be_empty {
            let (base, lanes) = self.next_in(simd, text, at)?;
            at = base + lanes.trailing_zeros() as usize;
        }
        let rest = text.get(at..)?;
        let len = match rest.first() {
            Some(&byte) if self.is_match(byte) => {
                return Some(Hit { at, match_len: Some(1) });
            }
            Some(&byte) if self.members.contains(byte) => simd.find::<false>(rest, &self.members),
            Some(_) => 0,
            // The text may have been cut inside a character.
            None => return Some(Hit { at, match_len: None }),
        };
        let is_whole = rest.get(len).is_none_or(|&byte| !self.candidates.contains(byte));
        Some(Hit { at, match_len: u32::try_from(len).ok().filter(|_| is_whole) })
    }

    /// How much of the end of `text` it takes, unless only decoding can tell.
    #[inline(always)]
    pub fn len_at_end(&self, text: &[u8], isa: Isa) -> Option<usize> {
        let len = match text.last() {
            Some(&byte) if self.is_match(byte) => return Some(1),
            Some(&byte) if self.members.contains(byte) => isa.span::<true>(text, &self.members),
            _ => 0,
        };
        let before = text[..text.len() - len].last();
        before.is_none_or(|&byte| !self.candidates.contains(byte)).then_some(len)
    }
}

impl Sieve for Stretch {
    #[inline(always)]
    fn lanes<S: Simd>(&self, simd: S, source: impl Source<S>) -> u64 {
        simd.members(source.load(simd, 0), &self.candidates)
    }
}
