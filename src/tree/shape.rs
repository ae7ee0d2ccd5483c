//! Facts about a whole pattern that decide how it is searched for.
//!
//! Every compilation pays for these, so they read only the edges of the tree where they can.

use super::{Kind, Look, Node, NodeId, Sets, Side, Tree, UNBOUNDED};
use crate::util::ByteSet;
use crate::util::extensions;

/// Bounds the recursion. Of what lies deeper, nothing is known.
const MOST_DEPTH: u8 = 32;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    /// The bytes that a non-empty match can start with, or a few more.
    pub first_bytes: ByteSet,
    /// The bytes that can follow the start of any match.
    pub next_bytes: ByteSet,
    pub min_len: u32,
    pub max_len: u32,
    pub opening: Opening,
    /// Every match ends at `$`, `\'` or `\Z`. Without `newline_anchor` only the last line has one.
    pub ends_line: bool,
    /// What the assertions ask of the text.
    pub looks: Side,
    pub has_back_refs: bool,
    has_minimal: bool,
    has_arounds: bool,
    /// Something other than a single set is repeated without bound.
    pub has_loops: bool,
    /// Every group is the whole match, as in `^(one|two)$`.
    pub groups_are_whole: bool,
}

/// The assertion with which every match begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Opening {
    None,
    /// `^` or ``\` ``.
    LineStart,
    /// `^` under `(?m)`.
    AnyLineStart,
    WordStart,
    WordBoundary,
}

impl Shape {
    #[inline(always)]
    pub fn has_minimal(&self) -> bool {
        self.has_minimal && extensions::are_admitted()
    }

    #[inline(always)]
    pub fn has_arounds(&self) -> bool {
        self.has_arounds && extensions::are_admitted()
    }

    /// Whether an automaton alone finds its spans.
    #[inline(always)]
    pub fn is_regular(&self) -> bool {
        !(self.has_back_refs || self.has_minimal() || self.has_arounds())
    }

    #[inline]
    pub fn of(tree: &Tree, sets: &Sets) -> Self {
        let (mut looks, mut groups, mut has_arounds) = (Side::PLAIN, 0, false);
        let (mut has_back_refs, mut has_minimal, mut has_loops) = (false, false, false);
        for (id, node) in tree.nodes().iter().enumerate() {
            match node.kind {
                Kind::Set(_) => {}
                Kind::Look(Look::Around(_)) => has_arounds = true,
                Kind::Look(look) => looks = looks | look.needs(),
                Kind::BackRef { .. } => has_back_refs = true,
                Kind::Minimal => has_minimal = true,
                Kind::Group { .. } => groups += 1,
                Kind::Repeat { max: UNBOUNDED, .. } => {
                    has_loops |= !matches!(tree[id - 1].kind, Kind::Set(_));
                }
                _ => {}
            }
        }
        let root = tree.root();
        let Node { min_len, max_len, .. } = tree[root];
        // A reference that starts a match is empty, for its group has consumed nothing.
        let first_bytes = tree.first_bytes(root, sets, ByteSet::EMPTY);
        let next_bytes = match min_len {
            0 if tree.is_empty_only_at_line_end(root, 0) => first_bytes | ByteSet::of(b'\n'),
            0 => ByteSet::ALL,
            _ => first_bytes,
        };
        Self {
            first_bytes,
            next_bytes,
            min_len,
            max_len,
            opening: if looks == Side::PLAIN { Opening::None } else { tree.opening(root, 0) },
            ends_line: looks != Side::PLAIN && tree.ends_line(root, 0),
            looks,
            has_back_refs,
            has_minimal,
            has_arounds,
            has_loops,
            groups_are_whole: groups == 0 || tree.whole_groups() == groups,
        }
    }
}

impl Tree {
    /// The bytes that the subtree at `id` can consume first, or more. `copied` are those that a
    /// back-reference can.
    pub fn first_bytes(&self, id: NodeId, sets: &Sets, copied: ByteSet) -> ByteSet {
        let mut bytes = ByteSet::EMPTY;
        self.for_each_first_leaf(id, 0, &mut |leaf| {
            bytes |= match leaf {
                Some(Kind::Set(set)) => sets.first_bytes(set),
                Some(_) => copied,
                None => ByteSet::ALL,
            }
        });
        bytes
    }

    /// Visits the sets and references that can come first, and `None` where it is too deep to tell.
    fn for_each_first_leaf(&self, id: NodeId, depth: u8, visit: &mut impl FnMut(Option<Kind>)) {
        match self[id].kind {
            Kind::Empty | Kind::Look(_) => {}
            kind @ (Kind::Set(_) | Kind::BackRef { .. }) => visit(Some(kind)),
            _ if depth == MOST_DEPTH => visit(None),
            Kind::Concat { .. } => {
                let solid = self.children_rev(id).filter(|&child| self[child].min_len > 0).last();
                let (start, mut end) =
                    (self.subtree(id).start, solid.map_or(id, |child| child + 1));
                while end > start {
                    self.for_each_first_leaf(end - 1, depth + 1, visit);
                    end = self.subtree(end - 1).start;
                }
            }
            _ => self
                .children_rev(id)
                .for_each(|child| self.for_each_first_leaf(child, depth + 1, visit)),
        }
    }

    fn opening(&self, id: NodeId, depth: u8) -> Opening {
        let of = |child| self.opening(child, depth + 1);
        match self[id].kind {
            Kind::Look(Look::LineStart | Look::FirstLineStart | Look::TextStart) => {
                Opening::LineStart
            }
            Kind::Look(Look::AnyLineStart) => Opening::AnyLineStart,
            Kind::Look(Look::WordStart) => Opening::WordStart,
            Kind::Look(Look::WordBoundary) => Opening::WordBoundary,
            _ if depth == MOST_DEPTH
                || !matches!(self[self.subtree(id).start].kind, Kind::Look(_)) =>
            {
                Opening::None
            }
            Kind::Group { .. } | Kind::Repeat { min: 1.., .. } => of(id - 1),
            Kind::Concat { .. } => self.children_rev(id).last().map_or(Opening::None, of),
            Kind::Alt { .. } => {
                let agreed = |a, b| if a == b { a } else { Opening::None };
                self.children_rev(id).map(of).reduce(agreed).unwrap_or(Opening::None)
            }
            _ => Opening::None,
        }
    }

    fn ends_line(&self, id: NodeId, depth: u8) -> bool {
        let does = |child| depth < MOST_DEPTH && self.ends_line(child, depth + 1);
        match self[id].kind {
            Kind::Look(Look::AnyLineEnd | Look::AnyCrLfLineEnd) => false,
            Kind::Look(look) => look.line_end_bytes().is_some(),
            Kind::Group { .. } | Kind::Concat { .. } | Kind::Repeat { min: 1.., .. } => {
                does(id - 1)
            }
            Kind::Alt { .. } => self.children_rev(id).all(does),
            _ => false,
        }
    }

    fn is_empty_only_at_line_end(&self, id: NodeId, depth: u8) -> bool {
        let is = |child| depth < MOST_DEPTH && self.is_empty_only_at_line_end(child, depth + 1);
        match self[id].kind {
            _ if self[id].min_len > 0 => true,
            Kind::Look(look) => look.line_end_bytes().is_some_and(|it| !it.contains(b'\r')),
            Kind::Group { .. } | Kind::Concat { .. } => self.children_rev(id).any(is),
            Kind::Alt { .. } => self.children_rev(id).all(is),
            _ => false,
        }
    }

    /// How many groups always cover the whole match.
    fn whole_groups(&self) -> usize {
        let (mut id, mut count) = (self.root(), 0);
        loop {
            match self[id].kind {
                Kind::Group { .. } => (id, count) = (id - 1, count + 1),
                Kind::Concat { .. } => {
                    let mut consumers =
                        self.children_rev(id).filter(|&child| self[child].max_len > 0);
                    let (Some(only), None) = (consumers.next(), consumers.next()) else {
                        return count;
                    };
                    id = only;
                }
                _ => return count,
            }
        }
    }
}
