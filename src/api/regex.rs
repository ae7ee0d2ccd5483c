//! The compiled pattern as Rust programs see it.

use std::fmt;
use std::ops::Range;

use super::{Builder, CaptureMatches, Captures, Matches};
use crate::error::Error;
use crate::input::{Anchors, Input, Want};
use crate::search::Pattern;
use crate::syntax::Syntax;

/// A compiled pattern. Threads can share it without waiting for each other.
///
/// Texts are bytes in the encoding of the pattern's locale, and offsets count bytes. A search
/// fails only when memory runs out or one of the [`Limits`](crate::Limits) is reached.
pub struct Regex {
    pub(super) pattern: Pattern,
    pub(super) anchors: Anchors,
}

impl Regex {
    /// Compiles `pattern` in posix mode and the calling thread's locale. [`Builder`] has the rest.
    pub fn new(pattern: impl AsRef<[u8]>, syntax: Syntax) -> Result<Self, Error> {
        Builder::new(syntax).build(pattern)
    }

    pub(super) fn from_pattern(pattern: Pattern, newline_anchor: bool) -> Self {
        Self { pattern, anchors: Anchors::new(false, false, newline_anchor) }
    }

    /// The number of groups, not counting the whole match.
    pub fn group_count(&self) -> usize {
        self.pattern.group_count()
    }

    /// Whether `text` holds a match.
    ///
    /// ```
    /// # use dialex::{Regex, Syntax};
    /// assert!(Regex::new(r"\<\([a-z]\+\) \1\>", Syntax::GREP)?.is_match("it is is so")?);
    /// # Ok::<(), dialex::Error>(())
    /// ```
    pub fn is_match(&self, text: impl AsRef<[u8]>) -> Result<bool, Error> {
        Ok(self.search(text.as_ref(), 0, Want::Existence, |_| Ok(()))?.is_some())
    }

    /// The leftmost match, and the longest of those.
    ///
    /// ```
    /// # use dialex::{Regex, Syntax};
    /// assert_eq!(Regex::new("in|input", Syntax::EGREP)?.find("an input")?, Some(3..8));
    /// # Ok::<(), dialex::Error>(())
    /// ```
    pub fn find(&self, text: impl AsRef<[u8]>) -> Result<Option<Range<usize>>, Error> {
        self.find_at(text, 0)
    }

    /// Like [`Regex::find`], from offset `start`. Anchors still see the text before it.
    pub fn find_at(
        &self,
        text: impl AsRef<[u8]>,
        start: usize,
    ) -> Result<Option<Range<usize>>, Error> {
        self.search(text.as_ref(), start, Want::Span, |slots| Ok(slots[0]..slots[1]))
    }

    /// The first match with its groups.
    ///
    /// ```
    /// # use dialex::{Regex, Syntax};
    /// let groups = Regex::new("(a|ab)(c|bcd)(d*)", Syntax::EGREP)?.captures("abcd")?.unwrap();
    /// assert_eq!((groups.get(1), groups.get(2)), (Some(0..2), Some(2..3)));
    /// # Ok::<(), dialex::Error>(())
    /// ```
    pub fn captures(&self, text: impl AsRef<[u8]>) -> Result<Option<Captures>, Error> {
        self.captures_at(text, 0)
    }

    /// Like [`Regex::captures`], from offset `start`. Anchors still see the text before it.
    pub fn captures_at(
        &self,
        text: impl AsRef<[u8]>,
        start: usize,
    ) -> Result<Option<Captures>, Error> {
        self.search(text.as_ref(), start, Want::Groups, Captures::from_slots)
    }

    /// All matches, as sed's `s///g` finds them: an empty match right after a match is skipped.
    ///
    /// ```
    /// # use dialex::{Regex, Syntax};
    /// let stars = Regex::new("b*", Syntax::SED)?;
    /// assert_eq!(stars.find_iter("abbc").collect::<Result<Vec<_>, _>>()?, [0..0, 1..3, 4..4]);
    /// # Ok::<(), dialex::Error>(())
    /// ```
    pub fn find_iter<'a>(&'a self, text: &'a (impl AsRef<[u8]> + ?Sized)) -> Matches<'a> {
        Matches::new(self, text.as_ref())
    }

    /// Like [`Regex::find_iter`], with groups.
    pub fn captures_iter<'a>(
        &'a self,
        text: &'a (impl AsRef<[u8]> + ?Sized),
    ) -> CaptureMatches<'a> {
        CaptureMatches::new(self, text.as_ref())
    }

    /// `text` with its first match replaced.
    ///
    /// In `template`, `&` and `\0` stand for the match and `\1` to `\9` for its groups. A
    /// backslash before any other character stands for that character.
    pub fn replace(
        &self,
        text: impl AsRef<[u8]>,
        template: impl AsRef<[u8]>,
    ) -> Result<Vec<u8>, Error> {
        self.replace_up_to(text.as_ref(), template.as_ref(), 1)
    }

    /// Like [`Regex::replace`], for every match.
    ///
    /// ```
    /// # use dialex::{Regex, Syntax};
    /// let pair = Regex::new(r"(\w+)=(\w+)", Syntax::POSIX_EXTENDED)?;
    /// assert_eq!(pair.replace_all("a=1 b=2", r"\2:\1")?, b"1:a 2:b");
    /// # Ok::<(), dialex::Error>(())
    /// ```
    pub fn replace_all(
        &self,
        text: impl AsRef<[u8]>,
        template: impl AsRef<[u8]>,
    ) -> Result<Vec<u8>, Error> {
        self.replace_up_to(text.as_ref(), template.as_ref(), usize::MAX)
    }

    fn replace_up_to(&self, text: &[u8], template: &[u8], most: usize) -> Result<Vec<u8>, Error> {
        let mut output = Vec::new();
        let input = Input::new(text, 0, self.anchors);
        super::replace(&self.pattern, &input, template, most, &mut output)?;
        Ok(output)
    }

    fn search<T>(
        &self,
        text: &[u8],
        start: usize,
        want: Want,
        read: impl FnOnce(&[usize]) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        if start > text.len() {
            return Ok(None);
        }
        let mut searcher = self.pattern.searcher()?;
        let found = searcher.search(&Input::new(text, start, self.anchors), want)?;
        found.then(|| read(searcher.slots())).transpose()
    }
}

impl fmt::Debug for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Regex").field("groups", &self.group_count()).finish_non_exhaustive()
    }
}
