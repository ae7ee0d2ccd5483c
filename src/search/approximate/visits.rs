//! Which paths are worth following, of those that reach a state at one position.
//!
//! They arrive best first. Without limits on counts only the first matters. With them, so does each
//! that has fewer edits of some limited kind than all before it.

use super::tolerance::{Allowance, Tally};
use crate::config::Limits;
use crate::error::{Exhausted, Fallible};
use crate::nfa::{Nfa, StateId};
use crate::util::Stamps;
use crate::util::heap::{self, TryVec};

const NONE: u32 = u32::MAX;
/// Each position may take so many comparisons besides the step limit.
const STEPS_PER_POSITION: usize = 1024;
/// What a path takes here and in its engine's queues.
const BYTES_PER_PATH: usize = 256;

pub(super) struct Visits {
    seen: Stamps,
    /// For each state seen, its newest entry of `tallies`.
    newest: Vec<u32>,
    /// Each with the entry before it for the same state.
    tallies: Vec<(Tally, u32)>,
    steps_left: usize,
    most_paths: usize,
    /// The steps since the last [`Self::advance`].
    work: usize,
}

impl Visits {
    pub fn new(nfa: &Nfa) -> Fallible<Self> {
        let (seen, newest) =
            (Stamps::new(nfa.states.len())?, heap::filled(NONE, nfa.states.len())?);
        Ok(Self { seen, newest, tallies: Vec::new(), steps_left: 0, most_paths: 0, work: 0 })
    }

    /// Must precede each run.
    pub fn begin(&mut self, limits: &Limits) {
        self.steps_left = limits.steps;
        self.most_paths = (limits.memory / BYTES_PER_PATH + self.newest.len()).min(NONE as usize);
    }

    pub fn steps_left(&self) -> usize {
        self.steps_left
    }

    /// Must precede each position. Returns the steps that the last one took.
    #[inline]
    pub fn advance(&mut self) -> usize {
        self.seen.clear();
        self.tallies.clear();
        self.steps_left = self.steps_left.saturating_add(STEPS_PER_POSITION);
        std::mem::take(&mut self.work)
    }

    /// Whether a path with `tally` is to go on from `state`.
    #[inline(always)]
    pub fn admit(
        &mut self,
        state: StateId,
        tally: &Tally,
        allowance: &Allowance,
    ) -> Fallible<bool> {
        self.work += 4;
        let is_first = self.seen.insert(state);
        if allowance.limits_counts() {
            self.compare(state, is_first, tally, allowance)
        } else {
            Ok(is_first)
        }
    }

    fn compare(
        &mut self,
        state: StateId,
        is_first: bool,
        tally: &Tally,
        allowance: &Allowance,
    ) -> Fallible<bool> {
        let newest = if is_first { NONE } else { self.newest[state as usize] };
        let mut entry = newest;
        while let Some((better, earlier)) = self.tallies.get(entry as usize) {
            if allowance.is_as_frugal(better, tally) {
                return Ok(false);
            }
            self.steps_left = self.steps_left.checked_sub(1).ok_or(Exhausted::StepLimit)?;
            (entry, self.work) = (*earlier, self.work + 1);
        }
        if self.tallies.len() >= self.most_paths {
            return Err(Exhausted::MemoryLimit);
        }
        self.newest[state as usize] = self.tallies.len() as u32;
        self.tallies.try_push((*tally, newest)).map(|()| true)
    }
}
