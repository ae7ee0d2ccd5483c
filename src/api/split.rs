//! The parts of a text between matches.

use std::iter::FusedIterator;
use std::ops::Range;

use super::Regex;
use super::matches::Stepper;
use crate::error::Error;

/// The iterator of [`Regex::split`] and [`Regex::splitn`]. It ends after an error.
#[derive(Clone, Debug)]
pub struct Split<'r, 't> {
    separators: Stepper<'r, 't>,
    start: usize,
    parts_left: usize,
}

impl<'r, 't> Split<'r, 't> {
    pub(super) fn new(regex: &'r Regex, text: &'t [u8], most: usize) -> Self {
        Self { separators: Stepper::new(regex, text), start: 0, parts_left: most }
    }

    pub(super) fn next_span(&mut self) -> Option<Result<Range<usize>, Error>> {
        self.parts_left = self.parts_left.checked_sub(1)?;
        let separator = if self.parts_left == 0 { None } else { self.separators.next_span() };
        if let Some(Ok(separator)) = separator {
            return Some(Ok(std::mem::replace(&mut self.start, separator.end)..separator.start));
        }
        self.parts_left = 0;
        separator.or(Some(Ok(self.start..self.separators.text.len())))
    }
}

impl<'t> Iterator for Split<'_, 't> {
    type Item = Result<&'t [u8], Error>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.next_span()?.map(|span| &self.separators.text[span]))
    }
}

impl FusedIterator for Split<'_, '_> {}
