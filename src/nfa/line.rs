//! The backtracker's automaton for a pattern that is one line of sets, runs and assertions.
//!
//! Most patterns that are compiled for a single search are like that. Their states can be written
//! down last to first, in their final order, at a quarter of the general builder's cost.

use super::{FAIL, Nfa, Op, State, StateId};
use crate::error::Fallible;
use crate::tree::{Kind, Node, Tree};
use crate::util::heap::{self, TryVec};

/// Returns `None` for any other pattern.
pub(super) fn build(tree: &Tree) -> Fallible<Option<Nfa>> {
    let is_in_line = |(id, node): (usize, &Node)| match node.kind {
        Kind::Repeat { max, .. } => max > 0 && matches!(tree[id - 1].kind, Kind::Set(_)),
        kind => !matches!(kind, Kind::Alt { .. } | Kind::BackRef { .. }),
    };
    if !tree.nodes().iter().enumerate().all(is_in_line) {
        return Ok(None);
    }
    let mut states = heap::with_capacity(2 * tree.nodes().len() + 2)?;
    states.extend([Op::Fail, Op::Match].map(|op| State { op, next: FAIL, alt: FAIL }));
    let mut prepend = |op: Op| {
        let next = states.len() as StateId - 1;
        let alt = if matches!(op, Op::Run { min: 0, .. }) { next } else { FAIL };
        states.push(State { op, next, alt });
    };
    let save = |slot| Op::Save { slot, conditional: false };
    // The groups whose start is still to come, each with its first node.
    let mut open = Vec::new();
    let mut id = tree.nodes().len();
    while id > 0 {
        id -= 1;
        match (tree[id].kind, id.checked_sub(1).map(|child| tree[child].kind)) {
            (Kind::Set(set), _) => prepend(Op::Set { set, depth: 0 }),
            (Kind::Look(look), _) => prepend(Op::Look(look)),
            (Kind::Repeat { min, max }, Some(Kind::Set(set))) => {
                let Some(run) = Op::run(set, min, max) else { return Ok(None) };
                prepend(run);
                id -= 1;
            }
            (Kind::Group { index }, _) => {
                prepend(save(2 * index + 1));
                open.try_push((index, tree.subtree(id).start))?;
            }
            _ => {}
        }
        while let Some((index, _)) = open.pop_if(|&mut (_, first)| first == id) {
            prepend(save(2 * index));
        }
    }
    Ok(Some(Nfa { start: states.len() as StateId - 1, states }))
}
