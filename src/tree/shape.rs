//! Facts about a whole pattern that decide how it is searched for.

use super::{Kind, Look, Sets, Side, Tree, UNBOUNDED};
use crate::error::Fallible;
use crate::util::ByteSet;

/// What is known of the first parse that a greedy backtracker finds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Greed {
    /// Nothing.
    Unknown,
    /// Of the parses with one end, it finds POSIX's first.
    ///
    /// This holds for a sequence whose elements each have at most one repeated set and are
    /// otherwise fixed: trying longer runs first is then trying longer elements first.
    OrdersParses,
    /// It is the longest match, with the groups of both rules.
    ///
    /// This holds for any sequence of repeated sets and fixed-length parts. Given two parses, the
    /// one that cuts the text at the later of their cuts each time is a parse too. So one parse has
    /// every cut as late as can be, and greed finds it.
    FindsBest,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    /// The bytes that a non-empty match can start with, or a few more.
    pub first_bytes: ByteSet,
    pub min_len: u32,
    pub max_len: u32,
    /// Every match starts at `^` or ``\` ``.
    pub starts_line: bool,
    /// Every match ends at `$` or `\'`.
    pub ends_line: bool,
    /// What the assertions ask of the text.
    pub looks: Side,
    pub has_back_refs: bool,
    /// Something other than a single set is repeated.
    pub has_loops: bool,
    pub greed: Greed,
}

#[derive(Clone, Copy)]
struct Facts {
    first_bytes: ByteSet,
    nullable: bool,
    starts_line: bool,
    ends_line: bool,
    is_set: bool,
    /// It is a sequence of repeated sets, fixed-length parts and back-references.
    is_chain: bool,
    runs: u32,
    /// No group in it has more than one run.
    simple_groups: bool,
}

impl Shape {
    pub fn of(tree: &Tree, sets: &Sets) -> Fallible<Self> {
        let (mut looks, mut has_back_refs, mut has_loops) = (Side::PLAIN, false, false);
        let root = tree.fold(|node, children: &[Facts]| {
            let mut facts = Facts {
                first_bytes: ByteSet::EMPTY,
                nullable: node.min_len == 0,
                starts_line: false,
                ends_line: false,
                is_set: false,
                is_chain: children.iter().all(|child| child.is_chain),
                runs: children.iter().map(|child| child.runs).sum(),
                simple_groups: children.iter().all(|child| child.simple_groups),
            };
            for child in children {
                facts.first_bytes |= child.first_bytes;
                if !child.nullable && matches!(node.kind, Kind::Concat { .. }) {
                    break;
                }
            }
            match node.kind {
                Kind::Empty => {}
                Kind::Set(set) => (facts.first_bytes, facts.is_set) = (sets.first_bytes(set), true),
                Kind::Look(look) => {
                    looks = looks | look.needs();
                    facts.starts_line = matches!(look, Look::LineStart | Look::TextStart);
                    facts.ends_line = matches!(look, Look::LineEnd | Look::TextEnd);
                }
                // A reference that starts a match is empty, for its group has consumed nothing.
                Kind::BackRef { .. } => has_back_refs = true,
                Kind::Group { .. } | Kind::Concat { .. } => {
                    facts.starts_line = children[0].starts_line;
                    facts.ends_line = children[children.len() - 1].ends_line;
                    facts.simple_groups &= facts.runs <= 1 || children.len() > 1;
                }
                Kind::Alt { .. } => {
                    facts.starts_line = children.iter().all(|child| child.starts_line);
                    facts.ends_line = children.iter().all(|child| child.ends_line);
                    facts.is_chain &= node.is_fixed_length();
                }
                Kind::Repeat { min, max } => {
                    facts.starts_line = min > 0 && children[0].starts_line;
                    facts.ends_line = min > 0 && children[0].ends_line;
                    has_loops |= max == UNBOUNDED && !children[0].is_set;
                    facts.runs += u32::from(min != max);
                    facts.is_chain &= children[0].is_set || min == max && node.is_fixed_length();
                }
            }
            facts
        })?;
        let greed = match (root.is_chain, has_back_refs) {
            (true, false) => Greed::FindsBest,
            (true, true) if root.simple_groups => Greed::OrdersParses,
            _ => Greed::Unknown,
        };
        let super::Node { min_len, max_len, .. } = tree[tree.root()];
        let Facts { first_bytes, starts_line, ends_line, .. } = root;
        Ok(Self {
            first_bytes,
            min_len,
            max_len,
            starts_line,
            ends_line,
            looks,
            has_back_refs,
            has_loops,
            greed,
        })
    }
}
