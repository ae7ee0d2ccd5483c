//! What the Python package needs to answer as `re` does.

use super::{Builder, Regex, RegexSet};
use crate::config::PythonFlags;
use crate::error::Error;
use crate::locale::Locale;
use crate::set::SetError;

/// How the package departs from a [`Builder`]'s settings.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct PythonReading {
    /// The pattern and its texts are UTF-8, and not bytes in the C locale.
    pub is_str: bool,
    /// The pattern is read as by `re`. Otherwise only `ascii` counts.
    pub as_re: bool,
    pub flags: PythonFlags,
}

impl PythonReading {
    pub fn build(self, builder: Builder, pattern: &[u8]) -> Result<Regex, Error> {
        self.applied(builder).compile(pattern, &self.locale()?)
    }

    pub fn build_set<'p>(
        self,
        builder: Builder,
        patterns: impl IntoIterator<Item = &'p [u8]>,
    ) -> Result<RegexSet, SetError> {
        self.applied(builder).compile_set(patterns, self.locale()?)
    }

    fn applied(self, mut builder: Builder) -> Builder {
        let extensions = &mut builder.config.extensions;
        extensions.python = (extensions.enhanced && self.as_re).then_some(self.flags);
        builder
    }

    fn locale(self) -> Result<Locale, Error> {
        Ok(match self {
            Self { is_str: false, .. } => Locale::builtin_c(),
            Self { as_re, flags: PythonFlags { ascii, .. }, .. } if as_re || ascii => {
                Locale::python(ascii)
            }
            _ => Locale::builtin_utf8(),
        }?)
    }
}

impl Regex {
    /// The numbers of the groups, in the order of their closers.
    #[doc(hidden)]
    pub fn closing_order(&self) -> Result<Vec<usize>, Error> {
        self.with_source(|source| source.closing_order())
    }
}
