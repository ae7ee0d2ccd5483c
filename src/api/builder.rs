//! Compiling with settings.

use super::Regex;
use crate::config::{Config, Limits, Mode, Tuning};
use crate::error::Error;
use crate::locale::Locale;
use crate::search::Pattern;
use crate::syntax::Syntax;

/// Compiles patterns with settings beyond the dialect.
///
/// ```
/// use dialex::{Builder, Syntax};
///
/// let word = Builder::new(Syntax::EGREP | Syntax::ICASE).locale("C.UTF-8").build("ÉT.")?;
/// assert_eq!(word.find("un été")?, Some(3..8));
/// # Ok::<(), dialex::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Builder<'a> {
    syntax: Syntax,
    config: Config<'static>,
    locale: Option<&'a str>,
    newline_anchor: bool,
}

impl<'a> Builder<'a> {
    /// Starts from posix mode, the calling thread's locale and the default limits.
    pub fn new(syntax: Syntax) -> Self {
        Self { syntax, config: Config::default(), locale: None, newline_anchor: false }
    }

    /// Chooses between POSIX's answers and glibc's.
    pub fn mode(mut self, mode: Mode) -> Self {
        self.config.mode = mode;
        self
    }

    /// Uses the named locale; the empty name stands for the environment's.
    ///
    /// A Rust program that never calls `setlocale` is in the C locale, where each byte is a
    /// character. Name `C.UTF-8` to search UTF-8 text.
    pub fn locale(mut self, name: &'a str) -> Self {
        self.locale = Some(name);
        self
    }

    /// Lets `^` and `$` match beside a newline too.
    pub fn newline_anchor(mut self, yes: bool) -> Self {
        self.newline_anchor = yes;
        self
    }

    /// Reads `\t`, `\x41`, `\101` and awk's other escapes as characters, and `\y` as `\b`.
    pub fn awk_escapes(mut self, yes: bool) -> Self {
        self.config.extensions.awk_escapes = yes;
        self
    }

    /// Reads each line as an expression with its own back-reference numbers, as `grep -f` does.
    pub fn pattern_list(mut self, yes: bool) -> Self {
        self.config.extensions.pattern_list = yes;
        self
    }

    /// Rejects `[:upper:]` without its outer brackets.
    pub fn strict_classes(mut self, yes: bool) -> Self {
        self.config.extensions.strict_classes = yes;
        self
    }

    /// Orders ranges by code point, so that `[a-z]` is 26 letters in every locale.
    pub fn code_point_ranges(mut self, yes: bool) -> Self {
        self.config.extensions.code_point_ranges = yes;
        self
    }

    /// Replaces the default limits.
    pub fn limits(mut self, limits: Limits) -> Self {
        self.config.limits = limits;
        self
    }

    #[doc(hidden)]
    pub fn tuning(mut self, tuning: Tuning) -> Self {
        self.config.tuning = tuning;
        self
    }

    /// Compiles `pattern`.
    pub fn build(&self, pattern: impl AsRef<[u8]>) -> Result<Regex, Error> {
        let locale = match self.locale {
            Some(name) => Locale::named(name.as_bytes())?,
            None => Locale::current()?,
        };
        let compiled = Pattern::compile(pattern.as_ref(), self.syntax, &self.config, &locale);
        let pattern = compiled.map_err(|failure| failure.error)?;
        Ok(Regex::from_pattern(pattern, self.newline_anchor))
    }
}
