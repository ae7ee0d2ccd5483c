//! Refusing a pattern that is too large, before anything is built for it.

use super::{Kind, Tree, UNBOUNDED};
use crate::config::Limits;
use crate::error::{Cause, Result};

#[derive(Clone, Copy, Default)]
struct Cost {
    nesting: usize,
    states: usize,
    /// Those that it would have if nothing were copied.
    written_states: usize,
    /// The states on paths that consume nothing. An enclosing loop needs two copies of them.
    empty_path_states: usize,
}

pub(crate) fn check_limits(tree: &Tree, limits: &Limits) -> Result<()> {
    if is_plainly_small(tree, limits) {
        return Ok(());
    }
    let root = tree.fold(|node, children: &[Cost]| {
        let inner = children.iter().fold(Cost::default(), |sum, child| Cost {
            nesting: sum.nesting.max(child.nesting),
            states: sum.states.saturating_add(child.states),
            written_states: sum.written_states + child.written_states,
            empty_path_states: sum.empty_path_states.saturating_add(child.empty_path_states),
        });
        let (own, nests, copies, optional, mandatory) = match node.kind {
            Kind::Group { .. } => (3, 1, 1, 0, 1),
            Kind::Repeat { min, max: UNBOUNDED } => (3, 1, min.max(1), 1, min.max(1)),
            Kind::Repeat { min, max } => (max - min + 2, 1, max.max(1), max - min, min.max(1)),
            Kind::Alt { count } => (count, 0, 1, 0, 1),
            Kind::Concat { .. } => (0, 0, 1, 0, 1),
            _ => (1, 0, 1, 0, 1),
        };
        let times = |states: usize, count: u32| states.saturating_mul(count as usize);
        let copied = times(inner.empty_path_states, 2 * optional).saturating_add(own as usize);
        Cost {
            nesting: inner.nesting + nests,
            states: times(inner.states, copies).saturating_add(copied),
            written_states: inner.written_states
                + if let Kind::Repeat { .. } = node.kind { 3 } else { own as usize },
            empty_path_states: match node.min_len {
                0 => times(inner.empty_path_states, mandatory).saturating_add(3),
                _ => 0,
            },
        }
    })?;
    if root.nesting > limits.nesting {
        return Err(Cause::NestingLimit.into());
    }
    if root.states.saturating_sub(root.written_states) > limits.size || root.states > MOST_STATES {
        return Err(Cause::SizeLimit.into());
    }
    Ok(())
}

/// A rough bound on the same costs, which spares most patterns the exact count.
fn is_plainly_small(tree: &Tree, limits: &Limits) -> bool {
    let nodes = tree.nodes();
    let copies = nodes.iter().fold(1_usize, |copies, node| match node.kind {
        Kind::Repeat { min, max } => {
            copies.saturating_mul(if max == UNBOUNDED { min } else { max }.max(1) as usize)
        }
        _ => copies,
    });
    let states = copies.saturating_mul(8 * nodes.len()).saturating_mul(nodes.len());
    nodes.len() <= limits.nesting && states <= limits.size.min(MOST_STATES)
}

/// Keeps the numbers of nodes and states well within 32 bits, whatever limit the caller sets.
pub(crate) const MOST_STATES: usize = 1 << 28;
