//! Searching with back-references, which no budget can keep linear. The step limit ends it instead.

use super::automata::Located;
use super::{Pattern, Searcher};
use crate::engine::backtrack::{Backtracker, Outcome, Verdict};
use crate::engine::groups::Finish;
use crate::engine::memo::Memo;
use crate::engine::{Budget, Query};
use crate::error::{Exhausted, Fallible};
use crate::input::Want;
use crate::prefilter::Window;
use crate::util::heap::get_or_build;

/// Besides the step limit, a search may take this many steps for each byte of text.
pub(super) const STEPS_PER_BYTE: usize = 32;
/// A few milliseconds' worth of steps.
const SHORT_TURN: usize = 1 << 19;

impl Searcher<'_> {
    #[inline(never)]
    pub(super) fn find_references(
        &mut self,
        backtracker: Option<&Backtracker>,
        query: &Query,
        mut window: Window,
        want: Want,
    ) -> Fallible<bool> {
        if let Some(found) = self.take_turn(backtracker, query, &mut window, want, 0)? {
            return Ok(found);
        }
        // The relaxed pattern only shows where to begin, and may end far beyond a minimal match.
        let Pattern { shape, tuning, .. } = self.pattern;
        let sought = if shape.has_minimal() { Want::Existence } else { Want::Span };
        let Located::Found = self.locate(query, window, sought, false)? else { return Ok(false) };
        let first = if shape.has_minimal() { window.first } else { self.slots[0] };
        window = Window { first: query.text.ceiling(first), last: query.last_start };
        let rest = |window: Window| query.narrowed(window.first, query.last_start, query.stop);
        if shape.has_loops || tuning.tiny_caches || backtracker.is_none() {
            return self.memoise(&rest(window), want, usize::MAX);
        }
        // Without loops there is often little to remember, and plain backtracking is then many times
        // faster. But not always, so each engine gets a short turn before either gets a long one.
        let short = SHORT_TURN.min(self.steps_left(query) / 8);
        if let Some(found) = self.take_turn(backtracker, query, &mut window, want, short)? {
            return Ok(found);
        }
        let share = if shape.has_minimal() { self.steps_left(query) / 4 } else { short };
        match self.memoise(&rest(window), want, share) {
            Err(Exhausted::StepLimit | Exhausted::MemoryLimit) => {}
            outcome => return outcome,
        }
        match self.take_turn(backtracker, query, &mut window, want, self.steps_left(query) / 2)? {
            Some(found) => Ok(found),
            None => self.memoise(&rest(window), want, usize::MAX),
        }
    }

    /// Gives the backtracker `extra` steps beyond its linear budget. If it gives up, `window` then
    /// holds all the starts that are left.
    fn take_turn(
        &mut self,
        backtracker: Option<&Backtracker>,
        query: &Query,
        window: &mut Window,
        want: Want,
        extra: usize,
    ) -> Fallible<Option<bool>> {
        let Some(backtracker) = backtracker else { return Ok(None) };
        let linear = backtracker.linear_budget();
        let budget = match self.pattern.tuning.tiny_caches {
            true => Budget::new(32, 4),
            false if extra > 0 => Budget::new(extra, 0),
            false => Budget { per_byte: STEPS_PER_BYTE, ..linear },
        };
        let Outcome { verdict, start, steps, .. } =
            self.backtrack(backtracker, query, *window, want, budget)?;
        self.steps = self.steps.saturating_add(steps);
        if verdict != Verdict::GaveUp {
            return self.conclude(query, verdict).map(Some);
        }
        *window = Window { first: start, last: query.last_start };
        Ok(None)
    }

    fn steps_left(&self, query: &Query) -> usize {
        let limit = self.pattern.limits.steps;
        let share = STEPS_PER_BYTE.saturating_mul(query.stop).min(limit.saturating_mul(256));
        let allowed = if self.is_tentative { share } else { limit.saturating_add(share) };
        allowed.saturating_sub(self.steps)
    }

    /// Searches with the plain engine, in at most `most_steps` of the steps that are left.
    pub(super) fn memoise(
        &mut self,
        query: &Query,
        want: Want,
        most_steps: usize,
    ) -> Fallible<bool> {
        Ok(self.memoise_with_reach(query, want, most_steps, Finish::ByEnd)?.is_some())
    }

    /// The same, where `finish` says whether the match must reach the query's `stop`. If there is one,
    /// it returns how far any parse has got.
    pub(super) fn memoise_with_reach(
        &mut self,
        query: &Query,
        want: Want,
        most_steps: usize,
        finish: Finish,
    ) -> Fallible<Option<usize>> {
        let (pattern, allowed) = (self.pattern, self.steps_left(query).min(most_steps));
        let (mut left, first_bytes) = (allowed, pattern.first_bytes());
        let found = pattern.engines.pool.with(|scratch| {
            let build = || Memo::new(&pattern.parsed.tree, pattern.mode, pattern.memory());
            let memo = get_or_build(&mut scratch.memo, build)?;
            let found = memo.search(query, &first_bytes, want, finish, &mut left, &mut self.slots);
            // Give back what a search that hit a limit has piled up.
            found.inspect_err(|_| scratch.memo = None)
        });
        self.steps += if found.is_ok() { allowed - left } else { allowed };
        found
    }
}
