//! A parsed pattern.
//!
//! The nodes lie in one vector in postfix order, each after its children. A forward loop over it
//! is a bottom-up pass and a backward loop a top-down one, so nothing recurses, not even `drop`.

mod around;
mod cost;
mod greed;
mod look;
mod loops;
mod relax;
mod sets;
mod shape;
mod sight;

pub(crate) use around::{Around, AroundKind, MOST_AROUND_DEPTH, Margins, Widened};
pub(crate) use cost::{MOST_STATES, check_limits};
pub(crate) use greed::Greed;
pub(crate) use look::{AroundId, Look, Side};
pub(crate) use loops::Loops;
pub(crate) use relax::{References, relax};
pub(crate) use sets::{List, Member, Order, Property, Rule, SetId, Sets, map};
pub(crate) use shape::{Opening, Shape};
pub(crate) use sight::Sight;

use crate::error::Fallible;
use crate::util::extensions;
use crate::util::heap::{self, TryVec};

pub(crate) type NodeId = usize;

/// The `max` of a repeat, or the `max_len` of a node, that has no bound.
pub(crate) const UNBOUNDED: u32 = u32::MAX;

/// How many groups the back-references of one expression can name.
pub(crate) const MOST_REFERENCED: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Empty,
    /// One unit of a set. Literals are sets too.
    Set(SetId),
    Look(Look),
    /// It stands for the group at node `target`.
    BackRef {
        target: u32,
        /// How many groups the earlier lines of a pattern list have.
        group_base: u32,
        /// It ignores case though subjects are not mapped.
        ignore_case: bool,
    },
    Group {
        index: u32,
    },
    Repeat {
        min: u32,
        max: u32,
    },
    /// Makes its child, which is a repeat, take the shortest text.
    Minimal,
    Concat {
        count: u32,
    },
    Alt {
        count: u32,
    },
}

impl Kind {
    pub fn arity(self) -> usize {
        match self {
            Self::Concat { count } | Self::Alt { count } => count as usize,
            Self::Group { .. } | Self::Repeat { .. } | Self::Minimal => 1,
            _ => 0,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    pub kind: Kind,
    /// How many nodes its subtree has, itself included.
    size: u32,
    /// Bounds on the units that it consumes.
    pub min_len: u32,
    pub max_len: u32,
}

impl Node {
    pub fn is_fixed_length(&self) -> bool {
        self.min_len == self.max_len && self.max_len != UNBOUNDED
    }
}

#[derive(Debug, Default)]
pub(crate) struct Tree {
    nodes: Vec<Node>,
}

impl Tree {
    pub fn with_capacity(capacity: usize) -> Fallible<Self> {
        Ok(Self { nodes: heap::with_capacity(capacity)? })
    }

    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// The node added last: the root of a finished tree.
    pub fn root(&self) -> NodeId {
        self.nodes.len() - 1
    }

    /// The nodes of the subtree at `id`.
    pub fn subtree(&self, id: NodeId) -> std::ops::Range<NodeId> {
        id + 1 - self[id].size as usize..id + 1
    }

    /// The children of `id`, last first.
    pub fn children_rev(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        self.subtrees_before(id, self[id].kind.arity())
    }

    /// The children of `id`, in order.
    pub fn children(&self, id: NodeId) -> Fallible<Vec<NodeId>> {
        let mut children = heap::collect(self.children_rev(id))?;
        children.reverse();
        Ok(children)
    }

    /// The parts that every match goes through in turn, last first. None is a group or a sequence.
    #[inline]
    pub fn sequence_rev(&self) -> impl Iterator<Item = NodeId> {
        let mut end = self.nodes.len();
        std::iter::from_fn(move || {
            loop {
                end = end.checked_sub(1)?;
                if !matches!(self[end].kind, Kind::Group { .. } | Kind::Concat { .. }) {
                    let id = end;
                    end = self.subtree(id).start;
                    return Some(id);
                }
            }
        })
    }

    fn subtrees_before(&self, mut end: NodeId, count: usize) -> impl Iterator<Item = NodeId> {
        (0..count).map(move |_| {
            let root = end - 1;
            end -= self[root].size as usize;
            root
        })
    }

    /// The number of the group that a back-reference's `target` is.
    pub fn group_index(&self, target: u32) -> u32 {
        match self[target as usize].kind {
            Kind::Group { index } => index,
            _ => unreachable!("back-references point at groups"),
        }
    }

    #[inline(always)]
    pub fn push_set(&mut self, set: SetId) -> Fallible<()> {
        self.nodes.try_push(Node { kind: Kind::Set(set), size: 1, min_len: 1, max_len: 1 })
    }

    /// Adds a node whose children are the subtrees added last.
    #[inline]
    pub fn push(&mut self, kind: Kind) -> Fallible<()> {
        let (mut size, mut min_len, mut max_len) = (1, 0, 0);
        for (index, id) in self.subtrees_before(self.nodes.len(), kind.arity()).enumerate() {
            let child = &self[id];
            size += child.size;
            (min_len, max_len) = match kind {
                Kind::Alt { .. } if index > 0 => {
                    (child.min_len.min(min_len), child.max_len.max(max_len))
                }
                _ => (child.min_len.saturating_add(min_len), child.max_len.saturating_add(max_len)),
            };
        }
        (min_len, max_len) = match kind {
            Kind::Set(_) => (1, 1),
            Kind::BackRef { target, .. } => {
                (self[target as usize].min_len, self[target as usize].max_len)
            }
            Kind::Repeat { min, max } => (min_len.saturating_mul(min), max_len.saturating_mul(max)),
            _ => (min_len, max_len),
        };
        self.nodes.try_push(Node { kind, size, min_len, max_len })
    }

    /// Makes one subtree of the `count` added last, in sequence.
    pub fn concat(&mut self, count: u32) -> Fallible<()> {
        match count {
            0 => self.push(Kind::Empty),
            1 => Ok(()),
            _ => self.push(Kind::Concat { count }),
        }
    }

    /// Makes one subtree of the `count` added last, as alternatives.
    pub fn alternate(&mut self, count: u32) -> Fallible<()> {
        if count == 1 { Ok(()) } else { self.push(Kind::Alt { count }) }
    }

    /// Repeats the subtree added last.
    ///
    /// A repeated repeat of one set becomes a single repeat where that allows the same counts.
    pub fn repeat(&mut self, min: u32, max: u32) -> Fallible<()> {
        let simple = |min: u32, max: u32| min <= 1 && (max == 1 || max == UNBOUNDED);
        if let [.., Node { kind: Kind::Set(_), .. }, Node { kind, .. }] = self.nodes[..]
            && let Kind::Repeat { min: inner_min, max: inner_max } = kind
            && simple(min, max)
            && simple(inner_min, inner_max)
        {
            self.nodes.pop();
            return self.push(Kind::Repeat { min: min * inner_min, max: max.max(inner_max) });
        }
        self.push(Kind::Repeat { min, max })
    }

    /// Makes the repeat that was added last minimal.
    pub fn make_minimal(&mut self) -> Fallible<()> {
        debug_assert!(matches!(self[self.root()].kind, Kind::Repeat { .. }));
        self.push(Kind::Minimal)
    }

    pub fn has_minimal(&self) -> bool {
        extensions::are_admitted() && self.nodes.iter().any(|node| node.kind == Kind::Minimal)
    }

    /// Whether the repeat at `id` is minimal.
    pub fn is_minimal(&self, id: NodeId) -> bool {
        self.nodes.get(id + 1).is_some_and(|parent| parent.kind == Kind::Minimal)
    }

    /// For each node, whether its subtree has a [`Kind::Minimal`].
    pub fn minimal_subtrees(&self) -> Fallible<Vec<bool>> {
        let mut latest = None;
        heap::collect((0..self.nodes.len()).map(|id| {
            latest = if self[id].kind == Kind::Minimal { Some(id) } else { latest };
            latest >= Some(self.subtree(id).start)
        }))
    }

    /// Folds the tree from the leaves up. `combine` gets a node and the values of its children.
    pub fn fold<T: Copy>(&self, mut combine: impl FnMut(&Node, &[T]) -> T) -> Fallible<T> {
        let mut values: Vec<T> = heap::with_capacity(self.nodes.len().min(64))?;
        for node in &self.nodes {
            let first_child = values.len() - node.kind.arity();
            let value = combine(node, &values[first_child..]);
            values.truncate(first_child);
            values.try_push(value)?;
        }
        Ok(values[0])
    }
}

impl std::ops::Index<NodeId> for Tree {
    type Output = Node;

    #[inline]
    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id]
    }
}
