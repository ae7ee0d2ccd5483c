//! Look-around. Each body is a tree of its own, and stands in its parent as one assertion.

use std::ops::{Range, RangeInclusive};

use super::{AroundId, Kind, Look, NodeId, Sets, Tree, UNBOUNDED, relax};
use crate::error::Fallible;
use crate::locale::MAX_CHAR_LEN;
use crate::util::heap::{self, TryVec};

/// Testing one look-around inside another takes a frame of the call stack.
pub(crate) const MOST_AROUND_DEPTH: u8 = 32;
/// A longer look-behind says too little about where a match starts.
const MOST_LAG: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct AroundKind {
    pub is_behind: bool,
    pub is_negated: bool,
}

pub(crate) struct Around {
    pub kind: AroundKind,
    pub body: Tree,
    /// The groups of the body. In the parent they enclose the assertion, and so tell where it held.
    pub groups: Range<u32>,
}

impl Tree {
    /// Puts the assertion `id` in place of the subtree added last, which becomes its body.
    pub fn look_around(
        &mut self,
        id: AroundId,
        kind: AroundKind,
        groups: Range<u32>,
    ) -> Fallible<Around> {
        let first = self.subtree(self.root()).start;
        let body = Self { nodes: heap::collect(self.nodes.drain(first..))? };
        self.push(Kind::Look(Look::Around(id)))?;
        groups.clone().rev().try_for_each(|index| self.push(Kind::Group { index }))?;
        Ok(Around { kind, body, groups })
    }

    pub fn arounds(&self) -> impl Iterator<Item = AroundId> {
        self.nodes.iter().filter_map(|node| match node.kind {
            Kind::Look(Look::Around(id)) => Some(id),
            _ => None,
        })
    }

    fn most_bytes(&self, sets: &Sets) -> usize {
        let has_wide = |kind| matches!(kind, Kind::Set(set) if sets[set].has_wide);
        match self[self.root()].max_len {
            UNBOUNDED => usize::MAX,
            len if self.nodes.iter().any(|node| has_wide(node.kind)) => {
                MAX_CHAR_LEN.saturating_mul(len as usize)
            }
            len => len as usize,
        }
    }

    /// For each node, whether it is the very first part of whatever holds it, or else the last.
    fn edges(&self, is_first: bool) -> Fallible<Vec<bool>> {
        let mut is_edge = heap::filled(false, self.nodes.len())?;
        is_edge[self.root()] = true;
        for id in (0..self.nodes.len()).rev() {
            let mut children = self.children_rev(id);
            match self[id].kind {
                _ if !is_edge[id] => {}
                Kind::Alt { .. } => children.for_each(|child| is_edge[child] = true),
                Kind::Concat { .. } => {
                    let edge = if is_first { children.last() } else { children.next() };
                    edge.into_iter().for_each(|child| is_edge[child] = true);
                }
                _ => {}
            }
        }
        Ok(is_edge)
    }
}

/// How many bytes before and after a match its look-around can read. `usize::MAX` is no bound.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Margins {
    pub behind: usize,
    pub ahead: usize,
}

impl Margins {
    pub fn of(tree: &Tree, arounds: &[Around], sets: &Sets) -> Fallible<Self> {
        let widest = |tree: &Tree, known: &[Self]| {
            tree.arounds().map(|id| known[usize::from(id)]).fold(Self::default(), |a, b| Self {
                behind: a.behind.max(b.behind),
                ahead: a.ahead.max(b.ahead),
            })
        };
        let mut known = heap::with_capacity(arounds.len())?;
        for Around { kind, body, .. } in arounds {
            let mut margins = widest(body, &known);
            let own = if kind.is_behind { &mut margins.behind } else { &mut margins.ahead };
            *own = own.saturating_add(body.most_bytes(sets));
            known.try_push(margins)?;
        }
        Ok(widest(tree, &known))
    }
}

/// A pattern that also consumes what its outermost look-arounds demand: `id=[0-9]+` for
/// `(?<=id=)[0-9]+`. It matches wherever the pattern does, and has more for a prefilter to find.
pub(crate) struct Widened {
    pub tree: Tree,
    /// By how many bytes its match starts before the pattern's.
    pub lag: RangeInclusive<usize>,
}

impl Widened {
    /// `tree` is relaxed. With no `arounds` it stays as it is.
    pub fn new(tree: &Tree, arounds: &[Around], sets: &Sets) -> Fallible<Self> {
        let (is_first, is_last) = (tree.edges(true)?, tree.edges(false)?);
        let demanded = |id: NodeId| {
            let Kind::Look(Look::Around(around)) = tree[id].kind else { return None };
            let around = arounds.get(usize::from(around))?;
            let is_outermost = match around.kind.is_behind {
                true => is_first[id] && around.body.most_bytes(sets) <= MOST_LAG,
                false => is_last[id],
            };
            Some(around).filter(|_| is_outermost && !around.kind.is_negated)
        };
        let (mut widened, mut least, mut most) = (Tree::default(), usize::MAX, 0);
        for (id, node) in tree.nodes.iter().enumerate() {
            let around = demanded(id);
            match around {
                Some(around) => widened.nodes.try_extend(&around.body.nodes)?,
                None => widened.push(node.kind)?,
            }
            if is_first[id] && !matches!(node.kind, Kind::Alt { .. } | Kind::Concat { .. }) {
                let body = around.filter(|it| it.kind.is_behind).map(|it| &it.body);
                least = least.min(body.map_or(0, |it| it[it.root()].min_len as usize));
                most = most.max(body.map_or(0, |it| it.most_bytes(sets)));
            }
        }
        Ok(Self { tree: relax(&widened, None)?, lag: least..=most })
    }
}
