//! Stepping through all matches.
//!
//! Matches are found in batches, so that the GIL changes hands seldom. Batches start small, so
//! that a caller who stops early has paid for at most twice the matches that it took.

use std::ops::Range;

use dialex::{Cancellable, Error, Progress, Regex};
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
    /// It is made for the first batch.
    progress: Option<Progress>,
}

impl Scan {
    /// `groups` is 0 or the number that the pattern has.
    pub fn new(at: usize, most: usize, groups: usize) -> Self {
        let (spans, progress) = (Vec::new(), None);
        Self {
            at,
            matches_left: most,
            groups,
            batch_size: 1,
            spans,
            taken: 0,
            error: None,
            progress,
        }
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
            self.error = watching(py, regex, rest, |it| self.find_batch((regex, it), text)).err();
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

    fn find_batch(
        &mut self,
        (regex, watched): (&Regex, &Cancellable),
        text: &[u8],
    ) -> Result<(), Error> {
        self.spans.clear();
        self.taken = 0;
        // Nothing is left unless the whole batch is found.
        let left = std::mem::take(&mut self.matches_left);
        let size = self.batch_size.min(left);
        let progress = self.progress.get_or_insert_with(|| regex.progress_from(self.at));
        for _ in 0..size {
            if !watched.push_next((text, progress), self.groups > 0, &mut self.spans)? {
                return Ok(());
            }
        }
        self.at =
            self.spans[self.spans.len() - 1 - self.groups].as_ref().map_or(0, |span| span.end);
        self.matches_left = left - size;
        self.batch_size = LARGEST_BATCH.min(2 * size);
        Ok(())
    }
}
