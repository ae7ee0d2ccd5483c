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
pub(crate) enum Seeding {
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
    /// The scan pauses when it has no threads, so that a prefilter can take over.
    pub reports_idle: bool,
}

impl Header {
    pub const COUNT: usize = Side::COUNT * 8;

    #[inline(always)]
    pub fn pack(self) -> u32 {
        u32::from(self.side.0) | (self.seeding as u32) << 4 | u32::from(self.reports_idle) << 6
    }

    pub fn unpack(word: u32) -> Self {
        let seeding =
            [Seeding::Once, Seeding::Leftmost, Seeding::Everywhere][word as usize >> 4 & 3];
        Self { side: Side(word as u8 & 15), seeding, reports_idle: word >> 6 != 0 }
    }
}

/// Ends a cohort.
const COHORT_END: StateId = FAIL;

/// A packed [`Header`], then the threads. It is also the key of a DFA state.
pub(super) type Key = Vec<u32>;

/// Why a scan cannot or need not go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Standstill {
    Dead,
    Idle,
}

pub(super) fn standstill(key: &[u32]) -> Option<Standstill> {
    match (key.len(), Header::unpack(key[0])) {
        (1, Header { seeding: Seeding::Once, .. }) => Some(Standstill::Dead),
        (1, Header { reports_idle: true, .. }) => Some(Standstill::Idle),
        _ => None,
    }
}

/// Sorts each cohort, so that equal states have equal keys.
pub(super) fn normalize(key: &mut [u32]) {
    key[1..].split_mut(|&thread| thread == COHORT_END).for_each(<[_]>::sort_unstable);
}

pub(super) struct Threads {
    nfa: Nfa,
    has_switches: bool,
    reverse: bool,
    seen: Stamps,
    stack: Vec<StateId>,
}

impl Threads {
    pub fn new(nfa: Nfa, reverse: bool) -> Fallible<Self> {
        let (seen, stack) = (Stamps::new(nfa.states.len())?, heap::with_capacity(16)?);
        Ok(Self { nfa, has_switches: false, reverse, seen, stack })
    }

    pub fn start(&self, header: Header, key: &mut Key) -> Fallible<()> {
        key.clear();
        key.try_push(header.pack())?;
        if header.seeding == Seeding::Once { key.try_push(self.nfa.start) } else { Ok(()) }
    }

    /// Moves the threads of `from` over `unit`, which is absent at the edge of the text.
    ///
    /// Assertions need the unit, so a match is only noticed here, one unit late: the result says
    /// whether one ended *before* it.
    pub fn step(
        &mut self,
        from: &[u32],
        unit: Option<Unit>,
        side: Side,
        sets: &Sets,
        to: &mut Key,
    ) -> Fallible<bool> {
        if !self.has_switches {
            self.nfa.add_switches(sets)?;
            self.has_switches = true;
        }
        let mut header = Header::unpack(from[0]);
        let sides = if self.reverse { (side, header.side) } else { (header.side, side) };
        self.seen.clear();
        to.clear();
        to.try_push(0)?;
        let seed = [self.nfa.start];
        let seeds = (header.seeding != Seeding::Once).then_some(&seed[..]);
        let mut matched = false;
        for cohort in from[1..].split(|&thread| thread == COHORT_END).chain(seeds) {
            if header.seeding != Seeding::Everywhere
                && to.len() > 1
                && to[to.len() - 1] != COHORT_END
            {
                to.try_push(COHORT_END)?;
            }
            for &thread in cohort {
                matched |= self.advance(thread, unit, sides, sets, to)?;
            }
            if matched && header.seeding != Seeding::Everywhere {
                header = Header { seeding: Seeding::Once, reports_idle: false, ..header };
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
        mut id: StateId,
        unit: Option<Unit>,
        (before, after): (Side, Side),
        sets: &Sets,
        to: &mut Key,
    ) -> Fallible<bool> {
        let mut matched = false;
        self.stack.clear();
        loop {
            let state = &self.nfa[id];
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
                        let mut cases = self.nfa.cases(first, end, sets.map(unit));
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
