//! From a window that passed the screen to an answer, with the engine of the pattern's [`Stage`].
//!
//! The answer never depends on the engine; only the time does.

use std::mem::MaybeUninit;

use super::automata::Located;
use super::engines::Stage;
use super::plan::Matcher;
use super::{Pattern, Searcher};
use crate::engine::backtrack::{Backtracker, Frame, Outcome, Task, Verdict};
use crate::engine::groups::{Finish, Resolver};
use crate::engine::{Budget, Query};
use crate::error::Fallible;
use crate::input::Want;
use crate::prefilter::Window;
use crate::util::heap::get_or_build;

/// Room for the choices of an everyday search, on the call stack.
const INLINE_FRAMES: usize = 64;
/// A larger stack is given back after the search.
const MOST_KEPT_FRAMES: usize = 1 << 15;

// In steps.
/// What it takes to find a window and begin it, and what automata take more.
const WINDOW_COST: usize = 12;
const SCAN_COST: usize = 10;
/// What a thorough prefilter takes more than a quick one to reach a match.
const FACTOR_COST: usize = 6;
/// What the resolver takes for a call, and for each byte.
const RESOLVER_COST: (usize, usize) = (40, 6);

impl Searcher<'_> {
    /// Looks for a match in `window`, which is the first of `query`, and in the later ones.
    #[inline(always)]
    pub(super) fn find(&mut self, query: &Query, mut window: Window, want: Want) -> Fallible<bool> {
        let pattern = self.pattern;
        let (Pattern { plan, engines, .. }, mut from) = (pattern, 0);
        loop {
            let (stage, backtracker) = (pattern.stage(), pattern.backtracker()?);
            let backtracker = match (backtracker, stage, plan.matcher) {
                (_, _, Matcher::Memoiser) if stage > Stage::New || backtracker.is_none() => {
                    return self.find_references(backtracker, query, window, want);
                }
                (Some(backtracker), Stage::New | Stage::Prefiltered, _) => backtracker,
                _ => return self.find_with_automata(backtracker, query, window, want),
            };
            let base = engines.rent.left();
            if base == 0 {
                pattern.buy(stage)?;
                continue;
            }
            let per_byte = if stage == Stage::New { 0 } else { 2 * plan.matcher.steps_per_byte() };
            let budget = Budget::new(base, per_byte);
            let task = Task { start: window.first, last_start: window.last, want };
            let rest = query.narrowed(window.first, query.last_start, query.stop);
            let outcome = self.backtrack_window(backtracker, &rest, task, budget)?;
            if outcome.verdict == Verdict::GaveUp || pattern.pay_rent(stage, from, task, &outcome) {
                pattern.buy(stage)?;
            }
            if let Verdict::Match | Verdict::SpanOnly = outcome.verdict {
                return self.conclude(query, outcome.verdict);
            }
            let Some(next) = pattern.next_window(query, outcome.start) else { return Ok(false) };
            (window, from) = (next, outcome.start);
        }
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
        let mut steps = 0;
        loop {
            let task = Task { start: window.first, last_start: window.last, want };
            let outcome = self.backtrack_window(backtracker, query, task, budget.after(steps))?;
            steps += outcome.steps;
            let is_miss = outcome.verdict == Verdict::NoMatch;
            match is_miss.then(|| self.pattern.next_window(query, outcome.start)).flatten() {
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
        match outcome.verdict {
            Verdict::Overflow => self.backtrack_deeply(backtracker, query, task, budget, outcome),
            _ => Ok(outcome),
        }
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
        let most_bytes = match pattern.plan.matcher {
            Matcher::Memoiser if !pattern.tuning.tiny_caches => pattern.limits.memory / 2,
            _ => pattern.cache_capacity(),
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
                Located::Found if self.pattern.shape.has_minimal && want > Want::Existence => {
                    return self.find_minimal_end(backtracker, query, want);
                }
                Located::Found if want < Want::Groups => return Ok(true),
                Located::Found => return self.find_groups(backtracker, query).map(|()| true),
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
            let Some(next) = self.pattern.next_window(query, from) else { return Ok(false) };
            window = next;
        }
    }

    /// Fills in the groups of the span in the slots.
    fn find_groups(&mut self, backtracker: Option<&Backtracker>, query: &Query) -> Fallible<()> {
        let (pattern, start, end) = (self.pattern, self.slots[0], self.slots[1]);
        if let Some(backtracker) = backtracker.filter(|_| pattern.stage() == Stage::Automata) {
            let budget = backtracker.linear_budget();
            let task = Task { start, last_start: start, want: Want::Groups };
            let outcome =
                self.backtrack_window(backtracker, &query.within(start, end), task, budget)?;
            let is_done = outcome.verdict == Verdict::Match;
            let saved = if is_done { RESOLVER_COST.0 + RESOLVER_COST.1 * (end - start) } else { 0 };
            if pattern.engines.rent.pay(outcome.steps, saved) {
                pattern.buy(Stage::Automata)?;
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
        let pattern = self.pattern;
        let Pattern { parsed, shape, mode, tuning, .. } = pattern;
        let resources = pattern.resources(tuning.group_dfa);
        let build = || Resolver::new(&parsed.tree, &parsed.sets, *mode, shape.looks, resources);
        let slots = &mut self.slots;
        pattern.engines.pool.with(|scratch| {
            get_or_build(&mut scratch.resolver, build)?.resolve(query, finish, slots)
        })
    }
}

impl Pattern {
    /// Pays for the steps that the next stage would have spared the backtracker in one window.
    /// `from` is where the one before it ended, or 0. Returns whether that makes it time to buy.
    #[inline(always)]
    pub(super) fn pay_rent(
        &self,
        stage: Stage,
        from: usize,
        task: Task,
        outcome: &Outcome,
    ) -> bool {
        let Outcome { verdict, start, steps, wasted, reach } = *outcome;
        if stage == Stage::New && self.plan.is_finite && task.want < Want::Groups {
            return self.engines.rent.pay(steps + WINDOW_COST, FACTOR_COST);
        }
        if verdict == Verdict::Match
            && wasted == 0
            && steps <= SCAN_COST
            && self.engines.rent.is_nil()
        {
            return false;
        }
        let (per_byte, read) =
            (self.plan.matcher.steps_per_byte(), reach.saturating_sub(task.start));
        // Automata would leave the parse of the match to the backtracker anyway.
        let spent = if task.want == Want::Groups { wasted } else { steps };
        let (spent, spent_if_bought) = match (stage, self.plan.matcher, verdict) {
            (Stage::New, _, Verdict::NoMatch) => (steps + WINDOW_COST, 0),
            (Stage::New, ..) => (wasted.max(spent.saturating_sub(read + SCAN_COST)), FACTOR_COST),
            (_, Matcher::Memoiser, _) => return false,
            // Where windows crowd, automata would rather read all the text between them.
            (.., Verdict::NoMatch)
                if from > 0 && per_byte * (start - from) < WINDOW_COST + SCAN_COST =>
            {
                (steps + WINDOW_COST, per_byte * (start - from))
            }
            _ => (spent, per_byte * read + SCAN_COST),
        };
        self.engines.rent.pay(spent, spent_if_bought)
    }

    /// The first window of `query` from `from` on.
    #[inline(always)]
    pub(super) fn next_window(&self, query: &Query, from: usize) -> Option<Window> {
        self.window(&query.text.bytes[..query.stop], from, query.last_start)
    }

    #[inline(always)]
    pub(super) fn window(&self, text: &[u8], from: usize, last_start: usize) -> Option<Window> {
        #[inline(never)]
        fn find(pattern: &Pattern, text: &[u8], from: usize, last_start: usize) -> Option<Window> {
            pattern.prefilter().window(text, from, last_start, Want::Span)
        }
        if from > last_start { None } else { find(self, text, from, last_start) }
    }
}
