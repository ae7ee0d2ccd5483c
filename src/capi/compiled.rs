//! The program behind a pattern buffer, with what it takes to follow a caller's later changes.
//!
//! The engines build case folding and the `translate` table into their character sets. A GNU caller
//! may change either between searches, which affects the subject only. The pattern is then compiled
//! once more, so that nobody else pays for the possibility.

use std::any::Any;

use super::constants::RE_ICASE;
use super::fastmap::Fastmap;
use super::fault::Outcome;
use crate::config::{Config, Extensions, Limits, Mapping, Mode, Translate};
use crate::error::{Error, Exhausted, Fallible};
use crate::locale::Locale;
use crate::search::Pattern;
use crate::syntax::{self, Failure, Syntax};
use crate::util::RacyOnce;
use crate::util::heap::{self, TryVec};
use crate::warning::{Habits, Warning};

/// Settings, with the function that compiles by them. The drop-in makes only standard ones, so it
/// links nothing of the enhanced syntax.
#[derive(Clone, Copy)]
pub(super) struct Compiler {
    pub config: Config<'static>,
    compile: Compile,
}

type Compile = fn(&[u8], Syntax, &Config, &Locale) -> Result<Pattern, Failure>;

impl Compiler {
    #[inline(always)]
    pub fn standard(mode: Mode) -> Self {
        Self { config: Config { mode, ..Config::default() }, compile: Pattern::compile_standard }
    }

    #[inline(always)]
    pub fn new(config: Config<'static>) -> Self {
        Self { config, compile: Pattern::compile }
    }
}

pub(super) struct Compiled {
    /// For subjects that are mapped as they were when the pattern was compiled.
    pub pattern: Pattern,
    pub fastmap: Fastmap,
    /// The bit of `RE_ICASE` as it was, or with a `translate` table, a value that no syntax gives.
    pub untranslated_case: usize,
    mapping: OwnedMapping,
    recipe: Recipe,
    /// For the first other mapping. Any further one is compiled for each search.
    remapped: RacyOnce<(OwnedMapping, Pattern)>,
    /// For the calls of [`tre`](super::tre). A library without them has no code to drop it.
    pub extras: RacyOnce<Box<dyn Any + Send + Sync>>,
}

struct OwnedMapping {
    translate: Option<Box<Translate>>,
    ignore_case: bool,
}

struct Recipe {
    source: Source,
    syntax: Syntax,
    mode: Mode,
    extensions: Extensions,
    limits: Limits,
    compile: Compile,
    locale: Locale,
}

/// The text of a pattern. Most are short enough to need no allocation of their own.
enum Source {
    Short { len: u8, bytes: [u8; Self::SHORT] },
    Long(Vec<u8>),
}

impl Compiled {
    #[inline]
    pub fn new(
        source: &[u8],
        syntax: Syntax,
        translate: Option<&Translate>,
        &Compiler { ref config, compile }: &Compiler,
        locale: Locale,
    ) -> Result<Box<Self>, Failure> {
        let pattern = compile(source, syntax, &Config { translate, ..*config }, &locale)?;
        let groups_opened = pattern.group_count();
        let Config { mode, extensions, limits, .. } = *config;
        let mapping = Mapping { translate, ignore_case: syntax.contains(Syntax::ICASE) };
        let assemble = || {
            let source = Source::new(source)?;
            heap::boxed(Self {
                untranslated_case: match mapping {
                    Mapping { translate: Some(_), .. } => usize::MAX,
                    Mapping { ignore_case, .. } => RE_ICASE as usize * usize::from(ignore_case),
                },
                mapping: OwnedMapping::new(mapping)?,
                fastmap: Fastmap::new(&pattern, translate),
                pattern,
                recipe: Recipe { source, syntax, mode, extensions, limits, compile, locale },
                remapped: RacyOnce::new(),
                extras: RacyOnce::new(),
            })
        };
        assemble().map_err(|error| Failure { error: error.into(), groups_opened })
    }

    #[inline(always)]
    pub fn was_compiled_for(&self, mapping: Mapping) -> bool {
        /// Out of line, so that callers without a table need not prepare for a call.
        #[cold]
        #[inline(never)]
        fn are_equal(ours: &Translate, theirs: &Translate) -> bool {
            ours == theirs
        }
        self.mapping.ignore_case == mapping.ignore_case
            && match (&self.mapping.translate, mapping.translate) {
                (None, None) => true,
                (Some(ours), Some(theirs)) => are_equal(ours, theirs),
                _ => false,
            }
    }

    /// Calls `search` with a pattern that reads subjects through `mapping`.
    #[inline]
    pub fn with_pattern<T, E: From<Exhausted>>(
        &self,
        mapping: Mapping,
        search: impl FnOnce(&Pattern) -> Outcome<T, E>,
    ) -> Outcome<T, E> {
        let mut temporary = None;
        search(match self.was_compiled_for(mapping) {
            true => &self.pattern,
            false => self.remap(mapping, &mut temporary)?,
        })
    }

    pub fn source(&self) -> &[u8] {
        self.recipe.source.get()
    }

    pub fn warnings(&self) -> Result<Vec<Warning>, Error> {
        let Recipe { syntax, mode, extensions, ref locale, .. } = self.recipe;
        let translate = self.mapping.get().translate;
        let config = &Config { mode, extensions, translate, ..Config::default() };
        let source = syntax::Source { pattern: self.source(), syntax, config, charset: locale };
        source.warnings(Habits::Mixed)
    }

    /// Compiles `source` with the settings of this pattern.
    pub fn compile_again(
        &self,
        source: &[u8],
        locale: &Locale,
        subject_mapping: Option<Mapping>,
    ) -> Result<Pattern, Failure> {
        let Recipe { syntax, mode, extensions, limits, .. } = self.recipe;
        let translate = self.mapping.get().translate;
        let config =
            Config { mode, extensions, limits, translate, subject_mapping, ..Config::default() };
        (self.recipe.compile)(source, syntax, &config, locale)
    }

    #[cold]
    fn remap<'a>(
        &'a self,
        mapping: Mapping,
        temporary: &'a mut Option<Box<Pattern>>,
    ) -> Fallible<&'a Pattern> {
        // It compiled once, so only memory can be lacking now.
        let compile = || {
            self.compile_again(self.source(), &self.recipe.locale, Some(mapping))
                .or(Err(Exhausted::Heap))
        };
        match self.remapped.get_or_build(|| Ok((OwnedMapping::new(mapping)?, compile()?)))? {
            (kept, pattern) if kept.get() == mapping => Ok(pattern),
            _ => Ok(heap::get_or_build(temporary, compile)?),
        }
    }
}

impl OwnedMapping {
    #[inline]
    fn new(Mapping { translate, ignore_case }: Mapping) -> Fallible<Self> {
        Ok(Self { translate: translate.map(|table| heap::boxed(*table)).transpose()?, ignore_case })
    }

    #[inline(always)]
    fn get(&self) -> Mapping<'_> {
        Mapping { translate: self.translate.as_deref(), ignore_case: self.ignore_case }
    }
}

impl Source {
    const SHORT: usize = 94;

    #[inline]
    fn new(text: &[u8]) -> Fallible<Self> {
        let mut bytes = [0; Self::SHORT];
        if let Some(room) = bytes.get_mut(..text.len()) {
            room.copy_from_slice(text);
            return Ok(Self::Short { len: text.len() as u8, bytes });
        }
        let mut copy = Vec::new();
        copy.try_extend(text)?;
        Ok(Self::Long(copy))
    }

    fn get(&self) -> &[u8] {
        match self {
            Self::Short { len, bytes } => &bytes[..usize::from(*len)],
            Self::Long(bytes) => bytes,
        }
    }
}
