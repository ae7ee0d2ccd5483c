//! Turning what callers ask into queries: bounds inside characters, starts beyond `stop`,
//! backward searches, and texts whose end is not known yet.

use super::strategy::Engines;
use super::{Glance, Program};
use crate::engine::Query;
use crate::engine::chain::Outcome;
use crate::error::{Exhausted, Fallible};
use crate::input::{Input, Want};
use crate::locale::{Boundaries, MAX_CHAR_LEN, Text};
use crate::tree::UNBOUNDED;
use crate::util::{Loan, Pool};

/// A backward search tries this many starts one by one before it scans from the far end.
const BACKWARD_ATTEMPTS: usize = 16;

pub(super) struct Scratch {
    engines: Engines,
    boundaries: Boundaries,
}

/// One thread's use of a pattern, for one search or several.
pub(crate) struct Searcher<'a> {
    program: &'a Program,
    scratch: Loan<'a, Scratch>,
}

impl<'a> Searcher<'a> {
    #[inline(always)]
    pub(super) fn new(program: &'a Program, pool: &'a Pool<Scratch>) -> Fallible<Self> {
        let scratch =
            || Ok(Scratch { engines: Engines::new(program)?, boundaries: Boundaries::default() });
        Ok(Self { program, scratch: pool.lend(scratch)? })
    }

    /// The start and end of the last match found, then of each group: see [`crate::input::UNSET`].
    ///
    /// After a search for mere existence, the first is the start of some match, or else unset.
    #[inline(always)]
    pub fn slots(&self) -> &[usize] {
        &self.scratch.engines.slots
    }

    /// Looks for the leftmost-longest match. If there is one, `slots` then has what was wanted.
    pub fn search(&mut self, input: &Input, want: Want) -> Fallible<bool> {
        match self.program.glance(input, want) {
            Glance::NoMatch => Ok(false),
            Glance::Match(span) => {
                self.scratch.engines.slots[..2].copy_from_slice(&span);
                Ok(true)
            }
            Glance::Unsure(first_start) => {
                self.search_closely(&Input { first_start, ..*input }, want)
            }
        }
    }

    /// The same, for a caller whose own glance was unsure.
    #[inline(always)]
    pub fn search_closely(&mut self, input: &Input, want: Want) -> Fallible<bool> {
        self.scratch.engines.prepare(self.program, input, want)?;
        let first_start = match self.scratch.engines.sprint(self.program, input, want) {
            Outcome::NoMatch => return Ok(false),
            Outcome::Match => return Ok(true),
            Outcome::Declined(start) => start,
        };
        let (program, engines, query) = self.begin(&Input { first_start, ..*input });
        let is_aligned = first_start == 0
            || first_start <= query.last_start && query.text.is_obvious_boundary(first_start);
        if is_aligned && input.last_start == input.text.len() && input.stop == input.text.len() {
            return match engines.dash(program, &query, want)? {
                Some(found) => Ok(found),
                None => engines.search(program, &query, want),
            };
        }
        search_part(program, engines, &query, want)
    }

    /// Like `search`, for the match that starts last.
    pub fn search_backward(&mut self, input: &Input, want: Want) -> Fallible<bool> {
        self.scratch.engines.prepare(self.program, input, want)?;
        let (program, engines, query) = self.begin(input);
        let (query, shape) = (aligned(&query), &program.shape);
        let could_start = |&start: &usize| {
            shape.min_len == 0
                || start < query.stop && shape.first_bytes.contains(input.text[start])
        };
        // An attempt may read to the end of the text, so many of them could take quadratic time.
        let mut attempts = 0..BACKWARD_ATTEMPTS;
        for start in (query.first_start..=query.last_start).rev().filter(could_start) {
            if start < query.stop && attempts.next().is_none() {
                let rest = Query { last_start: query.text.floor(start), ..query };
                return engines.search_backward(program, &rest, want);
            }
            if search_at(program, engines, &query, start, want)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Like `search`, where the text goes on beyond `input.text`; `None` if the rest matters.
    pub fn search_prefix(&mut self, input: &Input, want: Want) -> Fallible<Option<bool>> {
        self.scratch.engines.prepare(self.program, input, want)?;
        // The margin lets assertions at `stop` see a whole character.
        let stop = input.text.len().saturating_sub(2 * MAX_CHAR_LEN);
        let (program, engines, query) = self.begin(&Input { last_start: stop, stop, ..*input });
        let query = aligned(&query);
        if stop == 0 || query.first_start > query.last_start {
            return Ok(None);
        }
        engines.is_tentative = true;
        let outcome = engines.search(program, &query, want);
        engines.is_tentative = false;
        // A miss in a part of the text can be far harder than the match that the rest allows.
        let found = match outcome {
            Err(Exhausted::StepLimit | Exhausted::MemoryLimit) => return Ok(None),
            outcome => outcome?,
        };
        let last_relevant_start = match found {
            true if want == Want::Existence => return Ok(Some(true)),
            true => engines.slots[0],
            false if query.last_start < query.stop => query.last_start,
            false => return Ok(None),
        };
        let is_final = match program.shape.max_len {
            UNBOUNDED => false,
            units => {
                query.stop - last_relevant_start > (units as usize).saturating_mul(MAX_CHAR_LEN)
            }
        };
        let relevant = Query { last_start: last_relevant_start, ..query };
        Ok((is_final || engines.dies_before_stop(program, &relevant)?).then_some(found))
    }

    /// The query has the bounds of `input` as they stand, so it may not be fit for an engine yet.
    #[inline(always)]
    fn begin<'q>(&'q mut self, input: &Input<'q>) -> (&'a Program, &'q mut Engines, Query<'q>) {
        let (program, Scratch { engines, boundaries }) = (self.program, &mut *self.scratch);
        let sets = &program.parsed.sets;
        let query = Query {
            text: Text::new(input.text, sets.charset(), program.parsed.split, boundaries),
            sets,
            anchors: input.anchors,
            first_start: input.first_start,
            last_start: program.last_start(input),
            stop: input.stop,
        };
        (program, engines, query)
    }
}

/// Moves the bounds inwards to boundaries. They may then be out of order.
fn aligned<'a>(query: &Query<'a>) -> Query<'a> {
    let Query { text, first_start, last_start, stop, .. } = query;
    query.narrowed(text.ceiling(*first_start), text.floor(*last_start), text.floor(*stop))
}

#[inline(never)]
fn search_part(
    program: &Program,
    engines: &mut Engines,
    query: &Query,
    want: Want,
) -> Fallible<bool> {
    let query = aligned(query);
    let before_stop = Query { last_start: query.last_start.min(query.stop), ..query };
    if query.first_start <= before_stop.last_start && engines.search(program, &before_stop, want)? {
        return Ok(true);
    }
    // `stop` limits what is consumed, so an empty match can still lie beyond it.
    if program.shape.min_len == 0 {
        for start in query.first_start.max(query.stop + 1)..=query.last_start {
            if search_at(program, engines, &query, start, want)? {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

#[inline(never)]
fn search_at(
    program: &Program,
    engines: &mut Engines,
    query: &Query,
    start: usize,
    want: Want,
) -> Fallible<bool> {
    let is_boundary = query.text.floor(start) == start;
    Ok(is_boundary && engines.search(program, &query.within(start, query.stop.max(start)), want)?)
}
