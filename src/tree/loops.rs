//! Loops whose body can be empty, and which of them need copies of it in an automaton for groups.
//!
//! Each copy of an outer loop's body would hold those of the inner ones, so the states would grow
//! with the square of the nesting. Each mode has a way around that.

use super::{Kind, NodeId, Tree, UNBOUNDED};
use crate::config::Mode;
use crate::error::Fallible;
use crate::util::heap;

pub(crate) struct Loops {
    /// No empty iteration can change the match, and the POSIX rule passes over the needless ones by
    /// itself. So repeats need no copies of their own.
    pub are_ranked: bool,
    /// The loops that never gain by a second iteration. It may be empty if there are none.
    is_lone: Vec<bool>,
}

impl Loops {
    /// Every repeat has its own copies.
    pub const COPIED: Self = Self { are_ranked: false, is_lone: Vec::new() };

    pub fn of(tree: &Tree, mode: Mode) -> Fallible<Self> {
        let heeds_empty = |kind| matches!(kind, Kind::BackRef { .. } | Kind::Minimal);
        Ok(match mode {
            _ if tree.nodes.iter().any(|node| heeds_empty(node.kind)) => Self::COPIED,
            Mode::Posix => Self { are_ranked: true, ..Self::COPIED },
            Mode::Compat => Self { is_lone: lone_loops(tree)?, ..Self::COPIED },
        })
    }

    /// The most iterations that the repeat at `id` needs, if it allows `max`.
    pub fn most_iterations(&self, id: NodeId, max: u32) -> u32 {
        if self.is_lone.get(id) == Some(&true) { 1 } else { max }
    }
}

/// Under the compat rule, the outer loop of `(x*)*` gets no text that the inner has not refused,
/// provided that `x` tries to consume before it tries not to.
fn lone_loops(tree: &Tree) -> Fallible<Vec<bool>> {
    let is_loop = |id: NodeId| matches!(tree[id].kind, Kind::Repeat { min: ..=1, max: UNBOUNDED });
    let (mut is_lone, mut last_obstacle, mut last_ungrouped) = (Vec::new(), None, 0);
    for (id, node) in tree.nodes.iter().enumerate() {
        match node.kind {
            Kind::Group { .. } => continue,
            Kind::Look(_) => last_obstacle = Some(id),
            Kind::Alt { .. } if tree.children_rev(id).skip(1).any(|it| tree[it].min_len == 0) => {
                last_obstacle = Some(id);
            }
            _ if is_loop(id)
                && is_loop(last_ungrouped)
                && tree[last_ungrouped].min_len == 0
                && last_obstacle < Some(tree.subtree(id).start) =>
            {
                if is_lone.is_empty() {
                    is_lone = heap::filled(false, tree.nodes.len())?;
                }
                is_lone[id] = true;
            }
            _ => {}
        }
        last_ungrouped = id;
    }
    // Inside a counted repeat, a last empty iteration shows in the groups.
    let mut counted_from = usize::MAX;
    for (id, is_lone) in is_lone.iter_mut().enumerate().rev() {
        *is_lone &= id < counted_from;
        if let Kind::Repeat { min, max } = tree[id].kind
            && (min > 1 || max > 1 && max != UNBOUNDED)
        {
            counted_from = counted_from.min(tree.subtree(id).start);
        }
    }
    Ok(is_lone)
}
