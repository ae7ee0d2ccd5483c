//! The plain engine, which defines the span and the edits of an approximate match.
//!
//! It runs the NFA with threads that carry their edits. At each position it settles them best
//! first, as Dijkstra's algorithm would. A step keeps the order of the threads that make the same
//! edit, so merging a queue for each kind of step takes the place of a heap.

use super::Found;
use super::tolerance::{Allowance, Edit, Tally};
use super::visits::Visits;
use crate::engine::Query;
use crate::error::Fallible;
use crate::locale::Unit;
use crate::nfa::{Nfa, Op, State, StateId};
use crate::util::heap::TryVec;

#[derive(Clone, Copy)]
struct Thread {
    state: StateId,
    start: usize,
    tally: Tally,
}

impl Thread {
    #[inline(always)]
    fn rank(&self) -> (u32, usize) {
        (self.tally.cost, self.start)
    }

    #[inline(always)]
    fn is_better(&self, other: &Self) -> bool {
        self.rank().cmp(&other.rank()).then_with(|| self.tally.cmp(&other.tally)).is_lt()
    }
}

/// The first three queues are by [`Edit`].
const UNEDITED: usize = 3;
const SEEDED: usize = 4;

pub(super) struct Threads {
    pub visits: Visits,
    /// Those that have reached the position, each queue best first.
    queues: [Vec<Thread>; 5],
    /// Those that wait for the next unit, best first.
    settled: Vec<Thread>,
    stack: Vec<StateId>,
}

/// What one run looks for, and what it has found.
pub(super) struct Run<'a> {
    pub nfa: &'a Nfa,
    pub query: Query<'a>,
    pub allowance: Allowance,
    /// No empty match lies inside a CR LF.
    pub keeps_pairs: bool,
    pub best: Option<Found>,
}

impl Run<'_> {
    /// Whether `thread` can still give a better match than the best, or a longer one.
    #[inline(always)]
    fn needs(&self, thread: &Thread) -> bool {
        self.best.is_none_or(|best| thread.rank() <= (best.tally.cost, best.start))
    }

    fn accept(&mut self, &Thread { start, tally, .. }: &Thread, end: usize) {
        let Query { text, anchors, .. } = self.query;
        let splits_pair =
            self.keeps_pairs && start == end && anchors.is_crlf(text.bytes, end.wrapping_sub(1));
        if !splits_pair && self.best.is_none_or(|best| best.end < end) {
            self.best = Some(Found { start, end, tally });
        }
    }
}

impl Threads {
    pub fn new(nfa: &Nfa) -> Fallible<Self> {
        Ok(Self {
            visits: Visits::new(nfa)?,
            queues: Default::default(),
            settled: Vec::new(),
            stack: Vec::new(),
        })
    }

    /// Finds the best match from the starts of the query, and returns how far it has read.
    pub fn run(&mut self, run: &mut Run) -> Fallible<usize> {
        let Query { text, first_start: mut at, last_start, stop, .. } = run.query;
        self.queues.iter_mut().for_each(Vec::clear);
        self.stack.clear();
        loop {
            if at <= last_start {
                let seed = Thread { state: run.nfa.start, start: at, tally: Tally::default() };
                self.queues[SEEDED].try_push(seed)?;
            }
            self.settle(run, at)?;
            let is_done = at >= last_start || run.best.is_some_and(|best| best.tally.cost == 0);
            if at == stop || is_done && self.settled.is_empty() {
                return Ok(at);
            }
            let (unit, len) = text.unit_at(at);
            self.step(run, unit)?;
            at += len;
        }
    }

    /// Follows the queued threads as far as they get without consuming.
    #[inline]
    fn settle(&mut self, run: &mut Run, at: usize) -> Fallible<()> {
        run.query.spend(self.visits.advance())?;
        self.settled.clear();
        let mut taken = [0; 5];
        loop {
            let heads = self.queues.iter().zip(&mut taken);
            let heads = heads.filter_map(|(queue, taken)| Some((queue.get(*taken)?, taken)));
            match heads.reduce(|best, other| if other.0.is_better(best.0) { other } else { best }) {
                Some((&thread, taken)) if run.needs(&thread) => {
                    *taken += 1;
                    self.follow(run, thread, at)?;
                }
                _ => break,
            }
        }
        self.queues.iter_mut().for_each(Vec::clear);
        Ok(())
    }

    #[inline]
    fn follow(&mut self, run: &mut Run, mut thread: Thread, at: usize) -> Fallible<()> {
        loop {
            let State { op, next, alt } = run.nfa[thread.state];
            let mut goes_on = false;
            if self.visits.admit(thread.state, &thread.tally, &run.allowance)? {
                match op {
                    Op::Set { .. } => {
                        Self::edit(&mut self.queues, run, &thread, Edit::Deletion, next)?
                    }
                    Op::Look(look) => {
                        goes_on = look.holds_at(&run.query.text, run.query.anchors, at)
                    }
                    Op::Match => run.accept(&thread, at),
                    Op::Split { .. } => goes_on = true,
                    _ => {}
                }
                // An insertion before a split might as well come after it.
                match op {
                    Op::Split { .. } => self.stack.try_push(alt)?,
                    Op::Fail => {}
                    _ => self.settled.try_push(thread)?,
                }
            }
            let Some(state) = goes_on.then_some(next).or_else(|| self.stack.pop()) else {
                return Ok(());
            };
            thread.state = state;
        }
    }

    #[inline]
    fn step(&mut self, run: &Run, unit: Unit) -> Fallible<()> {
        for thread in &self.settled {
            if let State { op: Op::Set { set, .. }, next, .. } = run.nfa[thread.state] {
                match run.query.sets.contains(set, unit) {
                    true => self.queues[UNEDITED].try_push(Thread { state: next, ..*thread })?,
                    false => Self::edit(&mut self.queues, run, thread, Edit::Substitution, next)?,
                }
            }
            Self::edit(&mut self.queues, run, thread, Edit::Insertion, thread.state)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn edit(
        queues: &mut [Vec<Thread>; 5],
        run: &Run,
        thread: &Thread,
        edit: Edit,
        state: StateId,
    ) -> Fallible<()> {
        let Some(tally) = run.allowance.add(thread.tally, edit) else { return Ok(()) };
        queues[edit as usize].try_push(Thread { state, tally, start: thread.start })
    }
}
