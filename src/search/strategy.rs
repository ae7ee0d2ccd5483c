//! From a window that passed the screen to an answer, with the engine of the pattern's [`Stage`].
//!
//! The answer never depends on the engine; only the time does.

use std::mem::MaybeUninit;

use super::automata::Located;
use super::engines::Stage;
use super::plan::Matcher;
use super::{Pattern, Searcher};
use crate::engine::backtrack::{Backtracker, Frame, Task, Verdict};
use crate::engine::groups::Resolver;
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
/// What an engine takes to begin a window, and so what a better prefilter saves at least.
const WINDOW_COST: usize = 12;
/// What NFA threads take for a byte.
const THREADS_COST: usize = 12;
/// What the resolver takes for a call, and for each byte.
const RESOLVER_COST: (usize, usize) = (40, 6);

/// How a run of the backtracker went.
pub(super) struct Run {
    pub verdict: Verdict,
    /// Where it gave up.
    pub start: usize,
    pub steps: usize,
    /// The steps before the start that matched.
    wasted: usize,
    windows: usize,
    /// The bytes that an automaton would have read.
    read: usize,
}

impl<'a> Searcher<'a> {
    /// Looks for a match in `window`, which is the first of `query`, and in the later ones.
    #[inline(always)]
    pub(super) fn find(&mut self, query: &Query, mut window: Window, want: Want) -> Fallible<bool> {
        let pattern = self.pattern;
        let Pattern { plan, engines, .. } = pattern;
        loop {
            let stage = pattern.stage();
            let is_last = stage >= Stage::Prefiltered && plan.matcher == Matcher::Memoiser;
            let backtracker = match pattern.backtracker()? {
                Some(backtracker) if stage < Stage::Automata && !is_last => backtracker,
                other if plan.matcher == Matcher::Memoiser => {
                    return self.find_references(other, query, window, want);
                }
                other => return self.find_with_automata(other, query, window, want),
            };
            let per_byte = if plan.matcher == Matcher::Threads { THREADS_COST } else { 1 };
            let base = engines.rent.left();
            let budget =
                Budget { base, per_byte: if stage == Stage::New { 0 } else { 2 * per_byte } };
            let mut from = window.first;
            if base > 0 {
                let run = self.backtrack(backtracker, query, window, want, budget)?;
                if run.verdict != Verdict::GaveUp {
                    self.pay_rent(stage, &run, want, per_byte);
                    return self.conclude(query, run.verdict);
                }
                from = run.start;
            }
            pattern.buy(stage)?;
            let Some(next) = pattern.window(query, from) else { return Ok(false) };
            window = next;
        }
    }

    /// Pays for the steps that the next stage would have spared `run`.
    #[inline(always)]
    fn pay_rent(&self, stage: Stage, run: &Run, want: Want, per_byte: usize) {
        let (rent, found) = (&self.pattern.engines.rent, run.verdict != Verdict::NoMatch);
        if stage == Stage::New {
            rent.pay(run.wasted + WINDOW_COST * run.windows, WINDOW_COST * usize::from(found));
        } else {
            // Automata would leave the parse of the match to the backtracker anyway.
            let steps = if want == Want::Groups { run.wasted } else { run.steps };
            rent.pay(steps, per_byte * run.read + WINDOW_COST / 2);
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

    /// Runs the backtracker on `window` and the later ones.
    #[inline(always)]
    pub(super) fn backtrack(
        &mut self,
        backtracker: &Backtracker,
        query: &Query,
        mut window: Window,
        want: Want,
        budget: Budget,
    ) -> Fallible<Run> {
        let starts = &self.pattern.plan.prefilter.starts;
        let mut task = Task::new(want, budget, starts);
        let (mut windows, mut read) = (0, 0);
        let verdict = loop {
            (task.start, task.last_start) = (window.first, window.last);
            let mut stack = [MaybeUninit::uninit(); INLINE_FRAMES];
            let mut verdict = backtracker.search(query, &mut task, &mut self.slots, &mut stack);
            if verdict == Verdict::Overflow {
                verdict = self.backtrack_deeply(backtracker, query, &mut task)?;
            }
            (windows, read) = (windows + 1, read + task.reach.max(window.first) - window.first);
            if verdict != Verdict::NoMatch {
                break verdict;
            }
            let Some(next) = self.pattern.window(query, task.start) else { break verdict };
            window = next;
        };
        let Task { start, steps, steps_before_match, .. } = task;
        let wasted = if verdict == Verdict::NoMatch { steps } else { steps_before_match };
        Ok(Run { verdict, start, steps, wasted, windows, read })
    }

    /// The same, out of the way of the usual path.
    #[inline(never)]
    pub(super) fn backtrack_again(
        &mut self,
        backtracker: &Backtracker,
        query: &Query,
        window: Window,
        want: Want,
        budget: Budget,
    ) -> Fallible<Run> {
        self.backtrack(backtracker, query, window, want, budget)
    }

    /// Goes on with ever larger stacks from the heap.
    #[cold]
    #[inline(never)]
    fn backtrack_deeply(
        &mut self,
        backtracker: &Backtracker,
        query: &Query,
        task: &mut Task,
    ) -> Fallible<Verdict> {
        let pattern = self.pattern;
        let most_bytes = match pattern.plan.matcher {
            Matcher::Memoiser if !pattern.tuning.tiny_caches => pattern.limits.memory / 2,
            _ => pattern.cache_capacity(),
        };
        let most_frames = most_bytes / size_of::<Frame>();
        pattern.engines.pool.with(|scratch| {
            let (stack, mut frames) = (&mut scratch.stack, INLINE_FRAMES);
            let verdict = loop {
                if frames >= most_frames {
                    break Verdict::GaveUp;
                }
                frames = (8 * frames).min(most_frames).max(stack.capacity());
                if frames > stack.capacity() {
                    *stack = Vec::new();
                    stack.try_reserve_exact(frames)?;
                }
                task.steps = task.steps_before_match;
                match backtracker.search(query, task, &mut self.slots, stack.spare_capacity_mut()) {
                    Verdict::Overflow => {}
                    verdict => break verdict,
                }
            };
            if stack.capacity() > MOST_KEPT_FRAMES {
                *stack = Vec::new();
            }
            Ok(verdict)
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
                Located::Found if want < Want::Groups => return Ok(true),
                Located::Found => return self.find_groups(backtracker, query).map(|()| true),
                Located::GaveUp(window) => {
                    let backtracker =
                        fallback.take().expect("only a scan with a fallback gives up");
                    let budget = backtracker.linear_budget();
                    match self.backtrack_again(backtracker, query, window, want, budget)? {
                        Run { verdict: Verdict::GaveUp, start, .. } => start,
                        run => return self.conclude(query, run.verdict),
                    }
                }
            };
            let Some(next) = self.pattern.window(query, from) else { return Ok(false) };
            window = next;
        }
    }

    /// Fills in the groups of the span in the slots.
    fn find_groups(&mut self, backtracker: Option<&Backtracker>, query: &Query) -> Fallible<()> {
        let (pattern, start, end) = (self.pattern, self.slots[0], self.slots[1]);
        if let Some(backtracker) = backtracker.filter(|_| pattern.stage() == Stage::Automata) {
            let (within, window) = (query.within(start, end), Window::at(start));
            let budget = backtracker.linear_budget();
            let run = self.backtrack_again(backtracker, &within, window, Want::Groups, budget)?;
            let is_done = run.verdict == Verdict::Match;
            let saved = if is_done { RESOLVER_COST.0 + RESOLVER_COST.1 * (end - start) } else { 0 };
            pattern.engines.rent.pay(run.steps, saved);
            if is_done {
                return Ok(());
            }
            if pattern.engines.rent.left() == 0 {
                pattern.buy(Stage::Automata)?;
            }
            (self.slots[0], self.slots[1]) = (start, end);
        }
        self.resolve(query)
    }

    /// The same with a plain engine.
    #[inline(never)]
    fn resolve(&mut self, query: &Query) -> Fallible<()> {
        let pattern = self.pattern;
        let Pattern { parsed, shape, mode, tuning, .. } = pattern;
        if shape.has_back_refs {
            return self
                .memoise(&query.within(self.slots[0], self.slots[1]), Want::Groups, usize::MAX)
                .map(drop);
        }
        let resources = pattern.resources(tuning.group_dfa);
        let build = || Resolver::new(&parsed.tree, &parsed.sets, *mode, shape.looks, resources);
        let slots = &mut self.slots;
        pattern
            .engines
            .pool
            .with(|scratch| get_or_build(&mut scratch.resolver, build)?.resolve(query, slots))
    }
}

impl Pattern {
    /// The first window of `query` from `from` on.
    #[inline(always)]
    pub(super) fn window(&self, query: &Query, from: usize) -> Option<Window> {
        #[inline(never)]
        fn find(pattern: &Pattern, query: &Query, from: usize) -> Option<Window> {
            pattern.prefilter().window(&query.text.bytes[..query.stop], from, query.last_start)
        }
        if from > query.last_start { None } else { find(self, query, from) }
    }
}
