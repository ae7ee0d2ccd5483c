//! The tree that automata see when groups do not matter.
//!
//! It has no groups and no back-references. A reference becomes a copy of its group, so the result
//! matches everything that the pattern does, and exactly that if there are no references.

use super::{Kind, NodeId, SetId, Tree, UNBOUNDED};
use crate::error::Fallible;
use crate::util::heap::{self, TryVec};

/// A group with more nodes or a longer count than this is not copied for a reference.
const COPY_LIMIT: u32 = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    /// Keep every span.
    Spans,
    /// Keep only whether a text has a match: `.*ab+` then becomes `ab`.
    Existence,
}

#[derive(Clone, Copy, Default)]
struct Place {
    dropped: bool,
    /// Nothing that is kept comes before it, or after it, in a match.
    leads: bool,
    trails: bool,
}

/// `anything` is the set of all units; a pattern with back-references has one.
pub(crate) fn relax(tree: &Tree, goal: Goal, anything: Option<SetId>) -> Fallible<Tree> {
    let mut output = Output { tree: Tree::with_capacity(tree.nodes.len())?, counts: Vec::new() };
    for (node, place) in tree.nodes.iter().zip(places(tree, goal)?) {
        match node.kind {
            _ if place.dropped => output.drop_children(node.kind)?,
            Kind::Repeat { min, .. } if place.leads || place.trails => {
                output.add(Kind::Repeat { min, max: min })?;
            }
            Kind::BackRef { target, .. } => {
                let anything = anything.expect("the parser adds this set for back-references");
                output.copy_group(tree, target as usize, anything)?;
            }
            kind => output.add(kind)?,
        }
    }
    output.tree.concat(output.counts[0])?;
    Ok(output.tree)
}

fn places(tree: &Tree, goal: Goal) -> Fallible<Vec<Place>> {
    let mut places = heap::filled(Place::default(), tree.nodes.len())?;
    let at_edge = goal == Goal::Existence;
    places[tree.root()] = Place { dropped: false, leads: at_edge, trails: at_edge };
    let is_optional = |mut id: NodeId| loop {
        match tree[id].kind {
            Kind::Group { .. } => id -= 1,
            kind => return matches!(kind, Kind::Repeat { min: 0, .. } | Kind::Empty),
        }
    };
    for id in (0..tree.nodes.len()).rev() {
        let Place { leads, trails, .. } = places[id];
        places[id].dropped |= match tree[id].kind {
            Kind::Repeat { min, max } => max == 0 || min == 0 && (leads || trails),
            _ => false,
        };
        let place = places[id];
        match tree[id].kind {
            Kind::Concat { .. } if !place.dropped && (leads || trails) => {
                let children = tree.children(id)?;
                let first = children.iter().position(|&child| !is_optional(child));
                let last = children.iter().rposition(|&child| !is_optional(child));
                for (index, &child) in children.iter().enumerate() {
                    places[child].leads = leads && first.is_none_or(|first| index <= first);
                    places[child].trails = trails && last.is_none_or(|last| index >= last);
                }
            }
            Kind::Repeat { .. } => places[id - 1].dropped = place.dropped,
            _ => tree.children_rev(id).for_each(|child| places[child] = place),
        }
    }
    Ok(places)
}

struct Output {
    tree: Tree,
    /// For each input subtree not yet claimed by a parent, how many output subtrees it became.
    /// Joining them only when a parent needs one flattens nested sequences.
    counts: Vec<u32>,
}

impl Output {
    fn drop_children(&mut self, kind: Kind) -> Fallible<()> {
        self.counts.truncate(self.counts.len() - kind.arity());
        self.counts.try_push(0)
    }

    fn add(&mut self, kind: Kind) -> Fallible<()> {
        let first_child = self.counts.len() - kind.arity();
        let inner: u32 = self.counts[first_child..].iter().sum();
        let count = match kind {
            Kind::Empty | Kind::Group { .. } | Kind::Concat { .. } => inner,
            Kind::Repeat { min: 1, max: 1 } => inner,
            Kind::Repeat { min, max } => {
                self.tree.concat(inner)?;
                self.repeat(min, max)?;
                1
            }
            Kind::Alt { .. } => {
                self.alternate(first_child, inner)?;
                1
            }
            _ => {
                self.tree.push(kind)?;
                1
            }
        };
        self.counts.truncate(first_child);
        self.counts.try_push(count)
    }

    /// Rebuilds the last `subtrees` as the branches that `counts[first_branch..]` describe.
    fn alternate(&mut self, first_branch: usize, subtrees: u32) -> Fallible<()> {
        let branches = &self.counts[first_branch..];
        if branches.iter().all(|&count| count == 1) {
            return self.tree.alternate(subtrees);
        }
        let end = self.tree.nodes.len();
        let mut roots = heap::collect(self.tree.subtrees_before(end, subtrees as usize))?;
        let start = roots.last().map_or(end, |&first| self.tree.subtree(first).start);
        let moved = heap::collect(self.tree.nodes.drain(start..))?;
        for &count in branches {
            for root in roots.drain(roots.len() - count as usize..).rev() {
                let end = root + 1 - start;
                self.tree.nodes.try_extend(&moved[end - moved[end - 1].size as usize..end])?;
            }
            self.tree.concat(count)?;
        }
        self.tree.alternate(branches.len() as u32)
    }

    /// Merges `(x{a,b}){c,d}` into one repeat where the counts leave no gap.
    fn repeat(&mut self, min: u32, max: u32) -> Fallible<()> {
        if let Kind::Repeat { min: inner_min, max: inner_max } = self.tree[self.tree.root()].kind {
            let shortest = |count: u32| u64::from(count) * u64::from(inner_min);
            let longest = |count: u32| u64::from(count) * u64::from(inner_max);
            if min == max || shortest(min + 1) <= longest(min) + 1 {
                self.tree.nodes.pop();
                let (min, max) = (min.saturating_mul(inner_min), max.saturating_mul(inner_max));
                return self.tree.push(Kind::Repeat { min, max });
            }
        }
        self.tree.push(Kind::Repeat { min, max })
    }

    fn copy_group(&mut self, tree: &Tree, group: NodeId, anything: SetId) -> Fallible<()> {
        let nodes = &tree.nodes[tree.subtree(group)];
        let repeats = nodes.iter().map(|node| match node.kind {
            Kind::Repeat { min, max } => if max == UNBOUNDED { min } else { max }.max(1),
            Kind::BackRef { .. } => UNBOUNDED,
            _ => 1,
        });
        if nodes.len() > COPY_LIMIT as usize || repeats.fold(1, u32::saturating_mul) > COPY_LIMIT {
            self.add(Kind::Set(anything))?;
            return self.add(Kind::Repeat { min: 0, max: UNBOUNDED });
        }
        // The assertions held where the group matched, which says nothing about here.
        nodes.iter().try_for_each(|node| match node.kind {
            Kind::Look(_) => self.add(Kind::Empty),
            kind => self.add(kind),
        })
    }
}
