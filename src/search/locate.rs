//! Finding matches of a relaxed tree with a prefilter and automata, each built on first use.

use std::ops::Range;

use super::Program;
use crate::engine::Query;
use crate::engine::span::{Automaton, Halt, Leg, Resources, Scan, Seeding};
use crate::error::Fallible;
use crate::prefilter::Prefilter;
use crate::tree::Tree;
use crate::util::heap::get_or_build;

/// An anchored search of a longer text may well fail sooner than a prefilter could say so.
const LONGEST_ANCHORED_PREFILTER: usize = 4096;

pub(super) struct Locator {
    prefilter: Option<Prefilter>,
    /// The prefilter can rule out a match sooner than an anchored scan would.
    filters_anchored: bool,
    automata: Automata,
}

struct Automata {
    tree: Tree,
    resources: Resources,
    forward: Option<Box<Automaton<false>>>,
    reverse: Option<Box<Automaton<true>>>,
}

impl Automata {
    #[inline(always)]
    fn forward(&mut self, program: &Program) -> Fallible<&mut Automaton<false>> {
        let (sets, looks) = (&program.parsed.sets, program.shape.looks);
        get_or_build(&mut self.forward, || Automaton::new(&self.tree, sets, looks, self.resources))
    }

    #[inline(always)]
    fn reverse(&mut self, program: &Program) -> Fallible<&mut Automaton<true>> {
        let (sets, looks) = (&program.parsed.sets, program.shape.looks);
        get_or_build(&mut self.reverse, || Automaton::new(&self.tree, sets, looks, self.resources))
    }
}

/// Where a forward scan found a match to end, and if that is known too, to start.
struct Found {
    start: Option<usize>,
    end: usize,
}

const fn leg(to: usize, halts_at_match: bool) -> Leg {
    Leg { to, halts_at_match, busy_until: usize::MAX }
}

impl Locator {
    pub fn new(program: &Program, tree: Tree, resources: Resources) -> Fallible<Self> {
        let prefilter = match program.tuning.prefilter {
            true => Prefilter::new(&tree, &program.parsed.sets, resources.isa)?,
            false => None,
        };
        Ok(Self {
            filters_anchored: prefilter.as_ref().is_some_and(Prefilter::follows_wildcard),
            prefilter,
            automata: Automata { tree, resources, forward: None, reverse: None },
        })
    }

    /// The prefilter, if it is likely to pay for this search.
    #[inline(always)]
    pub fn prefilter(&mut self, query: &Query) -> Option<&mut Prefilter> {
        Self::select(&mut self.prefilter, self.filters_anchored, query)
    }

    #[inline(always)]
    fn select<'a>(
        prefilter: &'a mut Option<Prefilter>,
        filters_anchored: bool,
        query: &Query,
    ) -> Option<&'a mut Prefilter> {
        let suits = query.last_start == query.stop
            || filters_anchored && query.stop - query.first_start <= LONGEST_ANCHORED_PREFILTER;
        prefilter.as_mut().filter(|_| suits).and_then(|it| it.begin_search().then_some(it))
    }

    #[inline(always)]
    pub fn exists(&mut self, program: &Program, query: &Query) -> Fallible<bool> {
        if program.runs_backwards(query) {
            return Ok(self.start_of(program, query, query.stop, true)?.is_some());
        }
        Ok(self.scan::<true>(program, query)?.is_some())
    }

    /// The leftmost-longest match.
    #[inline(always)]
    pub fn find(&mut self, program: &Program, query: &Query) -> Fallible<Option<Range<usize>>> {
        let end = match program.runs_backwards(query) {
            true => query.stop,
            false => match self.scan::<false>(program, query)? {
                Some(Found { start: Some(start), end }) => return Ok(Some(start..end)),
                Some(Found { start: None, end }) => end,
                None => return Ok(None),
            },
        };
        Ok(self.start_of(program, query, end, false)?.map(|start| start..end))
    }

    /// Scans for the end of the leftmost-longest match, or with `ANY`, of whichever ends first.
    #[inline(always)]
    fn scan<const ANY: bool>(
        &mut self,
        program: &Program,
        query: &Query,
    ) -> Fallible<Option<Found>> {
        let mut prefilter = Self::select(&mut self.prefilter, self.filters_anchored, query);
        let (mut at, mut busy_until) = (query.first_start, usize::MAX);
        loop {
            if let Some(prefilter) = &mut prefilter {
                let window = prefilter.window(&query.text.bytes[..query.stop], at);
                let Some(window) = window.filter(|window| window.first <= query.last_start) else {
                    return Ok(None);
                };
                if window.match_len > 0 {
                    let end = window.first + window.match_len;
                    return Ok(Some(Found { start: Some(window.first), end }));
                }
                (at, busy_until) = (query.text.ceiling(window.first), window.last);
            }
            prefilter = prefilter.filter(|it| it.pays() && query.last_start == query.stop);
            let automaton = self.automata.forward(program)?;
            let seeding = if ANY { Seeding::Everywhere } else { Seeding::Leftmost };
            let leg = Leg { to: query.stop, halts_at_match: ANY, busy_until };
            let (scan, halt) = forward(automaton, query, at, seeding, prefilter.is_some(), leg)?;
            if halt != Halt::Idle {
                let start = (at == query.last_start).then_some(at);
                return Ok(scan.last_match.map(|end| Found { start, end }));
            }
            at = scan.at;
        }
    }

    /// The earliest start of a match that ends at `end`, or with `any`, some such start.
    #[inline(always)]
    fn start_of(
        &mut self,
        program: &Program,
        query: &Query,
        end: usize,
        any: bool,
    ) -> Fallible<Option<usize>> {
        let automaton = self.automata.reverse(program)?;
        let mut scan = automaton.begin(query, end, Seeding::Once, false)?;
        if automaton.run(query, &mut scan, leg(query.first_start, any))? == Halt::Arrived {
            automaton.finish(query, &mut scan)?;
        }
        Ok(scan.last_match)
    }

    /// Calls `accept` with each start of a match, last first, until it returns true.
    pub fn starts_backward(
        &mut self,
        program: &Program,
        query: &Query,
        mut accept: impl FnMut(usize) -> Fallible<bool>,
    ) -> Fallible<bool> {
        let automaton = self.automata.reverse(program)?;
        let mut scan = automaton.begin(query, query.stop, Seeding::Everywhere, false)?;
        automaton.run(query, &mut scan, leg(query.last_start, false))?;
        loop {
            let (at, is_last) = (scan.at, scan.at == query.first_start);
            if is_last {
                automaton.finish(query, &mut scan)?;
            } else {
                automaton.run(query, &mut scan, leg(query.text.floor(at - 1), false))?;
            }
            if scan.last_match == Some(at) && accept(at)? {
                return Ok(true);
            }
            if is_last {
                return Ok(false);
            }
        }
    }

    /// Whether every thread that starts within the query's range is dead before its `stop`.
    pub fn dies_before_stop(&mut self, program: &Program, query: &Query) -> Fallible<bool> {
        let automaton = self.automata.forward(program)?;
        let leg = leg(query.stop, false);
        let (_, halt) =
            forward(automaton, query, query.first_start, Seeding::Everywhere, false, leg)?;
        Ok(halt == Halt::Dead)
    }
}

impl Program {
    /// A match that can only end at the end of the text is found quickest from there.
    #[inline(always)]
    pub(super) fn runs_backwards(&self, query: &Query) -> bool {
        let shape = &self.shape;
        let is_one_line = || {
            let rest = &query.text.bytes[query.first_start..];
            rest.len() <= LONGEST_ANCHORED_PREFILTER && memchr::memchr(b'\n', rest).is_none()
        };
        shape.ends_line
            && !shape.starts_line
            && query.last_start == query.text.bytes.len()
            && (!query.anchors.newline || is_one_line())
    }
}

/// Scans from `at`, starting threads up to the query's last start.
#[inline(always)]
fn forward(
    automaton: &mut Automaton<false>,
    query: &Query,
    at: usize,
    seeding: Seeding,
    reports_idle: bool,
    leg: Leg,
) -> Fallible<(Scan, Halt)> {
    let seeding = if at == query.last_start { Seeding::Once } else { seeding };
    let mut scan = automaton.begin(query, at, seeding, reports_idle)?;
    if at < query.last_start && query.last_start < query.stop {
        let halt = run_while_seeding(automaton, query, &mut scan, leg)?;
        if halt != Halt::Arrived {
            return Ok((scan, halt));
        }
    }
    let halt = automaton.run(query, &mut scan, leg)?;
    if halt == Halt::Arrived {
        automaton.finish(query, &mut scan)?;
    }
    Ok((scan, halt))
}

#[inline(never)]
fn run_while_seeding(
    automaton: &mut Automaton<false>,
    query: &Query,
    scan: &mut Scan,
    leg: Leg,
) -> Fallible<Halt> {
    let halt =
        automaton.run(query, scan, Leg { to: query.text.ceiling(query.last_start + 1), ..leg })?;
    if halt == Halt::Arrived {
        automaton.stop_seeding(scan)?;
    }
    Ok(halt)
}
