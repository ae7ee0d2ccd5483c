//! Scanning for the ends of matches, or backwards for their starts.
//!
//! [`threads`] defines a step. [`dfa`] remembers steps, and when its cache thrashes the scan can go
//! on from the same state without it. [`eager`] works them out in advance, for one start.
//! [`doomed`] carries threads from one search to the next. [`open`] serves texts that may go on.

mod dfa;
mod doomed;
mod eager;
mod open;
mod threads;

pub(crate) use doomed::Doomed;
pub(crate) use eager::{Blueprint, EagerDfa, InPlaceDfa, Verdict, WideSubject};
pub(crate) use open::Resumable;

use super::Query;
use crate::error::Fallible;
use crate::locale::Unit;
use crate::nfa::{Flavor, Nfa};
use crate::simd::Isa;
use crate::tree::{Sets, Side, Tree};
use crate::util::heap::TryVec;
use dfa::Dfa;
use threads::{Header, Key, Seeding, Threads};

/// What an automaton is built with.
#[derive(Clone, Copy)]
pub(crate) struct Resources {
    pub isa: Isa,
    /// For the NFA.
    pub memory: usize,
    /// For the DFA; with `None` there is none.
    pub cache: Option<usize>,
}

/// What a scan is to do.
#[derive(Clone, Copy)]
pub(crate) struct Course {
    pub from: usize,
    /// Threads start up to here. In reverse it is `from`.
    pub last_seed: usize,
    pub to: usize,
    pub goal: Goal,
    /// It gives up if the cache thrashes, for a caller with a better way on than threads.
    pub needs_cache: bool,
}

/// What a scan looks for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    AnyMatch,
    /// The end of the leftmost-longest match.
    BestMatch,
    /// Where the last thread dies.
    LastThread,
}

/// How far a scan has come.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scan {
    pub at: usize,
    /// Where a match last ended, or in reverse, started.
    pub last_match: Option<usize>,
    /// The DFA's state, or `None` if the threads are in [`Cache::current`].
    state: Option<u32>,
}

/// Why a scan ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    Arrived,
    Matched,
    /// No thread is left, and none will start.
    Dead,
    GaveUp,
}

/// The part that never changes, which all threads share.
pub(crate) struct Automaton<const REVERSE: bool> {
    nfa: Nfa,
    looks: Side,
    resources: Resources,
    wants_longest: bool,
}

/// The scratch of one automaton.
pub(crate) struct Cache {
    threads: Threads,
    dfa: Option<Dfa>,
    current: Key,
    next: Key,
}

impl<const REVERSE: bool> Automaton<REVERSE> {
    /// `tree` is relaxed, and `looks` is what its assertions need.
    pub fn new(tree: &Tree, sets: &Sets, looks: Side, resources: Resources) -> Fallible<Self> {
        let flavor = if REVERSE { Flavor::Reverse } else { Flavor::Forward };
        let mut nfa = Nfa::build(tree, flavor, resources.memory)?;
        nfa.add_switches(sets)?;
        Ok(Self { nfa, looks, resources, wants_longest: true })
    }

    /// Makes [`Goal::BestMatch`] the leftmost-shortest match, which is enough to find the start.
    /// [`Goal::LastThread`] is then only for starts that have no match.
    pub fn for_starts(self) -> Self {
        Self { wants_longest: false, ..self }
    }

    pub fn new_cache(&self, sets: &Sets) -> Fallible<Cache> {
        let dfa = |capacity| Dfa::new(sets, self.looks, REVERSE, self.resources.isa, capacity);
        Ok(Cache {
            threads: Threads::new(&self.nfa, REVERSE, self.wants_longest)?,
            dfa: self.resources.cache.map(dfa).transpose()?,
            current: Key::new(),
            next: Key::new(),
        })
    }

    /// `cache` comes from this automaton.
    #[inline(always)]
    pub fn scan(&self, cache: &mut Cache, query: &Query, course: Course) -> Fallible<(Scan, Halt)> {
        let mut scan = self.begin(cache, query, course)?;
        let stops_seeding = course.from < course.last_seed && course.last_seed < course.to;
        let mut to =
            if stops_seeding { query.text.ceiling(course.last_seed + 1) } else { course.to };
        let mut is_seeding = stops_seeding;
        loop {
            let halt = self.run(cache, query, &mut scan, Course { to, ..course })?;
            if halt != Halt::Arrived {
                return Ok((scan, halt));
            }
            if !std::mem::take(&mut is_seeding) {
                self.finish(cache, query, &mut scan)?;
                return Ok((scan, halt));
            }
            match (&mut cache.dfa, &mut scan.state) {
                (Some(dfa), Some(state)) => *state = dfa.without_seeding(*state)?,
                _ => threads::stop_seeding(&mut cache.current),
            }
            to = course.to;
        }
    }

    #[inline(always)]
    fn begin(&self, cache: &mut Cache, query: &Query, course: Course) -> Fallible<Scan> {
        let at = course.from;
        let side = match self.looks {
            Side::PLAIN => Side::PLAIN,
            _ if REVERSE => query.side_after(at) & self.looks,
            _ => query.side_before(at) & self.looks,
        };
        let seeding = match course.goal {
            _ if course.last_seed == at => Seeding::Once,
            Goal::AnyMatch | Goal::LastThread => Seeding::Everywhere,
            Goal::BestMatch => Seeding::Leftmost,
        };
        let header = Header { side, seeding };
        let state = match &mut cache.dfa {
            Some(dfa) => Some(dfa.start(header, query.anchors.newline(), &self.nfa)?),
            None => threads::start(&self.nfa, header, &mut cache.current).map(|()| None)?,
        };
        Ok(Scan { at, last_match: None, state })
    }

    /// Reads on. A match that ends exactly at `course.to` is left to the next run, or to `finish`.
    #[inline(always)]
    fn run(
        &self,
        cache: &mut Cache,
        query: &Query,
        scan: &mut Scan,
        course: Course,
    ) -> Fallible<Halt> {
        while let (Some(dfa), Some(_)) = (&mut cache.dfa, scan.state) {
            let (from, mut to) = (scan.at, course.to);
            if let Some(watch) = query.watch() {
                to = pause::<REVERSE>(query, [from, to], watch.stride / 4);
            }
            let stretch = Course { to, ..course };
            match dfa.run::<REVERSE>(query, scan, stretch, &self.nfa, &mut cache.threads)? {
                Halt::Arrived if to != course.to => query.spend(to.abs_diff(from))?,
                Halt::GaveUp if !course.needs_cache => break,
                halt => return Ok(halt),
            }
        }
        self.run_threads(cache, query, scan, course)
    }

    #[inline(never)]
    fn run_threads(
        &self,
        cache: &mut Cache,
        query: &Query,
        scan: &mut Scan,
        course: Course,
    ) -> Fallible<Halt> {
        if let (Some(dfa), Some(state)) = (&mut cache.dfa, scan.state.take()) {
            cache.current.clear();
            cache.current.try_extend(dfa.key(state))?;
        }
        while scan.at != course.to {
            let (unit, len) = unit_ahead::<REVERSE>(query, scan.at);
            if self.step(cache, query, Some(unit), scan.at)? {
                scan.last_match = Some(scan.at);
                if course.goal == Goal::AnyMatch {
                    return Ok(Halt::Matched);
                }
            }
            scan.at = if REVERSE { scan.at - len } else { scan.at + len };
            if threads::is_dead(&cache.current) {
                return Ok(Halt::Dead);
            }
        }
        Ok(Halt::Arrived)
    }

    /// Notes a match that ends where `scan` has arrived. The scan cannot go on after this.
    #[inline(always)]
    fn finish(&self, cache: &mut Cache, query: &Query, scan: &mut Scan) -> Fallible<()> {
        let at_edge = scan.at == if REVERSE { 0 } else { query.text.bytes.len() };
        let unit = (!at_edge).then(|| unit_ahead::<REVERSE>(query, scan.at).0);
        let matched = match (&mut cache.dfa, scan.state) {
            (Some(dfa), Some(state)) => {
                dfa.matches::<REVERSE>(state, unit, query, scan.at, &self.nfa, &mut cache.threads)?
            }
            _ => self.step(cache, query, unit, scan.at)?,
        };
        if matched {
            scan.last_match = Some(scan.at);
        }
        Ok(())
    }

    #[inline(never)]
    fn step(
        &self,
        cache: &mut Cache,
        query: &Query,
        unit: Option<Unit>,
        at: usize,
    ) -> Fallible<bool> {
        let side = match unit {
            _ if self.looks == Side::PLAIN => Side::PLAIN,
            Some(unit) => {
                Side::of(unit, query.text.charset, query.anchors.newline())
                    | query.pairing(at - usize::from(REVERSE))
            }
            None => Side::edge(mid_line::<REVERSE>(query)),
        };
        let Cache { threads, current, next, .. } = cache;
        let matched =
            threads.step(&self.nfa, current, unit, side & self.looks, query.sets, next)?;
        std::mem::swap(current, next);
        query.spend(threads::cost(current))?;
        Ok(matched)
    }
}

/// Where a scan that is watched stops to report, after about `len` bytes.
#[inline(never)]
fn pause<const REVERSE: bool>(query: &Query, [from, to]: [usize; 2], len: usize) -> usize {
    match from.abs_diff(to) <= len {
        true => to,
        false if REVERSE => query.text.floor(from - len),
        false => query.text.ceiling(from + len),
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
