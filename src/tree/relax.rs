//! The tree that automata see when groups do not matter.
//!
//! It has no groups and no back-references. A reference becomes a copy of its group, so the result
//! matches everything that the pattern does, and exactly that if there are no references.

use super::{Kind, NodeId, SetId, Tree, UNBOUNDED};
use crate::error::Fallible;
use crate::util::heap::{self, TryVec};

/// A group with more nodes or a longer count than this is not copied for a reference.
const COPY_LIMIT: u32 = 64;

/// What it takes to relax back-references.
#[derive(Clone, Copy)]
pub(crate) struct References {
    /// The set of all units.
    pub anything: SetId,
    /// The same bytes are always the same units. In a split text they need not be.
    pub copy_units: bool,
}

pub(crate) fn relax(tree: &Tree, references: Option<References>) -> Fallible<Tree> {
    let mut output = Output { tree: Tree::with_capacity(tree.nodes.len())?, counts: Vec::new() };
    for node in &tree.nodes {
        match node.kind {
            Kind::BackRef { target, ignore_case, .. } => {
                let mut references = references.expect("the parser provides for back-references");
                // The group's own sets may heed case.
                references.copy_units &= !ignore_case;
                output.copy_group(tree, target as usize, references)?;
            }
            kind => output.add(kind)?,
        }
    }
    output.tree.concat(output.counts[0])?;
    Ok(output.tree)
}

struct Output {
    tree: Tree,
    /// For each input subtree not yet claimed by a parent, how many output subtrees it became.
    /// Joining them only when a parent needs one flattens nested sequences.
    counts: Vec<u32>,
}

impl Output {
    fn add(&mut self, kind: Kind) -> Fallible<()> {
        let first_child = self.counts.len() - kind.arity();
        let inner: u32 = self.counts[first_child..].iter().sum();
        let count = match kind {
            Kind::Empty | Kind::Group { .. } | Kind::Minimal | Kind::Concat { .. } => inner,
            Kind::Repeat { min: 1, max: 1 } => inner,
            Kind::Repeat { max: 0, .. } => {
                let end = self.tree.nodes.len();
                let first = self.tree.subtrees_before(end, inner as usize).last();
                self.tree.nodes.truncate(first.map_or(end, |id| self.tree.subtree(id).start));
                0
            }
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

    fn copy_group(&mut self, tree: &Tree, group: NodeId, references: References) -> Fallible<()> {
        let nodes = &tree.nodes[tree.subtree(group)];
        let repeats = nodes.iter().map(|node| match node.kind {
            Kind::Repeat { min, max } => if max == UNBOUNDED { min } else { max }.max(1),
            Kind::BackRef { .. } => UNBOUNDED,
            _ => 1,
        });
        if !references.copy_units
            || nodes.len() > COPY_LIMIT as usize
            || repeats.fold(1, u32::saturating_mul) > COPY_LIMIT
        {
            self.add(Kind::Set(references.anything))?;
            return self.add(Kind::Repeat { min: 0, max: UNBOUNDED });
        }
        // The assertions held where the group matched, which says nothing about here.
        nodes.iter().try_for_each(|node| match node.kind {
            Kind::Look(_) => self.add(Kind::Empty),
            kind => self.add(kind),
        })
    }
}
