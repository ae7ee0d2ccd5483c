//! Matches with a few characters extra, missing or wrong.

use super::{Captures, Match, Regex};
use crate::error::Error;
use crate::search::{Edits, Tolerance};

impl Regex {
    /// The cheapest match within `tolerance`, then the leftmost, then the longest.
    ///
    /// It fails for a pattern with back-references or look-around, unless no edit is allowed.
    ///
    /// ```
    /// # use dialex::{Syntax, Tolerance, utf8::Regex};
    /// let name = Regex::new("Gödel", Syntax::EGREP)?;
    /// let (found, edits) = name.find_approximate("Kurt Godel", Tolerance::edits(1))?.unwrap();
    /// assert_eq!((found.as_str(), edits.cost), ("Godel", 1));
    /// # Ok::<(), dialex::Error>(())
    /// ```
    pub fn find_approximate<'t>(
        &self,
        text: &'t str,
        tolerance: Tolerance,
    ) -> Result<Option<(Match<'t>, Edits)>, Error> {
        let found = self.0.find_approximate(text, tolerance)?;
        Ok(found.map(|(span, edits)| (Match::new(text, span), edits)))
    }

    /// Like [`Regex::find_approximate`], with groups.
    pub fn captures_approximate<'t>(
        &self,
        text: &'t str,
        tolerance: Tolerance,
    ) -> Result<Option<(Captures<'t>, Edits)>, Error> {
        self.captures_approximate_at(text, 0, tolerance)
    }

    /// Like [`Regex::captures_approximate`], from offset `start`. Anchors still see the text before it.
    pub fn captures_approximate_at<'t>(
        &self,
        text: &'t str,
        start: usize,
        tolerance: Tolerance,
    ) -> Result<Option<(Captures<'t>, Edits)>, Error> {
        let found = self.0.captures_approximate_at(text, start, tolerance)?;
        Ok(found.map(|(spans, edits)| (Captures::new(text, spans), edits)))
    }
}
