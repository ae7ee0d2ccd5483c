//! The compiled pattern for strings.

use std::fmt;
use std::str::FromStr;

use super::{CaptureMatches, Captures, Match, Matches, Replacer, Split};
use crate::api::replace::most_for;
use crate::api::{self, Builder, Position};
use crate::error::Error;
use crate::syntax::Syntax;
use crate::warning::Warning;

/// A compiled pattern for `&str`. Clones are cheap, and threads can share one without waiting.
///
/// Classes and case follow Unicode, and ranges go by code point, whatever the locale of the
/// process is. Offsets count bytes, and always lie between characters.
///
/// ```
/// use dialex::Syntax;
/// use dialex::utf8::Regex;
///
/// let pair = Regex::new(r"(\w+)=(\w+)", Syntax::EGREP)?;
/// assert_eq!(&pair.captures("größe=42")?.unwrap()[1], "größe");
/// assert_eq!(pair.replace_all("größe=42", r"\2:\1")?, "42:größe");
/// # Ok::<(), dialex::Error>(())
/// ```
#[derive(Clone)]
pub struct Regex(pub(in crate::api) api::Regex);

impl Regex {
    /// Compiles `pattern` in posix mode. [`Regex::builder`] has the other settings.
    pub fn new(pattern: &str, syntax: Syntax) -> Result<Self, Error> {
        Self::builder(syntax).build(pattern)
    }

    /// Compiles patterns with settings beyond the dialect.
    ///
    /// ```
    /// # use dialex::{Syntax, utf8::Regex};
    /// let line = Regex::builder(Syntax::EGREP | Syntax::ICASE).newline_anchor(true).build("^é")?;
    /// assert!(line.is_match("un\nÉté")?);
    /// # Ok::<(), dialex::Error>(())
    /// ```
    pub fn builder(syntax: Syntax) -> Builder<'static, Self> {
        Builder::with_defaults(syntax)
    }

    /// The pattern as it was written.
    pub fn as_str(&self) -> &str {
        str::from_utf8(self.0.as_bytes()).expect("the pattern was a string")
    }

    /// The dialect of the pattern.
    pub fn syntax(&self) -> Syntax {
        self.0.syntax()
    }

    /// The number of groups, not counting the whole match.
    pub fn group_count(&self) -> usize {
        self.0.group_count()
    }

    /// The number of groups, counting the whole match.
    pub fn captures_len(&self) -> usize {
        self.group_count() + 1
    }

    /// The number of the group with this name.
    pub fn group_index(&self, name: &str) -> Option<usize> {
        self.0.group_index(name)
    }

    /// The name of the whole match, which has none, and of each group.
    pub fn capture_names(&self) -> impl ExactSizeIterator<Item = Option<&str>> {
        self.0.capture_names()
    }

    /// The places where the pattern was surely written for Perl's syntax, and is read otherwise.
    ///
    /// Each mistake is given once, at its first place.
    pub fn warnings(&self) -> Result<Vec<Warning>, Error> {
        self.0.warnings()
    }

    /// Like [`Regex::warnings`], for a [template](Replacer) such as `$1` or `\n`.
    pub fn template_warnings(&self, template: &str) -> Result<Vec<Warning>, Error> {
        self.0.template_warnings(template)
    }

    /// Whether `text` holds a match.
    pub fn is_match(&self, text: &str) -> Result<bool, Error> {
        self.0.is_match(text)
    }

    /// Like [`Regex::is_match`], from offset `start`. Anchors still see the text before it.
    pub fn is_match_at(&self, text: &str, start: usize) -> Result<bool, Error> {
        self.0.is_match_at(text, start)
    }

    /// Whether the pattern matches all of `text`.
    pub fn is_full_match(&self, text: &str) -> Result<bool, Error> {
        self.0.is_full_match(text)
    }

    /// The leftmost match, and the longest of those.
    pub fn find<'t>(&self, text: &'t str) -> Result<Option<Match<'t>>, Error> {
        self.find_at(text, 0)
    }

    /// Like [`Regex::find`], from offset `start`. Anchors still see the text before it.
    pub fn find_at<'t>(&self, text: &'t str, start: usize) -> Result<Option<Match<'t>>, Error> {
        self.find_where(text, Position::From(start))
    }

    /// The match that starts last, which may lie inside the last that [`Regex::find_iter`] yields.
    ///
    /// ```
    /// # use dialex::{Syntax, utf8::Regex};
    /// let word = Regex::new(r"\<\w+", Syntax::EGREP)?;
    /// assert_eq!(word.rfind("un bel été.")?.unwrap().as_str(), "été");
    /// # Ok::<(), dialex::Error>(())
    /// ```
    pub fn rfind<'t>(&self, text: &'t str) -> Result<Option<Match<'t>>, Error> {
        self.find_where(text, Position::BackFrom(text.len()))
    }

    /// The match at `position`.
    pub fn find_where<'t>(
        &self,
        text: &'t str,
        position: Position,
    ) -> Result<Option<Match<'t>>, Error> {
        Ok(self.0.find_where(text, position)?.map(|span| Match::new(text, span)))
    }

    /// The first match with its groups.
    pub fn captures<'t>(&self, text: &'t str) -> Result<Option<Captures<'t>>, Error> {
        self.captures_at(text, 0)
    }

    /// Like [`Regex::captures`], from offset `start`. Anchors still see the text before it.
    pub fn captures_at<'t>(
        &self,
        text: &'t str,
        start: usize,
    ) -> Result<Option<Captures<'t>>, Error> {
        self.captures_where(text, Position::From(start))
    }

    /// The match at `position`, with its groups.
    pub fn captures_where<'t>(
        &self,
        text: &'t str,
        position: Position,
    ) -> Result<Option<Captures<'t>>, Error> {
        Ok(self.0.captures_where(text, position)?.map(|spans| Captures::new(text, spans)))
    }

    /// All matches, as sed's `s///g` finds them: an empty match right after a match is skipped.
    pub fn find_iter<'r, 't>(&'r self, text: &'t str) -> Matches<'r, 't> {
        Matches::new(self, text)
    }

    /// Like [`Regex::find_iter`], with groups.
    pub fn captures_iter<'r, 't>(&'r self, text: &'t str) -> CaptureMatches<'r, 't> {
        CaptureMatches::new(self, text)
    }

    /// The parts of `text` between matches.
    ///
    /// ```
    /// # use dialex::{Syntax, utf8::Regex};
    /// let comma = Regex::new(", *", Syntax::EGREP)?;
    /// assert_eq!(comma.split("a, b,").collect::<Result<Vec<_>, _>>()?, ["a", "b", ""]);
    /// # Ok::<(), dialex::Error>(())
    /// ```
    pub fn split<'r, 't>(&'r self, text: &'t str) -> Split<'r, 't> {
        self.splitn(text, usize::MAX)
    }

    /// Like [`Regex::split`], into at most `limit` parts. The last holds the rest of the text.
    pub fn splitn<'r, 't>(&'r self, text: &'t str, limit: usize) -> Split<'r, 't> {
        Split::new(self, text, limit)
    }

    /// `text` with its first match replaced by a template or by what a closure returns.
    pub fn replace(&self, text: &str, replacer: impl Replacer) -> Result<String, Error> {
        self.replacen(text, 1, replacer)
    }

    /// Like [`Regex::replace`], for every match.
    pub fn replace_all(&self, text: &str, replacer: impl Replacer) -> Result<String, Error> {
        self.replacen(text, 0, replacer)
    }

    /// Like [`Regex::replace`], for the first `limit` matches, or for all if `limit` is 0.
    pub fn replacen(
        &self,
        text: &str,
        limit: usize,
        replacer: impl Replacer,
    ) -> Result<String, Error> {
        replacer.replace_in(self, text, most_for(limit))
    }
}

/// Reads a POSIX extended regular expression.
impl FromStr for Regex {
    type Err = Error;

    fn from_str(pattern: &str) -> Result<Self, Error> {
        Self::new(pattern, Syntax::POSIX_EXTENDED)
    }
}

/// The same pattern for bytes that are meant as UTF-8 but need not be valid.
impl From<Regex> for api::Regex {
    fn from(regex: Regex) -> Self {
        regex.0
    }
}

impl fmt::Display for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Debug for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
