//! Stepping through the matches of a text that arrives in chunks.
//!
//! A chunk is searched in place. What open attempts need of it is then *kept*, and the next chunk
//! is added to that bit by bit, until all that is needed lies in the new chunk.

use crate::api::{Cursor, Series};
use crate::error::{Exhausted, Fallible};
use crate::input::{Anchors, Input, Want};
use crate::search::{OpenStarts, Searcher};
use crate::util::heap::{self, TryVec};

/// The least that is added to the kept text at a time.
const LEAST_ADDED: usize = 64;
/// A larger buffer is given back once it is mostly empty.
const MOST_IDLE_CAPACITY: usize = 1 << 18;

/// The state of a stream. Its positions count from the start of the *window*, which is the text
/// being searched: either `kept`, or the end of the chunk.
#[doc(hidden)]
pub struct Progress {
    anchors: Anchors,
    /// The most bytes that it keeps from one chunk to the next.
    pub(super) limit: usize,
    /// An empty match counts right after another match.
    pub(super) allows_adjacent: bool,
    kept: Vec<u8>,
    /// How much of `kept` was only context when it was last rid of what is not needed.
    context_len: usize,
    /// Where the window starts in the chunk, unless it is `kept`.
    in_chunk: Option<usize>,
    /// How much of the chunk has come into the window.
    taken: usize,
    /// The offset of the window in the whole input.
    offset: u64,
    phase: Phase,
    cursor: Cursor,
    series: Series,
    open: OpenStarts,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Grown,
    Searching,
    /// The window has no further match that is final.
    Searched,
}

impl Progress {
    pub(crate) fn new(anchors: Anchors, limit: usize) -> Self {
        Self {
            anchors,
            limit,
            allows_adjacent: false,
            kept: Vec::new(),
            context_len: 0,
            in_chunk: None,
            taken: 0,
            offset: 0,
            phase: Phase::Searched,
            cursor: Cursor::new(0),
            series: Series::default(),
            open: OpenStarts::default(),
        }
    }

    /// For a text that is one last chunk, to be searched from `start` on.
    pub(in crate::api) fn within_chunk(anchors: Anchors, start: usize) -> Self {
        Self { cursor: Cursor::new(start), allows_adjacent: true, ..Self::new(anchors, 0) }
    }

    /// The text that the slots of the last match count from, and its offset in the whole input.
    #[inline]
    pub(crate) fn window<'a>(&'a self, chunk: &'a [u8]) -> (&'a [u8], u64) {
        (self.in_chunk.map_or(&self.kept, |start| &chunk[start..self.taken]), self.offset)
    }

    /// Finds the next match. The caller passes the same `chunk` until there is none, and after an
    /// error too. `is_last` says that the input ends with it.
    #[inline]
    pub(crate) fn next(
        &mut self,
        searcher: &mut Searcher,
        (chunk, is_last): (&[u8], bool),
        want: Want,
    ) -> Fallible<bool> {
        loop {
            let is_whole = is_last && self.taken == chunk.len();
            if (is_whole || self.phase != Phase::Searched)
                && self
                    .next_in_window(searcher, (chunk, is_whole), want.max(Want::Span))
                    // What a search has half learnt is not to be trusted.
                    .inspect_err(|_| self.series = Series::starting_at(self.cursor.at))?
            {
                self.cursor.after_match &= !self.allows_adjacent;
                return Ok(true);
            }
            if is_whole || !self.grow(searcher, chunk)? {
                return Ok(false);
            }
        }
    }

    #[inline]
    fn next_in_window(
        &mut self,
        searcher: &mut Searcher,
        (chunk, is_whole): (&[u8], bool),
        want: Want,
    ) -> Fallible<bool> {
        let Self { cursor, series, open, phase, .. } = self;
        let text = self.in_chunk.map_or(&self.kept[..], |start| &chunk[start..self.taken]);
        let whole = Input::new(text, 0, self.anchors);
        if is_whole {
            return cursor.advance_in(series, searcher, &whole, want);
        }
        loop {
            let input = Input { first_start: cursor.at, ..whole };
            if *phase == Phase::Grown {
                open.extend(searcher, &input)?;
                *phase = Phase::Searching;
            }
            if !open.search(searcher, &input, want, |it, range| series.search(it, range, want))? {
                break;
            }
            if cursor.pass(searcher.slots()) {
                return Ok(true);
            }
        }
        let resumed = open.resume(cursor.at);
        if resumed > cursor.at {
            *cursor = Cursor::new(resumed);
        }
        *phase = Phase::Searched;
        Ok(false)
    }

    /// Brings more of the chunk into the window. Returns false if there is no more.
    #[inline(never)]
    fn grow(&mut self, searcher: &Searcher, chunk: &[u8]) -> Fallible<bool> {
        let rest = &chunk[self.taken..];
        // Trimming moves what stays, so it waits until as much can go.
        let is_due = match self.in_chunk {
            Some(_) => rest.is_empty(),
            None => {
                2 * self.open.needed().saturating_sub(self.context_len) > self.kept.len()
                    || self.kept.len() > self.limit
            }
        };
        if is_due {
            self.trim(searcher, chunk)?;
        }
        self.series = Series::starting_at(self.cursor.at);
        if rest.is_empty() {
            self.taken = 0;
            return Ok(false);
        }
        // A search that can be cancelled is quickest with less than a stride.
        let most = searcher.watch.map_or(usize::MAX, |watch| watch.stride / 2);
        if let Some(start) = self.in_chunk.or(self.taken.checked_sub(self.kept.len())) {
            let taken = self.taken.max(start.saturating_add(self.cursor.at)).saturating_add(most);
            (self.in_chunk, self.taken) = (Some(start), taken.min(chunk.len()));
        } else {
            let room = self.limit.saturating_sub(self.kept.len()).min(most);
            let added = rest.len().min(self.kept.len().min(room).max(LEAST_ADDED));
            self.kept.try_extend(&rest[..added])?;
            self.taken += added;
        }
        self.phase = Phase::Grown;
        Ok(true)
    }

    /// Makes `kept` the window, with just what is still needed.
    fn trim(&mut self, searcher: &Searcher, chunk: &[u8]) -> Fallible<()> {
        let (window, _) = self.window(chunk);
        let cut = searcher.pattern.context_start(window, self.open.needed())?;
        let len = window.len() - cut;
        if len > self.limit {
            return Err(Exhausted::StreamLimit);
        }
        if let Some(start) = self.in_chunk {
            self.kept.clear();
            self.kept.try_extend(&chunk[start + cut..])?;
        } else if self.kept.capacity() > MOST_IDLE_CAPACITY.max(len.saturating_mul(8)) {
            self.kept = heap::collect(self.kept[cut..].iter().copied())?;
        } else {
            self.kept.drain(..cut);
        }
        self.offset += cut as u64;
        self.cursor.at -= cut;
        self.open.cut(cut);
        (self.in_chunk, self.context_len) = (None, self.open.needed());
        Ok(())
    }
}
