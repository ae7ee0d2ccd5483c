//! Where the subexpressions around each live state end, reduced to what POSIX's rule compares.
//!
//! Each state has a list of ends, outermost first. The lists form a trie, whose nodes are numbered
//! in preorder with earlier ends first. So comparing two lists is comparing two numbers, and deep
//! nesting shares its beginnings. Ends at the current position are left off a list: they are the
//! earliest of all, just as a node comes before its descendants.

use crate::error::{Exhausted, Fallible};
use crate::nfa::Depth;
use crate::util::heap::TryVec;

/// A node of the trie. Of two lists of one length, POSIX prefers that with the higher rank.
pub(super) type Rank = u32;

/// The list whose ends all lie at the current position.
pub(super) const ROOT: Rank = 0;

#[derive(Clone, Copy)]
struct Node {
    depth: Depth,
    parent: Rank,
    /// The length of the longest kept list that passes through it, not counting other nodes.
    kept: Option<Depth>,
    /// Its rank one position further left.
    renumbered: Rank,
}

#[derive(Default)]
pub(super) struct Ranks {
    nodes: Vec<Node>,
}

impl Ranks {
    /// Reads a trie, given as the depths of its nodes.
    pub fn load(&mut self, depths: &[Depth]) -> Fallible<()> {
        self.nodes.clear();
        self.nodes.try_reserve(depths.len())?;
        for (&depth, rank) in depths.iter().zip(ROOT..) {
            let parent = if rank == ROOT { ROOT } else { self.outermost(rank - 1, depth - 1) };
            self.nodes.push(Node { depth, parent, kept: None, renumbered: ROOT });
        }
        Ok(())
    }

    /// The first `count` ends of a list.
    #[inline]
    pub fn outermost(&self, mut rank: Rank, count: Depth) -> Rank {
        while self.nodes[rank as usize].depth > count {
            rank = self.nodes[rank as usize].parent;
        }
        rank
    }

    /// Keeps a list of `len` ends for the next position. Its node must be no deeper than that.
    #[inline]
    pub fn keep(&mut self, rank: Rank, len: Depth) {
        let kept = &mut self.nodes[rank as usize].kept;
        *kept = Some(len).max(*kept);
    }

    /// Appends the trie of the kept lists, in which the ends at this position get nodes too.
    pub fn store(&mut self, depths: &mut Vec<Depth>, most: usize) -> Fallible<()> {
        for rank in (0..self.nodes.len()).rev() {
            if let Node { kept: Some(_), parent, .. } = self.nodes[rank] {
                self.keep(parent, 0);
            }
        }
        self.keep(ROOT, 0);
        let first = depths.len();
        for node in &mut self.nodes {
            let Some(len) = node.kept else { continue };
            if depths.len() > most {
                return Err(Exhausted::MemoryLimit);
            }
            node.renumbered = (depths.len() - first) as Rank;
            (node.depth..=len.max(node.depth)).try_for_each(|depth| depths.try_push(depth))?;
        }
        Ok(())
    }

    /// The rank of a kept list in the stored trie.
    #[inline]
    pub fn renumbered(&self, rank: Rank, len: Depth) -> Rank {
        let node = &self.nodes[rank as usize];
        node.renumbered + len - node.depth
    }
}
