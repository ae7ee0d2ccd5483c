//! Finding the match that starts last, by forward searches over ranges of starts.
//!
//! The ranges grow as they go back, and the first with a match is then halved. So the search costs
//! the distance that it goes, and has every prefilter and engine of a forward one.

use super::Searcher;
use crate::error::Fallible;
use crate::input::{Input, UNSET, Want};

/// The size of the second range. The first is one start, since many patterns match anywhere.
const SECOND_RANGE: usize = 64;
const GROWTH: usize = 4;

/// A forward search over the starts from the first to the second.
type Forward<'f, 'a> = &'f mut dyn FnMut(&mut Searcher<'a>, [usize; 2], Want) -> Fallible<bool>;

impl<'a> Searcher<'a> {
    /// Like `search`, for the match that starts last.
    pub fn search_backward(&mut self, input: &Input, want: Want) -> Fallible<bool> {
        self.steps = 0;
        let starts = [input.first_start, input.last_start];
        self.search_backward_by(starts, want, &mut |searcher, [first_start, last_start], want| {
            searcher.search_on(&Input { first_start, last_start, ..*input }, want)
        })
    }

    pub(super) fn search_backward_by(
        &mut self,
        [first_start, last_start]: [usize; 2],
        want: Want,
        forward: Forward<'_, 'a>,
    ) -> Fallible<bool> {
        // No match starts after `last`, and once the first loop is over, one starts in `first..=last`.
        let (mut last, mut size) = (last_start, 1);
        let mut first = loop {
            let first = last.saturating_sub(size - 1).max(first_start);
            match self.some_start(forward, first, last)? {
                Some(start) => break start,
                None if first == first_start => return Ok(false),
                None => (last, size) = (first - 1, size.saturating_mul(GROWTH).max(SECOND_RANGE)),
            }
        };
        // The start found is often the only one, so every other try is for all the rest.
        let mut tries_all = true;
        while first < last {
            let middle = if tries_all { first + 1 } else { last - (last - first) / 2 };
            match self.some_start(forward, middle, last)? {
                Some(start) => first = start,
                None => last = middle - 1,
            }
            tries_all = !tries_all;
        }
        forward(self, [first, first], want)
    }

    /// If a match starts in `first..=last`, a position there that is not after it.
    fn some_start(
        &mut self,
        forward: Forward<'_, 'a>,
        first: usize,
        last: usize,
    ) -> Fallible<Option<usize>> {
        let found = forward(self, [first, last], Want::Existence)?;
        Ok(found.then(|| if self.slots[0] == UNSET { first } else { self.slots[0] }))
    }
}
