//! Finding a span with the forward and reverse automata of the relaxed pattern.

use super::engines::Scratch;
use super::{Pattern, Searcher};
use crate::engine::span::{Course, Goal, Halt, Scan};
use crate::engine::{Budget, Query};
use crate::error::Fallible;
use crate::input::{UNSET, Want};
use crate::prefilter::Window;
use crate::util::heap::get_or_build;

/// What it takes to find a window and begin a scan, in steps.
const SCAN_COST: usize = 16;
/// Windows pay for themselves, and for what is read twice, with the bytes skipped between them.
const WINDOWS_BUDGET: Budget = Budget::new(SCAN_COST / 2, 1);
/// Beyond that budget a window is widened by so many bytes a step, which keeps the search linear.
const WIDENING: usize = 32;

pub(super) enum Located {
    Nowhere,
    /// The slots hold the span, or if that is not wanted, the start or nothing.
    Found,
    /// The DFA thrashed in this window.
    GaveUp(Window),
}

impl Searcher<'_> {
    /// Looks for a match in `window` and the later ones. It gives up only if it `needs_cache`.
    #[inline(always)]
    pub(super) fn locate(
        &mut self,
        query: &Query,
        window: Window,
        want: Want,
        needs_cache: bool,
    ) -> Fallible<Located> {
        let (pattern, results) = (self.pattern, (&mut self.slots[..], &mut self.reach));
        let goal = if want == Want::Existence { Goal::AnyMatch } else { Goal::BestMatch };
        let course = Course { from: 0, last_seed: 0, to: query.stop, goal, needs_cache };
        pattern.engines.pool.with(|scratch| pattern.locate(scratch, query, window, course, results))
    }
}

impl Pattern {
    #[inline(never)]
    fn locate(
        &self,
        scratch: &mut Scratch,
        query: &Query,
        mut window: Window,
        course: Course,
        (slots, reach): (&mut [usize], &mut usize),
    ) -> Fallible<Located> {
        let forward = self.forward()?;
        let cache = get_or_build(&mut scratch.forward, || forward.new_cache(query.sets))?;
        let (mut steps, mut skipped) = (0, 0);
        // A match at the very first start needs no reverse scan.
        let mut tries_one_start = course.goal == Goal::BestMatch;
        loop {
            let overrun = WINDOWS_BUDGET.overrun(steps, skipped);
            let widened = window.first.saturating_add(overrun.saturating_mul(WIDENING));
            let last = window.last.max(widened).min(query.last_start);
            let from = query.text.ceiling(window.first).min(query.last_start);
            let last_seed = if tries_one_start { from } else { query.text.floor(last).max(from) };
            let (scan, halt) = forward.scan(cache, query, Course { from, last_seed, ..course })?;
            *reach = scan.at.max(*reach);
            match scan.last_match {
                _ if halt == Halt::GaveUp => return Ok(Located::GaveUp(window)),
                Some(end) => {
                    slots[1] = end;
                    slots[0] = match course.goal {
                        _ if from == last_seed => from,
                        Goal::AnyMatch => UNSET,
                        _ => self.start_of_match(scratch, query, from, end)?,
                    };
                    return Ok(Located::Found);
                }
                None => steps += SCAN_COST + scan.at.saturating_sub(last_seed),
            }
            window = match std::mem::take(&mut tries_one_start) && from < last {
                true => Window { first: from + 1, ..window },
                false => match self.watched_window(query, last.max(from) + 1)? {
                    Some(next) => next,
                    None => return Ok(Located::Nowhere),
                },
            };
            window.last = window.last.max(window.first);
            skipped += window.first.saturating_sub(last);
        }
    }

    /// The earliest start, from `first` on, of a match that ends at `end`.
    #[inline(never)]
    pub(super) fn start_of_match(
        &self,
        scratch: &mut Scratch,
        query: &Query,
        first: usize,
        end: usize,
    ) -> Fallible<usize> {
        let reverse = self.reverse()?;
        let cache = get_or_build(&mut scratch.reverse, || reverse.new_cache(query.sets))?;
        let course = Course {
            from: end,
            last_seed: end,
            to: first,
            goal: Goal::BestMatch,
            needs_cache: false,
        };
        let (scan, _) = reverse.scan(cache, query, course)?;
        Ok(scan.last_match.expect("the forward scan found a match that ends here"))
    }

    /// Whether every thread that starts within the query's range is dead before its `stop`.
    #[inline(never)]
    pub(super) fn dies_before_stop(&self, query: &Query) -> Fallible<bool> {
        Ok(self.follow_threads(query)?.1 == Halt::Dead)
    }

    pub(super) fn follow_threads(&self, query: &Query) -> Fallible<(Scan, Halt)> {
        let forward = self.forward()?;
        let Query { first_start: from, last_start: last_seed, stop: to, .. } = *query;
        let course = Course { from, last_seed, to, goal: Goal::LastThread, needs_cache: false };
        self.engines.pool.with(|scratch| {
            let cache = get_or_build(&mut scratch.forward, || forward.new_cache(query.sets))?;
            forward.scan(cache, query, course)
        })
    }
}
