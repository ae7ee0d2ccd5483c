//! Answers that need no scratch and no engine.
//!
//! Most calls are on a short line that does not match, or are for a literal or a run of one set.
//! Those take a few nanoseconds, so the way to the engines would cost more than the work.

use super::Program;
use crate::input::{Anchors, Input, Want};
use crate::locale::Encoding;
use crate::simd::{Kernel, Simd};
use crate::tree::{Goal, Kind, Sets, Tree, UNBOUNDED};
use crate::util::ByteSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Glance {
    NoMatch,
    /// The pattern has no groups, or they are not wanted.
    Match([usize; 2]),
    Unsure,
}

impl Program {
    /// Whether a text that starts with `byte` is sure to have no match.
    #[inline(always)]
    pub(super) fn rules_out(&self, byte: u8, anchors: Anchors) -> bool {
        self.starts_at_zero(anchors) && !self.shape.next_bytes.contains(byte)
    }

    #[inline(always)]
    pub(super) fn glance(&self, input: &Input, want: Want) -> Glance {
        let Input { text, first_start, .. } = *input;
        if input.last_start != text.len() || input.stop != text.len() {
            return Glance::Unsure;
        }
        if self.starts_at_zero(input.anchors) {
            if first_start > 0
                || text.first().is_some_and(|&byte| self.rules_out(byte, input.anchors))
            {
                return Glance::NoMatch;
            }
        } else if let Some(stretch) = &self.stretch {
            return self.isa.run(Search { stretch, text, from: first_start });
        }
        let has_back_refs = self.shape.has_back_refs;
        let goal =
            if want == Want::Existence && !has_back_refs { Goal::Existence } else { Goal::Spans };
        let Some(prefilter) = self.prefilters[goal as usize].get().and_then(Option::as_ref) else {
            return Glance::Unsure;
        };
        let may_settle = prefilter.finds_matches()
            && !has_back_refs
            && (want < Want::Groups || self.parsed.group_count == 0);
        if !may_settle && !prefilter.screens(text.len() - first_start) {
            return Glance::Unsure;
        }
        match prefilter.find_unlikely(text, first_start) {
            None => Glance::NoMatch,
            Some((start, len)) if may_settle && len > 0 => Glance::Match([start, start + len]),
            Some(_) => Glance::Unsure,
        }
    }
}

/// A pattern that is one set, alone or under `*` or `+`.
pub(super) struct Stretch {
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
            let starts =
                if stretch.may_be_empty { 1 } else { simd.members(block, &stretch.candidates) };
            if starts != 0 || base + S::LANES >= text.len() {
                break (block, starts.trailing_zeros() as usize);
            }
            base += S::LANES;
        };
        let start = base + lane;
        if start >= text.len() {
            return if stretch.may_be_empty { Glance::Match([start; 2]) } else { Glance::NoMatch };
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
            Some(&byte) if stretch.candidates.contains(byte) => Glance::Unsure,
            _ => Glance::Match([start, end.min(text.len())]),
        }
    }
}
