//! Searches that can be stopped from outside.

use std::fmt;
use std::ops::Range;

use super::matches::span;
use super::{Captures, Position, Progress, Regex, RegexSet};
use crate::engine::Watch;
use crate::error::Error;
use crate::input::Want;
use crate::search::{Direction, Edits, Pieces, Tolerance};
use crate::set::SetError;
use crate::util::heap::TryVec;

/// A pattern whose searches can be stopped. See [`Regex::cancellable`].
pub struct Cancellable<'a> {
    regex: &'a Regex,
    watch: Watch<'a>,
}

impl Regex {
    /// Its searches call `should_stop` after every millisecond or so of work. Once that has returned
    /// true, they fail with [`ErrorCode::Cancelled`](crate::ErrorCode::Cancelled).
    ///
    /// ```
    /// # use dialex::{ErrorCode, Position, Regex, Syntax};
    /// use std::sync::atomic::{AtomicBool, Ordering};
    ///
    /// static STOP: AtomicBool = AtomicBool::new(false);
    /// let (regex, text) = (Regex::new("[0-9]+", Syntax::EGREP)?, vec![b'x'; 1 << 22]);
    /// std::thread::spawn(|| STOP.store(true, Ordering::Relaxed)).join().unwrap();
    /// let should_stop = || STOP.load(Ordering::Relaxed);
    /// let found = regex.cancellable(&should_stop).find_where(&text, Position::From(0));
    /// assert_eq!(found.unwrap_err().code(), ErrorCode::Cancelled);
    /// # Ok::<(), dialex::Error>(())
    /// ```
    #[inline]
    pub fn cancellable<'a>(&'a self, should_stop: &'a dyn Fn() -> bool) -> Cancellable<'a> {
        Cancellable { regex: self, watch: Watch::new(should_stop) }
    }

    /// For [`Cancellable::push_next`]. As in Python, an empty match counts right after a match.
    #[doc(hidden)]
    #[inline]
    pub fn progress_from(&self, start: usize) -> Progress {
        Progress::within_chunk(self.anchors, start)
    }
}

impl Cancellable<'_> {
    /// As [`Regex::find_where`].
    pub fn find_where(
        &self,
        text: impl AsRef<[u8]>,
        position: Position,
    ) -> Result<Option<Range<usize>>, Error> {
        self.search(text.as_ref(), position, Want::Span, |slots| Ok(slots[0]..slots[1]))
    }

    /// As [`Regex::captures_where`].
    pub fn captures_where(
        &self,
        text: impl AsRef<[u8]>,
        position: Position,
    ) -> Result<Option<Captures>, Error> {
        self.search(text.as_ref(), position, Want::Groups, |slots| Captures::new(self.regex, slots))
    }

    /// As [`Regex::captures_in_pieces`].
    pub fn captures_in_pieces(
        &self,
        text: &mut dyn Pieces,
        start: usize,
    ) -> Result<Option<Captures>, Error> {
        self.regex.search_pieces(text, (start, Direction::Forward), Some(&self.watch))
    }

    /// As [`Regex::rcaptures_in_pieces`].
    pub fn rcaptures_in_pieces(
        &self,
        text: &mut dyn Pieces,
        start: usize,
    ) -> Result<Option<Captures>, Error> {
        self.regex.search_pieces(text, (start, Direction::Backward), Some(&self.watch))
    }

    /// As [`Regex::captures_approximate_at`].
    pub fn captures_approximate_at(
        &self,
        text: impl AsRef<[u8]>,
        start: usize,
        tolerance: Tolerance,
    ) -> Result<Option<(Captures, Edits)>, Error> {
        let (text, watch) = ((text.as_ref(), start), Some(&self.watch));
        self.regex.search_approximately(text, &tolerance, watch, Want::Groups, |slots| {
            Captures::new(self.regex, slots)
        })
    }

    /// Adds the span of the next match to `spans`, and if it `wants_groups`, theirs. This is for a
    /// binding with its own iterator, which passes the same `text` and `progress` each time.
    #[doc(hidden)]
    #[inline]
    pub fn push_next(
        &self,
        (text, progress): (&[u8], &mut Progress),
        wants_groups: bool,
        spans: &mut Vec<Option<Range<usize>>>,
    ) -> Result<bool, Error> {
        let mut searcher = self.regex.pattern().searcher()?;
        searcher.watch = Some(&self.watch);
        let want = if wants_groups { Want::Groups } else { Want::Span };
        let found = progress.next(&mut searcher, (text, true), want)?;
        let count = if wants_groups { usize::MAX } else { 1 };
        for slots in searcher.slots().as_chunks().0.iter().take(if found { count } else { 0 }) {
            spans.try_push(span(slots))?;
        }
        Ok(found)
    }

    fn search<T>(
        &self,
        text: &[u8],
        position: Position,
        want: Want,
        read: impl FnOnce(&[usize]) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        let mut searcher = self.regex.pattern().searcher()?;
        searcher.watch = Some(&self.watch);
        let found = position.search(&mut searcher, text, self.regex.anchors, want)?;
        found.then(|| read(searcher.slots())).transpose()
    }
}

impl fmt::Debug for Cancellable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cancellable").field("regex", self.regex).finish_non_exhaustive()
    }
}

/// A set whose searches can be stopped. See [`RegexSet::cancellable`].
pub struct CancellableSet<'a> {
    set: &'a RegexSet,
    watch: Watch<'a>,
}

impl RegexSet {
    /// As [`Regex::cancellable`].
    pub fn cancellable<'a>(&'a self, should_stop: &'a dyn Fn() -> bool) -> CancellableSet<'a> {
        CancellableSet { set: self, watch: Watch::new(should_stop) }
    }
}

impl CancellableSet<'_> {
    /// As [`RegexSet::first_match`].
    pub fn first_match(&self, text: impl AsRef<[u8]>) -> Result<Option<usize>, SetError> {
        self.set.find_first(text.as_ref(), Some(&self.watch))
    }

    /// As [`RegexSet::matches`].
    pub fn matches(&self, text: impl AsRef<[u8]>) -> Result<Vec<usize>, SetError> {
        self.set.find_all(text.as_ref(), Some(&self.watch))
    }
}

impl fmt::Debug for CancellableSet<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CancellableSet").field("set", self.set).finish_non_exhaustive()
    }
}
