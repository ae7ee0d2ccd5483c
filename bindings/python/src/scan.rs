//! Stepping through all matches.
//!
//! Matches are found in batches, so that the GIL changes hands seldom. Batches start small, so
//! that a caller who stops early has paid for at most twice the matches that it took.

use std::ops::Range;

use dialex::{Error, Position, Regex, Series, Watched};
use pyo3::prelude::*;

use crate::error::PatternError;
use crate::signals::watching;

const LARGEST_BATCH: usize = 4096;

/// Where a group lies, if it took part.
pub type Span = Option<Range<usize>>;

pub struct Scan {
    at: usize,
    matches_left: usize,
    /// How many groups of each match are wanted.
    groups: usize,
    batch_size: usize,
    /// For each match of the batch its span, then those of its groups.
    spans: Vec<Span>,
    taken: usize,
    /// What ended the batch. It is raised after the matches before it.
    error: Option<PyErr>,
    series: Series,
}

impl Scan {
    /// `groups` is 0 or the number that the pattern has.
    pub fn new(at: usize, most: usize, groups: usize) -> Self {
        let (spans, series) = (Vec::new(), Series::default());
        Self { at, matches_left: most, groups, batch_size: 1, spans, taken: 0, error: None, series }
    }

    /// The next match and its groups. Every call passes the same pattern and text.
    pub fn next(
        &mut self,
        py: Python,
        regex: &Regex,
        text: &[u8],
    ) -> PyResult<Option<(Range<usize>, &[Span])>> {
        if self.taken == self.spans.len() && self.matches_left > 0 {
            py.check_signals()?;
            let rest = text.len().saturating_sub(self.at);
            self.error = watching(py, regex, rest, |it| self.find_batch(it, text)).err();
            if let Some(raised) = self.error.take_if(|it| !it.is_instance_of::<PatternError>(py)) {
                // A caller who stops early would never see a handler's exception that came later.
                self.spans.clear();
                return Err(raised);
            }
        }
        let Some([Some(span), groups @ ..]) = self.spans[self.taken..].get(..=self.groups) else {
            return self.error.take().map_or(Ok(None), Err);
        };
        self.taken += 1 + self.groups;
        Ok(Some((span.clone(), groups)))
    }

    fn find_batch(&mut self, regex: &Watched, text: &[u8]) -> Result<(), Error> {
        self.spans.clear();
        self.taken = 0;
        // Nothing is left unless the whole batch is found.
        let left = std::mem::take(&mut self.matches_left);
        let size = self.batch_size.min(left);
        for _ in 0..size {
            let Some(span) = self.push_match(regex, text)? else { return Ok(()) };
            // As in `re` and unlike in sed, an empty match may follow right after another match.
            self.at = span.end + usize::from(span.is_empty());
        }
        self.matches_left = left - size;
        self.batch_size = LARGEST_BATCH.min(2 * size);
        Ok(())
    }

    fn push_match(&mut self, regex: &Watched, text: &[u8]) -> Result<Span, Error> {
        let (position, first) = (Position::From(self.at), self.spans.len());
        if self.groups == 0 {
            self.spans.extend(regex.find(text, position, Some(&mut self.series))?.map(Some));
        } else if let Some(groups) = regex.captures(text, position, Some(&mut self.series))? {
            self.spans.extend(groups.iter());
        }
        Ok(self.spans.get(first).cloned().flatten())
    }
}
