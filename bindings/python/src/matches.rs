//! `dialex.Match`, and the iterator that yields matches.

use std::ops::Range;
use std::sync::OnceLock;

use dialex::{Captures, Position};
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString, PyTuple};
use pyo3::{IntoPyObjectExt, PyTraverseError, PyVisit};

use crate::offsets::{Mark, Window};
use crate::pattern::Pattern;
use crate::scan::{Scan, Span};
use crate::signals::watching;
use crate::template::Template;
use crate::text::Text;

/// The arguments of a search.
pub struct Query {
    pattern: Py<Pattern>,
    string: Py<PyAny>,
    window: Window,
}

impl Query {
    pub fn new(pattern: &Bound<Pattern>, text: &Text, window: Window) -> Self {
        Self { pattern: pattern.clone().unbind(), string: text.object.clone().unbind(), window }
    }

    fn text<'a, 'py>(&'a self, py: Python<'py>) -> PyResult<Text<'a, 'py>> {
        self.pattern.get().text(self.string.bind(py))
    }

    /// A subclass of `str` can refer back to its match. As with a tuple, nothing here needs to be
    /// cleared: such a cycle always has a mutable object, which the collector breaks it at.
    fn traverse(&self, visit: &PyVisit) -> Result<(), PyTraverseError> {
        visit.call(&self.pattern)?;
        visit.call(&self.string)
    }
}

/// One match. Its groups, and its offsets in characters, are worked out when they are asked for.
#[pyclass(frozen, generic, module = "dialex")]
pub struct Match {
    query: Query,
    span: Range<usize>,
    /// Where counting characters starts. It is not after the match.
    before: Mark,
    /// Finds this match again.
    position: Position,
    captures: OnceLock<Captures>,
}

impl Match {
    /// The match that a search at `position` found.
    pub fn new(query: Query, position: Position, span: Range<usize>, before: Mark) -> Self {
        let position = match position {
            Position::AllFrom(_) => position,
            _ => Position::At(span.start),
        };
        Self { query, span, before, position, captures: OnceLock::new() }
    }

    /// A match that no exact search would find again.
    pub fn with_captures(query: Query, captures: Captures) -> Self {
        let (span, before) = (captures.get(0).expect("a match has a span"), query.window.start);
        Self { query, position: Position::At(span.start), span, before, captures: captures.into() }
    }

    fn captures(&self, text: &Text) -> PyResult<&Captures> {
        if let Some(captures) = self.captures.get() {
            return Ok(captures);
        }
        let (regex, visible) = (&self.query.pattern.get().regex, self.query.window.visible(text));
        let found = watching(text.object.py(), regex, self.span.len(), |it| {
            it.captures_where(visible, self.position)
        })?;
        Ok(self.captures.get_or_init(|| found.expect("the same search matched before")))
    }

    /// `None` stands for group 0.
    fn span_of(&self, text: &Text, group: Option<&Bound<PyAny>>) -> PyResult<Span> {
        let regex = &self.query.pattern.get().regex;
        let number = |group: &Bound<PyAny>| match group.cast::<PyString>() {
            Ok(name) => regex.group_index(name.to_str().ok()?),
            Err(_) => group.extract().ok(),
        };
        match group.map_or(Some(0), number) {
            Some(0) => Ok(Some(self.span.clone())),
            Some(group) if group <= regex.group_count() => Ok(self.captures(text)?.get(group)),
            _ => Err(PyIndexError::new_err("no such group")),
        }
    }

    fn text_of<'py>(
        &self,
        py: Python<'py>,
        group: Option<&Bound<PyAny>>,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        let text = self.query.text(py)?;
        text.slice_or(self.span_of(&text, group)?, None)
    }
}

#[pymethods]
impl Match {
    /// The text of the match or of a group, or a tuple for several groups.
    #[pyo3(signature = (*groups))]
    fn group<'py>(&self, groups: &Bound<'py, PyTuple>) -> PyResult<Bound<'py, PyAny>> {
        let py = groups.py();
        if groups.len() <= 1 {
            return self.text_of(py, groups.iter().next().as_ref())?.into_bound_py_any(py);
        }
        let texts = groups.iter().map(|group| self.text_of(py, Some(&group)));
        Ok(PyTuple::new(py, texts.collect::<PyResult<Vec<_>>>()?)?.into_any())
    }

    fn __getitem__<'py>(&self, group: &Bound<'py, PyAny>) -> PyResult<Option<Bound<'py, PyAny>>> {
        self.text_of(group.py(), Some(group))
    }

    /// The text of each group, and `default` for those that took no part.
    #[pyo3(signature = (default = None))]
    fn groups<'py>(
        &self,
        py: Python<'py>,
        default: Option<&Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyTuple>> {
        if self.query.pattern.get().regex.group_count() == 0 {
            return Ok(PyTuple::empty(py));
        }
        let text = self.query.text(py)?;
        let texts = self.captures(&text)?.iter().skip(1).map(|span| text.slice_or(span, default));
        PyTuple::new(py, texts.collect::<PyResult<Vec<_>>>()?)
    }

    /// The text of each group that has a name, and `default` for those that took no part.
    #[pyo3(signature = (default = None))]
    fn groupdict<'py>(
        &self,
        py: Python<'py>,
        default: Option<&Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyDict>> {
        let (text, texts) = (self.query.text(py)?, PyDict::new(py));
        for (name, group) in self.query.pattern.get().names() {
            texts.set_item(name, text.slice_or(self.captures(&text)?.get(group), default)?)?;
        }
        Ok(texts)
    }

    /// The number of the group that was closed last, if any took part.
    #[getter]
    fn lastindex(&self, py: Python) -> PyResult<Option<usize>> {
        self.query.pattern.get().last_group(self.captures(&self.query.text(py)?)?)
    }

    /// The name of that group, if it has one.
    #[getter]
    fn lastgroup(&self, py: Python) -> PyResult<Option<&str>> {
        let mut names = self.query.pattern.get().regex.capture_names();
        Ok(self.lastindex(py)?.and_then(|group| names.nth(group)?))
    }

    /// Where the match or a group starts and ends, or `(-1, -1)` if the group took no part.
    #[pyo3(signature = (group = None, /))]
    fn span(&self, py: Python, group: Option<&Bound<PyAny>>) -> PyResult<(isize, isize)> {
        let text = self.query.text(py)?;
        Ok(self.span_of(&text, group)?.map_or((-1, -1), |span| {
            let start = self.before.at_byte(&text, span.start);
            (start.index as isize, start.at_byte(&text, span.end).index as isize)
        }))
    }

    /// Where the match or a group starts, or -1.
    #[pyo3(signature = (group = None, /))]
    fn start(&self, py: Python, group: Option<&Bound<PyAny>>) -> PyResult<isize> {
        Ok(self.span(py, group)?.0)
    }

    /// Where the match or a group ends, or -1.
    #[pyo3(signature = (group = None, /))]
    fn end(&self, py: Python, group: Option<&Bound<PyAny>>) -> PyResult<isize> {
        Ok(self.span(py, group)?.1)
    }

    /// What `sub` would put in the place of this match.
    fn expand<'py>(&self, template: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let (py, pattern) = (template.py(), self.query.pattern.get());
        let template = Template::parse(&pattern.text(template)?, &pattern.regex)?;
        let (text, mut output) = (self.query.text(py)?, Vec::new());
        let groups: Vec<_> = self.captures(&text)?.iter().skip(1).collect();
        template.expand(&text, &self.span, &groups, &mut output)?;
        text.kind.object(py, &output)
    }

    #[getter]
    fn re(&self) -> &Py<Pattern> {
        &self.query.pattern
    }

    #[getter]
    fn string(&self) -> &Py<PyAny> {
        &self.query.string
    }

    #[getter]
    fn pos(&self) -> usize {
        self.query.window.start.index
    }

    #[getter]
    fn endpos(&self) -> usize {
        self.query.window.end.index
    }

    fn __repr__(&self, py: Python) -> PyResult<String> {
        let text = self.query.text(py)?.slice(self.span.clone())?.repr()?;
        Ok(format!("<dialex.Match object; span={:?}, match={text}>", self.span(py, None)?))
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        self.query.traverse(&visit)
    }

    fn __copy__(this: Py<Self>) -> Py<Self> {
        this
    }

    #[pyo3(signature = (_memo, /))]
    fn __deepcopy__(this: Py<Self>, _memo: &Bound<PyAny>) -> Py<Self> {
        this
    }
}

/// The iterator of `Pattern.finditer`.
#[pyclass(module = "dialex")]
pub struct Matches {
    query: Query,
    scan: Scan,
    last_start: Mark,
}

impl Matches {
    pub fn new(query: Query, most: usize) -> Self {
        let start = query.window.start;
        Self { query, scan: Scan::new(start.byte, most, 0), last_start: start }
    }

    /// The next match, and its span in bytes.
    pub fn advance(&mut self, py: Python) -> PyResult<Option<(Match, Range<usize>)>> {
        let Query { pattern, window, .. } = &self.query;
        let text = self.query.text(py)?;
        let found = self.scan.next(py, &pattern.get().regex, window.visible(&text))?;
        Ok(found.map(|(span, _)| {
            self.last_start = self.last_start.at_byte(&text, span.start);
            let query = Query::new(pattern.bind(py), &text, *window);
            (Match::new(query, Position::At(span.start), span.clone(), self.last_start), span)
        }))
    }
}

#[pymethods]
impl Matches {
    fn __iter__(this: Py<Self>) -> Py<Self> {
        this
    }

    fn __next__(&mut self, py: Python) -> PyResult<Option<Match>> {
        Ok(self.advance(py)?.map(|(found, _)| found))
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        self.query.traverse(&visit)
    }
}
