//! Groups of one match, and stepping through all matches.

use std::fmt;
use std::iter::FusedIterator;
use std::ops::Range;

use super::{Regex, Series};
use crate::error::{Error, Fallible};
use crate::input::{Input, UNSET, Want};
use crate::search::Searcher;
use crate::syntax::Names;
use crate::util::heap;

/// The spans of one match: the whole at index 0, then each group.
#[derive(Clone)]
pub struct Captures {
    slots: Vec<usize>,
    /// The pattern, if it has names.
    named: Option<Regex>,
}

impl Captures {
    pub(super) fn new(regex: &Regex, slots: &[usize]) -> Result<Self, Error> {
        let named = regex.pattern().names().map(|_| regex.clone());
        Ok(Self { slots: heap::collect(slots.iter().copied())?, named })
    }

    /// Like [`Captures::get`], for the group with this name.
    pub fn name(&self, name: &str) -> Option<Range<usize>> {
        self.get(self.named.as_ref()?.group_index(name)?)
    }

    pub(super) fn names(&self) -> Option<&Names> {
        self.named.as_ref()?.pattern().names()
    }

    /// The span of a group, unless it took no part in the match or does not exist.
    pub fn get(&self, group: usize) -> Option<Range<usize>> {
        span(self.slots.as_chunks().0.get(group)?)
    }

    /// The spans of the whole match and of each group.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Option<Range<usize>>> {
        self.slots.as_chunks().0.iter().map(span)
    }
}

impl PartialEq for Captures {
    fn eq(&self, other: &Self) -> bool {
        self.slots == other.slots
    }
}

impl Eq for Captures {}

impl fmt::Debug for Captures {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Captures").field("slots", &self.slots).finish()
    }
}

pub(super) fn span(&[start, end]: &[usize; 2]) -> Option<Range<usize>> {
    (start != UNSET).then_some(start..end)
}

/// Where the search for the next of all matches goes on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cursor {
    /// Past the end of the text once there is nothing more to find.
    pub at: usize,
    /// A match ended at `at`, so an empty one there does not count.
    pub after_match: bool,
}

impl Cursor {
    const FINISHED: Self = Self { at: usize::MAX, after_match: false };

    pub fn new(at: usize) -> Self {
        Self { at, after_match: false }
    }

    /// Finds the next match in `input`, whose own `first_start` is ignored.
    pub fn advance(
        &mut self,
        searcher: &mut Searcher,
        input: &Input,
        want: Want,
    ) -> Fallible<bool> {
        self.advance_in(&mut Series::default(), searcher, input, want)
    }

    /// The same for a caller who can keep a `series` from one match to the next.
    #[inline]
    pub(super) fn advance_in(
        &mut self,
        series: &mut Series,
        searcher: &mut Searcher,
        input: &Input,
        want: Want,
    ) -> Fallible<bool> {
        while self.at <= input.last_start {
            if !series.search(
                searcher,
                &Input { first_start: self.at, ..*input },
                want.max(Want::Span),
            )? {
                break;
            }
            if self.pass(searcher.slots()) {
                return Ok(true);
            }
        }
        *self = Self::FINISHED;
        Ok(false)
    }

    /// Moves beyond the match in `slots`, and returns whether that counts.
    #[inline(always)]
    pub(super) fn pass(&mut self, slots: &[usize]) -> bool {
        let (start, end) = (slots[0], slots[1]);
        let counts = !(self.after_match && end == self.at);
        // A search that starts inside a character moves on to the next one by itself.
        *self = Self { at: end + usize::from(start == end), after_match: start < end };
        counts
    }
}

/// What all iterators over matches share. It ends after an error.
#[derive(Clone, Debug)]
pub(super) struct Stepper<'r, 't> {
    regex: &'r Regex,
    pub text: &'t [u8],
    cursor: Cursor,
    series: Series,
}

impl<'r, 't> Stepper<'r, 't> {
    pub fn new(regex: &'r Regex, text: &'t [u8]) -> Self {
        Self { regex, text, cursor: Cursor::new(0), series: Series::default() }
    }

    pub fn next_span(&mut self) -> Option<Result<Range<usize>, Error>> {
        self.next_with(Want::Span, |slots| Ok(slots[0]..slots[1])).transpose()
    }

    pub fn next_captures(&mut self) -> Option<Result<Captures, Error>> {
        let regex = self.regex;
        self.next_with(Want::Groups, |slots| Captures::new(regex, slots)).transpose()
    }

    fn next_with<T>(
        &mut self,
        want: Want,
        read: impl FnOnce(&[usize]) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        let mut cursor = std::mem::replace(&mut self.cursor, Cursor::FINISHED);
        if cursor.at > self.text.len() {
            return Ok(None);
        }
        let mut searcher = self.regex.pattern().searcher()?;
        let input = Input::new(self.text, 0, self.regex.anchors);
        let found = cursor.advance_in(&mut self.series, &mut searcher, &input, want)?;
        let item = found.then(|| read(searcher.slots())).transpose()?;
        self.cursor = cursor;
        Ok(item)
    }
}

/// The iterator of [`Regex::find_iter`]. It ends after an error.
#[derive(Clone, Debug)]
pub struct Matches<'a>(pub(super) Stepper<'a, 'a>);

impl Iterator for Matches<'_> {
    type Item = Result<Range<usize>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.0.next_span()
    }
}

impl FusedIterator for Matches<'_> {}

/// The iterator of [`Regex::captures_iter`]. It ends after an error.
#[derive(Clone, Debug)]
pub struct CaptureMatches<'a>(pub(super) Stepper<'a, 'a>);

impl Iterator for CaptureMatches<'_> {
    type Item = Result<Captures, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.0.next_captures()
    }
}

impl FusedIterator for CaptureMatches<'_> {}
