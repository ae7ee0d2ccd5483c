//! Finding the match that starts last, by forward searches over ranges of starts.
//!
//! The ranges grow as they go back, and the first with a match is then halved. So the search costs
//! the distance that it goes, and has every prefilter and engine of a forward one.

use super::{Pieces, Searcher};
use crate::error::Fallible;
use crate::input::{Input, UNSET, Want};

/// The size of the second range. The first is one start, since many patterns match anywhere.
const SECOND_RANGE: usize = 64;
const GROWTH: usize = 4;

impl Searcher<'_> {
    /// Like `search`, for the match that starts last.
    pub fn search_backward(&mut self, input: &Input, want: Want) -> Fallible<bool> {
        self.search_pieces_backward(&Pieces::from(*input), want)
    }

    pub fn search_pieces_backward(&mut self, pieces: &Pieces, want: Want) -> Fallible<bool> {
        self.steps = 0;
        // No match starts after `last`, and once the first loop is over, one starts in `first..=last`.
        let (mut last, mut size) = (pieces.last_start, 1);
        let mut first = loop {
            let first = last.saturating_sub(size - 1).max(pieces.first_start);
            match self.some_start(pieces, first, last)? {
                Some(start) => break start,
                None if first == pieces.first_start => return Ok(false),
                None => (last, size) = (first - 1, size.saturating_mul(GROWTH).max(SECOND_RANGE)),
            }
        };
        // The start found is often the only one, so every other try is for all the rest.
        let mut tries_all = true;
        while first < last {
            let middle = if tries_all { first + 1 } else { last - (last - first) / 2 };
            match self.some_start(pieces, middle, last)? {
                Some(start) => first = start,
                None => last = middle - 1,
            }
            tries_all = !tries_all;
        }
        self.search_pieces_on(&Pieces { first_start: first, last_start: first, ..*pieces }, want)
    }

    /// If a match starts in `first..=last`, a position there that is not after it.
    fn some_start(
        &mut self,
        pieces: &Pieces,
        first: usize,
        last: usize,
    ) -> Fallible<Option<usize>> {
        let range = Pieces { first_start: first, last_start: last, ..*pieces };
        let found = self.search_pieces_on(&range, Want::Existence)?;
        Ok(found.then(|| if self.slots[0] == UNSET { first } else { self.slots[0] }))
    }
}
