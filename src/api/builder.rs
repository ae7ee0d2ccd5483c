//! Compiling with settings.

use std::marker::PhantomData;

use super::regex::Compiled;
use super::{Regex, utf8};
use crate::config::{Config, Extensions, Limits, Mode, Tuning};
use crate::error::Error;
use crate::input::Anchors;
use crate::locale::Locale;
use crate::search::Pattern;
use crate::syntax::{Syntax, escape_for};
use crate::util::heap;

/// Compiles patterns with settings beyond the dialect.
///
/// [`Builder::new`] makes a builder of byte patterns, and [`utf8::Regex::builder`] one for strings.
/// An option that has a bit in the [`Syntax`] is on if either asks for it.
///
/// ```
/// use dialex::{Builder, Syntax};
///
/// let word = Builder::new(Syntax::EGREP | Syntax::ICASE).locale("C.UTF-8").build("ÉT.")?;
/// assert_eq!(word.find("un été")?, Some(3..8));
/// # Ok::<(), dialex::Error>(())
/// ```
#[derive(Debug)]
#[must_use]
pub struct Builder<'a, R = Regex> {
    pub(super) syntax: Syntax,
    pub(super) config: Config<'static>,
    locale: Option<&'a str>,
    pub(super) newline_anchor: bool,
    product: PhantomData<fn() -> R>,
}

impl<'a> Builder<'a> {
    /// Starts from posix mode, the calling thread's locale and the default limits.
    pub fn new(syntax: Syntax) -> Self {
        Self::with_defaults(syntax)
    }

    /// Uses the named locale; the empty name stands for the environment's.
    ///
    /// A Rust program that never calls `setlocale` is in the C locale, where each byte is a
    /// character. [`utf8::Regex`] searches UTF-8 without any installed locale.
    pub fn locale(mut self, name: &'a str) -> Self {
        self.locale = Some(name);
        self
    }

    /// Reads `\t`, `\x41`, `\101` and awk's other escapes as characters, and `\y` as `\b`.
    ///
    /// Only byte patterns have this, since such an escape can name a part of a character.
    pub fn awk_escapes(mut self, yes: bool) -> Self {
        self.config.extensions.awk_escapes = yes;
        self
    }

    /// Compiles `pattern`.
    pub fn build(&self, pattern: impl AsRef<[u8]>) -> Result<Regex, Error> {
        self.compile(pattern.as_ref(), &self.load_locale()?)
    }

    /// A pattern that matches exactly `literal` under these settings.
    ///
    /// A pattern list can spell a newline only with awk's escapes or the enhanced syntax.
    ///
    /// ```
    /// # use dialex::{Builder, Syntax};
    /// assert_eq!(Builder::new(Syntax::SED).enhanced(true).escape("(?i)*")?, br"([?]i)\*");
    /// # Ok::<(), dialex::Error>(())
    /// ```
    pub fn escape(&self, literal: impl AsRef<[u8]>) -> Result<Vec<u8>, Error> {
        let locale = self.load_locale()?;
        escape_for(literal.as_ref(), self.syntax, self.config.extensions, &locale)
    }

    pub(super) fn load_locale(&self) -> Result<Locale, Error> {
        Ok(match self.locale {
            Some("C" | "POSIX") => Locale::builtin_c()?,
            Some(name) => Locale::named(name.as_bytes())?,
            None => Locale::current()?,
        })
    }
}

impl Builder<'_, utf8::Regex> {
    /// Compiles `pattern`.
    pub fn build(&self, pattern: &str) -> Result<utf8::Regex, Error> {
        self.compile(pattern.as_bytes(), &Locale::builtin_utf8()?).map(utf8::Regex)
    }

    /// A pattern that matches exactly `literal` under these settings.
    pub fn escape(&self, literal: &str) -> Result<String, Error> {
        let locale = Locale::builtin_utf8()?;
        let pattern = escape_for(literal.as_bytes(), self.syntax, self.config.extensions, &locale)?;
        Ok(String::from_utf8(pattern).expect("only ASCII goes between the characters"))
    }
}

impl<R> Builder<'_, R> {
    pub(super) fn with_defaults(syntax: Syntax) -> Self {
        let extensions = Extensions::default().with_bits(syntax);
        Self {
            syntax: syntax.with_implied_bits(),
            config: Config { extensions, ..Config::default() },
            locale: None,
            newline_anchor: syntax.contains(Syntax::NEWLINE),
            product: PhantomData,
        }
    }

    /// Chooses between POSIX's answers and glibc's.
    pub fn mode(mut self, mode: Mode) -> Self {
        self.config.mode = mode;
        self
    }

    /// Ignores case, or heeds it, whatever [`Syntax::ICASE`] has said.
    ///
    /// ```
    /// # use dialex::{Syntax, utf8::Regex};
    /// let builder = Regex::builder(Syntax::ENHANCED).case_insensitive(true).multi_line(true);
    /// assert!(builder.build("^été$")?.is_match("un\nÉTÉ\n")?);
    /// # Ok::<(), dialex::Error>(())
    /// ```
    pub fn case_insensitive(self, yes: bool) -> Self {
        Self { syntax: self.syntax.with_if(Syntax::ICASE, yes), ..self }
    }

    /// Says whether `.` matches a newline, whatever the dialect has said.
    pub fn dot_matches_new_line(self, yes: bool) -> Self {
        Self { syntax: self.syntax.with_if(Syntax::DOT_NEWLINE, yes), ..self }
    }

    /// The `regex` crate's name for [`Builder::newline_anchor`].
    pub fn multi_line(self, yes: bool) -> Self {
        self.newline_anchor(yes)
    }

    /// Lets `^` and `$` match beside a newline too.
    pub fn newline_anchor(mut self, yes: bool) -> Self {
        self.newline_anchor = yes || self.syntax.contains(Syntax::NEWLINE);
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

    /// Makes repeats minimal, and those with a following `?` greedy, as `REG_MINIMAL` does.
    pub fn minimal(mut self, yes: bool) -> Self {
        self.config.extensions.minimal = yes || self.syntax.contains(Syntax::MINIMAL);
        self
    }

    /// Adds Perl's `*?`, `\d`, `\p{L}`, `(?:...)`, names, flags and look-around to the dialect.
    ///
    /// In a multibyte encoding `\xe9` is the character U+00E9, never a part of another.
    ///
    /// ```
    /// # use dialex::{Syntax, utf8::Regex};
    /// let tag = Regex::builder(Syntax::POSIX_EXTENDED).enhanced(true).build(r"<h\d(?: [^>]*)?>")?;
    /// assert_eq!(tag.find("<p><h1 id=a>")?.unwrap().as_str(), "<h1 id=a>");
    /// # Ok::<(), dialex::Error>(())
    /// ```
    pub fn enhanced(mut self, yes: bool) -> Self {
        self.config.extensions.enhanced = yes || self.syntax.contains(Syntax::ENHANCED_OPS);
        self
    }

    /// Takes the pattern literally, as `REG_NOSPEC` does. In a pattern list, each line is a literal.
    #[doc(alias = "literal")]
    pub fn nospec(mut self, yes: bool) -> Self {
        self.config.extensions.literal = yes || self.syntax.contains(Syntax::NOSPEC);
        self
    }

    /// Lets a line end in CR LF too.
    ///
    /// With [`Builder::newline_anchor`], `$` matches before the pair and not inside it. Where the
    /// dialect keeps `.` or `[^x]` from matching a newline, they match no carriage return either.
    pub fn crlf(mut self, yes: bool) -> Self {
        self.config.extensions.crlf = yes || self.syntax.contains(Syntax::CRLF);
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

    pub(super) fn compile(&self, source: &[u8], locale: &Locale) -> Result<Regex, Error> {
        let pattern = Pattern::compile(source, self.syntax, &self.config, locale);
        let compiled = Compiled {
            pattern: pattern.map_err(|failure| failure.error)?,
            source: heap::collect(source.iter().copied())?,
            syntax: self.syntax,
            mode: self.config.mode,
            extensions: self.config.extensions,
            approximation: Default::default(),
        };
        Ok(Regex::from_compiled(compiled, Anchors::new(false, false, self.newline_anchor)))
    }
}

// Deriving this would ask that `R` be `Copy` too.
impl<R> Copy for Builder<'_, R> {}

impl<R> Clone for Builder<'_, R> {
    fn clone(&self) -> Self {
        *self
    }
}
