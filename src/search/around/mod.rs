//! Searching for a pattern with look-around.
//!
//! A prefilter for its [`Outline`] names the starts, and a [`Scanner`] tries each. Groups, minimal
//! repeats and back-references are left to the usual engines, which ask the scanner about each
//! look-around that they meet.

mod groups;

use std::cell::RefCell;

use super::crlf::PairRisk;
use super::searcher::CALL_COST;
use super::{Pattern, Searcher};
use crate::engine::Query;
use crate::engine::around::{Cache, Memory, Program, Scanner};
use crate::engine::groups::Resolver;
use crate::error::Fallible;
use crate::input::{Input, Want};
use crate::prefilter::{Outline, Window};
use crate::syntax::Parsed;
use crate::tree::{AroundId, Look, Margins, Shape, Sight, Tree};
use crate::util::heap::{self, get_or_build};
use crate::util::{Pool, RacyOnce};

/// How a search for a pattern with look-around is to go.
pub(crate) enum Task<'a> {
    First,
    /// One of a series: see [`Scanner::next_match_at`].
    Next(&'a mut Memory),
    /// A match with minimal repeats, from the first start to the `stop`.
    Whole,
}

/// Only a library that can parse look-around makes one of these, so no other links the code.
pub(crate) trait LookAround: Send + Sync {
    fn outline(&self) -> &Outline;

    fn margins(&self) -> Margins;

    /// See [`Sight::of`].
    fn sight(&self, relaxed: &Tree, parsed: &Parsed) -> Fallible<Sight>;

    /// No start of `input` lies beyond its `stop`.
    fn search(
        &self,
        searcher: &mut Searcher,
        input: &Input,
        want: Want,
        task: Task,
    ) -> Fallible<bool>;

    /// The same, unless what follows the `stop` could change the answer.
    fn search_prefix(
        &self,
        searcher: &mut Searcher,
        input: &Input,
        want: Want,
    ) -> Fallible<Option<bool>>;
}

pub(crate) type Prepare = fn(&Parsed, &Shape) -> Fallible<Box<dyn LookAround>>;

struct Engines {
    outline: Outline,
    margins: Margins,
    program: RacyOnce<Program>,
    pool: Pool<Scratch>,
}

#[derive(Default)]
struct Scratch {
    cache: Option<Box<Cache>>,
    memory: Memory,
    /// For the groups of each body.
    resolvers: Resolvers,
}

type Resolvers = Vec<Option<Box<Resolver>>>;

pub(crate) fn prepare(parsed: &Parsed, shape: &Shape) -> Fallible<Box<dyn LookAround>> {
    let margins = Margins::of(&parsed.tree, &parsed.arounds, &parsed.sets)?;
    let outline = Outline::new(parsed, shape)?;
    Ok(heap::boxed(Engines { outline, margins, program: RacyOnce::new(), pool: Pool::new() })?)
}

impl LookAround for Engines {
    fn outline(&self) -> &Outline {
        &self.outline
    }

    fn margins(&self) -> Margins {
        self.margins
    }

    fn sight(&self, relaxed: &Tree, parsed: &Parsed) -> Fallible<Sight> {
        Sight::of(relaxed, &parsed.arounds, &parsed.sets)
    }

    fn search(
        &self,
        searcher: &mut Searcher,
        input: &Input,
        want: Want,
        task: Task,
    ) -> Fallible<bool> {
        let pattern = searcher.pattern;
        let Some(starts) = pattern.anchor.starts(input, &pattern.shape, pattern.isa) else {
            return Ok(false);
        };
        let (is_next, is_whole) = (matches!(task, Task::Next(_)), matches!(task, Task::Whole));
        let memory = if let Task::Next(memory) = task { Some(memory) } else { None };
        let input = &Input { first_start: starts.first, ..*input };
        let found = self.scan(searcher, input, memory, |searcher, scanner, query, resolvers| {
            let found = match is_whole {
                true => ask(scanner, query, |query| searcher.parse_whole(query, want))?,
                false => self.find_outside_pairs(searcher, scanner, query, want, is_next)?,
            };
            if found && want == Want::Groups && pattern.group_count() > 0 {
                searcher.find_inner_groups(scanner, query, resolvers)?;
            }
            Ok(found)
        });
        Ok(found? == Some(true))
    }

    fn search_prefix(
        &self,
        searcher: &mut Searcher,
        input: &Input,
        want: Want,
    ) -> Fallible<Option<bool>> {
        let (pattern, stop) = (searcher.pattern, input.stop);
        let outcome = self.scan(searcher, input, None, |searcher, scanner, query, resolvers| {
            let found = self.find_outside_pairs(searcher, scanner, query, want, false)?;
            let span =
                if found { [searcher.slots[0], searcher.slots[1]] } else { [query.last_start; 2] };
            let is_final = match found {
                true if want == Want::Existence => true,
                false if input.last_start == stop => false,
                _ if pattern.plainly_ends_before(input.text, span, query.stop) => true,
                true if pattern.shape.has_minimal() => {
                    let own = &query.within(span[0], query.stop);
                    (span[0] == query.first_start
                        || scanner.reach(query.text.floor(span[0] - 1))? < query.stop)
                        && ask(scanner, own, |own| searcher.is_minimal_match_final(own, want))?
                }
                _ => scanner.reach(span[0])? < query.stop,
            };
            if is_final && found && want == Want::Groups {
                searcher.find_inner_groups(scanner, query, resolvers)?;
            }
            Ok((is_final && scanner.reach_of_bodies() < query.stop).then_some(found))
        });
        Ok(outcome?.unwrap_or((input.last_start < stop).then_some(false)))
    }
}

impl Engines {
    /// Runs `search` with a scanner for `input`, unless that has no start.
    #[inline(always)]
    fn scan<T>(
        &self,
        searcher: &mut Searcher,
        input: &Input,
        memory: Option<&mut Memory>,
        search: impl FnOnce(&mut Searcher, &mut Scanner, &Query, &mut Resolvers) -> Fallible<T>,
    ) -> Fallible<Option<T>> {
        let (pattern, mut boundaries) = (searcher.pattern, None);
        if pattern.meter(input.anchors).charge(CALL_COST) {
            pattern.review(&input.text[input.first_start..], input.anchors);
        }
        let Some(query) = searcher.query(input, input.first_start, &mut boundaries) else {
            return Ok(None);
        };
        let (query, program) = (&query, self.program(pattern)?);
        self.pool.with(|Scratch { cache, memory: own, resolvers }| {
            let cache = get_or_build(cache, || program.new_cache(&pattern.parsed))?;
            let outcome = Scanner::new(program, cache, memory.unwrap_or(own), query)
                .and_then(|mut scanner| search(searcher, &mut scanner, query, resolvers));
            own.forget();
            outcome.map(Some)
        })
    }

    #[inline(always)]
    fn program(&self, pattern: &Pattern) -> Fallible<&Program> {
        let Pattern { parsed, tuning, .. } = pattern;
        let marks_early = tuning.tiny_caches && tuning.eager;
        self.program
            .get_or_build(|| Program::new(parsed, pattern.resources(tuning.dfa), marks_early))
    }

    /// Finds the leftmost match that is not an empty one inside a CR LF, but for the inner groups.
    #[inline(always)]
    fn find_outside_pairs(
        &self,
        searcher: &mut Searcher,
        scanner: &mut Scanner,
        query: &Query,
        want: Want,
        is_next: bool,
    ) -> Fallible<bool> {
        let (pattern, mut rest) = (searcher.pattern, *query);
        let heeds_pairs = pattern.pair_risk != PairRisk::None;
        let want = if heeds_pairs { want.max(Want::Span) } else { want };
        loop {
            let found = match pattern.shape.has_back_refs {
                true => searcher.find_with_references(scanner, &rest, want)?,
                false => {
                    self.find(searcher, scanner, &rest, want, is_next)?
                        && searcher.complete(scanner, &rest, want)?
                }
            };
            let (start, end) = (searcher.slots[0], searcher.slots[1]);
            let input = Input::new(query.text.bytes, 0, query.anchors);
            if !(found && pattern.is_empty_in_pair(&input, [start, end])) {
                return Ok(found);
            } else if start == query.last_start {
                return Ok(false);
            }
            rest.first_start = start + 1;
        }
    }

    /// Puts the span of the leftmost match in the slots. If its end is not wanted, or depends on
    /// minimal repeats, that is the earliest end.
    #[inline(always)]
    fn find(
        &self,
        searcher: &mut Searcher,
        scanner: &mut Scanner,
        query: &Query,
        want: Want,
        is_next: bool,
    ) -> Fallible<bool> {
        let (pattern, text) = (searcher.pattern, query.text);
        let wants_longest = want > Want::Existence && !pattern.shape.has_minimal();
        // A kernel may have skipped to the first start.
        let (mut start, mut last) = (query.first_start, query.first_start);
        loop {
            start = scanner.next_start(start, last);
            if start > last {
                let Some(window) = self.window(pattern, query, start)? else { return Ok(false) };
                (start, last) = (window.first, window.last);
                continue;
            }
            let end = match is_next && wants_longest {
                _ if text.floor(start) != start => None,
                true => scanner.next_match_at(start)?,
                false => scanner.match_at(start, wants_longest)?,
            };
            if let Some(end) = end {
                searcher.slots[..2].copy_from_slice(&[start, end]);
                return Ok(true);
            }
            start += 1;
        }
    }

    /// The first window of starts from `from` on.
    #[inline(always)]
    fn window(&self, pattern: &Pattern, query: &Query, from: usize) -> Fallible<Option<Window>> {
        let (least, most) = self.outline.lag.clone().into_inner();
        let last_start = query.last_start.checked_sub(least).filter(|_| from <= query.last_start);
        let Some(last_start) = last_start else { return Ok(None) };
        // What a look-ahead demands may lie beyond the `stop`.
        let widened = Query { last_start, stop: query.text.bytes.len(), ..*query };
        let window = pattern.watched_window(&widened, from.saturating_sub(most))?;
        Ok(window.map(|Window { first, last }| Window {
            first: from.max(first + least),
            last: query.last_start.min(last + most),
        }))
    }
}

/// Runs an engine that may ask `scanner` about look-around. Engines take a test that has failed for
/// one that does not hold, so the failure is reported here.
fn ask<T>(
    scanner: &mut Scanner,
    query: &Query,
    engine: impl FnOnce(&Query) -> Fallible<T>,
) -> Fallible<T> {
    let state = RefCell::new((scanner, Ok(())));
    let holds = |id: AroundId, at: usize| {
        let (scanner, health) = &mut *state.borrow_mut();
        let verdict = health.and_then(|()| scanner.holds(Look::Around(id), at));
        *health = verdict.map(drop);
        verdict == Ok(true)
    };
    let outcome = engine(&Query { arounds: Some(&holds), ..*query });
    state.into_inner().1.and(outcome)
}

impl Pattern {
    /// How far its look-around can read on either side of a match.
    pub fn margins(&self) -> Margins {
        self.arounds.as_ref().map(|it| it.margins()).unwrap_or_default()
    }
}

impl Searcher<'_> {
    /// Like `search`, for one of a series that shares `memory`. `None` if there is no look-around.
    pub fn search_next_around(
        &mut self,
        memory: &mut Memory,
        input: &Input,
        want: Want,
    ) -> Option<Fallible<bool>> {
        self.steps = 0;
        Some(self.pattern.arounds.as_ref()?.search(self, input, want, Task::Next(memory)))
    }

    #[inline(never)]
    fn find_with_references(
        &mut self,
        scanner: &mut Scanner,
        query: &Query,
        want: Want,
    ) -> Fallible<bool> {
        let (pattern, backtracker) = (self.pattern, self.pattern.backtracker()?);
        let Some(window) = pattern.watched_window(query, query.first_start)? else {
            return Ok(false);
        };
        ask(scanner, query, |query| self.find_references(backtracker, query, window, want))
    }

    /// Finds what else is wanted of the match that [`Engines::find`] has left in the slots.
    #[inline(always)]
    fn complete(&mut self, scanner: &mut Scanner, query: &Query, want: Want) -> Fallible<bool> {
        let (pattern, span) = (self.pattern, [self.slots[0], self.slots[1]]);
        if pattern.shape.has_minimal() && want > Want::Existence {
            let backtracker = pattern.backtracker()?;
            return ask(scanner, query, |query| self.find_minimal_end(backtracker, query, want));
        } else if want == Want::Groups && pattern.shape.groups_are_whole {
            self.slots.as_chunks_mut().0.fill(span);
        } else if want == Want::Groups {
            ask(scanner, query, |query| self.find_groups(query))?;
        }
        Ok(true)
    }
}
