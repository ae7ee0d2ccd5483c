//! `dialex.PatternSet`.

use dialex::{CancellableSet, RegexSet, SetError};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyTuple, PyType};
use pyo3::{PyTraverseError, PyVisit};

use crate::error::{self, Audience};
use crate::flags;
use crate::signals::interruptible;
use crate::text::{Kind, Text};

/// Many patterns, all `str` or all `bytes`, compiled as one. Threads can share it.
#[pyclass(frozen, generic, weakref, module = "dialex")]
pub struct PatternSet {
    set: RegexSet,
    /// An empty set has none, and searches either kind.
    kind: Option<Kind>,
    #[pyo3(get)]
    patterns: Py<PyTuple>,
    #[pyo3(get)]
    flags: u32,
    #[pyo3(get)]
    syntax: String,
}

impl PatternSet {
    fn search<T: Send>(
        &self,
        string: &Bound<PyAny>,
        search: impl Send + FnOnce(&CancellableSet, &[u8]) -> Result<T, SetError>,
    ) -> PyResult<T> {
        let Text { bytes, .. } = match self.kind {
            Some(kind) => Text::new(string, kind)?,
            None => Text::of_either_kind(string)?,
        };
        interruptible(string.py(), bytes.len(), |stop| search(&self.set.cancellable(stop), bytes))?
            .map_err(|fault| {
                error::in_set(&fault, self.patterns.bind(string.py()), Audience::of(&self.syntax))
            })
    }

    fn arguments<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        (&self.patterns, self.flags, &self.syntax).into_pyobject(py)
    }
}

#[pymethods]
impl PatternSet {
    #[new]
    #[pyo3(signature = (patterns, flags = 0, syntax = "posix-extended"))]
    fn new(patterns: &Bound<PyAny>, flags: u32, syntax: &str) -> PyResult<Self> {
        // A string is iterable too, and would silently give a pattern for each character.
        if Text::of_either_kind(patterns).is_ok() {
            return Err(PyTypeError::new_err("expected an iterable of patterns, not one pattern"));
        }
        let objects = patterns.try_iter()?.collect::<PyResult<Vec<_>>>()?;
        let kind = objects.first().map(Text::of_either_kind).transpose()?.map(|first| first.kind);
        let common_kind = kind.unwrap_or(Kind::Str);
        let sources = objects.iter().map(|object| Text::new(object, common_kind));
        let sources = sources.collect::<PyResult<Vec<_>>>()?;
        let patterns = PyTuple::new(patterns.py(), &objects)?;
        let audience = Audience::of(syntax);
        let set = flags::compile_set(&sources, common_kind, flags, syntax)?
            .map_err(|fault| error::in_set(&fault, &patterns, audience))?;
        for (index, source) in sources.iter().enumerate() {
            let warnings = set.warnings_for(index, audience.habits).map_err(error::in_search)?;
            error::warn(&warnings, (source, Some(index)), audience, 1)?;
        }
        Ok(Self { set, kind, patterns: patterns.unbind(), flags, syntax: syntax.into() })
    }

    /// The indices of the patterns that match somewhere in `string`, in ascending order.
    fn matches(&self, string: &Bound<PyAny>) -> PyResult<Vec<usize>> {
        self.search(string, |set, text| set.matches(text))
    }

    /// The lowest of those indices, or `None`. Later patterns are not tried.
    fn first_match(&self, string: &Bound<PyAny>) -> PyResult<Option<usize>> {
        self.search(string, |set, text| set.first_match(text))
    }

    /// Whether any pattern matches somewhere in `string`.
    fn is_match(&self, string: &Bound<PyAny>) -> PyResult<bool> {
        Ok(self.first_match(string)?.is_some())
    }

    fn __len__(&self) -> usize {
        self.set.len()
    }

    fn __repr__(&self) -> String {
        format!("<dialex.PatternSet of {} in syntax '{}'>", self.set.len(), self.syntax)
    }

    fn __eq__(&self, other: &Self, py: Python) -> PyResult<bool> {
        Ok(self.kind == other.kind && self.arguments(py)?.eq(other.arguments(py)?)?)
    }

    fn __hash__(&self, py: Python) -> PyResult<isize> {
        self.arguments(py)?.hash()
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        visit.call(&self.patterns)
    }

    fn __reduce__<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<(Bound<'py, PyType>, Bound<'py, PyTuple>)> {
        Ok((py.get_type::<Self>(), self.arguments(py)?))
    }
}
