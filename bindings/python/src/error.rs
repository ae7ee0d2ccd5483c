//! Raising `dialex.PatternError`.

use dialex::SetError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::text::Text;

pyo3::import_exception!(dialex, PatternError);

/// A fault in a pattern or a template, at a byte offset if it has a place.
pub fn in_source(message: impl ToString, source: &Text, offset: Option<usize>) -> PyErr {
    let pos = offset.map(|offset| source.count(0..offset));
    PatternError::new_err((message.to_string(), source.object.clone().unbind(), pos))
}

/// A fault in compiling or searching a set of `patterns`.
pub fn in_set(fault: &SetError, patterns: &Bound<PyTuple>) -> PyErr {
    let pattern = fault.index().and_then(|index| patterns.get_item(index).ok());
    let source = pattern.as_ref().and_then(|pattern| Text::of_either_kind(pattern).ok());
    let pos = source.zip(fault.error().offset()).map(|(source, offset)| source.count(0..offset));
    PatternError::new_err((fault.to_string(), pattern.map(Bound::unbind), pos, fault.index()))
}

/// A search that reached a limit.
pub fn in_search(error: dialex::Error) -> PyErr {
    PatternError::new_err((error.to_string(),))
}
