//! Searches that a caller can cancel.
//!
//! Kernels and vector scans never poll, so they get only a *stride* of the text at a time. An
//! attempt that outlasts a stride goes to the general search, whose engines poll.

use super::{Partial, Pattern, Searcher};
use crate::engine::{Query, Watch};
use crate::error::Fallible;
use crate::input::{Input, Want};
use crate::kernel::Answer;
use crate::prefilter::Window;
use crate::tree::UNBOUNDED;

impl Searcher<'_> {
    #[inline(never)]
    pub(super) fn search_watched(
        &mut self,
        watch: &Watch,
        input: &Input,
        want: Want,
    ) -> Fallible<bool> {
        if self.is_watched_for(input.stop.saturating_sub(input.first_start)) {
            return self.search_in_strides(watch.stride, input, want);
        }
        let found = self.search_at_once(input, want)?;
        let end = if found && want > Want::Existence { self.slots[1] } else { input.last_start };
        watch.spend(end.saturating_sub(input.first_start) + 1).map(|()| found)
    }

    /// Whether reading `len` bytes without a poll would keep a caller waiting.
    #[inline(always)]
    pub(super) fn is_watched_for(&self, len: usize) -> bool {
        self.watch().is_some_and(|watch| len > watch.stride)
    }

    /// Whether the backtracker may have `len` bytes. It polls only when it goes back, so long runs
    /// are left to the automata, unless those cannot take the pattern.
    #[inline(always)]
    pub(super) fn may_backtrack(&self, len: usize) -> bool {
        let shape = &self.pattern.shape;
        !self.is_watched_for(len) || shape.max_len != UNBOUNDED || shape.has_back_refs
    }

    #[inline(never)]
    fn search_in_strides(&mut self, stride: usize, input: &Input, want: Want) -> Fallible<bool> {
        let (mut rest, mut end) = (*input, input.first_start);
        while rest.stop - rest.first_start > stride {
            if end - rest.first_start > stride / 2 {
                return self.go_on(Answer::Pass, [rest.first_start; 2], &rest, want);
            }
            let least = end.saturating_add(self.least_window(end - input.first_start));
            let mut window = rest.up_to(rest.first_start + stride);
            match self.search_window(&mut window, least, want)? {
                Partial::More(at) if at <= rest.last_start => rest.first_start = at,
                known => return Ok(known == Partial::Match(())),
            }
            end = window.stop;
        }
        self.search_on(&rest, want)
    }
}

impl Pattern {
    /// Like `next_window`, but it polls.
    #[inline(always)]
    pub(super) fn watched_window(&self, query: &Query, from: usize) -> Fallible<Option<Window>> {
        match query.watch() {
            None => Ok(self.next_window(query, from)),
            Some(watch) => self.window_in_strides(watch.stride, query, from),
        }
    }

    #[inline(never)]
    fn window_in_strides(
        &self,
        stride: usize,
        query: &Query,
        mut from: usize,
    ) -> Fallible<Option<Window>> {
        while from <= query.last_start {
            let last_start = query.last_start.min(from + stride);
            let window = self.next_window(&Query { last_start, ..*query }, from);
            query.spend(window.map_or(last_start, |it| it.last).saturating_sub(from) + 1)?;
            if window.is_some() {
                return Ok(window);
            }
            from = last_start + 1;
        }
        Ok(None)
    }
}
