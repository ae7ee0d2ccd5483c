//! Matches with a few characters extra, missing or wrong.

use dialex::{Edits, Tolerance};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyInt, PyType};

use crate::matches::{Match, Query};
use crate::offsets::Window;
use crate::pattern::Pattern;
use crate::signals::watching;

/// A match and its `dialex.Edits`.
pub type Found<'py> = (Match, Bound<'py, PyAny>);

pub fn search<'py>(
    pattern: &Bound<'py, Pattern>,
    string: &Bound<'py, PyAny>,
    tolerance: &Bound<'py, PyAny>,
    (pos, endpos): (isize, isize),
) -> PyResult<Option<Found<'py>>> {
    static EDITS: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    let (py, regex, text) = (pattern.py(), &pattern.get().regex, pattern.get().text(string)?);
    let (tolerance, window) = (read_tolerance(tolerance)?, Window::new(&text, pos, endpos));
    let (visible, start) = (window.visible(&text), window.start.byte);
    let found = watching(py, regex, visible.len().saturating_sub(start), |it| {
        it.captures_approximate_at(visible, start, tolerance)
    })?;
    let Some((captures, Edits { cost, insertions, deletions, substitutions })) = found else {
        return Ok(None);
    };
    let edits = EDITS.import(py, "dialex._types", "Edits")?;
    let edits = edits.call1((cost, insertions, deletions, substitutions))?;
    Ok(Some((Match::with_captures(Query::new(pattern, &text, window), captures), edits)))
}

/// From a `dialex.Tolerance`, or a number of edits.
fn read_tolerance(object: &Bound<PyAny>) -> PyResult<Tolerance> {
    static TOLERANCE: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    if object.is_instance_of::<PyInt>() {
        return number("the number of edits", object).map(Tolerance::edits);
    } else if !object.is_instance(TOLERANCE.import(object.py(), "dialex._types", "Tolerance")?)? {
        let name = object.get_type().name()?;
        return Err(PyTypeError::new_err(format!("expected int or Tolerance, not {name}")));
    }
    let cost = |name| number(name, &object.getattr(name)?);
    let limit = |name| {
        let value = object.getattr(name)?;
        if value.is_none() { Ok(u32::MAX) } else { number(name, &value) }
    };
    Ok(Tolerance {
        insertion_cost: cost("insertion_cost")?,
        deletion_cost: cost("deletion_cost")?,
        substitution_cost: cost("substitution_cost")?,
        max_cost: limit("max_cost")?,
        max_insertions: limit("max_insertions")?,
        max_deletions: limit("max_deletions")?,
        max_substitutions: limit("max_substitutions")?,
        max_edits: limit("max_edits")?,
    })
}

fn number(name: &str, value: &Bound<PyAny>) -> PyResult<u32> {
    value.extract().map_err(|_| {
        let message = format!("{name} must be an int from 0 to {}, not {value:?}", u32::MAX);
        match value.is_instance_of::<PyInt>() {
            true => PyValueError::new_err(message),
            false => PyTypeError::new_err(message),
        }
    })
}
