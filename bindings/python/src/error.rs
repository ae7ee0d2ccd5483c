//! Raising `dialex.PatternError`.

use pyo3::prelude::*;

use crate::text::Text;

pyo3::import_exception!(dialex, PatternError);

/// A fault in a pattern or a template, at a byte offset if it has a place.
pub fn in_source(message: impl ToString, source: &Text, offset: Option<usize>) -> PyErr {
    let pos = offset.map(|offset| source.count(0..offset));
    PatternError::new_err((message.to_string(), source.object.clone().unbind(), pos))
}

/// A search that reached a limit.
pub fn in_search(error: dialex::Error) -> PyErr {
    PatternError::new_err((error.to_string(),))
}
