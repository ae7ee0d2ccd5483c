//! Searching a text that arrives in chunks.

mod progress;
mod reader;

use std::fmt;
use std::ops::Range;

pub use progress::Progress;
pub use reader::ReaderMatches;

use super::Regex;
use crate::engine::Watch;
use crate::error::{Cause, Error, Fallible};
use crate::input::{UNSET, Want};

/// Finds what [`Regex::captures_iter`] would in a text that arrives in chunks, wherever those are
/// cut. It keeps only the text that a match could still need.
///
/// ```
/// # use dialex::{Regex, Syntax};
/// let (mut stream, mut spans) = (Regex::new("[0-9]+", Syntax::EGREP)?.stream(), Vec::new());
/// for chunk in ["a1", "2 b", "34"] {
///     stream.feed(chunk, |found| spans.push(found.span()))?;
/// }
/// stream.finish(|found| spans.push(found.span()))?;
/// assert_eq!(spans, [1..3, 5..7]);
/// # Ok::<(), dialex::Error>(())
/// ```
pub struct Stream {
    regex: Regex,
    progress: Progress,
    /// Why it takes no more chunks.
    closed: Option<Error>,
}

impl Regex {
    /// A search of a text that is yet to arrive.
    pub fn stream(&self) -> Stream {
        let progress = Progress::new(self.anchors, self.pattern().memory_limit());
        Stream { regex: self.clone(), progress, closed: None }
    }
}

impl Stream {
    /// Fails once a match could need more than so many bytes of earlier chunks. The default is the
    /// pattern's memory limit.
    #[must_use]
    pub fn limit(mut self, bytes: usize) -> Self {
        self.progress.limit = bytes;
        self
    }

    /// Lets an empty match count right after another match, as Python's `re` does.
    #[doc(hidden)]
    #[must_use]
    pub fn allow_adjacent(mut self) -> Self {
        self.progress.allows_adjacent = true;
        self
    }

    /// Reports each match that `chunk` makes final. After an error, later calls fail too.
    pub fn feed(
        &mut self,
        chunk: impl AsRef<[u8]>,
        on_match: impl FnMut(StreamMatch),
    ) -> Result<(), Error> {
        self.search((chunk.as_ref(), false), None, on_match)
    }

    /// Ends the input, and reports the matches that are left.
    pub fn finish(mut self, on_match: impl FnMut(StreamMatch)) -> Result<(), Error> {
        self.search((&[], true), None, on_match)
    }

    /// Like [`Stream::feed`], or for `None` like [`Stream::finish`], but it can be cancelled as
    /// with [`Regex::cancellable`].
    pub fn feed_cancellable(
        &mut self,
        chunk: Option<&[u8]>,
        should_stop: &dyn Fn() -> bool,
        on_match: impl FnMut(StreamMatch),
    ) -> Result<(), Error> {
        let chunk = (chunk.unwrap_or_default(), chunk.is_none());
        self.search(chunk, Some(&Watch::new(should_stop)), on_match)
    }

    fn search(
        &mut self,
        (chunk, is_last): (&[u8], bool),
        watch: Option<&Watch>,
        mut on_match: impl FnMut(StreamMatch),
    ) -> Result<(), Error> {
        if let Some(error) = &self.closed {
            return Err(error.clone());
        }
        // It stays closed if `on_match` panics, since the rest of the chunk is then lost.
        self.closed = Some(Cause::StreamEnded.into());
        let mut report_all = || -> Fallible<()> {
            let mut searcher = self.regex.pattern().searcher()?;
            searcher.watch = watch;
            while self.progress.next(&mut searcher, (chunk, is_last), Want::Groups)? {
                let (window, offset) = self.progress.window(chunk);
                on_match(StreamMatch {
                    regex: &self.regex,
                    window,
                    offset,
                    slots: searcher.slots(),
                });
            }
            Ok(())
        };
        let outcome = report_all().map_err(Error::from);
        if !is_last || outcome.is_err() {
            self.closed = outcome.clone().err();
        }
        outcome
    }
}

impl fmt::Debug for Stream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream").field("regex", &self.regex).finish_non_exhaustive()
    }
}

/// A match in a stream. Its offsets count from the start of the whole input.
#[derive(Clone, Copy)]
pub struct StreamMatch<'a> {
    regex: &'a Regex,
    window: &'a [u8],
    offset: u64,
    slots: &'a [usize],
}

impl<'a> StreamMatch<'a> {
    /// Where the whole match lies.
    #[inline]
    pub fn span(&self) -> Range<u64> {
        self.offset + self.slots[0] as u64..self.offset + self.slots[1] as u64
    }

    /// The text of the whole match.
    #[inline]
    pub fn as_bytes(&self) -> &'a [u8] {
        &self.window[self.slots[0]..self.slots[1]]
    }

    /// The span and the text of a group, unless it took no part in the match or does not exist.
    #[inline]
    pub fn get(&self, group: usize) -> Option<(Range<u64>, &'a [u8])> {
        let &[start, end] = self.slots.as_chunks().0.get(group).filter(|it| it[0] != UNSET)?;
        Some((self.offset + start as u64..self.offset + end as u64, &self.window[start..end]))
    }

    /// The same for the group with this name.
    pub fn name(&self, name: &str) -> Option<(Range<u64>, &'a [u8])> {
        self.get(self.regex.group_index(name)?)
    }

    /// The same for the whole match and each group.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Option<(Range<u64>, &'a [u8])>> + use<'a> {
        let this = *self;
        (0..self.slots.len() / 2).map(move |group| this.get(group))
    }
}

impl fmt::Debug for StreamMatch<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter().map(|group| Some(group?.0))).finish()
    }
}
