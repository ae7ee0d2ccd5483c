//! When does a greedy backtracker, which knows nothing of POSIX, give POSIX's answer?

use super::{Kind, Node, Tree};
use crate::error::Fallible;

/// What is known of the first parse that a greedy backtracker finds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Greed {
    Unknown,
    /// Of the parses with one end, it finds POSIX's first.
    OrdersParses,
    /// It is the longest match, with the groups of both rules.
    FindsBest,
}

impl Greed {
    pub fn of(tree: &Tree, has_back_refs: bool) -> Fallible<Self> {
        let nodes = tree.nodes();
        let is_plain_link = |id: usize| match nodes[id].kind {
            Kind::Repeat { .. } => matches!(nodes[id - 1].kind, Kind::Set(_)),
            kind => !matches!(kind, Kind::Alt { .. } | Kind::BackRef { .. }),
        };
        if (0..nodes.len()).all(is_plain_link) {
            return Ok(Self::FindsBest);
        }
        let root =
            tree.fold(|node, children| Picks::of(node, children.iter().copied(), has_back_refs))?;
        Ok(match root {
            Picks { is_chain: true, .. } if !has_back_refs => Self::FindsBest,
            Picks { picks_parse: true, .. } => Self::OrdersParses,
            _ => Self::Unknown,
        })
    }
}

/// What greed achieves in one subexpression.
#[derive(Clone, Copy)]
struct Picks {
    is_set: bool,
    is_fixed_length: bool,
    never_empty: bool,
    /// It is a sequence of repeated sets and parts of fixed length.
    ///
    /// Given two parses of a chain, cutting the text at the later of their cuts each time gives a
    /// parse too. So one parse has every cut as late as can be, and greed finds it. A reference to
    /// the groups can forbid that one, unless there is only one run to vary.
    is_chain: bool,
    runs: u32,
    /// Whatever follows, greed picks the end and the parse that POSIX picks.
    picks_end: bool,
    /// If its end is given, greed picks the parse that POSIX picks.
    picks_parse: bool,
}

impl Picks {
    #[inline(always)]
    fn of(
        node: &Node,
        children: impl DoubleEndedIterator<Item = Self> + Clone,
        has_back_refs: bool,
    ) -> Self {
        if node.kind.arity() == 0 {
            let is_set = matches!(node.kind, Kind::Set(_));
            let (is_fixed_length, never_empty) = (node.is_fixed_length(), node.min_len > 0);
            return Self {
                is_set,
                is_fixed_length,
                never_empty,
                is_chain: true,
                runs: 0,
                picks_end: true,
                picks_parse: true,
            };
        }
        let all = |holds: fn(Self) -> bool| children.clone().all(holds);
        let is_fixed_length = node.is_fixed_length();
        let mut is_chain = all(|child| child.is_chain);
        let mut runs = children.clone().map(|child| child.runs).sum();
        let (mut picks_end, mut picks_parse) = (false, all(|child| child.picks_parse));
        match node.kind {
            Kind::Concat { .. } => {
                // The end of the whole gives the end of its last element of variable length.
                let earlier = children.clone().rev().skip_while(|child| child.is_fixed_length);
                picks_parse &= earlier.skip(1).all(|child| child.picks_end);
            }
            Kind::Alt { .. } => {
                is_chain &= is_fixed_length;
                // Under POSIX's rule such branches are tried longest first.
                picks_end = picks_parse && all(|branch| branch.is_fixed_length);
            }
            Kind::Repeat { min, max } => {
                runs += u32::from(min != max);
                is_chain &= all(|body| body.is_set) || min == max && is_fixed_length;
                picks_end = max <= 1 && all(|body| body.picks_end);
                picks_parse &= max <= 1 || all(|body| body.picks_end && body.never_empty);
            }
            _ => picks_end = all(|child| child.picks_end),
        }
        picks_end |= is_chain && (runs <= 1 || !has_back_refs) || picks_parse && is_fixed_length;
        Self {
            is_set: false,
            is_fixed_length,
            never_empty: node.min_len > 0,
            is_chain,
            runs,
            picks_end,
            picks_parse: picks_parse || picks_end,
        }
    }
}
