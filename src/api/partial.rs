//! Searching a text that may go on, or that lies in pieces.

use std::ops::Range;

use super::{Captures, Regex};
use crate::engine::Watch;
use crate::error::Error;
use crate::input::{Input, Want};
use crate::search::{Bounds, Direction, Partial, Pieces};

impl Regex {
    /// Like [`Regex::find_at`], where `text` may go on. A [`Stream`](super::Stream) finds all matches.
    ///
    /// ```
    /// # use dialex::{Partial, Regex, Syntax};
    /// let number = Regex::new("[0-9]+", Syntax::EGREP)?;
    /// assert_eq!(number.find_partial("a 12", 0)?, Partial::More(2));
    /// assert_eq!(number.find_partial("a 123 b", 2)?, Partial::Match(2..5));
    /// # Ok::<(), dialex::Error>(())
    /// ```
    pub fn find_partial(
        &self,
        text: impl AsRef<[u8]>,
        start: usize,
    ) -> Result<Partial<Range<usize>>, Error> {
        self.search_partial(text.as_ref(), start, Want::Span, |slots| Ok(slots[0]..slots[1]))
    }

    /// The same with groups.
    pub fn captures_partial(
        &self,
        text: impl AsRef<[u8]>,
        start: usize,
    ) -> Result<Partial<Captures>, Error> {
        self.search_partial(text.as_ref(), start, Want::Groups, |slots| Captures::new(self, slots))
    }

    /// How many bytes before `offset` a search from there may look at. Earlier ones can be dropped.
    pub fn context_len(&self, text: impl AsRef<[u8]>, offset: usize) -> Result<usize, Error> {
        Ok(self.pattern().context_len(text.as_ref(), offset)?)
    }

    /// Like [`Regex::captures_at`], without joining the pieces of `text`.
    ///
    /// ```
    /// # use dialex::{Regex, Syntax};
    /// let mut text: [&[u8]; 2] = [b"one tw", b"o three"];
    /// let found = Regex::new("t[a-z]*", Syntax::EGREP)?.captures_in_pieces(&mut text, 0)?;
    /// assert_eq!(found.unwrap().get(0), Some(4..7));
    /// # Ok::<(), dialex::Error>(())
    /// ```
    pub fn captures_in_pieces(
        &self,
        text: &mut dyn Pieces,
        start: usize,
    ) -> Result<Option<Captures>, Error> {
        self.search_pieces(text, (start, Direction::Forward), None)
    }

    /// The same for the match that starts last, but not after `start`.
    pub fn rcaptures_in_pieces(
        &self,
        text: &mut dyn Pieces,
        start: usize,
    ) -> Result<Option<Captures>, Error> {
        self.search_pieces(text, (start, Direction::Backward), None)
    }

    fn search_partial<T>(
        &self,
        text: &[u8],
        start: usize,
        want: Want,
        read: impl FnOnce(&[usize]) -> Result<T, Error>,
    ) -> Result<Partial<T>, Error> {
        let mut searcher = self.pattern().searcher()?;
        Ok(match searcher.search_partial(&Input::new(text, start, self.anchors), want)? {
            Partial::Match(()) => Partial::Match(read(searcher.slots())?),
            Partial::NoMatch => Partial::NoMatch,
            Partial::More(at) => Partial::More(at),
        })
    }

    pub(super) fn search_pieces(
        &self,
        text: &mut dyn Pieces,
        (start, direction): (usize, Direction),
        watch: Option<&Watch>,
    ) -> Result<Option<Captures>, Error> {
        let mut searcher = self.pattern().searcher()?;
        searcher.watch = watch;
        let Some(bounds) = Bounds::new(text.text_len(), start, direction, self.anchors) else {
            return Ok(None);
        };
        let found = searcher.search_pieces(text, bounds, direction, Want::Groups)?;
        found.then(|| Captures::new(self, searcher.slots())).transpose()
    }
}
