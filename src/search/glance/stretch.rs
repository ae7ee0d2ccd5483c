//! Patterns such as `[0-9]+`, with which awk splits fields and `grep -o` picks words.

use super::Glance;
use crate::locale::Encoding;
use crate::simd::{Isa, Kernel, Simd};
use crate::tree::{Kind, Sets, Tree, UNBOUNDED};
use crate::util::ByteSet;

/// A pattern that is one set, alone or under `*` or `+`.
pub(crate) struct Stretch {
    members: ByteSet,
    /// The members, and the bytes about which only decoding can tell.
    candidates: ByteSet,
    may_be_empty: bool,
    is_single: bool,
}

impl Stretch {
    pub fn new(tree: &Tree, sets: &Sets) -> Option<Self> {
        let kinds = (tree[0].kind, tree.nodes().get(1).map(|node| node.kind));
        let (set, min, max) = match kinds {
            _ if tree.nodes().len() > 2 || sets.charset().encoding() == Encoding::Legacy => {
                return None;
            }
            (Kind::Set(set), None) => (set, 1, 1),
            (Kind::Set(set), Some(Kind::Repeat { min: min @ 0..=1, max: UNBOUNDED })) => {
                (set, min, UNBOUNDED)
            }
            _ => return None,
        };
        let direct = sets.charset().self_contained_bytes();
        let members = sets[set].bytes & direct;
        // An empty match must not land inside a character.
        let candidates = if min == 0 { members | !direct } else { sets.first_bytes(set) };
        Some(Self { members, candidates, may_be_empty: min == 0, is_single: max == 1 })
    }

    #[inline(always)]
    pub fn glance(&self, text: &[u8], from: usize, isa: Isa) -> Glance {
        if self.may_be_empty && text.get(from).is_none_or(|&byte| !self.candidates.contains(byte)) {
            return Glance::Match([from; 2]);
        }
        isa.run(Search { stretch: self, text, from })
    }
}

struct Search<'a> {
    stretch: &'a Stretch,
    text: &'a [u8],
    from: usize,
}

impl Kernel for Search<'_> {
    type Output = Glance;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Glance {
        let Self { stretch, text, from: mut base } = self;
        // One block usually has both ends, which spares waiting for a second load.
        let (block, lane) = loop {
            let block = simd.load_padded(&text[base..]);
            let starts = simd.members(block, &stretch.candidates);
            if starts != 0 || base + S::LANES >= text.len() {
                break (block, starts.trailing_zeros() as usize);
            }
            base += S::LANES;
        };
        let start = base + lane;
        if start >= text.len() {
            return Glance::NoMatch;
        }
        let mut end =
            start + (simd.members(block, &stretch.members) >> lane).trailing_ones() as usize;
        if stretch.is_single && end > start {
            return Glance::Match([start, start + 1]);
        }
        if end == base + S::LANES && end < text.len() {
            end += simd.find::<false>(&text[end..], &stretch.members);
        }
        match text.get(end) {
            Some(&byte) if stretch.candidates.contains(byte) => Glance::Unsure(start),
            _ => Glance::Match([start, end.min(text.len())]),
        }
    }
}
