//! Which engine answers a query. The answer never depends on that; only the time does.
//!
//! A new pattern goes to the chain matcher or the backtracker, which are ready at once. When it has
//! seen enough text it is *hot*, and gets prefilters and DFAs. The first two then keep those
//! searches on which they do less work than the DFAs would. A hot pattern also begins with a
//! *dash* to the nearest starts, for as long as those usually match.

use super::Program;
use super::contender::{Contender, Rival};
use super::locate::Locator;
use super::sprint::Sprint;
use crate::engine::Query;
use crate::engine::backtrack::{Budget, Verdict};
use crate::engine::chain::Outcome;
use crate::engine::groups::Resolver;
use crate::engine::memo::Memo;
use crate::error::{Exhausted, Fallible};
use crate::input::{Input, UNSET, Want};
use crate::tree::{Goal, Shape};
use crate::util::heap::{self, get_or_build};

/// Building prefilter and DFA takes about as long as backtracking over this many bytes.
const HOT_AFTER_BYTES: usize = 4096;
/// A call counts as this many bytes towards that.
const BYTES_PER_CALL: usize = 64;
/// A larger pattern is hot from the start, since the backtracker is not cheap for it either.
const MOST_COLD_NODES: usize = 512;
/// Besides the step limit, a search with back-references may take this many steps per byte.
const STEPS_PER_BYTE: usize = 256;
/// A few milliseconds' worth of steps.
const SHORT_TURNS: usize = 1 << 20;

/// The engines of one thread.
pub(super) struct Engines {
    pub slots: Vec<usize>,
    /// The text still to be searched before the pattern is hot.
    cold_bytes: usize,
    /// For each [`Want`], whether the pattern is hot and the engines for that are built.
    is_ready: [bool; 3],
    /// The text is only the beginning of the subject, so it is not worth a long search.
    pub is_tentative: bool,
    sprint: Option<Box<Sprint>>,
    /// For the pattern as it was written, groups and back-references included.
    contender: Option<Box<Contender>>,
    spans: Option<Box<Locator>>,
    /// For a tree trimmed to what decides whether a match exists.
    existence: Option<Box<Locator>>,
    resolver: Option<Box<Resolver>>,
    memo: Option<Box<Memo>>,
}

impl Program {
    #[inline(always)]
    fn locator<'a>(
        &self,
        slot: &'a mut Option<Box<Locator>>,
        goal: Goal,
    ) -> Fallible<&'a mut Locator> {
        get_or_build(slot, move || Locator::new(self, goal))
    }

    #[inline(always)]
    fn contender<'a>(&self, slot: &'a mut Option<Box<Contender>>) -> Fallible<&'a mut Contender> {
        get_or_build(slot, move || Contender::new(self, &self.parsed.tree, &self.shape))
    }
}

impl Engines {
    pub fn new(program: &Program) -> Fallible<Self> {
        let Program { parsed, tuning, .. } = program;
        let starts_hot = tuning.eager || parsed.tree.nodes().len() > MOST_COLD_NODES;
        Ok(Self {
            slots: heap::filled(UNSET, 2 * (parsed.group_count + 1))?,
            cold_bytes: if starts_hot { 0 } else { HOT_AFTER_BYTES },
            sprint: Sprint::new(program)?.map(heap::boxed).transpose()?,
            is_ready: [false; 3],
            is_tentative: false,
            contender: None,
            spans: None,
            existence: None,
            resolver: None,
            memo: None,
        })
    }

    /// Must precede each search.
    #[inline(always)]
    pub fn prepare(&mut self, program: &Program, input: &Input, want: Want) -> Fallible<()> {
        if self.is_ready[want as usize] {
            Ok(())
        } else {
            self.warm_up(program, input.text.len() - input.first_start, want)
        }
    }

    /// Builds the rivals too, so that a later change of engine does not allocate.
    #[inline(never)]
    fn warm_up(&mut self, program: &Program, len: usize, want: Want) -> Fallible<()> {
        self.cold_bytes = self.cold_bytes.saturating_sub(len + BYTES_PER_CALL);
        if self.cold_bytes > 0 {
            return Ok(());
        }
        let Shape { has_back_refs, groups_are_whole, starts_line, ends_line, .. } = program.shape;
        if ends_line && !starts_line && program.tuning.dfa {
            // Such a match is found quicker from its end.
            self.sprint = None;
        }
        if !has_back_refs {
            let (slot, goal) = match want {
                Want::Existence => (&mut self.existence, Goal::Existence),
                Want::Span | Want::Groups => (&mut self.spans, Goal::Spans),
            };
            program.locator(slot, goal)?.prepare(program)?;
        }
        let needs_parses = has_back_refs || want == Want::Groups && !groups_are_whole;
        if needs_parses || self.contender.is_some() {
            program.contender(&mut self.contender)?.prepare(program, &program.parsed.tree)?;
        }
        self.is_ready[want as usize] = true;
        Ok(())
    }

    /// Tries the chain matcher, which needs no query.
    #[inline(always)]
    pub fn sprint(&mut self, program: &Program, input: &Input, want: Want) -> Outcome {
        let Some(sprint) = self.sprint.as_mut().filter(|_| input.stop == input.text.len()) else {
            return Outcome::Declined(input.first_start);
        };
        sprint.search(program, input, want, self.cold_bytes > 0, &mut self.slots)
    }

    /// Tries the ways to a match that starts nearby. `None` leaves the query to `search`.
    #[inline(always)]
    pub fn dash(&mut self, program: &Program, query: &Query, want: Want) -> Fallible<Option<bool>> {
        if want == Want::Span
            && !program.shape.has_back_refs
            && let Some(locator) = &mut self.spans
            && let Some(span) = locator.automata.next_token(program, query)?
        {
            self.slots[..2].copy_from_slice(&span);
            return Ok(Some(true));
        }
        let Some(contender) = &mut self.contender else { return Ok(None) };
        Ok(contender.dash(query, want, &mut self.slots))
    }

    #[inline(always)]
    pub fn search(&mut self, program: &Program, query: &Query, want: Want) -> Fallible<bool> {
        let shape = &program.shape;
        if query.stop - query.first_start < shape.min_len as usize {
            return Ok(false);
        }
        match want {
            Want::Groups if shape.groups_are_whole => self.find_whole_groups(program, query),
            _ if self.cold_bytes > 0 || shape.has_back_refs => self.parse(program, query, want),
            Want::Existence => self.exists(program, query),
            Want::Span => self.find(program, query),
            Want::Groups => self.parse(program, query, want),
        }
    }

    #[inline(never)]
    fn exists(&mut self, program: &Program, query: &Query) -> Fallible<bool> {
        // Trimming the beginning of a pattern moves the starts of its matches.
        if query.last_start < query.stop && !program.starts_at_zero(query.anchors) {
            return self.find(program, query);
        }
        let locator = program.locator(&mut self.existence, Goal::Existence)?;
        locator.search(program, query, Want::Existence, &mut self.slots)
    }

    /// Finds the span of a match of the relaxed pattern.
    #[inline(never)]
    fn find(&mut self, program: &Program, query: &Query) -> Fallible<bool> {
        let locator = program.locator(&mut self.spans, Goal::Spans)?;
        locator.search(program, query, Want::Span, &mut self.slots)
    }

    #[inline(never)]
    fn find_whole_groups(&mut self, program: &Program, query: &Query) -> Fallible<bool> {
        let found = self.search(program, query, Want::Span)?;
        for slot in 2..self.slots.len() {
            self.slots[slot] = self.slots[slot % 2];
        }
        Ok(found)
    }

    /// Searches for the pattern as it was written, with the backtracker if it can.
    #[inline(never)]
    fn parse(&mut self, program: &Program, query: &Query, want: Want) -> Fallible<bool> {
        let (mut prefilter, mut rival) = (None, Rival::Nobody);
        if self.cold_bytes == 0 {
            if !program.shape.has_back_refs {
                if program.runs_backwards(query) {
                    return self.locate_first(program, query, query.first_start, want);
                }
                rival = Rival::Automata;
            }
            prefilter = program.locator(&mut self.spans, Goal::Spans)?.filter(program, query);
        }
        let contender = program.contender(&mut self.contender)?;
        match contender.search(query, prefilter.as_mut(), want, rival, &mut self.slots) {
            Verdict::NoMatch => Ok(false),
            Verdict::Match => Ok(true),
            Verdict::SpanOnly => self.resolve(program, query, &mut self.step_limit(program, query)),
            Verdict::Declined => {
                let from = contender.declined_at;
                self.locate_first(program, query, from, want)
            }
        }
    }

    /// Finds the span of a match from `first_start` on, and only then its groups.
    #[inline(never)]
    fn locate_first(
        &mut self,
        program: &Program,
        query: &Query,
        first_start: usize,
        want: Want,
    ) -> Fallible<bool> {
        if !self.find(program, &query.narrowed(first_start, query.last_start, query.stop))? {
            return Ok(false);
        }
        let (start, end) = (self.slots[0], self.slots[1]);
        if program.shape.has_back_refs {
            // The relaxed pattern matches more than the real one, so this is only where to begin.
            let rest = query.narrowed(start, query.last_start, query.stop);
            return self.exhaust(program, &rest, want, &mut self.step_limit(program, query));
        }
        let contender = program.contender(&mut self.contender)?;
        let within = query.within(start, end);
        if want < Want::Groups
            || contender.search(&within, None, want, Rival::Resolver, &mut self.slots)
                == Verdict::Match
        {
            return Ok(true);
        }
        (self.slots[0], self.slots[1]) = (start, end);
        self.resolve(program, query, &mut 0)
    }

    fn step_limit(&self, program: &Program, query: &Query) -> usize {
        let limit = program.limits.steps;
        let share = STEPS_PER_BYTE
            .saturating_mul(query.stop - query.first_start)
            .min(limit.saturating_mul(64));
        if self.is_tentative { share } else { limit.saturating_add(share) }
    }

    /// Finds the groups of the span in `self.slots`. Only back-references take `steps`.
    #[inline(never)]
    fn resolve(&mut self, program: &Program, query: &Query, steps: &mut usize) -> Fallible<bool> {
        let Program { parsed, shape, mode, tuning, .. } = program;
        if shape.has_back_refs {
            return self.memoise(
                program,
                &query.within(self.slots[0], self.slots[1]),
                Want::Groups,
                steps,
            );
        }
        let resources = program.resources(tuning.group_dfa);
        let build = || Resolver::new(&parsed.tree, &parsed.sets, *mode, shape.looks, resources);
        get_or_build(&mut self.resolver, build)?.resolve(query, &mut self.slots).map(|()| true)
    }

    /// Searches with back-references, at whatever cost `steps` allows.
    ///
    /// Without loops there is often little to remember, and plain backtracking is then many times
    /// faster. But not always, so each engine gets a short turn before either gets a long one.
    #[inline(never)]
    fn exhaust(
        &mut self,
        program: &Program,
        query: &Query,
        want: Want,
        steps: &mut usize,
    ) -> Fallible<bool> {
        if program.tuning.tiny_caches || program.shape.has_loops {
            return self.take_turns(program, query, want, 0, steps);
        }
        let allowed = SHORT_TURNS.min(*steps / 4);
        let mut left = allowed;
        let outcome = self.take_turns(program, query, want, allowed / 2, &mut left);
        if let Err(Exhausted::StepLimit | Exhausted::MemoryLimit) = outcome {
            *steps -= allowed;
            return self.take_turns(program, query, want, *steps / 2, steps);
        }
        *steps -= allowed - left;
        outcome
    }

    /// Gives the backtracker `extra` steps beyond its usual budget, and the memoiser what is left.
    fn take_turns(
        &mut self,
        program: &Program,
        query: &Query,
        want: Want,
        extra: usize,
        steps: &mut usize,
    ) -> Fallible<bool> {
        let contender = program.contender(&mut self.contender)?;
        let usual = contender.budget;
        contender.budget = Budget { base: usual.base + extra, ..usual };
        let verdict = contender.search(query, None, want, Rival::Nobody, &mut self.slots);
        (contender.budget, *steps) = (usual, steps.saturating_sub(contender.steps));
        match verdict {
            Verdict::NoMatch => Ok(false),
            Verdict::Match => Ok(true),
            Verdict::SpanOnly => self.resolve(program, query, steps),
            Verdict::Declined => {
                let rest = query.narrowed(contender.declined_at, query.last_start, query.stop);
                self.memoise(program, &rest, want, steps)
            }
        }
    }

    fn memoise(
        &mut self,
        program: &Program,
        query: &Query,
        want: Want,
        steps: &mut usize,
    ) -> Fallible<bool> {
        let build = || Memo::new(&program.parsed.tree, program.mode, program.limits.memory);
        let memo = get_or_build(&mut self.memo, build)?;
        let found = memo.search(query, &program.first_bytes(), want, steps, &mut self.slots);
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
        program.locator(&mut self.spans, Goal::Spans)?;
        let Some(mut locator) = self.spans.take() else { return Ok(false) };
        let (mut steps, mut start) = (self.step_limit(program, query), None);
        let found = locator.automata.starts_backward(program, query, |at| {
            start = Some(at);
            match program.shape.has_back_refs {
                true if steps < STEPS_PER_BYTE => Err(Exhausted::StepLimit),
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
        let locator = program.locator(&mut self.spans, Goal::Spans)?;
        locator.automata.dies_before_stop(program, query)
    }
}
