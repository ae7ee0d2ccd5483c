//! Refusing a pattern that is too large, before anything is built for it.

use super::{Kind, Loops, Tree, UNBOUNDED};
use crate::config::{Config, Limits, Mode};
use crate::error::{Cause, Result};

#[derive(Clone, Copy, Default)]
struct Cost {
    nesting: usize,
    states: usize,
    /// Those that it would have if nothing were copied.
    written_states: usize,
    /// The states on paths that consume nothing. An enclosing loop may need two copies of them.
    empty_path_states: usize,
    has_look: bool,
    has_minimal: bool,
}

pub(crate) fn check_limits(tree: &Tree, config: &Config) -> Result<()> {
    let Config { limits, mode, .. } = config;
    if is_plainly_small(tree, limits) {
        return Ok(());
    }
    let (loops, mut next_id) = (Loops::of(tree, *mode)?, 0);
    let root = tree.fold(|node, children: &[Cost]| {
        let id = next_id;
        next_id += 1;
        let inner = children.iter().fold(Cost::default(), |sum, child| Cost {
            nesting: sum.nesting.max(child.nesting),
            states: sum.states.saturating_add(child.states),
            written_states: sum.written_states + child.written_states,
            empty_path_states: sum.empty_path_states.saturating_add(child.empty_path_states),
            has_look: sum.has_look || child.has_look,
            has_minimal: sum.has_minimal || child.has_minimal,
        });
        let kind = match node.kind {
            Kind::Repeat { min, max } => Kind::Repeat { min, max: loops.most_iterations(id, max) },
            kind => kind,
        };
        // A lone iteration may be empty, unless a rule for anchors or minimal repeats is in play.
        let heeds_lone =
            inner.has_minimal || tree.is_minimal(id) || inner.has_look && *mode == Mode::Compat;
        let copies_paths =
            !loops.are_ranked && (heeds_lone || !matches!(kind, Kind::Repeat { max: 1, .. }));
        let (own, nests, copies, optional, mandatory) = match kind {
            Kind::Group { .. } => (3, 1, 1, 0, 1),
            Kind::Repeat { min, max: UNBOUNDED } => (3, 1, min.max(1), 1, min.max(1)),
            Kind::Repeat { min, max } => (max - min + 2, 1, max.max(1), max - min, min.max(1)),
            Kind::Alt { count } => (count, 0, 1, 0, 1),
            Kind::Concat { .. } => (0, 0, 1, 0, 1),
            _ => (1, 0, 1, 0, 1),
        };
        let times = |states: usize, count: u32| states.saturating_mul(count as usize);
        let path_copies = if copies_paths { 2 * optional } else { 0 };
        let copied = times(inner.empty_path_states, path_copies).saturating_add(own as usize);
        Cost {
            nesting: inner.nesting + nests,
            states: times(inner.states, copies).saturating_add(copied),
            written_states: inner.written_states
                + if let Kind::Repeat { .. } = node.kind { 3 } else { own as usize },
            empty_path_states: match node.min_len {
                0 => times(inner.empty_path_states, mandatory).saturating_add(3),
                _ => 0,
            },
            has_look: inner.has_look || matches!(kind, Kind::Look(_)),
            has_minimal: inner.has_minimal || kind == Kind::Minimal,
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
