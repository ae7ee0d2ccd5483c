//! When does a greedy backtracker, which knows nothing of POSIX, give POSIX's answer?

use super::{Kind, Node, NodeId, Sets, Tree};
use crate::error::Fallible;
use crate::util::{ByteSet, heap};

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

    /// The same for a pattern with minimal repeats, which the backtracker leaves as early as it can.
    #[inline(never)]
    pub fn with_minimal(tree: &Tree, sets: &Sets, has_back_refs: bool) -> Fallible<Self> {
        let minimal = tree.minimal_subtrees()?;
        let mut picks: Vec<Picks> = heap::with_capacity(minimal.len())?;
        // For each node, whether the order of trying is the rule's order, whatever follows.
        let mut is_ordered: Vec<bool> = heap::with_capacity(minimal.len())?;
        let mut latest_group = None;
        for (id, node) in tree.nodes().iter().enumerate() {
            let children = tree.children(id)?;
            let own = Picks::of(node, children.iter().map(|&child| picks[child]), has_back_refs);
            let are_ordered = |parts: &[NodeId]| parts.iter().all(|&part| is_ordered[part]);
            let is_ordered_run = |run: &[NodeId]| {
                let runs: u32 = run.iter().map(|&part| picks[part].runs).sum();
                let variable = run.iter().filter(|&&part| !tree[part].is_fixed_length());
                let is_chain = run.iter().all(|&part| !minimal[part] && picks[part].is_chain);
                is_chain && (runs <= 1 || !has_back_refs || is_delimited(tree, sets, run, &picks))
                    || are_ordered(run) && variable.count() <= 1
            };
            let by_parts = match node.kind {
                Kind::Group { .. } => {
                    latest_group = Some(id);
                    is_ordered[id - 1]
                }
                // The backtracker gives up at a byte that leaves it more than one of the branches.
                Kind::Minimal if has_back_refs && !tree[id - 2].is_fixed_length() => {
                    let body = tree.without_groups(id - 2);
                    let is_step = |branch: NodeId| {
                        is_ordered[branch]
                            && tree[branch].is_fixed_length()
                            && tree[branch].min_len > 0
                    };
                    matches!(tree[body].kind, Kind::Alt { .. })
                        && tree.children_rev(body).all(is_step)
                }
                Kind::Minimal => {
                    is_ordered[id - 2] && tree[id - 2].is_fixed_length() && tree[id - 2].min_len > 0
                }
                Kind::Repeat { .. } => {
                    minimal[id] && is_ordered[id - 1] && tree[id - 1].min_len > 0
                }
                // A reference could then tell apart two parses of one text.
                Kind::Alt { .. }
                    if has_back_refs && latest_group >= Some(tree.subtree(id).start) =>
                {
                    return Ok(Self::Unknown);
                }
                Kind::Alt { .. } => are_ordered(&children) && are_exclusive(tree, sets, &children),
                _ => children.chunk_by(|&a, &b| !minimal[a] && !minimal[b]).all(is_ordered_run),
            };
            is_ordered.push(by_parts || !minimal[id] && own.picks_end);
            picks.push(own);
        }
        Ok(if is_ordered[tree.root()] { Self::FindsBest } else { Self::Unknown })
    }
}

impl Tree {
    fn without_groups(&self, mut id: NodeId) -> NodeId {
        while matches!(self[id].kind, Kind::Group { .. }) {
            id -= 1;
        }
        id
    }

    /// The bytes that begin more than one branch of the alternatives at `id`, which may be in groups.
    pub fn contested_bytes(&self, id: NodeId, sets: &Sets) -> ByteSet {
        let (mut taken, mut contested) = (ByteSet::EMPTY, ByteSet::EMPTY);
        for branch in self.children_rev(self.without_groups(id)) {
            let first = self.first_bytes(branch, sets, ByteSet::ALL);
            contested |= taken & first;
            taken |= first;
        }
        contested
    }
}

/// Whether delimiters make greed pick the longest end of a `chain`, whichever parses a reference forbids.
///
/// Runs that cannot take the unit after them have one end between them, as in `(\w+)[^>]*>`.
fn is_delimited(tree: &Tree, sets: &Sets, chain: &[NodeId], picks: &[Picks]) -> bool {
    // Since the latest delimiter.
    let (mut runs, mut taken) = (0, ByteSet::EMPTY);
    let mut is_ambiguous = false;
    for &part in chain {
        if matches!(tree[part].kind, Kind::Set(set) if !sets.first_bytes(set).intersects(&taken)) {
            is_ambiguous |= runs > 1;
            (runs, taken) = (0, ByteSet::EMPTY);
            continue;
        }
        runs += picks[part].runs;
        for node in &tree.nodes()[tree.subtree(part)] {
            match node.kind {
                Kind::BackRef { .. } => return false,
                Kind::Set(set) if runs > 0 => taken |= sets.first_bytes(set),
                _ => {}
            }
        }
    }
    // A later parse of ambiguous runs could let a last run go further.
    runs == 0 || runs == 1 && !is_ambiguous
}

/// Whether the next byte leaves at most one of `branches`.
fn are_exclusive(tree: &Tree, sets: &Sets, branches: &[NodeId]) -> bool {
    let mut taken = ByteSet::EMPTY;
    branches.iter().all(|&branch| {
        let first = tree.first_bytes(branch, sets, ByteSet::ALL);
        let is_apart = tree[branch].min_len > 0 && !first.intersects(&taken);
        taken |= first;
        is_apart
    })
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
