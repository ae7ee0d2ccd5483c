//! Which engine answers a query. The answer never depends on that; only the time does.
//!
//! A new pattern goes to the backtracker, which is ready at once. When it has seen enough text it
//! is *hot*, and gets prefilters and DFAs. Yes-or-no questions then go to a DFA. Spans and groups
//! stay with the backtracker for as long as it does less work than the DFAs would.

use super::Program;
use super::locate::Locator;
use crate::engine::Query;
use crate::engine::backtrack::{Backtracker, Budget, Verdict};
use crate::engine::groups::Resolver;
use crate::engine::memo::Memo;
use crate::engine::span::Resources;
use crate::error::Fallible;
use crate::input::{UNSET, Want};
use crate::simd::Isa;
use crate::tree::{Goal, relax};
use crate::util::heap::{self, get_or_build};

/// Building prefilter and DFA takes about as long as backtracking over this many bytes.
const HOT_AFTER_BYTES: usize = 4096;
/// A call counts as this many bytes towards that.
const BYTES_PER_CALL: usize = 64;
/// A larger pattern is hot from the start, since the backtracker is not cheap for it either.
const MOST_COLD_NODES: usize = 512;
/// Each of the DFAs may have this share of the memory limit.
const CACHE_SHARE: usize = 16;
const TINY_CACHE: usize = 600;
/// Besides the step limit, a search with back-references may take this many steps per byte.
const STEPS_PER_BYTE: usize = 256;

/// How the backtracker has lately done against its rival, in steps saved.
struct Record(isize);

impl Record {
    const MOST: isize = 1 << 14;
    /// After a bad run it sits out this many searches, for the text may change.
    const REST: isize = 1 << 14;

    #[inline(always)]
    fn is_good(&mut self) -> bool {
        if self.0 < 0 {
            self.0 = if self.0 == -1 { Self::MOST / 16 } else { self.0 + 1 };
        }
        self.0 >= 0
    }

    #[inline(always)]
    fn add(&mut self, rival_steps: usize, steps: usize) {
        let balance = self.0.saturating_add_unsigned(rival_steps).saturating_sub_unsigned(steps);
        self.0 = if balance < 0 { -Self::REST } else { balance.min(Self::MOST) };
    }
}

/// The engines of one thread.
pub(super) struct Engines {
    pub slots: Vec<usize>,
    isa: Isa,
    /// The text still to be searched before the pattern is hot.
    cold_bytes: usize,
    /// Once built, it is `None` inside if the pattern is too large for it.
    backtracker: Option<Box<Option<Backtracker>>>,
    at_searching: Record,
    at_groups: Record,
    spans: Option<Box<Locator>>,
    /// For a tree trimmed to what decides whether a match exists.
    existence: Option<Box<Locator>>,
    resolver: Option<Box<Resolver>>,
    memo: Option<Box<Memo>>,
}

impl Program {
    fn resources(&self, isa: Isa, cached: bool) -> Resources {
        let memory = self.limits.memory;
        let cache = if self.tuning.tiny_caches { TINY_CACHE } else { memory / CACHE_SHARE };
        Resources { isa, memory, cache: cached.then_some(cache) }
    }

    #[inline(always)]
    fn locator<'a>(
        &self,
        slot: &'a mut Option<Box<Locator>>,
        goal: Goal,
        isa: Isa,
    ) -> Fallible<&'a mut Locator> {
        get_or_build(slot, || {
            let mut tree = relax(&self.parsed.tree, Goal::Spans, self.parsed.anything)?;
            if goal == Goal::Existence {
                tree = relax(&tree, goal, None)?;
            }
            Locator::new(self, tree, self.resources(isa, self.tuning.dfa))
        })
    }

    #[inline(always)]
    fn backtracker<'a>(
        &self,
        slot: &'a mut Option<Box<Option<Backtracker>>>,
        isa: Isa,
    ) -> Fallible<Option<&'a mut Backtracker>> {
        let Self { parsed, shape, mode, limits, tuning } = self;
        let build = || match tuning.backtrack {
            true => Backtracker::new(&parsed.tree, &parsed.sets, shape, *mode, isa, limits.memory),
            false => Ok(None),
        };
        Ok(get_or_build(slot, build)?.as_mut())
    }

    /// A budget that keeps the backtracker linear in the text.
    #[inline(always)]
    fn linear_budget(&self, backtracker: &Backtracker) -> Budget {
        let stack_bytes = self.limits.memory / CACHE_SHARE;
        match self.tuning.tiny_caches {
            false => backtracker.linear_budget(stack_bytes),
            true => Budget { base: 16, per_byte: 2, stack_bytes: TINY_CACHE / 4 },
        }
    }

    fn step_limit(&self, query: &Query) -> usize {
        let share = STEPS_PER_BYTE.saturating_mul(query.stop - query.first_start);
        self.limits.steps.saturating_add(share.min(self.limits.steps.saturating_mul(64)))
    }
}

impl Engines {
    pub fn new(program: &Program) -> Fallible<Self> {
        let Program { parsed, tuning, .. } = program;
        let starts_hot = tuning.eager || parsed.tree.nodes().len() > MOST_COLD_NODES;
        Ok(Self {
            slots: heap::filled(UNSET, 2 * (parsed.group_count + 1))?,
            isa: Isa::detect(tuning.vector_bits),
            cold_bytes: if starts_hot { 0 } else { HOT_AFTER_BYTES },
            backtracker: None,
            at_searching: Record(Record::MOST),
            at_groups: Record(Record::MOST),
            spans: None,
            existence: None,
            resolver: None,
            memo: None,
        })
    }

    #[inline(always)]
    pub fn search(&mut self, program: &Program, query: &Query, want: Want) -> Fallible<bool> {
        if query.stop - query.first_start < program.shape.min_len as usize {
            return Ok(false);
        }
        if want == Want::Existence && self.cold_bytes == 0 && !program.shape.has_back_refs {
            return self.exists(program, query);
        }
        if want < Want::Groups || !program.shape.groups_are_whole {
            return self.find(program, query, want);
        }
        let found = self.find(program, query, Want::Span)?;
        for slot in 2..self.slots.len() {
            self.slots[slot] = self.slots[slot % 2];
        }
        Ok(found)
    }

    #[inline(always)]
    fn exists(&mut self, program: &Program, query: &Query) -> Fallible<bool> {
        // Trimming the beginning of a pattern moves the starts of its matches.
        let starts_at_zero = program.shape.starts_line && !query.anchors.newline;
        let (slot, goal) = match query.last_start == query.stop || starts_at_zero {
            true => (&mut self.existence, Goal::Existence),
            false => (&mut self.spans, Goal::Spans),
        };
        program.locator(slot, goal, self.isa)?.exists(program, query)
    }

    #[inline(never)]
    fn find(&mut self, program: &Program, query: &Query, want: Want) -> Fallible<bool> {
        let len = query.stop - query.first_start;
        if self.cold_bytes > 0 {
            self.cold_bytes = self.cold_bytes.saturating_sub(len + BYTES_PER_CALL);
        }
        let (is_hot, has_back_refs) = (self.cold_bytes == 0, program.shape.has_back_refs);
        let mut verdict = Verdict::Declined(query.first_start);
        if (!is_hot
            || has_back_refs
            || !program.runs_backwards(query) && self.at_searching.is_good())
            && let Some(backtracker) = program.backtracker(&mut self.backtracker, self.isa)?
        {
            let prefilter = match is_hot {
                true => program.locator(&mut self.spans, Goal::Spans, self.isa)?.prefilter(query),
                false => None,
            };
            let budget = program.linear_budget(backtracker);
            verdict = backtracker.search(query, prefilter, want, budget, &mut self.slots)?;
            let effort = backtracker.effort;
            // A step takes about as long as a DFA takes for two bytes.
            let (start, end) = (self.slots[0], self.slots[1]);
            let rival_steps = match verdict {
                Verdict::NoMatch => 4 + len.saturating_sub(effort.skipped) / 2,
                Verdict::Match => {
                    let passed = (start - query.first_start).saturating_sub(effort.skipped);
                    16 + passed / 2 + (end - start) * if want == Want::Groups { 4 } else { 1 }
                }
                Verdict::SpanOnly | Verdict::Declined(_) => 0,
            };
            self.at_searching.add(rival_steps, effort.steps);
        }
        match verdict {
            Verdict::NoMatch => Ok(false),
            Verdict::Match => Ok(true),
            _ => self.find_otherwise(program, query, want, verdict),
        }
    }

    /// Goes on where the backtracker left off.
    #[inline(never)]
    fn find_otherwise(
        &mut self,
        program: &Program,
        query: &Query,
        want: Want,
        verdict: Verdict,
    ) -> Fallible<bool> {
        let mut steps = program.step_limit(query);
        let Verdict::Declined(first_start) = verdict else {
            return match program.shape.has_back_refs {
                true => self.memoise(
                    program,
                    &query.within(self.slots[0], self.slots[1]),
                    want,
                    &mut steps,
                ),
                false => self.resolve(program, query).map(|()| true),
            };
        };
        let rest = Query { first_start, ..*query };
        let Some(span) =
            program.locator(&mut self.spans, Goal::Spans, self.isa)?.find(program, &rest)?
        else {
            return Ok(false);
        };
        if program.shape.has_back_refs {
            // The relaxed pattern matches more than the real one, so this is only where to begin.
            return self.exhaust(
                program,
                &Query { first_start: span.start, ..rest },
                want,
                &mut steps,
            );
        }
        if want == Want::Groups
            && self.at_groups.is_good()
            && let Some(backtracker) = program.backtracker(&mut self.backtracker, self.isa)?
        {
            let (within, budget) =
                (query.within(span.start, span.end), program.linear_budget(backtracker));
            let settled =
                backtracker.search(&within, None, want, budget, &mut self.slots)? == Verdict::Match;
            self.at_groups
                .add(if settled { 16 + 4 * span.len() } else { 0 }, backtracker.effort.steps);
            if settled {
                return Ok(true);
            }
        }
        (self.slots[0], self.slots[1]) = (span.start, span.end);
        if want == Want::Groups {
            self.resolve(program, query)?;
        }
        Ok(true)
    }

    /// Finds the groups of the span in `self.slots`.
    fn resolve(&mut self, program: &Program, query: &Query) -> Fallible<()> {
        let Program { parsed, shape, mode, tuning, .. } = program;
        let resources = program.resources(self.isa, tuning.group_dfa);
        let build = || Resolver::new(&parsed.tree, &parsed.sets, *mode, shape.looks, resources);
        get_or_build(&mut self.resolver, build)?.resolve(query, &mut self.slots)
    }

    /// Searches with back-references, at whatever cost `steps` allows.
    fn exhaust(
        &mut self,
        program: &Program,
        query: &Query,
        want: Want,
        steps: &mut usize,
    ) -> Fallible<bool> {
        let mut rest = *query;
        // Without loops there is little to remember, and plain backtracking is many times faster.
        if let Some(backtracker) = program.backtracker(&mut self.backtracker, self.isa)? {
            let mut budget = program.linear_budget(backtracker);
            if !program.tuning.tiny_caches && !program.shape.has_loops {
                budget = Budget { base: *steps / 2, per_byte: 0, ..budget };
            }
            let verdict = backtracker.search(query, None, want, budget, &mut self.slots)?;
            *steps = steps.saturating_sub(backtracker.effort.steps);
            match verdict {
                Verdict::NoMatch | Verdict::Match => return Ok(verdict == Verdict::Match),
                Verdict::SpanOnly => rest = query.within(self.slots[0], self.slots[1]),
                Verdict::Declined(start) => rest.first_start = start,
            }
        }
        self.memoise(program, &rest, want, steps)
    }

    fn memoise(
        &mut self,
        program: &Program,
        query: &Query,
        want: Want,
        steps: &mut usize,
    ) -> Fallible<bool> {
        let build = || Memo::new(&program.parsed.tree, program.mode, program.limits.memory);
        let found = get_or_build(&mut self.memo, build)?.search(
            query,
            &program.first_bytes(),
            want,
            steps,
            &mut self.slots,
        );
        if found.is_err() {
            // Give back what a search that hit a limit has piled up.
            self.memo = None;
        }
        found
    }

    /// Finds the match that starts last, in time linear in the text.
    pub fn search_backward(
        &mut self,
        program: &Program,
        query: &Query,
        want: Want,
    ) -> Fallible<bool> {
        if query.first_start > query.last_start {
            return Ok(false);
        }
        // The locator is taken out, because confirming a start needs the other engines.
        program.locator(&mut self.spans, Goal::Spans, self.isa)?;
        let Some(mut locator) = self.spans.take() else { return Ok(false) };
        let (mut steps, mut start) = (program.step_limit(query), None);
        let found = locator.starts_backward(program, query, |at| {
            start = Some(at);
            match program.shape.has_back_refs {
                true => self.exhaust(program, &query.within(at, query.stop), want, &mut steps),
                false => Ok(true),
            }
        });
        self.spans = Some(locator);
        match (found?, start) {
            (true, Some(start)) if !program.shape.has_back_refs => {
                self.search(program, &query.within(start, query.stop), want)
            }
            (found, _) => Ok(found),
        }
    }

    /// Whether no match that starts in the query's range could reach its `stop`.
    pub fn dies_before_stop(&mut self, program: &Program, query: &Query) -> Fallible<bool> {
        program.locator(&mut self.spans, Goal::Spans, self.isa)?.dies_before_stop(program, query)
    }
}
