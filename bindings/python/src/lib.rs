//! The compiled part of the Python package: patterns, sets and matches. The rest is in `python/dialex`.

mod approximate;
mod error;
mod flags;
mod matches;
mod offsets;
mod pattern;
mod pattern_methods;
mod replace;
mod scan;
mod set;
mod signals;
mod stream;
mod template;
mod text;

#[pyo3::pymodule]
mod _dialex {
    use pyo3::prelude::*;

    use crate::flags;
    #[pymodule_export]
    use crate::{matches::Match, offsets::forget_offsets, pattern::Pattern, set::PatternSet};

    #[pymodule_export]
    use crate::stream::{Stream, StreamMatch};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// A pattern in the dialect `syntax` that matches exactly `literal`.
    #[pyfunction]
    fn escape(literal: &str, syntax: &str) -> PyResult<String> {
        Ok(dialex::escape(literal, flags::dialect(syntax)?))
    }

    /// Issues the warnings about a pattern, for the caller that is `stacklevel` frames up.
    #[pyfunction]
    fn warn(pattern: &Bound<Pattern>, stacklevel: u32) -> PyResult<()> {
        pattern.get().warn(pattern.py(), stacklevel)
    }

    /// The names of `find -regextype`. `syntax` may also be `"enhanced"`.
    #[pyfunction]
    fn dialects() -> Vec<&'static str> {
        dialex::Syntax::NAMED.iter().map(|&(name, _)| name).collect()
    }
}
