//! Matches that know their text, and the iterators that yield them.

use std::fmt;
use std::iter::FusedIterator;
use std::ops::{Index, Range};

use super::Regex;
use crate::api::template::{self, Groups, Piece};
use crate::api::{self, matches::Stepper};
use crate::error::{Error, Exhausted};
use crate::locale::Locale;

/// The text of a match or of a group, and where it lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Match<'t> {
    text: &'t str,
    start: usize,
}

impl<'t> Match<'t> {
    pub(super) fn new(text: &'t str, span: Range<usize>) -> Self {
        Self { start: span.start, text: &text[span] }
    }

    /// The text that matched.
    pub fn as_str(&self) -> &'t str {
        self.text
    }

    /// The offset of its first byte.
    pub fn start(&self) -> usize {
        self.start
    }

    /// The offset after its last byte.
    pub fn end(&self) -> usize {
        self.start + self.len()
    }

    /// From [`Match::start`] to [`Match::end`].
    pub fn range(&self) -> Range<usize> {
        self.start..self.end()
    }

    /// Its length in bytes.
    pub fn len(&self) -> usize {
        self.text.len()
    }

    /// Whether it matched the empty string.
    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }
}

impl<'t> From<Match<'t>> for &'t str {
    fn from(found: Match<'t>) -> Self {
        found.as_str()
    }
}

impl From<Match<'_>> for Range<usize> {
    fn from(found: Match<'_>) -> Self {
        found.range()
    }
}

/// One match: the whole at index 0, then each group.
#[derive(Clone, PartialEq, Eq)]
pub struct Captures<'t> {
    text: &'t str,
    spans: api::Captures,
}

impl<'t> Captures<'t> {
    pub(super) fn new(text: &'t str, spans: api::Captures) -> Self {
        Self { text, spans }
    }

    /// A group, unless it took no part in the match or does not exist.
    pub fn get(&self, group: usize) -> Option<Match<'t>> {
        self.spans.get(group).map(|span| Match::new(self.text, span))
    }

    /// Like [`Captures::get`], for the group with this name.
    pub fn name(&self, name: &str) -> Option<Match<'t>> {
        self.spans.name(name).map(|span| Match::new(self.text, span))
    }

    /// The whole match.
    pub fn get_match(&self) -> Match<'t> {
        self.get(0).expect("group 0 is the match")
    }

    /// The whole match and each group.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Option<Match<'t>>> {
        self.spans.iter().map(|span| span.map(|span| Match::new(self.text, span)))
    }

    /// The number of groups, counting the whole match.
    #[expect(clippy::len_without_is_empty, reason = "there is always group 0")]
    pub fn len(&self) -> usize {
        self.spans.iter().len()
    }

    /// Appends a [template](super::Replacer) to `output`, with these groups filled in.
    ///
    /// ```
    /// # use dialex::{Syntax, utf8::Regex};
    /// let (pair, mut output) = (Regex::new(r"(?<key>\w+)=(\d+)", Syntax::ENHANCED)?, String::new());
    /// pair.captures("größe=42")?.unwrap().expand(r"\2:\k<key>", &mut output)?;
    /// assert_eq!(output, "42:größe");
    /// # Ok::<(), dialex::Error>(())
    /// ```
    pub fn expand(&self, template: &str, output: &mut String) -> Result<(), Error> {
        let charset = &Locale::builtin_utf8()?;
        let groups = Groups { count: self.len() - 1, names: self.spans.names(), charset };
        for piece in template::parse(groups, template.as_bytes())? {
            let text = match piece {
                Piece::Text(text) => str::from_utf8(text).expect("every piece is whole characters"),
                Piece::Group(group) => self.get(group).map_or("", Into::into),
            };
            output.try_reserve(text.len()).map_err(Exhausted::from)?;
            output.push_str(text);
        }
        Ok(())
    }

    /// The text of the whole match and of each group, which is empty if the group took no part.
    ///
    /// ```
    /// # use dialex::{Syntax, utf8::Regex};
    /// let month = Regex::new("([0-9]{4})-([0-9]{2})", Syntax::EGREP)?;
    /// let (_, [year, month]) = month.captures("due 2031-07")?.unwrap().extract();
    /// assert_eq!((year, month), ("2031", "07"));
    /// # Ok::<(), dialex::Error>(())
    /// ```
    ///
    /// # Panics
    /// If the pattern does not have `N` groups.
    #[track_caller]
    pub fn extract<const N: usize>(&self) -> (&'t str, [&'t str; N]) {
        assert_eq!(N, self.len() - 1, "asked for another number of groups than the pattern has");
        let text = |group| self.get(group).map_or("", Into::into);
        (text(0), std::array::from_fn(|index| text(index + 1)))
    }
}

/// The text of a group. It panics where [`Captures::get`] gives `None`.
impl Index<usize> for Captures<'_> {
    type Output = str;

    #[track_caller]
    fn index(&self, group: usize) -> &str {
        let Some(found) = self.get(group) else {
            panic!("group {group} took no part in the match")
        };
        found.as_str()
    }
}

/// The text of a named group. It panics where [`Captures::name`] gives `None`.
impl Index<&str> for Captures<'_> {
    type Output = str;

    #[track_caller]
    fn index(&self, name: &str) -> &str {
        let Some(found) = self.name(name) else {
            panic!("no group named {name} took part in the match")
        };
        found.as_str()
    }
}

impl fmt::Debug for Captures<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Captures")?;
        f.debug_list().entries(self.iter()).finish()
    }
}

/// The iterator of [`Regex::find_iter`]. It ends after an error.
#[derive(Clone, Debug)]
pub struct Matches<'r, 't> {
    text: &'t str,
    stepper: Stepper<'r, 't>,
}

impl<'r, 't> Matches<'r, 't> {
    pub(super) fn new(regex: &'r Regex, text: &'t str) -> Self {
        Self { text, stepper: Stepper::new(&regex.0, text.as_bytes()) }
    }
}

impl<'t> Iterator for Matches<'_, 't> {
    type Item = Result<Match<'t>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.stepper.next_span()?.map(|span| Match::new(self.text, span)))
    }
}

impl FusedIterator for Matches<'_, '_> {}

/// The iterator of [`Regex::captures_iter`]. It ends after an error.
#[derive(Clone, Debug)]
pub struct CaptureMatches<'r, 't>(Matches<'r, 't>);

impl<'r, 't> CaptureMatches<'r, 't> {
    pub(super) fn new(regex: &'r Regex, text: &'t str) -> Self {
        Self(Matches::new(regex, text))
    }
}

impl<'t> Iterator for CaptureMatches<'_, 't> {
    type Item = Result<Captures<'t>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.0.stepper.next_captures()?.map(|spans| Captures::new(self.0.text, spans)))
    }
}

impl FusedIterator for CaptureMatches<'_, '_> {}

/// The iterator of [`Regex::split`] and [`Regex::splitn`]. It ends after an error.
#[derive(Clone, Debug)]
pub struct Split<'r, 't> {
    text: &'t str,
    parts: api::Split<'r, 't>,
}

impl<'r, 't> Split<'r, 't> {
    pub(super) fn new(regex: &'r Regex, text: &'t str, most: usize) -> Self {
        Self { text, parts: regex.0.splitn(text, most) }
    }
}

impl<'t> Iterator for Split<'_, 't> {
    type Item = Result<&'t str, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.parts.next_span()?.map(|span| &self.text[span]))
    }
}

impl FusedIterator for Split<'_, '_> {}
