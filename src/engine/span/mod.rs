//! Scanning for the ends of matches, or backwards for their starts.
//!
//! [`threads`] defines a step. [`dfa`] remembers steps, and when its cache thrashes the scan goes
//! on from the same state without it.

mod dfa;
mod threads;

pub(crate) use threads::Seeding;

use super::Query;
use crate::error::{Exhausted, Fallible};
use crate::locale::Unit;
use crate::nfa::{Flavor, Nfa};
use crate::simd::Isa;
use crate::tree::{Sets, Side, Tree};
use crate::util::heap::TryVec;
use dfa::Dfa;
use threads::{Header, Key, Standstill, Threads};

/// What an automaton is built with.
#[derive(Clone, Copy)]
pub(crate) struct Resources {
    pub isa: Isa,
    /// For the NFA.
    pub memory: usize,
    /// For the DFA; with `None` there is none.
    pub cache: Option<usize>,
}

/// A scan in progress.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scan {
    pub at: usize,
    /// Where a match last ended, or in reverse, started.
    pub last_match: Option<usize>,
    /// The DFA's state, or `None` if the threads are in [`Automaton::current`].
    state: Option<u32>,
}

/// Why [`Automaton::run`] returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    Arrived,
    Matched,
    /// No thread is left, and none will start.
    Dead,
    /// No thread is left.
    Idle,
}

/// How far [`Automaton::run`] goes.
#[derive(Clone, Copy)]
pub(crate) struct Leg {
    pub to: usize,
    pub halts_at_match: bool,
    /// A scan that reports idleness does so only beyond this position.
    pub busy_until: usize,
    /// A cache that thrashes is [`Exhausted::MemoryLimit`], for a caller with a better way on.
    pub needs_cache: bool,
}

impl Leg {
    pub const fn to(to: usize) -> Self {
        Self { to, halts_at_match: false, busy_until: usize::MAX, needs_cache: false }
    }
}

pub(crate) struct Automaton<const REVERSE: bool> {
    threads: Threads,
    dfa: Option<Dfa>,
    looks: Side,
    current: Key,
    next: Key,
}

impl<const REVERSE: bool> Automaton<REVERSE> {
    /// `tree` is relaxed, and `looks` is what its assertions need.
    pub fn new(tree: &Tree, sets: &Sets, looks: Side, resources: Resources) -> Fallible<Self> {
        let flavor = if REVERSE { Flavor::Reverse } else { Flavor::Forward };
        let threads = Threads::new(Nfa::build(tree, flavor, resources.memory)?, REVERSE)?;
        let dfa = |capacity| Dfa::new(sets, looks, REVERSE, resources.isa, capacity);
        let dfa = resources.cache.map(dfa).transpose()?;
        Ok(Self { threads, dfa, looks, current: Key::new(), next: Key::new() })
    }

    #[inline(always)]
    pub fn begin(
        &mut self,
        query: &Query,
        at: usize,
        seeding: Seeding,
        reports_idle: bool,
    ) -> Fallible<Scan> {
        let side = match self.looks {
            Side::PLAIN => Side::PLAIN,
            _ if REVERSE => query.side_after(at) & self.looks,
            _ => query.side_before(at) & self.looks,
        };
        let header = Header { side, seeding, reports_idle };
        let state = match &mut self.dfa {
            Some(dfa) => Some(dfa.start(header, query.anchors.newline(), &self.threads)?),
            None => self.threads.start(header, &mut self.current).map(|()| None)?,
        };
        Ok(Scan { at, last_match: None, state })
    }

    /// From here on, `scan` starts no more threads.
    pub fn stop_seeding(&mut self, scan: &mut Scan) -> Fallible<()> {
        self.leave_dfa(scan)?;
        let header = Header::unpack(self.current[0]);
        self.current[0] = Header { seeding: Seeding::Once, reports_idle: false, ..header }.pack();
        if let Some(dfa) = &mut self.dfa {
            scan.state = Some(dfa.enter(&mut self.current)?);
        }
        Ok(())
    }

    fn leave_dfa(&mut self, scan: &mut Scan) -> Fallible<()> {
        let (Some(dfa), Some(state)) = (&self.dfa, scan.state.take()) else { return Ok(()) };
        self.current.clear();
        self.current.try_extend(dfa.key(state))
    }

    /// Reads on. A match that ends exactly at `leg.to` is left to the next leg, or to `finish`.
    #[inline(always)]
    pub fn run(&mut self, query: &Query, scan: &mut Scan, leg: Leg) -> Fallible<Halt> {
        if let (Some(dfa), Some(_)) = (&mut self.dfa, scan.state)
            && let Some(halt) = dfa.run::<REVERSE>(query, scan, leg, &mut self.threads)?
        {
            return Ok(halt);
        }
        self.run_plainly(query, scan, leg)
    }

    #[inline(never)]
    fn run_plainly(&mut self, query: &Query, scan: &mut Scan, leg: Leg) -> Fallible<Halt> {
        if leg.needs_cache && scan.state.is_some() {
            return Err(Exhausted::MemoryLimit);
        }
        self.leave_dfa(scan)?;
        while scan.at != leg.to {
            let (unit, len) = unit_ahead::<REVERSE>(query, scan.at);
            if self.step(query, Some(unit))? {
                scan.last_match = Some(scan.at);
                if leg.halts_at_match {
                    return Ok(Halt::Matched);
                }
            }
            scan.at = if REVERSE { scan.at - len } else { scan.at + len };
            match threads::standstill(&self.current) {
                Some(Standstill::Dead) => return Ok(Halt::Dead),
                Some(Standstill::Idle) if scan.at > leg.busy_until => return Ok(Halt::Idle),
                _ => {}
            }
        }
        Ok(Halt::Arrived)
    }

    /// Notes a match that ends where `scan` has arrived. The scan cannot go on after this.
    #[inline(always)]
    pub fn finish(&mut self, query: &Query, scan: &mut Scan) -> Fallible<()> {
        let at_edge = scan.at == if REVERSE { 0 } else { query.text.bytes.len() };
        let unit = (!at_edge).then(|| unit_ahead::<REVERSE>(query, scan.at).0);
        let matched = match (&mut self.dfa, scan.state) {
            (Some(dfa), Some(state)) => {
                dfa.matches(state, unit, mid_line::<REVERSE>(query), query.sets, &mut self.threads)?
            }
            _ => self.step(query, unit)?,
        };
        if matched {
            scan.last_match = Some(scan.at);
        }
        Ok(())
    }

    fn step(&mut self, query: &Query, unit: Option<Unit>) -> Fallible<bool> {
        let side = match unit {
            _ if self.looks == Side::PLAIN => Side::PLAIN,
            Some(unit) => Side::of(unit, query.text.charset, query.anchors.newline()),
            None => Side::edge(mid_line::<REVERSE>(query)),
        };
        let matched = self.threads.step(
            &self.current,
            unit,
            side & self.looks,
            query.sets,
            &mut self.next,
        )?;
        std::mem::swap(&mut self.current, &mut self.next);
        Ok(matched)
    }
}

impl Automaton<false> {
    /// Where the longest match from `start` ends, if the text before `to` shows that.
    #[inline(always)]
    pub fn short_match(
        &mut self,
        query: &Query,
        start: usize,
        to: usize,
    ) -> Fallible<Option<usize>> {
        let mut scan = self.begin(query, start, Seeding::Once, false)?;
        let leg = Leg::to(to);
        if self.dfa.as_ref().is_some_and(|dfa| dfa.walks_to_death(query.text.bytes, &mut scan, leg))
        {
            return Ok(scan.last_match);
        }
        self.run_to_death(query, scan, leg)
    }

    #[inline(never)]
    fn run_to_death(&mut self, query: &Query, mut scan: Scan, leg: Leg) -> Fallible<Option<usize>> {
        let halt = self.run(query, &mut scan, leg)?;
        Ok(scan.last_match.filter(|_| halt == Halt::Dead))
    }
}

#[inline(always)]
fn unit_ahead<const REVERSE: bool>(query: &Query, at: usize) -> (Unit, usize) {
    if REVERSE { query.text.unit_before(at) } else { query.text.unit_at(at) }
}

/// Whether the edge of the text that the scan heads for is not the edge of a line.
#[inline(always)]
fn mid_line<const REVERSE: bool>(query: &Query) -> bool {
    if REVERSE { query.anchors.not_bol() } else { query.anchors.not_eol() }
}
