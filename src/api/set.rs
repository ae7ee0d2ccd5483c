//! Many patterns for bytes, compiled as one.

use std::fmt;
use std::ops::ControlFlow::{Break, Continue};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use super::Builder;
use crate::engine::Watch;
use crate::error::Error;
use crate::input::Anchors;
use crate::locale::Locale;
use crate::set::{PatternSet, SetError};
use crate::syntax::Syntax;
use crate::util::heap::TryVec;
use crate::warning::{Habits, Warning};

/// Tells which of many patterns match some bytes. Clones are cheap, and threads can share one.
///
/// The answer is that of a loop over [`Regex::is_match`](crate::Regex::is_match), but only the
/// patterns whose literals occur in the text are tried. For strings, use
/// [`utf8::RegexSet`](crate::utf8::RegexSet).
///
/// ```
/// use dialex::{RegexSet, Syntax};
///
/// let rules = RegexSet::new([r"\.test$", "^ads", r"(.)\1"], Syntax::EGREP)?;
/// assert_eq!(rules.matches("www.test")?, [0, 2]);
/// # Ok::<(), dialex::Error>(())
/// ```
#[derive(Clone)]
pub struct RegexSet {
    set: Arc<PatternSet>,
    anchors: Anchors,
}

// Only caches change behind a shared reference, and one in use during a panic is not used again.
impl RefUnwindSafe for RegexSet {}
impl UnwindSafe for RegexSet {}

impl RegexSet {
    /// Compiles `patterns` in the calling thread's locale. [`Builder::build_set`] takes settings.
    pub fn new(
        patterns: impl IntoIterator<Item = impl AsRef<[u8]>>,
        syntax: Syntax,
    ) -> Result<Self, SetError> {
        Builder::new(syntax).build_set(patterns)
    }

    /// The number of patterns.
    pub fn len(&self) -> usize {
        self.set.len()
    }

    /// Whether there is no pattern, so that nothing matches.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The patterns as they were written.
    pub fn patterns(&self) -> impl ExactSizeIterator<Item = &[u8]> {
        (0..self.len()).map(|index| self.set.source(index))
    }

    /// The [warnings](crate::Regex::warnings) about pattern number `index`, which must exist.
    pub fn warnings(&self, index: usize) -> Result<Vec<Warning>, Error> {
        self.warnings_for(index, Habits::Mixed)
    }

    #[doc(hidden)]
    pub fn warnings_for(&self, index: usize, habits: Habits) -> Result<Vec<Warning>, Error> {
        self.set.warnings(index, habits)
    }

    /// Whether any pattern matches in `text`.
    pub fn is_match(&self, text: impl AsRef<[u8]>) -> Result<bool, SetError> {
        Ok(self.first_match(text)?.is_some())
    }

    /// The lowest index of a pattern that matches in `text`. Later patterns are not tried.
    pub fn first_match(&self, text: impl AsRef<[u8]>) -> Result<Option<usize>, SetError> {
        self.find_first(text.as_ref(), None)
    }

    /// The indices of the patterns that match in `text`, in ascending order.
    pub fn matches(&self, text: impl AsRef<[u8]>) -> Result<Vec<usize>, SetError> {
        self.find_all(text.as_ref(), None)
    }

    pub(super) fn find_first(
        &self,
        text: &[u8],
        watch: Option<&Watch>,
    ) -> Result<Option<usize>, SetError> {
        let mut first = None;
        self.set.search(text, self.anchors, watch, |index| {
            first = Some(index);
            Ok(Break(()))
        })?;
        Ok(first)
    }

    pub(super) fn find_all(
        &self,
        text: &[u8],
        watch: Option<&Watch>,
    ) -> Result<Vec<usize>, SetError> {
        let mut all = Vec::new();
        self.set.search(text, self.anchors, watch, |index| all.try_push(index).map(Continue))?;
        Ok(all)
    }
}

impl fmt::Debug for RegexSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("RegexSet ")?;
        f.debug_list().entries(self.patterns().map(String::from_utf8_lossy)).finish()
    }
}

impl Builder<'_> {
    /// Compiles `patterns` as a set. The settings, limits included, apply to each by itself.
    pub fn build_set(
        &self,
        patterns: impl IntoIterator<Item = impl AsRef<[u8]>>,
    ) -> Result<RegexSet, SetError> {
        self.compile_set(patterns, self.load_locale()?)
    }
}

impl<R> Builder<'_, R> {
    pub(super) fn compile_set(
        &self,
        patterns: impl IntoIterator<Item = impl AsRef<[u8]>>,
        locale: Locale,
    ) -> Result<RegexSet, SetError> {
        let set = Arc::new(PatternSet::compile(patterns, self.syntax, &self.config, locale)?);
        Ok(RegexSet { set, anchors: Anchors::new(false, false, self.newline_anchor) })
    }
}
