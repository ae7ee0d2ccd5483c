//! The methods of `dialex.Pattern`.

use std::hash::{DefaultHasher, Hash, Hasher};

use dialex::Position;
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyList, PyMappingProxy, PyTuple, PyType};
use pyo3::{PyTraverseError, PyVisit};

use crate::approximate::{self, Found};
use crate::matches::{Match, Matches, Query};
use crate::offsets::Window;
use crate::pattern::Pattern;
use crate::replace::{self, Replaced};
use crate::scan::{Scan, Span};
use crate::signals::watching;
use crate::stream::Stream;

#[inline]
fn find(
    this: &Bound<Pattern>,
    string: &Bound<PyAny>,
    (pos, endpos): (isize, isize),
    position: impl Fn(usize) -> Position,
) -> PyResult<Option<Match>> {
    let (regex, text) = (&this.get().regex, this.get().text(string)?);
    let window = Window::new(&text, pos, endpos);
    let (position, visible) = (position(window.start.byte), window.visible(&text));
    let len = match position {
        // This is a tokenizer's call, which reads little of the text however long that is.
        Position::At(1..) => 0,
        _ => visible.len().saturating_sub(window.start.byte),
    };
    let found = watching(this.py(), regex, len, |it| it.find_where(visible, position))?;
    let to_match = |span| Match::new(Query::new(this, &text, window), position, span, window.start);
    Ok(found.map(to_match))
}

/// How many matches a `count` or `maxsplit` allows: all for 0, and none if it is negative.
fn most_for(count: isize) -> usize {
    if count == 0 { usize::MAX } else { count.max(0) as usize }
}

#[pymethods]
impl Pattern {
    #[new]
    fn new(pattern: &Bound<PyAny>, flags: u32, syntax: String) -> PyResult<Self> {
        Self::compile(pattern, flags, syntax)
    }

    #[getter]
    fn groups(&self) -> usize {
        self.regex.group_count()
    }

    /// The number of each group that has a name.
    #[getter]
    fn groupindex<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyMappingProxy>> {
        Ok(PyMappingProxy::new(py, self.names().into_py_dict(py)?.as_mapping()))
    }

    /// The leftmost match, and the longest of those.
    #[pyo3(signature = (string, pos = 0, endpos = isize::MAX))]
    fn search(
        this: &Bound<Self>,
        string: &Bound<PyAny>,
        pos: isize,
        endpos: isize,
    ) -> PyResult<Option<Match>> {
        find(this, string, (pos, endpos), Position::From)
    }

    /// The longest match that starts at `pos`.
    #[pyo3(signature = (string, pos = 0, endpos = isize::MAX))]
    fn r#match(
        this: &Bound<Self>,
        string: &Bound<PyAny>,
        pos: isize,
        endpos: isize,
    ) -> PyResult<Option<Match>> {
        find(this, string, (pos, endpos), Position::At)
    }

    /// The match from `pos` to `endpos`.
    #[pyo3(signature = (string, pos = 0, endpos = isize::MAX))]
    fn fullmatch(
        this: &Bound<Self>,
        string: &Bound<PyAny>,
        pos: isize,
        endpos: isize,
    ) -> PyResult<Option<Match>> {
        find(this, string, (pos, endpos), Position::AllFrom)
    }

    /// The cheapest match within a `Tolerance` or a number of edits, and its `Edits`.
    #[pyo3(signature = (string, tolerance, pos = 0, endpos = isize::MAX))]
    fn search_approximate<'py>(
        this: &Bound<'py, Self>,
        string: &Bound<'py, PyAny>,
        tolerance: &Bound<'py, PyAny>,
        pos: isize,
        endpos: isize,
    ) -> PyResult<Option<Found<'py>>> {
        approximate::search(this, string, tolerance, (pos, endpos))
    }

    /// An iterator over all matches.
    #[pyo3(signature = (string, pos = 0, endpos = isize::MAX))]
    fn finditer(
        this: &Bound<Self>,
        string: &Bound<PyAny>,
        pos: isize,
        endpos: isize,
    ) -> PyResult<Matches> {
        let text = this.get().text(string)?;
        Ok(Matches::new(Query::new(this, &text, Window::new(&text, pos, endpos)), usize::MAX))
    }

    /// For each match its text, or that of its one group, or a tuple of its groups.
    #[pyo3(signature = (string, pos = 0, endpos = isize::MAX))]
    fn findall<'py>(
        &self,
        string: &Bound<'py, PyAny>,
        pos: isize,
        endpos: isize,
    ) -> PyResult<Bound<'py, PyList>> {
        let (py, text) = (string.py(), self.text(string)?);
        let (window, found) = (Window::new(&text, pos, endpos), PyList::empty(py));
        let mut scan = Scan::new(window.start.byte, usize::MAX, self.groups());
        let text_of = |group: &Span| text.slice(group.clone().unwrap_or_default());
        while let Some((span, groups)) = scan.next(py, &self.regex, window.visible(&text))? {
            found.append(match groups {
                [] => text.slice(span)?,
                [group] => text_of(group)?,
                _ => PyTuple::new(py, groups.iter().map(text_of).collect::<PyResult<Vec<_>>>()?)?
                    .into_any(),
            })?;
        }
        Ok(found)
    }

    /// The parts of `string` between matches, with the groups of each match in its place.
    #[pyo3(signature = (string, maxsplit = 0))]
    fn split<'py>(
        &self,
        string: &Bound<'py, PyAny>,
        maxsplit: isize,
    ) -> PyResult<Bound<'py, PyList>> {
        let (py, text) = (string.py(), self.text(string)?);
        let (parts, mut start) = (PyList::empty(py), 0);
        let mut scan = Scan::new(0, most_for(maxsplit), self.groups());
        while let Some((span, groups)) = scan.next(py, &self.regex, text.bytes)? {
            parts.append(text.slice(start..span.start)?)?;
            for group in groups {
                parts.append(text.slice_or(group.clone(), None)?)?;
            }
            start = span.end;
        }
        parts.append(text.slice(start..text.bytes.len())?)?;
        Ok(parts)
    }

    /// `string` with matches replaced by a template, or by what a function of the match returns.
    #[pyo3(signature = (repl, string, count = 0))]
    fn sub<'py>(
        this: &Bound<'py, Self>,
        repl: &Bound<'py, PyAny>,
        string: &Bound<'py, PyAny>,
        count: isize,
    ) -> PyResult<Bound<'py, PyAny>> {
        Ok(Self::subn(this, repl, string, count)?.0)
    }

    /// What `sub` returns, and the number of replacements.
    #[pyo3(signature = (repl, string, count = 0))]
    fn subn<'py>(
        this: &Bound<'py, Self>,
        repl: &Bound<'py, PyAny>,
        string: &Bound<'py, PyAny>,
        count: isize,
    ) -> PyResult<Replaced<'py>> {
        let text = this.get().text(string)?;
        if repl.is_callable() {
            replace::by_function(this, repl, &text, most_for(count))
        } else {
            replace::by_template(this.get(), repl, &text, most_for(count))
        }
    }

    /// A search for all matches in bytes that are yet to arrive. It keeps at most `limit` of them.
    #[pyo3(signature = (*, limit = None))]
    fn stream(&self, limit: Option<usize>) -> Stream {
        Stream::new(&self.regex, self.kind, limit)
    }

    fn __repr__(&self, py: Python) -> PyResult<String> {
        let flags = py.import("dialex._types")?.getattr("Flag")?.call1((self.flags,))?.repr()?;
        let flags = if self.flags == 0 { String::new() } else { format!(", {flags}") };
        let pattern = self.pattern.bind(py).repr()?;
        Ok(format!("dialex.compile({pattern}{flags}, syntax='{}')", self.syntax))
    }

    fn __eq__(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }

    fn __hash__(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.identity().hash(&mut hasher);
        hasher.finish()
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyType>, (&Py<PyAny>, u32, &str)) {
        (py.get_type::<Self>(), (&self.pattern, self.flags, &self.syntax))
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        visit.call(&self.pattern)
    }

    fn __copy__(this: Py<Self>) -> Py<Self> {
        this
    }

    #[pyo3(signature = (_memo, /))]
    fn __deepcopy__(this: Py<Self>, _memo: &Bound<PyAny>) -> Py<Self> {
        this
    }
}
