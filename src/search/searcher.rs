//! Turning what callers ask into queries: bounds inside characters, starts beyond `stop`, and texts
//! whose end is not known yet.

use super::Pattern;
use super::around::Task;
use crate::engine::{Query, Watch};
use crate::error::{Exhausted, Fallible};
use crate::input::{Anchors, Input, Slots, Want};
use crate::kernel::{Answer, Facts, Request};
use crate::locale::{Boundaries, Encoding, MAX_CHAR_LEN, Text};
use crate::prefilter::{Sample, Window};
use crate::tree::UNBOUNDED;
use crate::util::extensions;

/// Assertions and the search for a boundary read no further than this from a position.
pub(super) const CONTEXT: usize = 2 * MAX_CHAR_LEN;
/// How far beyond a match it is worth looking for a byte that ends every attempt.
const NEAR: usize = 256;

// What a kernel would have spared, in steps.
pub(super) const CALL_COST: usize = 6;
const WINDOW_COST: usize = 24;
/// A start takes longer to try in a larger pattern.
const NODES_PER_STEP: usize = 256;
const SKIPPED_BYTES_PER_STEP: usize = 32;

/// One caller's use of a pattern, for one search or several.
pub(crate) struct Searcher<'a> {
    pub pattern: &'a Pattern,
    pub(super) slots: Slots,
    /// What back-references have taken of the step limit in this search.
    pub(super) steps: usize,
    /// The text is only the beginning of the subject, so it is not worth a long search.
    pub(super) is_tentative: bool,
    /// The furthest position that the engines for minimal repeats have got to.
    pub(super) reach: usize,
    pub watch: Option<&'a Watch<'a>>,
}

impl<'a> Searcher<'a> {
    #[inline(always)]
    pub(super) fn new(pattern: &'a Pattern) -> Fallible<Self> {
        let slots = Slots::new(pattern.slot_count())?;
        Ok(Self { pattern, slots, steps: 0, is_tentative: false, reach: 0, watch: None })
    }

    #[inline(always)]
    pub(super) fn watch(&self) -> Option<&'a Watch<'a>> {
        self.watch.filter(|_| extensions::are_admitted())
    }

    /// The start and end of the last match found, then of each group: see [`crate::input::UNSET`].
    ///
    /// After a search for mere existence, the first is the start of some match, or else unset.
    #[inline(always)]
    pub fn slots(&self) -> &[usize] {
        &self.slots
    }

    /// Looks for the leftmost match. If there is one, `slots` then has what was wanted.
    #[inline(always)]
    pub fn search(&mut self, input: &Input, want: Want) -> Fallible<bool> {
        self.steps = 0;
        self.search_on(input, want)
    }

    /// The same, as part of a larger search.
    #[inline(always)]
    pub(super) fn search_on(&mut self, input: &Input, want: Want) -> Fallible<bool> {
        // Where the searcher is new, the compiler knows that there is none.
        match self.watch() {
            None => self.search_at_once(input, want),
            Some(watch) => self.search_watched(watch, input, want),
        }
    }

    #[inline]
    pub(super) fn search_at_once(&mut self, input: &Input, want: Want) -> Fallible<bool> {
        let answer = match input.text.len() - input.stop {
            0 => {
                let whole = Request::new(input.text, input.first_start, input.anchors);
                self.pattern.ask_kernel(
                    Request { last_start: input.last_start, ..whole },
                    want,
                    &mut self.slots,
                )
            }
            _ => self.ask_kernel_to_stop(input, want),
        };
        match answer {
            Answer::NoMatch | Answer::Match => Ok(answer == Answer::Match),
            _ => self.go_on(answer, [self.slots[0], self.slots[1]], input, want),
        }
    }

    /// Like [`Pattern::query`], with its watch.
    #[inline(always)]
    pub(super) fn query<'q>(
        &self,
        input: &Input<'q>,
        first: usize,
        boundaries: &'q mut Option<Boundaries>,
    ) -> Option<Query<'q>>
    where
        'a: 'q,
    {
        Some(Query { watch: self.watch, ..self.pattern.query(input, first, boundaries)? })
    }

    /// A kernel knows no `stop`, but its answer stands if it lies before that.
    #[inline(never)]
    fn ask_kernel_to_stop(&mut self, input: &Input, want: Want) -> Answer {
        let Input { text, first_start, last_start, stop, anchors } = *input;
        if text.len() - stop <= CONTEXT && first_start <= last_start && last_start <= stop {
            let last_start = if last_start == stop { text.len() } else { last_start };
            let whole = Request { last_start, ..Request::new(text, first_start, anchors) };
            match self.pattern.ask_kernel(whole, want.max(Want::Span), &mut self.slots) {
                Answer::Match | Answer::SpanOnly if self.slots[1] > stop => {}
                answer => return answer,
            }
        }
        self.slots[0] = first_start;
        Answer::Pass
    }

    /// Completes a search from what a kernel has left in the first two slots.
    #[inline(never)]
    pub fn go_on(
        &mut self,
        answer: Answer,
        left: [usize; 2],
        input: &Input,
        want: Want,
    ) -> Fallible<bool> {
        self.slots[..2].copy_from_slice(&left);
        let (rest, mut boundaries) = (&Input { first_start: self.slots[0], ..*input }, None);
        match answer {
            Answer::SpanOnly => match self.query(rest, rest.first_start, &mut boundaries) {
                Some(query) => self.find_groups(&query).map(|()| true),
                None => Ok(false),
            },
            _ if rest.first_start > rest.last_start => Ok(false),
            _ if rest.last_start > rest.stop => self.search_beyond_stop(rest, want),
            _ if let Some(arounds) = &self.pattern.arounds => {
                arounds.search(self, rest, want, Task::First)
            }
            _ if self.pattern.may_split_pair(rest) => self.search_around_pairs(rest, want),
            _ => self.search_generally(rest, want),
        }
    }

    /// `stop` limits what is consumed, so an empty match can still lie beyond it.
    #[cold]
    fn search_beyond_stop(&mut self, input: &Input, want: Want) -> Fallible<bool> {
        let Input { first_start, last_start, stop, .. } = *input;
        if first_start <= stop && self.search_on(&Input { last_start: stop, ..*input }, want)? {
            return Ok(true);
        }
        let can_be_empty = self.pattern.can_be_empty();
        for at in (first_start.max(stop + 1)..=last_start).take_while(|_| can_be_empty) {
            if self
                .search_on(&Input { first_start: at, last_start: at, stop: at, ..*input }, want)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Like `search`, where the text goes on beyond `input.text`; `None` if the rest matters.
    pub fn search_prefix(&mut self, input: &Input, want: Want) -> Fallible<Option<bool>> {
        let pattern = self.pattern;
        let stop = input.stop.min(input.text.len().saturating_sub(CONTEXT));
        let last_start = pattern.anchor.last_start(input).min(stop);
        if input.first_start >= stop {
            return Ok(None);
        }
        self.search_tentatively(&Input { last_start, stop, ..*input }, want)
    }

    /// The answer for `known`, unless what follows its `stop` could change that, or it takes long.
    pub(super) fn search_tentatively(
        &mut self,
        known: &Input,
        want: Want,
    ) -> Fallible<Option<bool>> {
        let steps = std::mem::take(&mut self.steps);
        self.is_tentative = true;
        let outcome = match &self.pattern.arounds {
            Some(arounds) => arounds.search_prefix(self, known, want),
            None => self.search_known(known, want),
        };
        (self.is_tentative, self.steps) = (false, steps);
        match outcome {
            // A miss in a part of the text can be far harder than the match that the rest allows.
            Err(Exhausted::StepLimit | Exhausted::MemoryLimit) => Ok(None),
            outcome => outcome,
        }
    }

    fn search_known(&mut self, known: &Input, want: Want) -> Fallible<Option<bool>> {
        let (pattern, Input { last_start, stop, .. }) = (self.pattern, *known);
        if pattern.shape.has_minimal() && self.has_near_minimal_match(known, want)? {
            return Ok(Some(true));
        }
        let found = self.search_on(known, want)?;
        let (last_start, end) = match found {
            true if want == Want::Existence => return Ok(Some(true)),
            true if pattern.shape.has_minimal() => {
                let mut boundaries = None;
                let Some(query) = self.query(known, known.first_start, &mut boundaries) else {
                    return Ok(None);
                };
                return Ok(self.is_minimal_match_final(&query, want)?.then_some(true));
            }
            true => (self.slots[0], self.slots[1]),
            false if last_start < stop => (last_start, last_start),
            false => return Ok(None),
        };
        Ok(pattern.ends_before_stop(&Input { last_start, ..*known }, end)?.then_some(found))
    }
}

impl Pattern {
    /// What a kernel would answer that had only the prefilter.
    #[inline(never)]
    pub(super) fn ask_prefilter(&self, input: &Input, slots: &mut [usize]) -> Answer {
        slots[0] = input.first_start;
        // A sample must have whole subjects.
        let is_due = self.meter(input.anchors).left() <= CALL_COST;
        if is_due || self.shape.has_arounds() || input.first_start > input.last_start {
            return Answer::Pass;
        }
        let Some(Window { first, .. }) = self.first_window(input) else { return Answer::NoMatch };
        slots[0] = first;
        let Some(len) = self.prefilter.match_len(&input.text[first..]) else { return Answer::Pass };
        slots.as_chunks_mut().0.fill([first, first + len]);
        Answer::Match
    }

    /// Where the first match of `input` can start, if anywhere.
    #[inline(always)]
    pub(super) fn first_window(&self, input: &Input) -> Option<Window> {
        let Input { text, first_start, stop, anchors, .. } = *input;
        if self.meter(anchors).charge(CALL_COST) {
            self.review(&text[first_start..], anchors);
        }
        let Window { first, last } = self.anchor.starts(input, &self.shape, self.isa)?;
        self.window(&text[..stop], first, last, anchors)
    }

    /// The first window of `query` from `from` on.
    #[inline(never)]
    pub(super) fn next_window(&self, query: &Query, from: usize) -> Option<Window> {
        let (text, anchors) = (&query.text.bytes[..query.stop], query.anchors);
        if self.selector(anchors).meter.left() == 0 && from + Sample::LEN <= text.len() {
            self.review(&text[from..], anchors);
        }
        self.window(text, from, query.last_start, anchors)
    }

    #[inline(always)]
    fn window(&self, text: &[u8], from: usize, last: usize, anchors: Anchors) -> Option<Window> {
        let selector = self.selector(anchors);
        let prefilter = selector.kernels.newest().map_or(&self.prefilter, |it| &it.prefilter);
        let window = prefilter.window(text, from, last);
        let skipped = window.map_or(last, |it| it.first).saturating_sub(from);
        let tried = window.map_or(0, |it| WINDOW_COST + (it.last - it.first).min(NEAR));
        let size = 1 + self.parsed.tree.nodes().len() / NODES_PER_STEP;
        _ = selector.meter.charge(tried * size + skipped / SKIPPED_BYTES_PER_STEP);
        window
    }

    /// Offers `text` for the choice of a kernel.
    #[cold]
    pub(super) fn review(&self, text: &[u8], anchors: Anchors) {
        let (selector, facts) = (self.selector(anchors), self.facts(anchors));
        // Without the memory for a kernel, searches are merely slower.
        if self.engines.pool.with(|it| selector.review(&facts, text, &mut it.sample)).is_err() {
            selector.put_off();
        }
    }

    pub fn facts(&self, anchors: Anchors) -> Facts<'_> {
        let Self { parsed, shape, starts, tuning, isa, .. } = self;
        let outline = self.arounds.as_ref().map(|it| it.outline());
        let (shape, starts) = outline.map_or((shape, starts), |it| (&it.shape, &it.starts));
        Facts {
            parsed,
            shape,
            starts,
            outline,
            source: self.source(),
            tuning,
            isa: *isa,
            newline_anchor: anchors.newline(),
        }
    }

    /// The starts of `input` from `first` on, with all bounds moved inwards to boundaries.
    #[inline(always)]
    pub(super) fn query<'q>(
        &'q self,
        input: &Input<'q>,
        first: usize,
        boundaries: &'q mut Option<Boundaries>,
    ) -> Option<Query<'q>> {
        let sets = &self.parsed.sets;
        if sets.charset().encoding() == Encoding::Legacy {
            std::hint::cold_path();
            *boundaries = Some(Boundaries::default());
        }
        let text = Text::new(input.text, sets.charset(), self.parsed.split, boundaries.as_ref());
        let (first_start, stop) = (text.ceiling(first), text.floor(input.stop));
        let last_start = text.floor(self.anchor.last_start(input));
        let anchors = input.anchors;
        (first_start <= last_start).then_some(Query {
            text,
            sets,
            anchors,
            first_start,
            last_start,
            stop,
            watch: None,
            arounds: None,
        })
    }

    /// How far an attempt can read from its start. `usize::MAX` is no bound.
    pub(super) fn most_bytes_read(&self) -> usize {
        match self.shape.max_len {
            UNBOUNDED => usize::MAX,
            units => (units as usize + 1)
                .saturating_mul(MAX_CHAR_LEN)
                .saturating_add(self.margins().ahead),
        }
    }

    /// Whether no attempt from a start of `input` can reach its `stop`. One has reached `end`.
    pub(super) fn ends_before_stop(&self, input: &Input, end: usize) -> Fallible<bool> {
        if self.plainly_ends_before(input.text, [input.last_start, end], input.stop) {
            return Ok(true);
        }
        let mut boundaries = None;
        let query = self.query(input, input.first_start, &mut boundaries);
        query.map_or(Ok(true), |query| self.dies_before_stop(&query))
    }

    /// The same for attempts up to `start`, if the pattern's length or a byte after `end` shows it.
    pub(super) fn plainly_ends_before(
        &self,
        text: &[u8],
        [start, end]: [usize; 2],
        stop: usize,
    ) -> bool {
        let near = &text[end..stop.saturating_sub(MAX_CHAR_LEN).clamp(end, end + NEAR)];
        stop - start > self.most_bytes_read()
            || self.isa.span::<false>(near, &self.parsed.consumable_bytes()) < near.len()
    }
}
