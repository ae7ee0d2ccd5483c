//! Turning what callers ask into queries: bounds inside characters, starts beyond `stop`, and texts
//! whose end is not known yet.

use super::Pattern;
use super::direct::copy_span_to_groups;
use crate::engine::Query;
use crate::error::{Exhausted, Fallible};
use crate::input::{Input, Slots, Want};
use crate::locale::{Boundaries, Encoding, MAX_CHAR_LEN, Text};
use crate::prefilter::Window;
use crate::tree::UNBOUNDED;

/// Assertions and the search for a boundary read no further than this from a position.
pub(super) const CONTEXT: usize = 2 * MAX_CHAR_LEN;
/// How far beyond a match it is worth looking for a byte that ends every attempt.
const NEAR: usize = 256;

/// One caller's use of a pattern, for one search or several.
pub(crate) struct Searcher<'a> {
    pub(super) pattern: &'a Pattern,
    pub(super) slots: Slots,
    /// What back-references have taken of the step limit in this search.
    pub(super) steps: usize,
    /// The text is only the beginning of the subject, so it is not worth a long search.
    pub(super) is_tentative: bool,
}

impl<'a> Searcher<'a> {
    #[inline(always)]
    pub(super) fn new(pattern: &'a Pattern) -> Fallible<Self> {
        let slots = Slots::new(pattern.slot_count())?;
        Ok(Self { pattern, slots, steps: 0, is_tentative: false })
    }

    /// The start and end of the last match found, then of each group: see [`crate::input::UNSET`].
    ///
    /// After a search for mere existence, the first is the start of some match, or else unset.
    #[inline(always)]
    pub fn slots(&self) -> &[usize] {
        &self.slots
    }

    /// Looks for the leftmost match. If there is one, `slots` then has what was wanted.
    #[inline]
    pub fn search(&mut self, input: &Input, want: Want) -> Fallible<bool> {
        self.steps = 0;
        self.search_on(input, want)
    }

    /// The same, as part of a larger search.
    #[inline(never)]
    pub(super) fn search_on(&mut self, input: &Input, want: Want) -> Fallible<bool> {
        if input.last_start > input.stop {
            return self.search_beyond_stop(input, want);
        }
        let Some(window) = self.pattern.screen(input, want) else { return Ok(false) };
        match self.pattern.search_directly(input, window, want, &mut self.slots) {
            Ok(found) => Ok(found),
            Err(window) => self.search_from(input, window, want),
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

    /// The same as `search`, from the window that a direct search has left.
    #[inline(always)]
    pub fn search_from(&mut self, input: &Input, window: Window, want: Want) -> Fallible<bool> {
        match self.pattern.may_split_pair(input) {
            true => self.search_around_pairs(input, want),
            false => self.search_engines(input, window, want),
        }
    }

    /// The same, with no regard for CR LF pairs.
    #[inline(never)]
    pub(super) fn search_engines(
        &mut self,
        input: &Input,
        window: Window,
        want: Want,
    ) -> Fallible<bool> {
        let mut boundaries = None;
        let Some(query) = self.pattern.query(input, window.first, &mut boundaries) else {
            return Ok(false);
        };
        let last = window.last.clamp(query.first_start, query.last_start);
        let parses = self.pattern.parses_for(want);
        let found =
            self.find(&query, Window { first: query.first_start, last, ..window }, parses)?;
        if found && parses != want {
            copy_span_to_groups(&mut self.slots);
        }
        Ok(found)
    }

    /// Like `search`, where the text goes on beyond `input.text`; `None` if the rest matters.
    pub fn search_prefix(&mut self, input: &Input, want: Want) -> Fallible<Option<bool>> {
        let pattern = self.pattern;
        let stop = input.stop.min(input.text.len().saturating_sub(CONTEXT));
        let last_start = pattern.plan.last_start(input).min(stop);
        if input.first_start >= stop {
            return Ok(None);
        }
        let known = Input { last_start, stop, ..*input };
        let steps = std::mem::take(&mut self.steps);
        self.is_tentative = true;
        let outcome = self.search_on(&known, want);
        (self.is_tentative, self.steps) = (false, steps);
        // A miss in a part of the text can be far harder than the match that the rest allows.
        let found = match outcome {
            Err(Exhausted::StepLimit | Exhausted::MemoryLimit) => return Ok(None),
            outcome => outcome?,
        };
        let (last_start, end) = match found {
            true if want == Want::Existence => return Ok(Some(true)),
            true if pattern.shape.has_minimal => {
                return Ok(self.is_minimal_match_final(&known, want)?.then_some(true));
            }
            true => (self.slots[0], self.slots[1]),
            false if last_start < stop => (last_start, last_start),
            false => return Ok(None),
        };
        Ok(pattern.ends_before_stop(&Input { last_start, ..known }, end)?.then_some(found))
    }
}

impl Pattern {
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
        let last_start = text.floor(self.plan.last_start(input));
        let anchors = input.anchors;
        (first_start <= last_start).then_some(Query {
            text,
            sets,
            anchors,
            first_start,
            last_start,
            stop,
        })
    }

    /// Whether no attempt from a start of `input` can reach its `stop`. One has reached `end`.
    pub(super) fn ends_before_stop(&self, input: &Input, end: usize) -> Fallible<bool> {
        let most_bytes = match self.shape.max_len {
            UNBOUNDED => usize::MAX,
            units => (units as usize + 1).saturating_mul(MAX_CHAR_LEN),
        };
        let near = &input.text[end..input.stop.saturating_sub(MAX_CHAR_LEN).clamp(end, end + NEAR)];
        if input.stop - input.last_start > most_bytes
            || self.plan.isa.span::<false>(near, &self.parsed.consumable_bytes()) < near.len()
        {
            return Ok(true);
        }
        let mut boundaries = None;
        let query = self.query(input, input.first_start, &mut boundaries);
        query.map_or(Ok(true), |query| self.dies_before_stop(&query))
    }
}
