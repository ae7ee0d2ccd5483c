//! Which subexpressions a rule compares the ends of, and how.

use super::{Depth, Flavor};
use crate::config::Mode;
use crate::error::Fallible;
use crate::tree::{Kind, NodeId, Tree};
use crate::util::heap;

/// Which end of a subexpression the splits inside it prefer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Preference {
    /// A greedy repeat around a minimal one just iterates while it can.
    Neither,
    Longest,
    Shortest,
    /// Alternatives with a minimal repeat. Each branch chooses for itself, and the longest wins.
    LongestBranch,
}

impl Preference {
    pub const ALL: [Self; 4] = [Self::Neither, Self::Longest, Self::Shortest, Self::LongestBranch];

    /// Turns the order of two ends into that of their merits. `is_innermost` says that the split
    /// is the subexpression's own.
    #[inline]
    pub fn weigh(self, ends: std::cmp::Ordering, is_innermost: bool) -> std::cmp::Ordering {
        match self {
            Self::Longest => ends,
            Self::LongestBranch if is_innermost => ends,
            Self::Shortest => ends.reverse(),
            _ => std::cmp::Ordering::Equal,
        }
    }
}

/// What a node's ancestors and descendants, and references to it, mean for it.
#[derive(Clone, Copy, Default)]
pub(super) struct Context {
    pub depth: Depth,
    /// With this it needs an [`Op::Leave`](super::Op::Leave).
    pub preference: Option<Preference>,
    /// It is the last of a run of parts without minimal repeats, in a sequence that has some. The
    /// run counts as a subexpression.
    pub ends_run: bool,
    pub referenced: bool,
}

pub(super) fn contexts(tree: &Tree, flavor: Flavor) -> Fallible<Vec<Context>> {
    let mut contexts = heap::filled(Context::default(), tree.nodes().len())?;
    let Flavor::Groups(mode) = flavor else { return Ok(contexts) };
    let minimal = tree.has_minimal().then(|| tree.minimal_subtrees()).transpose()?;
    for (id, node) in tree.nodes().iter().enumerate().rev() {
        if let Kind::BackRef { target, .. } = node.kind {
            contexts[target as usize].referenced = true;
        }
        if let Some(minimal) = &minimal {
            contexts[id].preference = preference_among_minimal(tree, id, minimal[id]);
        } else if id == tree.root() && matches!(node.kind, Kind::Group { .. } | Kind::Repeat { .. })
        {
            contexts[id].preference = posix_preference(tree, id, mode);
        }
        let depth = contexts[id].depth + Depth::from(contexts[id].preference.is_some());
        let mut is_in_run = false;
        for child in tree.children_rev(id) {
            let context = &mut contexts[child];
            if let Some(minimal) = &minimal {
                let is_mixed = minimal[id] && matches!(node.kind, Kind::Concat { .. });
                let is_plain = is_mixed && !minimal[child];
                context.ends_run = !std::mem::replace(&mut is_in_run, is_plain) && is_plain;
            } else if !ends_with_parent(tree[child].kind, node.kind) {
                context.preference = posix_preference(tree, child, mode);
            }
            context.depth = depth + Depth::from(is_in_run);
        }
    }
    Ok(contexts)
}

/// Whether a node needs no comparing, since its parent has the same end.
fn ends_with_parent(child: Kind, parent: Kind) -> bool {
    matches!(child, Kind::Concat { .. } | Kind::Alt { .. })
        && matches!(parent, Kind::Group { .. } | Kind::Alt { .. })
}

fn posix_preference(tree: &Tree, id: NodeId, mode: Mode) -> Option<Preference> {
    let is_ranked = mode == Mode::Posix && tree[id].kind.arity() > 0 && !tree[id].is_fixed_length();
    is_ranked.then_some(Preference::Longest)
}

/// Here every node with splits has a level, so that a split's innermost level is its own.
fn preference_among_minimal(tree: &Tree, id: NodeId, has_minimal: bool) -> Option<Preference> {
    match tree[id].kind {
        Kind::Repeat { .. } if tree.is_minimal(id) => Some(Preference::Shortest),
        Kind::Repeat { .. } if has_minimal => Some(Preference::Neither),
        Kind::Alt { .. } if has_minimal => Some(Preference::LongestBranch),
        Kind::Concat { .. } if has_minimal => None,
        Kind::Repeat { .. } | Kind::Alt { .. } | Kind::Concat { .. } => Some(Preference::Longest),
        _ => None,
    }
}
