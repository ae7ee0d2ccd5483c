//! The compiled pattern for bytes.

use std::fmt;
use std::ops::Range;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::FromStr;
use std::sync::Arc;

use super::matches::Stepper;
use super::replace::most_for;
use super::{Builder, CaptureMatches, Captures, Matches, Position, Split};
use crate::config::{Config, Extensions, Mode};
use crate::error::Error;
use crate::input::{Anchors, Input, Want};
use crate::search::{Approximation, Pattern};
use crate::syntax::{Source, Syntax};
use crate::warning::{Habits, Warning};

/// A compiled pattern for bytes. Clones are cheap, and threads can share one without waiting.
///
/// Texts are bytes in the encoding of the pattern's locale, and offsets count bytes. **A Rust
/// program is in the C locale unless it calls `setlocale`.** There each byte is a character, so
/// `\w` does not match `é` and `.` matches half of it. For strings, use
/// [`utf8::Regex`](crate::utf8::Regex).
///
/// A search fails only when memory runs out or one of the [`Limits`](crate::Limits) is reached.
#[derive(Clone)]
pub struct Regex {
    compiled: Arc<Compiled>,
    pub(super) anchors: Anchors,
}

pub(super) struct Compiled {
    pub pattern: Pattern,
    pub source: Vec<u8>,
    pub syntax: Syntax,
    pub mode: Mode,
    pub extensions: Extensions,
    pub approximation: Approximation,
}

// Only caches change behind a shared reference, and one in use during a panic is not used again.
impl RefUnwindSafe for Regex {}
impl UnwindSafe for Regex {}

impl Regex {
    /// Compiles `pattern` in posix mode and the calling thread's locale. [`Builder`] has the rest.
    pub fn new(pattern: impl AsRef<[u8]>, syntax: Syntax) -> Result<Self, Error> {
        Builder::new(syntax).build(pattern)
    }

    pub(super) fn from_compiled(compiled: Compiled, anchors: Anchors) -> Self {
        Self { compiled: Arc::new(compiled), anchors }
    }

    pub(super) fn pattern(&self) -> &Pattern {
        &self.compiled.pattern
    }

    pub(super) fn approximation(&self) -> &Approximation {
        &self.compiled.approximation
    }

    /// The pattern as it was written.
    pub fn as_bytes(&self) -> &[u8] {
        &self.compiled.source
    }

    /// The dialect of the pattern.
    pub fn syntax(&self) -> Syntax {
        self.compiled.syntax
    }

    /// The number of groups, not counting the whole match.
    pub fn group_count(&self) -> usize {
        self.pattern().group_count()
    }

    /// The number of the group with this name.
    pub fn group_index(&self, name: &str) -> Option<usize> {
        self.pattern().names()?.group(name.as_bytes())
    }

    /// The name of the whole match, which has none, and of each group.
    pub fn capture_names(&self) -> impl ExactSizeIterator<Item = Option<&str>> {
        (0..self.group_count() + 1).map(|group| self.pattern().names()?.name(group))
    }

    /// The places where the pattern was surely written for Perl's syntax, and is read otherwise.
    ///
    /// Each mistake is given once, at its first place.
    pub fn warnings(&self) -> Result<Vec<Warning>, Error> {
        self.warnings_for(Habits::Mixed)
    }

    #[doc(hidden)]
    pub fn warnings_for(&self, habits: Habits) -> Result<Vec<Warning>, Error> {
        self.with_source(|source| source.warnings(habits))
    }

    /// Like [`Regex::warnings`], for a template of [`Regex::replace`] such as `$1` or `\n`.
    pub fn template_warnings(&self, template: impl AsRef<[u8]>) -> Result<Vec<Warning>, Error> {
        super::template::warnings(self.pattern(), template.as_ref())
    }

    pub(super) fn with_source<T>(&self, read: impl FnOnce(Source) -> T) -> T {
        let Compiled { ref source, syntax, mode, extensions, .. } = *self.compiled;
        let config = &Config { mode, extensions, ..Config::default() };
        read(Source { pattern: source, syntax, config, charset: self.pattern().locale() })
    }

    /// Whether `text` holds a match.
    ///
    /// ```
    /// # use dialex::{Regex, Syntax};
    /// assert!(Regex::new(r"\<\([a-z]\+\) \1\>", Syntax::GREP)?.is_match("it is is so")?);
    /// # Ok::<(), dialex::Error>(())
    /// ```
    pub fn is_match(&self, text: impl AsRef<[u8]>) -> Result<bool, Error> {
        self.is_match_at(text, 0)
    }

    /// Like [`Regex::is_match`], from offset `start`. Anchors still see the text before it.
    pub fn is_match_at(&self, text: impl AsRef<[u8]>, start: usize) -> Result<bool, Error> {
        Ok(self
            .search(text.as_ref(), Position::From(start), Want::Existence, |_| Ok(()))?
            .is_some())
    }

    /// Whether the pattern matches all of `text`.
    pub fn is_full_match(&self, text: impl AsRef<[u8]>) -> Result<bool, Error> {
        Ok(self.find_where(text, Position::AllFrom(0))?.is_some())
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
        self.find_where(text, Position::From(start))
    }

    /// The match that starts last, as a backward `re_search` finds it.
    ///
    /// ```
    /// # use dialex::{Regex, Syntax};
    /// assert_eq!(Regex::new("ab*", Syntax::EGREP)?.rfind("ab abb c")?, Some(3..6));
    /// # Ok::<(), dialex::Error>(())
    /// ```
    pub fn rfind(&self, text: impl AsRef<[u8]>) -> Result<Option<Range<usize>>, Error> {
        self.find_where(text, Position::BackFrom(usize::MAX))
    }

    /// The match at `position`.
    pub fn find_where(
        &self,
        text: impl AsRef<[u8]>,
        position: Position,
    ) -> Result<Option<Range<usize>>, Error> {
        self.search(text.as_ref(), position, Want::Span, |slots| Ok(slots[0]..slots[1]))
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
        self.captures_where(text, Position::From(start))
    }

    /// The match at `position`, with its groups.
    pub fn captures_where(
        &self,
        text: impl AsRef<[u8]>,
        position: Position,
    ) -> Result<Option<Captures>, Error> {
        self.search(text.as_ref(), position, Want::Groups, |slots| Captures::new(self, slots))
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
        Matches(Stepper::new(self, text.as_ref()))
    }

    /// Like [`Regex::find_iter`], with groups.
    pub fn captures_iter<'a>(
        &'a self,
        text: &'a (impl AsRef<[u8]> + ?Sized),
    ) -> CaptureMatches<'a> {
        CaptureMatches(Stepper::new(self, text.as_ref()))
    }

    /// The parts of `text` between matches.
    pub fn split<'r, 't>(&'r self, text: &'t (impl AsRef<[u8]> + ?Sized)) -> Split<'r, 't> {
        self.splitn(text, usize::MAX)
    }

    /// Like [`Regex::split`], into at most `limit` parts. The last holds the rest of the text.
    pub fn splitn<'r, 't>(
        &'r self,
        text: &'t (impl AsRef<[u8]> + ?Sized),
        limit: usize,
    ) -> Split<'r, 't> {
        Split::new(self, text.as_ref(), limit)
    }

    /// `text` with its first match replaced.
    ///
    /// In `template`, `&` and `\0` stand for the match, `\1` to `\9` for its groups, and `\k<name>`
    /// or `\k<12>` for any group. A backslash before any other character stands for that character.
    pub fn replace(
        &self,
        text: impl AsRef<[u8]>,
        template: impl AsRef<[u8]>,
    ) -> Result<Vec<u8>, Error> {
        self.replacen(text, 1, template)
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
        self.replacen(text, 0, template)
    }

    /// Like [`Regex::replace`], for the first `limit` matches, or for all if `limit` is 0.
    pub fn replacen(
        &self,
        text: impl AsRef<[u8]>,
        limit: usize,
        template: impl AsRef<[u8]>,
    ) -> Result<Vec<u8>, Error> {
        self.replace_up_to(text.as_ref(), template.as_ref(), most_for(limit))
    }

    pub(super) fn replace_up_to(
        &self,
        text: &[u8],
        template: &[u8],
        most: usize,
    ) -> Result<Vec<u8>, Error> {
        let mut output = Vec::new();
        let input = Input::new(text, 0, self.anchors);
        super::replace(self.pattern(), &input, template, most, &mut output)?;
        Ok(output)
    }

    /// Says in words how it would come to search subjects like `lines`. The words may change.
    #[doc(hidden)]
    pub fn explain<'t>(&self, lines: impl Iterator<Item = &'t [u8]>) -> Result<String, Error> {
        Ok(self.pattern().facts(self.anchors).explain(lines)?)
    }

    fn search<T>(
        &self,
        text: &[u8],
        position: Position,
        want: Want,
        read: impl FnOnce(&[usize]) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        let mut searcher = self.pattern().searcher()?;
        let found = position.search(&mut searcher, text, self.anchors, want)?;
        found.then(|| read(searcher.slots())).transpose()
    }
}

/// Reads a POSIX extended regular expression.
impl FromStr for Regex {
    type Err = Error;

    fn from_str(pattern: &str) -> Result<Self, Error> {
        Self::new(pattern, Syntax::POSIX_EXTENDED)
    }
}

/// Shows the pattern, with U+FFFD for what is not UTF-8.
impl fmt::Display for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&String::from_utf8_lossy(self.as_bytes()))
    }
}

impl fmt::Debug for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Regex");
        match str::from_utf8(self.as_bytes()) {
            Ok(pattern) => fields.field("pattern", &pattern),
            Err(_) => {
                fields.field("pattern", &format_args!("b\"{}\"", self.as_bytes().escape_ascii()))
            }
        };
        let dialect = self.syntax().without(Syntax::ICASE);
        match Syntax::with_names().rfind(|&(_, named)| named == dialect) {
            Some((name, _)) => fields.field("syntax", &name),
            None => fields.field("syntax", &dialect),
        };
        fields.field("ignore_case", &self.syntax().contains(Syntax::ICASE)).finish_non_exhaustive()
    }
}
