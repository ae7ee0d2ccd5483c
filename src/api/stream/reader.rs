//! A stream that reads its own chunks.

use std::fmt;
use std::io::{self, Read};

use super::{Stream, StreamMatch};
use crate::error::{Error, Fallible};
use crate::input::Want;
use crate::util::heap::TryVec;

const CHUNK_LEN: usize = 64 << 10;

/// The matches in all that a reader gives. See [`Stream::read`].
pub struct ReaderMatches<R> {
    stream: Stream,
    reader: R,
    buffer: Vec<u8>,
    /// How much of `buffer` is the chunk.
    len: usize,
    has_ended: bool,
    slots: Vec<usize>,
}

impl Stream {
    /// Takes the rest of the input from `reader`, which needs no buffering.
    ///
    /// ```
    /// # use dialex::{Regex, Syntax};
    /// let mut matches = Regex::new("id=([0-9]+)", Syntax::EGREP)?.stream().read(&b"a id=42"[..]);
    /// while let Some(found) = matches.next_match()? {
    ///     assert_eq!(found.get(1), Some((5..7, &b"42"[..])));
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn read<R: Read>(self, reader: R) -> ReaderMatches<R> {
        let (buffer, slots) = (Vec::new(), Vec::new());
        ReaderMatches { stream: self, reader, buffer, len: 0, has_ended: false, slots }
    }
}

impl<R: Read> ReaderMatches<R> {
    /// The next match. It reads only if the text so far has none that is final.
    ///
    /// An error is the reader's, or wraps an [`Error`]. The call may be repeated after either.
    #[inline]
    pub fn next_match(&mut self) -> io::Result<Option<StreamMatch<'_>>> {
        if let Some(error) = &self.stream.closed {
            return Err(io::Error::other(error.clone()));
        }
        while !self.search_chunk().map_err(|error| io::Error::other(Error::from(error)))? {
            if self.has_ended {
                return Ok(None);
            }
            self.len = 0;
            match self.reader.read(&mut self.buffer) {
                Ok(len) => (self.len, self.has_ended) = (len, len == 0),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        let (window, offset) = self.stream.progress.window(&self.buffer[..self.len]);
        Ok(Some(StreamMatch { regex: &self.stream.regex, window, offset, slots: &self.slots }))
    }

    fn search_chunk(&mut self) -> Fallible<bool> {
        let Stream { regex, progress, .. } = &mut self.stream;
        let mut searcher = regex.pattern().searcher()?;
        if self.slots.is_empty() {
            self.buffer.try_resize(CHUNK_LEN, 0)?;
            self.slots.try_extend(searcher.slots())?;
        }
        let chunk = (&self.buffer[..self.len], self.has_ended);
        let found = progress.next(&mut searcher, chunk, Want::Groups)?;
        self.slots.copy_from_slice(searcher.slots());
        Ok(found)
    }
}

impl<R> fmt::Debug for ReaderMatches<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ReaderMatches").field("stream", &self.stream).finish_non_exhaustive()
    }
}
