//! Ways to the end of a match, and which of two is the better.

use std::cmp::Ordering;

use super::Offset;
use crate::error::Fallible;
use crate::nfa::Depth;
use crate::util::heap::TryVec;

const NO_END: u32 = u32::MAX;

/// The best way from some state to the end of a match.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Way {
    pub end: Offset,
    pub penalties: u32,
    /// The innermost of the ends of the subexpressions around the state.
    ends: u32,
}

impl Way {
    pub fn ending_at(end: Offset) -> Self {
        Self { end, penalties: 0, ends: NO_END }
    }
}

#[derive(Clone, Copy)]
struct End {
    at: Offset,
    depth: Depth,
    outer: u32,
}

/// The lists of ends of all ways, which share their outer parts.
#[derive(Default)]
pub(super) struct Ends {
    ends: Vec<End>,
    /// The links followed since the caller last took this count.
    pub work: usize,
}

impl Ends {
    pub fn clear(&mut self) {
        self.ends.clear();
    }

    pub fn memory(&self) -> usize {
        size_of_val(&self.ends[..])
    }

    /// Puts before `way` the end of a subexpression that has `depth` others around it.
    pub fn prepend(&mut self, way: &mut Way, depth: Depth, at: Offset) -> Fallible<()> {
        let outer = self.enclosing(way.ends, depth);
        way.ends = self.ends.len() as u32;
        self.ends.try_push(End { at, depth, outer })
    }

    /// The part of a list that belongs to the outermost `depth` subexpressions.
    fn enclosing(&mut self, mut ends: u32, depth: Depth) -> u32 {
        while ends != NO_END && self.ends[ends as usize].depth >= depth {
            ends = self.ends[ends as usize].outer;
            self.work += 1;
        }
        ends
    }

    /// Whether a split at `depth` prefers `way` to `other`, which comes first.
    pub fn is_better(&mut self, way: Option<Way>, other: Option<Way>, depth: Depth) -> bool {
        let (Some(way), Some(other)) = (way, other) else { return way.is_some() };
        let order = way.end.cmp(&other.end).then(other.penalties.cmp(&way.penalties));
        order.then_with(|| self.compare([way.ends, other.ends], depth)).is_gt()
    }

    fn compare(&mut self, lists: [u32; 2], depth: Depth) -> Ordering {
        let mut lists = lists.map(|ends| self.enclosing(ends, depth));
        let mut order = Ordering::Equal;
        while lists[0] != lists[1] && !lists.contains(&NO_END) {
            let [ours, theirs] = lists.map(|ends| self.ends[ends as usize]);
            order = ours.at.cmp(&theirs.at).then(order);
            lists = [ours.outer, theirs.outer];
            self.work += 1;
        }
        order
    }
}
