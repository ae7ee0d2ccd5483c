//! Ways to the end of a match, and which of two is the better.

use std::cmp::Ordering;

use super::Offset;
use crate::error::Fallible;
use crate::nfa::{Depth, Preference};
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
    preference: Preference,
}

/// The lists of ends of all ways, which share their outer parts.
pub(super) struct Ends {
    ends: Vec<End>,
    /// The links followed since the caller last took this count.
    pub work: usize,
    /// With minimal repeats, a longer match is no better for that.
    pub has_minimal: bool,
}

impl Ends {
    pub fn new(has_minimal: bool) -> Self {
        Self { ends: Vec::new(), work: 0, has_minimal }
    }

    pub fn clear(&mut self) {
        self.ends.clear();
    }

    pub fn memory(&self) -> usize {
        size_of_val(&self.ends[..])
    }

    /// Puts before `way` the end of a subexpression that has `depth` others around it.
    pub fn prepend(
        &mut self,
        way: &mut Way,
        depth: Depth,
        preference: Preference,
        at: Offset,
    ) -> Fallible<()> {
        let outer = self.enclosing(way.ends, depth);
        way.ends = self.ends.len() as u32;
        self.ends.try_push(End { at, depth, outer, preference })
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
        let length = if self.has_minimal { Ordering::Equal } else { way.end.cmp(&other.end) };
        let order = length.then(other.penalties.cmp(&way.penalties));
        order.then_with(|| self.compare([way.ends, other.ends], depth)).is_gt()
    }

    /// Whether no way from a split at `depth` and `at` can have ends that it prefers to these.
    pub fn are_ideal(&mut self, way: Way, depth: Depth, at: Offset) -> bool {
        let mut list = self.enclosing(way.ends, depth);
        while let Some(end) = self.ends.get(list as usize) {
            let weigh = |order| end.preference.weigh(order, end.depth + 1 == depth);
            if weigh(Ordering::Greater).is_gt() || weigh(at.cmp(&end.at)).is_gt() {
                return false;
            }
            (list, self.work) = (end.outer, self.work + 1);
        }
        true
    }

    fn compare(&mut self, lists: [u32; 2], depth: Depth) -> Ordering {
        let mut lists = lists.map(|ends| self.enclosing(ends, depth));
        let mut order = Ordering::Equal;
        while lists[0] != lists[1] && !lists.contains(&NO_END) {
            let [ours, theirs] = lists.map(|ends| self.ends[ends as usize]);
            order =
                ours.preference.weigh(ours.at.cmp(&theirs.at), ours.depth + 1 == depth).then(order);
            lists = [ours.outer, theirs.outer];
            self.work += 1;
        }
        order
    }
}
