//! A closer look at starts that only seem open, since the pattern has minimal repeats or look-around.

use crate::error::Fallible;
use crate::input::{Input, Want};
use crate::search::Searcher;

pub(super) enum Probe {
    /// The slots hold a match that is final.
    Match,
    /// The first start has none.
    NotFirst,
    /// No match starts before this, and nothing more is known.
    OpenFrom(usize),
}

impl Searcher<'_> {
    /// The first of the `starts` seems open at their `stop`, which ends what is settled.
    #[inline(never)]
    pub(super) fn probe(&mut self, starts: &Input, want: Want) -> Fallible<Probe> {
        let (pattern, first) = (self.pattern, starts.first_start);
        if !pattern.shape.has_minimal() && !pattern.shape.has_arounds() {
            return Ok(Probe::OpenFrom(first));
        }
        // The resolver trusts assertions at the `stop`.
        let unsure = usize::from(pattern.shape.has_minimal() && pattern.outlook()?.looks_ahead());
        let Some(stop) = starts.stop.checked_sub(unsure).filter(|&stop| stop >= first) else {
            return Ok(Probe::OpenFrom(first));
        };
        let starts = Input { last_start: starts.last_start.min(stop), stop, ..*starts };
        if pattern.shape.has_arounds() {
            return self.bisect(starts, want);
        }
        if !self.find_final_minimal_match(&Input { last_start: first, ..starts }, want)? {
            return Ok(Probe::OpenFrom(first));
        }
        Ok(if pattern.is_empty_in_pair(&starts, [first, self.slots[1]]) {
            Probe::NotFirst
        } else {
            Probe::Match
        })
    }

    /// Halves the range that holds the first start whose answer depends on what follows.
    fn bisect(&mut self, mut starts: Input, want: Want) -> Fallible<Probe> {
        let (mut last, mut is_first_try) = (starts.last_start, true);
        loop {
            let first = starts.first_start;
            match self.search_tentatively(&Input { last_start: last, ..starts }, want)? {
                Some(true) => return Ok(Probe::Match),
                Some(false) if last == starts.last_start => return Ok(Probe::OpenFrom(last + 1)),
                Some(false) => starts.first_start = last + 1,
                None if last == first => return Ok(Probe::OpenFrom(first)),
                None => starts.last_start = last,
            }
            // Mostly the first start is open indeed.
            last = match std::mem::take(&mut is_first_try) {
                true => starts.first_start,
                false => starts.first_start.midpoint(starts.last_start),
            };
        }
    }
}
