//! The plain engine for spans: all threads of the NFA advance together, one unit at a time.
//!
//! Threads are kept in cohorts by where they started, earliest first, and a state reached by two
//! belongs to the earlier. When a cohort matches, the later ones die and no more are started. The
//! last match seen is then the end of the leftmost-longest one.

use crate::error::Fallible;
use crate::locale::Unit;
use crate::nfa::{FAIL, Nfa, Op, StateId};
use crate::tree::{Sets, Side};
use crate::util::Stamps;
use crate::util::heap::{self, TryVec};

/// Where new threads start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Seeding {
    /// Only where the scan begins.
    Once,
    /// At each position, until a match shows that no later start is wanted.
    Leftmost,
    /// At each position, all in one cohort.
    Everywhere,
}

/// The part of a scan's state that is not its threads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Header {
    /// What was read last.
    pub side: Side,
    pub seeding: Seeding,
}

impl Header {
    pub const COUNT: usize = Side::COUNT * 3;

    #[inline(always)]
    pub fn pack(self) -> u32 {
        u32::from(self.side.0) | (self.seeding as u32 * Side::COUNT as u32)
    }

    pub fn unpack(word: u32) -> Self {
        let seeding = [Seeding::Once, Seeding::Leftmost, Seeding::Everywhere]
            [word as usize / Side::COUNT % 4];
        Self { side: Side(word as u8 % Side::COUNT as u8), seeding }
    }
}

/// Ends a cohort.
const COHORT_END: StateId = FAIL;

/// A packed [`Header`], then the threads. It is also the key of a DFA state.
pub(super) type Key = Vec<u32>;

pub(super) fn start(nfa: &Nfa, header: Header, key: &mut Key) -> Fallible<()> {
    key.clear();
    key.try_push(header.pack())?;
    if header.seeding == Seeding::Once { key.try_push(nfa.start) } else { Ok(()) }
}

pub(super) fn stop_seeding(key: &mut [u32]) {
    key[0] = Header { seeding: Seeding::Once, ..Header::unpack(key[0]) }.pack();
}

/// Whether no thread is left, and none will start.
pub(super) fn is_dead(key: &[u32]) -> bool {
    key.len() == 1 && Header::unpack(key[0]).seeding == Seeding::Once
}

/// About what moving these threads takes, in steps.
pub(super) fn cost(key: &[u32]) -> usize {
    4 * key.len()
}

/// Sorts each cohort, so that equal states have equal keys.
pub(super) fn normalize(key: &mut [u32]) {
    key[1..].split_mut(|&thread| thread == COHORT_END).for_each(<[_]>::sort_unstable);
}

/// The scratch of a step.
pub(super) struct Threads {
    reverse: bool,
    /// Without this a cohort that matches dies too.
    wants_longest: bool,
    seen: Stamps,
    stack: Vec<StateId>,
}

impl Threads {
    pub fn new(nfa: &Nfa, reverse: bool, wants_longest: bool) -> Fallible<Self> {
        Ok(Self {
            reverse,
            wants_longest,
            seen: Stamps::new(nfa.states.len())?,
            stack: heap::with_capacity(16)?,
        })
    }

    /// Moves the threads of `from` over `unit`, which is absent at the edge of the text.
    ///
    /// Assertions need the unit, so a match is only noticed here, one unit late: the result says
    /// whether one ended *before* it.
    pub fn step(
        &mut self,
        nfa: &Nfa,
        from: &[u32],
        unit: Option<Unit>,
        side: Side,
        sets: &Sets,
        to: &mut Key,
    ) -> Fallible<bool> {
        self.forget();
        self.step_rest(nfa, from, unit, side, sets, to)
    }

    /// Frees all states for a new position.
    pub fn forget(&mut self) {
        self.seen.clear();
    }

    /// Like `step`, but a thread dies in a state that another has been in since `forget`.
    pub fn step_rest(
        &mut self,
        nfa: &Nfa,
        from: &[u32],
        unit: Option<Unit>,
        side: Side,
        sets: &Sets,
        to: &mut Key,
    ) -> Fallible<bool> {
        let mut header = Header::unpack(from[0]);
        let sides = if self.reverse { (side, header.side) } else { (header.side, side) };
        to.clear();
        to.try_push(0)?;
        let seed = [nfa.start];
        let seeds = (header.seeding != Seeding::Once).then_some(&seed[..]);
        let mut matched = false;
        for cohort in from[1..].split(|&thread| thread == COHORT_END).chain(seeds) {
            if header.seeding != Seeding::Everywhere
                && to.len() > 1
                && to[to.len() - 1] != COHORT_END
            {
                to.try_push(COHORT_END)?;
            }
            let earlier = to.len();
            for &thread in cohort {
                matched |= self.advance(nfa, thread, unit, sides, sets, to)?;
            }
            if matched && header.seeding != Seeding::Everywhere {
                header.seeding = Seeding::Once;
                if !self.wants_longest {
                    to.truncate(earlier);
                }
                break;
            }
        }
        if to.len() > 1 && to[to.len() - 1] == COHORT_END {
            to.pop();
        }
        to[0] = Header { side, ..header }.pack();
        Ok(matched)
    }

    #[inline]
    fn advance(
        &mut self,
        nfa: &Nfa,
        mut id: StateId,
        unit: Option<Unit>,
        (before, after): (Side, Side),
        sets: &Sets,
        to: &mut Key,
    ) -> Fallible<bool> {
        let mut matched = false;
        self.stack.clear();
        loop {
            let state = &nfa[id];
            let mut next = None;
            match state.op {
                _ if !self.seen.insert(id) => {}
                Op::Set { set, .. } if unit.is_some_and(|unit| sets.contains(set, unit)) => {
                    to.try_push(state.next)?;
                }
                Op::Split { .. } => {
                    self.stack.try_push(state.alt)?;
                    next = Some(state.next);
                }
                Op::Switch { first, end } => {
                    if let Some(unit) = unit {
                        let mut cases = nfa.cases(first, end, sets.map(unit));
                        cases.try_for_each(|case| self.stack.try_push(case))?;
                    }
                    next = Some(state.alt);
                }
                Op::Look(look) if look.holds(before, after) => next = Some(state.next),
                Op::Match => matched = true,
                _ => {}
            }
            match next.or_else(|| self.stack.pop()) {
                Some(next) => id = next,
                None => return Ok(matched),
            }
        }
    }
}
