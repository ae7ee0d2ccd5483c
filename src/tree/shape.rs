//! Facts about a whole pattern that decide how it is searched for.

use super::{Greed, Kind, Look, Node, Sets, Side, Tree, UNBOUNDED};
use crate::error::Fallible;
use crate::tree::greed::Appetite;
use crate::util::ByteSet;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    /// The bytes that a non-empty match can start with, or a few more.
    pub first_bytes: ByteSet,
    /// The bytes that can follow the start of any match.
    pub next_bytes: ByteSet,
    /// The bytes that a match can contain, or a few more.
    pub all_bytes: ByteSet,
    pub min_len: u32,
    pub max_len: u32,
    pub opening: Opening,
    /// Every match ends at `$` or `\'`.
    pub ends_line: bool,
    /// What the assertions ask of the text.
    pub looks: Side,
    pub has_back_refs: bool,
    /// Something other than a single set is repeated without bound.
    pub has_loops: bool,
    /// Every group is the whole match, as in `^(one|two)$`.
    pub groups_are_whole: bool,
    pub greed: Greed,
}

/// The assertion with which every match begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Opening {
    None,
    /// `^` or ``\` ``.
    LineStart,
    WordStart,
    WordBoundary,
}

/// Where a subexpression can match the empty string.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Emptiness {
    Nowhere,
    AtLineEnd,
    Anywhere,
}

#[derive(Clone, Copy)]
struct Facts {
    first_bytes: ByteSet,
    emptiness: Emptiness,
    consumes: bool,
    opening: Opening,
    ends_line: bool,
    /// How many of its groups always cover all of it.
    whole_groups: u32,
    appetite: Appetite,
}

impl Shape {
    pub fn of(tree: &Tree, sets: &Sets) -> Fallible<Self> {
        let has_back_refs =
            tree.nodes().iter().any(|node| matches!(node.kind, Kind::BackRef { .. }));
        let (mut looks, mut has_loops, mut groups) = (Side::PLAIN, false, 0);
        let mut all_bytes = ByteSet::EMPTY;
        let root = tree.fold(|node, children: &[Facts]| {
            let mut facts = Facts {
                first_bytes: ByteSet::EMPTY,
                emptiness: if node.min_len == 0 { Emptiness::Anywhere } else { Emptiness::Nowhere },
                consumes: node.max_len > 0,
                opening: Opening::None,
                ends_line: false,
                whole_groups: 0,
                appetite: Appetite::of(
                    node,
                    children.iter().map(|child| child.appetite),
                    has_back_refs,
                ),
            };
            for child in children {
                facts.first_bytes |= child.first_bytes;
                if child.emptiness == Emptiness::Nowhere && matches!(node.kind, Kind::Concat { .. })
                {
                    break;
                }
            }
            match node.kind {
                // A reference that starts a match is empty, for its group has consumed nothing.
                Kind::Empty | Kind::BackRef { .. } => {}
                Kind::Set(set) => {
                    facts.first_bytes = sets.first_bytes(set);
                    all_bytes |= sets.all_bytes(set);
                }
                Kind::Look(look) => {
                    looks = looks | look.needs();
                    facts.opening = match look {
                        Look::LineStart | Look::TextStart => Opening::LineStart,
                        Look::WordStart => Opening::WordStart,
                        Look::WordBoundary => Opening::WordBoundary,
                        _ => Opening::None,
                    };
                    facts.ends_line = matches!(look, Look::LineEnd | Look::TextEnd);
                    if facts.ends_line {
                        facts.emptiness = Emptiness::AtLineEnd;
                    }
                }
                Kind::Group { .. } => {
                    groups += 1;
                    facts = Facts { whole_groups: children[0].whole_groups + 1, ..children[0] };
                    facts.appetite.is_set = false;
                }
                Kind::Concat { .. } => {
                    facts.opening = children[0].opening;
                    facts.ends_line = children[children.len() - 1].ends_line;
                    facts.emptiness = children
                        .iter()
                        .fold(facts.emptiness, |least, child| least.min(child.emptiness));
                    let mut consumers = children.iter().filter(|child| child.consumes);
                    if let (Some(only), None) = (consumers.next(), consumers.next()) {
                        facts.whole_groups = only.whole_groups;
                    }
                }
                Kind::Alt { .. } => {
                    if children.iter().all(|child| child.opening == children[0].opening) {
                        facts.opening = children[0].opening;
                    }
                    facts.ends_line = children.iter().all(|child| child.ends_line);
                    facts.emptiness = children
                        .iter()
                        .fold(Emptiness::Nowhere, |most, child| most.max(child.emptiness));
                }
                Kind::Repeat { min, max } => {
                    facts.opening = if min > 0 { children[0].opening } else { Opening::None };
                    facts.ends_line = min > 0 && children[0].ends_line;
                    has_loops |= max == UNBOUNDED && !children[0].appetite.is_set;
                }
            }
            facts
        })?;
        let Node { min_len, max_len, .. } = tree[tree.root()];
        Ok(Self {
            first_bytes: root.first_bytes,
            next_bytes: match root.emptiness {
                Emptiness::Nowhere => root.first_bytes,
                Emptiness::AtLineEnd => root.first_bytes | ByteSet::of(b'\n'),
                Emptiness::Anywhere => ByteSet::ALL,
            },
            all_bytes,
            min_len,
            max_len,
            opening: root.opening,
            ends_line: root.ends_line,
            looks,
            has_back_refs,
            has_loops,
            groups_are_whole: root.whole_groups == groups,
            greed: root.appetite.greed(has_back_refs),
        })
    }
}
