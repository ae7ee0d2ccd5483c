//! A forward pass that finds the states which the start of the match can lead to.
//!
//! In `^(.{1,2000}|x).*` every copy of the dot is live at every position, though almost none can be
//! reached there. But elsewhere it is the forward pass that has the many states, so it gets only as
//! much work as the backward pass has spent on having many. A long span is cut into stretches, and
//! each keeps the union of its positions' states, which bounds the memory.

use super::bits;
use crate::engine::Query;
use crate::error::Fallible;
use crate::nfa::{Nfa, Op, State, StateId};
use crate::util::Stamps;
use crate::util::heap::TryVec;

pub(super) struct Reach {
    /// The states of each stretch so far.
    stretches: Vec<u32>,
    words_per_stretch: usize,
    bytes_per_stretch: usize,
    start: usize,
    /// The first position that has not been done, and the states that it begins with.
    at: usize,
    threads: Vec<StateId>,
    /// The work that it may still do.
    credit: isize,
    stack: Vec<StateId>,
    seen: Stamps,
}

impl Reach {
    pub fn new(nfa: &Nfa, start: usize, end: usize, memory: usize) -> Fallible<Self> {
        let words_per_stretch = bits::words_for(nfa);
        let stretches = (memory / size_of::<u32>() / words_per_stretch).max(1);
        let mut threads = Vec::new();
        threads.try_push(nfa.start)?;
        Ok(Self {
            stretches: Vec::new(),
            words_per_stretch,
            bytes_per_stretch: (end - start + 1).div_ceil(stretches),
            start,
            at: start,
            threads,
            credit: 0,
            stack: Vec::new(),
            seen: Stamps::new(nfa.states.len())?,
        })
    }

    fn stretch(&self, at: usize) -> std::ops::Range<usize> {
        let first = (at - self.start) / self.bytes_per_stretch * self.words_per_stretch;
        first..first + self.words_per_stretch
    }

    /// The states that can be reached at a position, or a few more, if they are known yet.
    pub fn states(&self, at: usize) -> Option<&[u32]> {
        (at < self.at).then(|| &self.stretches[self.stretch(at)])
    }

    /// Goes on for about so much `work`, but not past the position `last`.
    pub fn advance(&mut self, nfa: &Nfa, query: &Query, last: usize, work: usize) -> Fallible<()> {
        self.credit += work as isize;
        while self.credit > 0 && self.at < last {
            self.step(nfa, query)?;
        }
        Ok(())
    }

    fn step(&mut self, nfa: &Nfa, query: &Query) -> Fallible<()> {
        let stretch = self.stretch(self.at);
        self.stretches.try_resize(stretch.end, 0)?;
        let (unit, len) = query.text.unit_at(self.at);
        let (before, after) = (query.side_before(self.at), query.side_after(self.at));
        std::mem::swap(&mut self.threads, &mut self.stack);
        self.seen.clear();
        self.credit -= 1;
        while let Some(id) = self.stack.pop() {
            if !self.seen.insert(id) {
                continue;
            }
            self.credit -= 1;
            bits::set(&mut self.stretches[stretch.clone()], id);
            let State { op, next, alt } = nfa[id];
            match op {
                Op::Set { set, .. } if query.sets.contains(set, unit) => {
                    self.threads.try_push(next)?;
                }
                Op::Set { .. } | Op::Match | Op::Fail => {}
                Op::Look(look) | Op::OptionalLook(look) if !look.holds(before, after) => {}
                Op::Split { .. } => self.stack.try_extend(&[next, alt])?,
                _ => self.stack.try_push(next)?,
            }
        }
        self.at += len;
        Ok(())
    }
}
