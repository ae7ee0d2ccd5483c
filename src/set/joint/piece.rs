//! The part of a pattern that runs together with the others.
//!
//! A thread in `.*` never dies, so a DFA for many such patterns would need a state for each subset
//! of them. Each pattern is therefore cut at such repeats, and only its rarest piece is kept.

use std::ops::Range;

use crate::error::Fallible;
use crate::prefilter::frequency;
use crate::syntax::Parsed;
use crate::tree::{Kind, Look, NodeId, UNBOUNDED};
use crate::util::{ByteSet, heap};

/// A piece has no more nodes than this, with its repeats written out.
const LARGEST: usize = 512;
/// A set is broad if it takes this share of a text. It may be repeated only a few times.
const BROAD: f32 = 0.9;
const MOST_BROAD_REPEATS: u32 = 4;

/// Parts of a pattern that every match goes through, one right after the other.
pub(in crate::set) struct Piece {
    sequence: Vec<NodeId>,
    range: Range<usize>,
}

impl Piece {
    /// `None` if no piece has to consume anything.
    pub fn of(parsed: &Parsed) -> Fallible<Option<Self>> {
        let Parsed { tree, sets, .. } = parsed;
        // A split text has other units than those that the DFA reads.
        if parsed.split {
            return Ok(None);
        }
        let mut sequence = heap::collect(tree.sequence_rev())?;
        sequence.reverse();
        let (mut best, mut least_chance) = (None, f32::INFINITY);
        let (mut start, mut total, mut chance) = (0, 0, 1.0);
        for (index, &part) in sequence.iter().enumerate() {
            let Some(size) = size_if_fit(parsed, part) else {
                (start, total, chance) = (index + 1, 0, 1.0);
                continue;
            };
            if total + size > LARGEST {
                (start, total, chance) = (index, 0, 1.0);
            }
            total += size;
            let consumes = tree[part].min_len > 0;
            if consumes {
                chance *= frequency(&tree.first_bytes(part, sets, ByteSet::ALL));
            }
            let extends_best = best.as_ref().is_some_and(|best: &Range<_>| best.start == start);
            if extends_best || consumes && chance < least_chance {
                (best, least_chance) = (Some(start..index + 1), chance);
            }
        }
        Ok(best.map(|range| Self { sequence, range }))
    }

    pub(super) fn parts(&self) -> &[NodeId] {
        &self.sequence[self.range.clone()]
    }
}

/// A bound on the nodes of the subtree at `part` when it is written out, if it can be in a piece.
fn size_if_fit(Parsed { tree, sets, .. }: &Parsed, part: NodeId) -> Option<usize> {
    let (mut size, mut last_broad) = (0_usize, None);
    for id in tree.subtree(part) {
        match tree[id].kind {
            Kind::BackRef { .. } | Kind::Look(Look::Around(_)) => return None,
            Kind::Set(set) if id != part && frequency(&sets.first_bytes(set)) >= BROAD => {
                last_broad = Some(id);
            }
            Kind::Repeat { min, max } => {
                if max > MOST_BROAD_REPEATS && last_broad >= Some(tree.subtree(id).start) {
                    return None;
                }
                let copies = if max == UNBOUNDED { min } else { max };
                size = size.saturating_mul(copies.max(1) as usize);
            }
            _ => {}
        }
        size = Some(size.saturating_add(1)).filter(|&size| size <= LARGEST)?;
    }
    Some(size)
}
