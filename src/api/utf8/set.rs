//! Many patterns for strings, compiled as one.

use std::fmt;

use super::Regex;
use crate::api::{self, Builder};
use crate::error::Error;
use crate::locale::Locale;
use crate::set::SetError;
use crate::syntax::Syntax;
use crate::warning::Warning;

/// Tells which of many patterns match a `&str`. Clones are cheap, and threads can share one.
///
/// The answer is that of a loop over [`Regex::is_match`], but only the patterns whose literals
/// occur in the text are tried.
///
/// ```
/// use dialex::Syntax;
/// use dialex::utf8::RegexSet;
///
/// let rules = RegexSet::new(["été", "hiver", r"^\w+ \w+$"], Syntax::EGREP | Syntax::ICASE)?;
/// assert_eq!(rules.matches("CET ÉTÉ")?, [0, 2]);
/// # Ok::<(), dialex::Error>(())
/// ```
#[derive(Clone)]
pub struct RegexSet(api::RegexSet);

impl RegexSet {
    /// Compiles `patterns`. For settings, call `build_set` on a [`Regex::builder`].
    pub fn new(
        patterns: impl IntoIterator<Item = impl AsRef<str>>,
        syntax: Syntax,
    ) -> Result<Self, SetError> {
        Regex::builder(syntax).build_set(patterns)
    }

    /// The number of patterns.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there is no pattern, so that nothing matches.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The patterns as they were written.
    pub fn patterns(&self) -> impl ExactSizeIterator<Item = &str> {
        self.0.patterns().map(|bytes| str::from_utf8(bytes).expect("the pattern was a string"))
    }

    /// The [warnings](Regex::warnings) about pattern number `index`, which must exist.
    pub fn warnings(&self, index: usize) -> Result<Vec<Warning>, Error> {
        self.0.warnings(index)
    }

    /// Whether any pattern matches in `text`.
    pub fn is_match(&self, text: &str) -> Result<bool, SetError> {
        self.0.is_match(text)
    }

    /// The lowest index of a pattern that matches in `text`. Later patterns are not tried.
    pub fn first_match(&self, text: &str) -> Result<Option<usize>, SetError> {
        self.0.first_match(text)
    }

    /// The indices of the patterns that match in `text`, in ascending order.
    pub fn matches(&self, text: &str) -> Result<Vec<usize>, SetError> {
        self.0.matches(text)
    }
}

/// The same patterns, for bytes that are mostly UTF-8.
impl From<RegexSet> for api::RegexSet {
    fn from(set: RegexSet) -> Self {
        set.0
    }
}

impl fmt::Debug for RegexSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl Builder<'_, Regex> {
    /// Compiles `patterns` as a set. The settings, limits included, apply to each by itself.
    pub fn build_set(
        &self,
        patterns: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<RegexSet, SetError> {
        struct Bytes<S>(S);

        impl<S: AsRef<str>> AsRef<[u8]> for Bytes<S> {
            fn as_ref(&self) -> &[u8] {
                self.0.as_ref().as_bytes()
            }
        }
        self.compile_set(patterns.into_iter().map(Bytes), Locale::builtin_utf8()?).map(RegexSet)
    }
}
