//! The general search, which takes any pattern and any range of any text.
//!
//! The answer never depends on the engine; only the time does.

use std::mem::MaybeUninit;

use super::Searcher;
use super::automata::Located;
use super::engines::Stage;
use crate::engine::backtrack::{Backtracker, Frame, Outcome, Task, Verdict};
use crate::engine::groups::Finish;
use crate::engine::{Budget, Query};
use crate::error::Fallible;
use crate::input::{Input, Want};
use crate::prefilter::Window;
use crate::util::heap::get_or_build;

/// Room for the choices of an everyday search, on the call stack.
const INLINE_FRAMES: usize = 64;
/// A larger stack is given back after the search.
const MOST_KEPT_FRAMES: usize = 1 << 15;

// In steps.
/// What automata take to begin a window, beyond what the backtracker does.
const SCAN_COST: usize = 10;
/// What the resolver takes for a call, and for each byte.
const RESOLVER_COST: (usize, usize) = (40, 6);

impl Searcher<'_> {
    /// Looks for the leftmost match. No start of `input` lies beyond its `stop`.
    #[inline(always)]
    pub(super) fn search_generally(&mut self, input: &Input, want: Want) -> Fallible<bool> {
        let (pattern, mut boundaries) = (self.pattern, None);
        let window = match self.is_watched_for(input.stop - input.first_start) {
            // Only the search for later windows polls.
            true => Some(Window { first: input.first_start, last: input.first_start }),
            false => pattern.first_window(input),
        };
        let Some(window) = window else { return Ok(false) };
        let Some(query) = self.query(input, window.first, &mut boundaries) else {
            return Ok(false);
        };
        let last = window.last.clamp(query.first_start, query.last_start);
        let parses = if pattern.shape.groups_are_whole { want.min(Want::Span) } else { want };
        let found = self.find(&query, Window { first: query.first_start, last }, parses)?;
        if found && parses != want {
            let span = [self.slots[0], self.slots[1]];
            self.slots.as_chunks_mut().0.fill(span);
        }
        Ok(found)
    }

    /// Looks for a match in `window`, which is the first of `query`, and in the later ones.
    #[inline(never)]
    fn find(&mut self, query: &Query, mut window: Window, want: Want) -> Fallible<bool> {
        let (pattern, backtracker) = (self.pattern, self.pattern.backtracker()?);
        if pattern.shape.has_back_refs {
            return self.find_references(backtracker, query, window, want);
        }
        let backtracker = backtracker.filter(|_| self.may_backtrack(query.stop - window.first));
        if let Some(backtracker) = backtracker.filter(|_| pattern.stage() == Stage::Backtracker) {
            let budget = Budget::new(pattern.engines.meter.left(), 2 * pattern.steps_per_byte());
            match self.backtrack(backtracker, query, window, want, budget)? {
                Outcome { verdict: Verdict::GaveUp, start, .. } => {
                    pattern.advance(Stage::Automata);
                    window = Window { first: start, last: start };
                }
                outcome => return self.conclude(query, outcome.verdict),
            }
        }
        let Some(literal) = pattern.literal()? else {
            return self.find_with_automata(backtracker, query, window, want);
        };
        let next_start = |at| Some(pattern.next_window(query, at)?.first);
        let Some(span) = literal.find(query, window.first, next_start) else { return Ok(false) };
        self.slots[..2].copy_from_slice(&span);
        if want == Want::Groups { self.find_groups(query).map(|()| true) } else { Ok(true) }
    }

    /// The answer after a verdict that is one.
    #[inline(always)]
    pub(super) fn conclude(&mut self, query: &Query, verdict: Verdict) -> Fallible<bool> {
        if verdict == Verdict::SpanOnly {
            self.resolve(query)?;
        }
        Ok(verdict != Verdict::NoMatch)
    }

    /// Runs the backtracker on `window` and the later ones, all within one budget.
    pub(super) fn backtrack(
        &mut self,
        backtracker: &Backtracker,
        query: &Query,
        mut window: Window,
        want: Want,
        budget: Budget,
    ) -> Fallible<Outcome> {
        let (pattern, mut steps) = (self.pattern, 0);
        loop {
            let task = Task { start: window.first, last_start: window.last, want };
            let outcome = self.backtrack_window(backtracker, query, task, budget.after(steps))?;
            steps += outcome.steps;
            query.spend(outcome.steps)?;
            // Automata would leave the parse of the match to the backtracker anyway.
            let spent = if want == Want::Groups { outcome.wasted } else { outcome.steps };
            let read = outcome.reach.saturating_sub(task.start);
            if pattern.stage() == Stage::Backtracker
                && pattern.engines.meter.compare(spent, SCAN_COST + read * pattern.steps_per_byte())
            {
                pattern.advance(Stage::Automata);
            }
            let is_miss = outcome.verdict == Verdict::NoMatch;
            match if is_miss { pattern.watched_window(query, outcome.start)? } else { None } {
                Some(next) => window = next,
                None => return Ok(Outcome { steps, ..outcome }),
            }
        }
    }

    #[inline(always)]
    pub(super) fn backtrack_window(
        &mut self,
        backtracker: &Backtracker,
        query: &Query,
        task: Task,
        budget: Budget,
    ) -> Fallible<Outcome> {
        let mut stack = [MaybeUninit::uninit(); INLINE_FRAMES];
        let outcome = backtracker.search(query, task, budget, &mut self.slots, &mut stack);
        let outcome = match outcome.verdict {
            Verdict::Overflow => {
                self.backtrack_deeply(backtracker, query, task, budget, outcome)?
            }
            _ => outcome,
        };
        self.reach = self.reach.max(outcome.reach);
        Ok(outcome)
    }

    /// Goes on with ever larger stacks from the heap.
    #[cold]
    #[inline(never)]
    fn backtrack_deeply(
        &mut self,
        backtracker: &Backtracker,
        query: &Query,
        task: Task,
        budget: Budget,
        mut outcome: Outcome,
    ) -> Fallible<Outcome> {
        let pattern = self.pattern;
        let most_bytes = match pattern.shape.has_back_refs && !pattern.tuning.tiny_caches {
            true => pattern.limits.memory / 2,
            false => pattern.cache_capacity(),
        };
        let most_frames = most_bytes / size_of::<Frame>();
        pattern.engines.pool.with(|scratch| {
            let (stack, mut frames) = (&mut scratch.stack, INLINE_FRAMES);
            while outcome.verdict == Verdict::Overflow && frames < most_frames {
                frames = (8 * frames).min(most_frames).max(stack.capacity());
                if frames > stack.capacity() {
                    *stack = Vec::new();
                    stack.try_reserve_exact(frames)?;
                }
                let (task, spent) = (Task { start: outcome.start, ..task }, outcome.wasted);
                let room = stack.spare_capacity_mut();
                outcome =
                    backtracker.search(query, task, budget.after(spent), &mut self.slots, room);
                (outcome.steps, outcome.wasted) = (outcome.steps + spent, outcome.wasted + spent);
            }
            if outcome.verdict == Verdict::Overflow {
                outcome.verdict = Verdict::GaveUp;
            }
            if stack.capacity() > MOST_KEPT_FRAMES {
                *stack = Vec::new();
            }
            Ok(outcome)
        })
    }

    /// Finds the span first, and only then its groups.
    #[inline(never)]
    fn find_with_automata(
        &mut self,
        backtracker: Option<&Backtracker>,
        query: &Query,
        mut window: Window,
        want: Want,
    ) -> Fallible<bool> {
        // Where the DFA thrashes, the backtracker may still beat the threads.
        let mut fallback = backtracker;
        loop {
            let from = match self.locate(query, window, want, fallback.is_some())? {
                Located::Nowhere => return Ok(false),
                Located::Found if self.pattern.shape.has_minimal() && want > Want::Existence => {
                    return self.find_minimal_end(backtracker, query, want);
                }
                Located::Found if want < Want::Groups => return Ok(true),
                Located::Found => return self.find_groups(query).map(|()| true),
                Located::GaveUp(window) => {
                    let backtracker =
                        fallback.take().expect("only a scan with a fallback gives up");
                    let budget = backtracker.linear_budget();
                    match self.backtrack(backtracker, query, window, want, budget)? {
                        Outcome { verdict: Verdict::GaveUp, start, .. } => start,
                        outcome => return self.conclude(query, outcome.verdict),
                    }
                }
            };
            let Some(next) = self.pattern.watched_window(query, from)? else { return Ok(false) };
            window = next;
        }
    }

    /// Fills in the groups of the span in the slots.
    pub(super) fn find_groups(&mut self, query: &Query) -> Fallible<()> {
        let (pattern, start, end) = (self.pattern, self.slots[0], self.slots[1]);
        if let Some(backtracker) = pattern
            .backtracker()?
            .filter(|_| pattern.stage() < Stage::Resolver && self.may_backtrack(end - start))
        {
            let budget = backtracker.linear_budget();
            let task = Task { start, last_start: start, want: Want::Groups };
            let outcome =
                self.backtrack_window(backtracker, &query.within(start, end), task, budget)?;
            let is_done = outcome.verdict == Verdict::Match;
            let saved = if is_done { RESOLVER_COST.0 + RESOLVER_COST.1 * (end - start) } else { 0 };
            if pattern.engines.meter.compare(outcome.steps, saved) {
                pattern.advance(Stage::Resolver);
            }
            if is_done {
                return Ok(());
            }
            (self.slots[0], self.slots[1]) = (start, end);
        }
        self.resolve(query)
    }

    /// The same with a plain engine.
    #[inline(never)]
    fn resolve(&mut self, query: &Query) -> Fallible<()> {
        if self.pattern.shape.has_back_refs {
            return self
                .memoise(&query.within(self.slots[0], self.slots[1]), Want::Groups, usize::MAX)
                .map(drop);
        }
        self.run_resolver(query, Finish::AtEnd).map(drop)
    }

    #[inline]
    pub(super) fn run_resolver(&mut self, query: &Query, finish: Finish) -> Fallible<bool> {
        let (pattern, slots) = (self.pattern, &mut self.slots);
        pattern.engines.pool.with(|scratch| {
            get_or_build(&mut scratch.resolver, || pattern.resolver())?
                .resolve(query, finish, slots)
        })
    }
}
