//! Searching with the forward and reverse automata of a relaxed tree, each built on first use.

use super::Program;
use crate::engine::Query;
use crate::engine::span::{Automaton, Halt, Leg, Resources, Scan, Seeding};
use crate::error::Fallible;
use crate::input::Want;
use crate::prefilter::Filter;
use crate::tree::Tree;
use crate::util::Account;
use crate::util::heap::get_or_build;

/// How far a guess looks for a byte that can start a match.
const NEAR: usize = 128;
/// For matches up to this long, `next_token` beats the other ways.
const TOKEN_LEN: usize = 24;

pub(super) struct Automata {
    pub tree: Tree,
    resources: Resources,
    forward: Option<Box<Automaton<false>>>,
    reverse: Option<Box<Automaton<true>>>,
    /// How it has paid to guess that a match starts at the first place where one can.
    guesses: Account<256>,
    /// The same for `next_token`.
    tokens: Account<4096>,
    /// For `exists` and `find`: see [`Leg::needs_cache`].
    pub needs_cache: bool,
}

/// Where a forward scan found a match to end, and if that is known too, to start.
struct Found {
    start: Option<usize>,
    end: usize,
}

impl Automata {
    pub fn new(tree: Tree, resources: Resources) -> Self {
        Self {
            tree,
            resources,
            forward: None,
            reverse: None,
            guesses: Account::new(),
            tokens: Account::new(),
            needs_cache: false,
        }
    }

    #[inline(always)]
    pub fn forward(&mut self, program: &Program) -> Fallible<&mut Automaton<false>> {
        let (sets, looks) = (&program.parsed.sets, program.shape.looks);
        get_or_build(&mut self.forward, || Automaton::new(&self.tree, sets, looks, self.resources))
    }

    #[inline(always)]
    pub fn reverse(&mut self, program: &Program) -> Fallible<&mut Automaton<true>> {
        let (sets, looks) = (&program.parsed.sets, program.shape.looks);
        get_or_build(&mut self.reverse, || Automaton::new(&self.tree, sets, looks, self.resources))
    }

    /// The leftmost-longest match, if it is short and starts at the first place where one can.
    ///
    /// That holds when a text is cut into words, and the way to `find` would then cost the most.
    #[inline(always)]
    pub fn next_token(&mut self, program: &Program, query: &Query) -> Fallible<Option<[usize; 2]>> {
        let Some(automaton) = self.forward.as_mut().filter(|_| self.tokens.begin()) else {
            return Ok(None);
        };
        let mut token = None;
        if let Some(start) = nearest_start(program, query, query.first_start) {
            let to = query.text.floor(query.stop.min(start + 4 * TOKEN_LEN));
            token = automaton.short_match(query, start, to)?.map(|end| [start, end]);
        }
        self.tokens.settle(TOKEN_LEN, token.map_or(3 * TOKEN_LEN, |[start, end]| end - start));
        Ok(token)
    }

    /// Whether a match starts at `from` or later.
    #[inline(never)]
    pub fn exists(
        &mut self,
        program: &Program,
        query: &Query,
        from: usize,
        prefilter: Option<Filter>,
    ) -> Fallible<bool> {
        Ok(self.scan::<true>(program, query, from, prefilter)?.is_some())
    }

    /// Puts the leftmost-longest match from `from` on in `slots`.
    #[inline(never)]
    pub fn find(
        &mut self,
        program: &Program,
        query: &Query,
        from: usize,
        prefilter: Option<Filter>,
        slots: &mut [usize],
    ) -> Fallible<bool> {
        match self.scan::<false>(program, query, from, prefilter)? {
            Some(Found { start: Some(start), end }) => {
                (slots[0], slots[1]) = (start, end);
                Ok(true)
            }
            Some(Found { start: None, end }) => {
                self.find_start(program, query, end, Want::Span, slots)
            }
            None => Ok(false),
        }
    }

    /// Scans for the end of the leftmost-longest match, or with `ANY`, of whichever ends first.
    #[inline(always)]
    fn scan<const ANY: bool>(
        &mut self,
        program: &Program,
        query: &Query,
        mut at: usize,
        mut prefilter: Option<Filter>,
    ) -> Fallible<Option<Found>> {
        let mut busy_until = usize::MAX;
        // A right guess spares the reverse scan. There is one a search, so the time stays linear.
        let mut guesses = !ANY && self.guesses.begin();
        loop {
            if let Some(prefilter) = prefilter.as_mut().filter(|prefilter| prefilter.pays()) {
                let window = prefilter.window(&query.text.bytes[..query.stop], at);
                let Some(window) = window.filter(|window| window.first <= query.last_start) else {
                    return Ok(None);
                };
                if window.match_len > 0 {
                    return Ok(Some(Found {
                        start: Some(window.first),
                        end: window.first + window.match_len,
                    }));
                }
                (at, busy_until) = (query.text.ceiling(window.first), window.last);
            }
            if guesses {
                at = nearest_start(program, query, at).unwrap_or(at);
            }
            let seeding = match ANY {
                _ if guesses || at == query.last_start => Seeding::Once,
                true => Seeding::Everywhere,
                false => Seeding::Leftmost,
            };
            let reports_idle =
                prefilter.as_ref().is_some_and(|it| it.pays()) && query.last_start == query.stop;
            let leg = Leg {
                to: query.stop,
                halts_at_match: ANY,
                busy_until,
                needs_cache: self.needs_cache,
            };
            let (scan, halt) =
                forward(self.forward(program)?, query, at, seeding, reports_idle, leg)?;
            if std::mem::take(&mut guesses) && at < query.last_start {
                self.guesses.settle(2 * usize::from(scan.last_match.is_some()), 1);
                if scan.last_match.is_none() {
                    continue;
                }
            }
            if halt != Halt::Idle {
                return Ok(scan
                    .last_match
                    .map(|end| Found { start: (seeding == Seeding::Once).then_some(at), end }));
            }
            at = scan.at;
        }
    }

    /// Looks for a match that ends at `end`, and if its span is wanted, for the longest.
    #[inline(never)]
    pub fn find_start(
        &mut self,
        program: &Program,
        query: &Query,
        end: usize,
        want: Want,
        slots: &mut [usize],
    ) -> Fallible<bool> {
        let automaton = self.reverse(program)?;
        let mut scan = automaton.begin(query, end, Seeding::Once, false)?;
        let leg = Leg { halts_at_match: want == Want::Existence, ..Leg::to(query.first_start) };
        if automaton.run(query, &mut scan, leg)? == Halt::Arrived {
            automaton.finish(query, &mut scan)?;
        }
        Ok(scan.last_match.map(|start| (slots[0], slots[1]) = (start, end)).is_some())
    }

    /// Calls `accept` with each start of a match, last first, until it returns true.
    pub fn starts_backward(
        &mut self,
        program: &Program,
        query: &Query,
        mut accept: impl FnMut(usize) -> Fallible<bool>,
    ) -> Fallible<bool> {
        let automaton = self.reverse(program)?;
        let mut scan = automaton.begin(query, query.stop, Seeding::Everywhere, false)?;
        let mut to = query.last_start;
        loop {
            let at = scan.at;
            if at == query.first_start {
                automaton.finish(query, &mut scan)?;
                return Ok(scan.last_match == Some(at) && accept(at)?);
            }
            automaton.run(query, &mut scan, Leg::to(to))?;
            if at <= query.last_start && scan.last_match == Some(at) && scan.at != at && accept(at)?
            {
                return Ok(true);
            }
            to = query.text.floor(scan.at.saturating_sub(1));
        }
    }

    /// Whether every thread that starts within the query's range is dead before its `stop`.
    pub fn dies_before_stop(&mut self, program: &Program, query: &Query) -> Fallible<bool> {
        let (at, leg) = (query.first_start, Leg::to(query.stop));
        let seeding = if at == query.last_start { Seeding::Once } else { Seeding::Everywhere };
        Ok(forward(self.forward(program)?, query, at, seeding, false, leg)?.1 == Halt::Dead)
    }
}

/// The first place from `at` on where a match can start, if it is near.
#[inline(always)]
fn nearest_start(program: &Program, query: &Query, at: usize) -> Option<usize> {
    let near = &query.text.bytes[at..query.last_start.min(at + NEAR)];
    let starts = &program.shape.next_bytes;
    // Tokens mostly touch, or have one byte between them.
    let skipped = match *near {
        [first, ..] if starts.contains(first) => return Some(at),
        [_, second, ..] if starts.contains(second) => 1,
        _ => program.isa.span::<false>(near, &!*starts),
    };
    (skipped < near.len()).then(|| query.text.floor(at + skipped))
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
    let mut scan = automaton.begin(query, at, seeding, reports_idle && seeding != Seeding::Once)?;
    if seeding != Seeding::Once && query.last_start < query.stop {
        let halt;
        (scan, halt) = run_while_seeding(automaton, query, scan, leg)?;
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
    mut scan: Scan,
    leg: Leg,
) -> Fallible<(Scan, Halt)> {
    let to = query.text.ceiling(query.last_start + 1);
    let halt = automaton.run(query, &mut scan, Leg { to, ..leg })?;
    if halt == Halt::Arrived {
        automaton.stop_seeding(&mut scan)?;
    }
    Ok((scan, halt))
}
