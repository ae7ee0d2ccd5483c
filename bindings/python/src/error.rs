//! Raising `dialex.PatternError` and `dialex.PatternWarning`.

use std::fmt::Display;

use dialex::{Habits, SetError, Warning};
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::text::Text;

pyo3::import_exception!(dialex._types, PatternError);
pyo3::import_exception!(dialex._types, PatternWarning);

/// How messages speak to the user of a dialect.
#[derive(Clone, Copy)]
pub struct Audience {
    pub habits: Habits,
    /// What turns the enhanced syntax on.
    pub option: &'static str,
}

impl Audience {
    /// Whoever names another dialect than the default knows that it is not `re`'s.
    pub fn of(syntax: &str) -> Self {
        match syntax {
            "posix-extended" => Self { habits: Habits::Python, option: r#"syntax="enhanced""# },
            _ => Self { habits: Habits::Mixed, option: "dialex.ENHANCED" },
        }
    }
}

/// A fault in a pattern or a template, at a byte offset if it has a place.
pub fn in_source(message: impl ToString, source: &Text, offset: Option<usize>) -> PyErr {
    let pos = offset.map(|offset| source.count(0..offset));
    PatternError::new_err((message.to_string(), source.object.clone().unbind(), pos))
}

/// A fault in compiling or searching a set of `patterns`.
pub fn in_set(fault: &SetError, patterns: &Bound<PyTuple>, audience: Audience) -> PyErr {
    let pattern = fault.index().and_then(|index| patterns.get_item(index).ok());
    let source = pattern.as_ref().and_then(|pattern| Text::of_either_kind(pattern).ok());
    let pos = source.zip(fault.error().offset()).map(|(source, offset)| source.count(0..offset));
    let message = about(fault.index(), fault.error().naming(audience.option));
    PatternError::new_err((message, pattern.map(Bound::unbind), pos, fault.index()))
}

/// A search that reached a limit.
pub fn in_search(error: dialex::Error) -> PyErr {
    PatternError::new_err((error.to_string(),))
}

/// Issues `warnings` about `source`, which may be number `index` of a set.
pub fn warn(
    warnings: &[Warning],
    (source, index): (&Text, Option<usize>),
    audience: Audience,
    stacklevel: u32,
) -> PyResult<()> {
    let py = source.object.py();
    for warning in warnings {
        let message = about(index, warning.naming(audience.option));
        let (pattern, pos) = (source.object.clone().unbind(), source.count(0..warning.offset()));
        let warning = PatternWarning::new_err((message, pattern, pos, index)).into_value(py);
        py.import("warnings")?.call_method1("warn", (warning, py.None(), stacklevel))?;
    }
    Ok(())
}

fn about(index: Option<usize>, message: impl Display) -> String {
    index.map_or_else(|| message.to_string(), |index| format!("pattern {index}: {message}"))
}
