//! Matches with a few characters extra, missing or wrong.

use std::ops::Range;

use super::{Captures, Regex};
use crate::engine::Watch;
use crate::error::Error;
use crate::input::{Input, Want};
use crate::search::{Edits, Tolerance};

impl Regex {
    /// The cheapest match within `tolerance`, then the leftmost, then the longest.
    ///
    /// It fails for a pattern with back-references or look-around, unless no edit is allowed.
    ///
    /// ```
    /// # use dialex::{Regex, Syntax, Tolerance};
    /// let word = Regex::new("receive", Syntax::EGREP)?;
    /// let (span, edits) = word.find_approximate("we recieve it", Tolerance::edits(2))?.unwrap();
    /// assert_eq!((span, edits.substitutions), (3..10, 2));
    /// # Ok::<(), dialex::Error>(())
    /// ```
    pub fn find_approximate(
        &self,
        text: impl AsRef<[u8]>,
        tolerance: Tolerance,
    ) -> Result<Option<(Range<usize>, Edits)>, Error> {
        let span = |slots: &[usize]| Ok(slots[0]..slots[1]);
        self.search_approximately((text.as_ref(), 0), &tolerance, None, Want::Span, span)
    }

    /// Like [`Regex::find_approximate`], with groups.
    pub fn captures_approximate(
        &self,
        text: impl AsRef<[u8]>,
        tolerance: Tolerance,
    ) -> Result<Option<(Captures, Edits)>, Error> {
        self.captures_approximate_at(text, 0, tolerance)
    }

    /// Like [`Regex::captures_approximate`], from offset `start`. Anchors still see the text before it.
    pub fn captures_approximate_at(
        &self,
        text: impl AsRef<[u8]>,
        start: usize,
        tolerance: Tolerance,
    ) -> Result<Option<(Captures, Edits)>, Error> {
        self.search_approximately((text.as_ref(), start), &tolerance, None, Want::Groups, |slots| {
            Captures::new(self, slots)
        })
    }

    pub(super) fn search_approximately<'a, T>(
        &'a self,
        (text, start): (&[u8], usize),
        tolerance: &Tolerance,
        watch: Option<&'a Watch<'a>>,
        want: Want,
        read: impl FnOnce(&[usize]) -> Result<T, Error>,
    ) -> Result<Option<(T, Edits)>, Error> {
        if start > text.len() {
            return Ok(None);
        }
        let input = Input::new(text, start, self.anchors);
        if !self.approximation().admits(self.pattern(), &input, tolerance) {
            return Ok(None);
        }
        let mut searcher = self.pattern().searcher()?;
        searcher.watch = watch;
        let edits = searcher.search_approximately(self.approximation(), &input, tolerance, want)?;
        edits.map(|edits| Ok((read(searcher.slots())?, edits))).transpose()
    }
}
