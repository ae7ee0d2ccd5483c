//! Groups that the span of a match alone tells, as in `-(eq|ne)` and `^(do|for) `.

use super::Answer;
use crate::error::Fallible;
use crate::tree::{Kind, Sets, Tree};
use crate::util::heap::{self, TryVec};

pub(super) enum Groups {
    /// Where each slot after the span lies: from which end of it, and how far on.
    Fixed(Vec<(usize, isize)>),
    Unknown,
}

impl Groups {
    pub fn new(tree: &Tree, sets: &Sets, group_count: usize) -> Fallible<Self> {
        let nodes = tree.nodes();
        // The bytes that each node takes, if that is always as many as it has characters.
        let mut lens: Vec<Option<isize>> = heap::with_capacity(nodes.len())?;
        let mut latest_wide = None;
        for (id, node) in nodes.iter().enumerate() {
            if matches!(node.kind, Kind::Set(set) if sets[set].has_wide) {
                latest_wide = Some(id);
            }
            let is_narrow = latest_wide < Some(tree.subtree(id).start);
            lens.push((node.is_fixed_length() && is_narrow).then_some(node.min_len as isize));
        }
        // For each node that every match goes through once, the bytes before and after it.
        let mut margins = heap::filled(None::<[Option<isize>; 2]>, nodes.len())?;
        margins[tree.root()] = Some([Some(0); 2]);
        let mut places = Vec::new();
        places.try_resize(2 * group_count, None)?;
        let add = |a: Option<isize>, b: Option<isize>| a?.checked_add(b?);
        for id in (0..nodes.len()).rev() {
            let Some([before, after]) = margins[id] else { continue };
            match nodes[id].kind {
                Kind::Group { index } => {
                    let place = |from_start: Option<isize>, from_end: Option<isize>| {
                        from_start.map(|len| (0, len)).or(from_end.map(|len| (1, -len)))
                    };
                    places[2 * index as usize - 2] = place(before, add(after, lens[id]));
                    places[2 * index as usize - 1] = place(add(before, lens[id]), after);
                    margins[id - 1] = margins[id];
                }
                Kind::Concat { .. } => {
                    let (children, mut before, mut after) = (tree.children(id)?, before, after);
                    for &child in &children {
                        margins[child] = Some([before, None]);
                        before = add(before, lens[child]);
                    }
                    for &child in children.iter().rev() {
                        margins[child] = margins[child].map(|[before, _]| [before, after]);
                        after = add(after, lens[child]);
                    }
                }
                _ => {}
            }
        }
        Ok(match places.iter().all(Option::is_some) {
            true => Self::Fixed(heap::collect(places.into_iter().flatten())?),
            false => Self::Unknown,
        })
    }

    /// The answer for a caller that wants them, once the slots hold the span.
    #[inline(always)]
    pub fn fill(&self, slots: &mut [usize]) -> Answer {
        match (self, slots.split_first_chunk_mut::<2>()) {
            (Self::Fixed(places), Some((span, groups))) => {
                for (slot, &(end, offset)) in groups.iter_mut().zip(places) {
                    *slot = span[end % 2].wrapping_add_signed(offset);
                }
                Answer::Match
            }
            _ => Answer::SpanOnly,
        }
    }
}
