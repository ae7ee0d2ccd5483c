//! Where a match with minimal repeats ends.
//!
//! It exists and starts as the greedy pattern's does, so the prefilter and the automata serve for that.
//! Its end comes with its parse, from an engine that reads little further than it has to.

use super::around;
use super::{Pattern, Searcher};
use crate::engine::Query;
use crate::engine::backtrack::{Backtracker, Outcome, Task, Verdict};
use crate::engine::groups::Finish;
use crate::error::Fallible;
use crate::input::{Input, Want};
use crate::locale::MAX_CHAR_LEN;

/// The bytes that the resolver is given first. Each later window is twice as long.
const FIRST_WINDOW: usize = 32;
/// How many starts are tried before a prefilter is asked.
const NEAR_STARTS: usize = 64;
/// An engine may have compared a literal or decoded a character this far beyond its reach.
const LOOKAHEAD: usize = 8 + MAX_CHAR_LEN;

impl Searcher<'_> {
    /// Looks for a match from the first start of `input` to its `stop`.
    pub fn search_whole(&mut self, input: &Input, want: Want) -> Fallible<bool> {
        let (pattern, input) = (self.pattern, &Input { last_start: input.first_start, ..*input });
        if !pattern.shape.has_minimal() {
            // If any match reaches the end, the longest does.
            return Ok(self.search(input, want.max(Want::Span))? && self.slots[1] == input.stop);
        }
        // The shortest match may be an empty one inside a CR LF, which a search passes over.
        if !self.search(input, Want::Existence)? && !pattern.may_split_pair(input) {
            return Ok(false);
        }
        if let Some(arounds) = &pattern.arounds {
            return arounds.search(self, input, want, around::Task::Whole);
        }
        let mut boundaries = None;
        let Some(query) = self.query(input, input.first_start, &mut boundaries) else {
            return Ok(false);
        };
        self.parse_whole(&query, want)
    }

    pub(super) fn parse_whole(&mut self, query: &Query, want: Want) -> Fallible<bool> {
        if self.pattern.shape.has_back_refs {
            return Ok(self.memoise_with_reach(query, want, usize::MAX, Finish::AtEnd)?.is_some());
        }
        (self.slots[0], self.slots[1]) = (query.first_start, query.stop);
        self.run_resolver(query, Finish::AtEnd)
    }

    /// Completes the match whose start is in the slots.
    #[inline(never)]
    pub(super) fn find_minimal_end(
        &mut self,
        backtracker: Option<&Backtracker>,
        query: &Query,
        want: Want,
    ) -> Fallible<bool> {
        let start = self.slots[0];
        let query = &query.within(start, query.stop);
        if let Some(backtracker) = backtracker.filter(|_| self.may_backtrack(query.stop - start)) {
            let task = Task { start, last_start: start, want };
            let budget = backtracker.linear_budget();
            if self.backtrack_window(backtracker, query, task, budget)?.verdict == Verdict::Match {
                return Ok(true);
            }
        }
        self.resolve_in_windows(query, Finish::ByEnd)
    }

    /// Parses from the first start of `query`. `last` is for the window that reaches its `stop`.
    fn resolve_in_windows(&mut self, query: &Query, last: Finish) -> Fallible<bool> {
        let start = query.first_start;
        let mut len = if self.pattern.tuning.tiny_caches { 1 } else { FIRST_WINDOW };
        loop {
            let end = query.text.ceiling(start.saturating_add(len).min(query.stop));
            (self.slots[0], self.slots[1], self.reach) = (start, end, self.reach.max(end));
            if end == query.stop {
                return self.run_resolver(query, last);
            }
            if self.run_resolver(query, Finish::Anywhere)? {
                return Ok(true);
            }
            len = len.saturating_mul(2);
        }
    }

    /// Looks for a match at the first few starts that stands whatever follows the `stop`. In a loop
    /// over a long string that is the common case, and it takes only one parse.
    #[inline(never)]
    pub(super) fn has_near_minimal_match(&mut self, input: &Input, want: Want) -> Fallible<bool> {
        let (pattern, mut boundaries) = (self.pattern, None);
        let near =
            Input { last_start: input.last_start.min(input.first_start + NEAR_STARTS), ..*input };
        let is_allowed = self.may_backtrack(input.stop - input.first_start);
        match self.query(&near, near.first_start, &mut boundaries) {
            Some(query) if is_allowed && !pattern.may_split_pair(input) => {
                Ok(self.backtrack_to_final(&query, want)? == Some(true))
            }
            _ => Ok(false),
        }
    }

    /// If the backtracker finds a match, whether that stands whatever follows the `stop`.
    #[inline(always)]
    fn backtrack_to_final(&mut self, query: &Query, want: Want) -> Fallible<Option<bool>> {
        let Some(backtracker) = self.pattern.backtracker()? else { return Ok(None) };
        let task = Task { start: query.first_start, last_start: query.last_start, want };
        let Outcome { verdict, reach, .. } =
            self.backtrack_window(backtracker, query, task, backtracker.linear_budget())?;
        Ok((verdict == Verdict::Match).then(|| self.pattern.has_stayed_within(query, reach)))
    }

    /// Whether the match in the slots, the first of `query`, stands whatever follows its `stop`.
    #[inline(never)]
    pub(super) fn is_minimal_match_final(&mut self, query: &Query, want: Want) -> Fallible<bool> {
        let (pattern, start) = (self.pattern, self.slots[0]);
        let starts = &query.narrowed(query.first_start, start, query.stop);
        if let Some(is_final) = self.backtrack_to_final(starts, want)? {
            // It may have stopped at an empty match inside a CR LF, which the search has passed over.
            return Ok(is_final && self.slots[0] == start);
        } else if pattern.shape.has_back_refs {
            let reach = self.memoise_with_reach(starts, want, usize::MAX, Finish::ByEnd)?;
            let is_final = reach.is_some_and(|reach| pattern.has_stayed_within(starts, reach));
            return Ok(is_final && self.slots[0] == start);
        }
        if start > query.first_start {
            let earlier =
                query.narrowed(query.first_start, query.text.floor(start - 1), query.stop);
            if !pattern.dies_before_stop(&earlier)? {
                return Ok(false);
            }
        }
        self.resolve_in_windows(&query.within(start, query.stop), Finish::Anywhere)
    }

    /// Looks for a match at the first start of `input` that stands whatever follows its `stop`.
    pub(super) fn find_final_minimal_match(&mut self, input: &Input, want: Want) -> Fallible<bool> {
        let (pattern, start, mut boundaries) = (self.pattern, input.first_start, None);
        let Some(query) = self.query(input, start, &mut boundaries) else { return Ok(false) };
        if let Some(backtracker) =
            pattern.backtracker()?.filter(|_| self.may_backtrack(query.stop - start))
        {
            let (task, budget) =
                (Task { start, last_start: start, want }, backtracker.linear_budget());
            let outcome = self.backtrack_window(backtracker, &query, task, budget)?;
            query.spend(outcome.steps)?;
            match outcome.verdict {
                Verdict::Match if pattern.has_stayed_within(&query, outcome.reach) => {
                    return Ok(true);
                }
                Verdict::NoMatch => return Ok(false),
                _ => {}
            }
        }
        Ok(!pattern.shape.has_back_refs && self.resolve_in_windows(&query, Finish::Anywhere)?)
    }
}

impl Pattern {
    /// Whether an engine that got to `reach` cannot have looked as far as the `stop`.
    fn has_stayed_within(&self, query: &Query, reach: usize) -> bool {
        let copied = if self.shape.has_back_refs { reach - query.first_start } else { 0 };
        copied.saturating_mul(MAX_CHAR_LEN).saturating_add(reach + LOOKAHEAD) < query.stop
    }
}
