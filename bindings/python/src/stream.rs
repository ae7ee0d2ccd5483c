//! `dialex.Stream` and its matches.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard};

use pyo3::exceptions::{
    PyBlockingIOError, PyIndexError, PyRuntimeError, PyTypeError, PyValueError,
};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString, PyTuple};
use pyo3::{IntoPyObjectExt, PyTraverseError, PyVisit, intern};

use crate::error::{self, PatternError};
use crate::signals::interruptible;
use crate::text::Kind;

const CHUNK_LEN: usize = 64 << 10;

/// What a stream's matches need of their pattern.
struct Source {
    regex: dialex::Regex,
    kind: Kind,
}

/// A search for all matches in bytes that arrive in chunks.
#[pyclass(frozen, generic, module = "dialex")]
pub struct Stream {
    source: Arc<Source>,
    /// `None` once it has ended.
    stream: Mutex<Option<dialex::Stream>>,
}

/// Waiting could deadlock, since the holder may need the GIL.
fn lock<T>(state: &Mutex<T>) -> PyResult<MutexGuard<'_, T>> {
    state.try_lock().map_err(|_| PyRuntimeError::new_err("the stream is in use by another call"))
}

impl Stream {
    pub fn new(regex: &dialex::Regex, kind: Kind, limit: Option<usize>) -> Self {
        let stream = regex.stream().allow_adjacent();
        let stream = match limit {
            Some(limit) => stream.limit(limit),
            None => stream,
        };
        let source = Arc::new(Source { regex: regex.clone(), kind });
        Self { source, stream: Mutex::new(Some(stream)) }
    }

    /// Adds the matches to `found`, also those before an error. No `chunk` ends the input.
    fn search(
        &self,
        py: Python,
        chunk: Option<&[u8]>,
        found: &mut VecDeque<StreamMatch>,
    ) -> PyResult<()> {
        let mut state = lock(&self.stream)?;
        let stream = state.as_mut().ok_or_else(|| PyValueError::new_err("the stream has ended"))?;
        let keep = |it: dialex::StreamMatch| {
            let groups = it.iter().map(|group| group.map(|(span, text)| (span, text.into())));
            found.push_back(StreamMatch { source: self.source.clone(), groups: groups.collect() });
        };
        let outcome = interruptible(py, chunk.map_or(0, <[u8]>::len), |should_stop| {
            stream.feed_cancellable(chunk, should_stop, keep)
        });
        if chunk.is_none() {
            *state = None;
        }
        outcome?.map_err(error::in_search)
    }

    fn list(&self, py: Python, chunk: Option<&[u8]>) -> PyResult<Vec<StreamMatch>> {
        let mut found = VecDeque::new();
        match self.search(py, chunk, &mut found) {
            // The stream keeps its error for the next call, so that these matches are not lost.
            Err(error) if chunk.is_some() && !found.is_empty() && is_of_search(py, &error) => {}
            outcome => outcome?,
        }
        Ok(found.into())
    }
}

fn is_of_search(py: Python, error: &PyErr) -> bool {
    error.is_instance_of::<PatternError>(py)
}

#[pymethods]
impl Stream {
    /// The matches that `chunk` makes final.
    fn feed(&self, chunk: &Bound<PyBytes>) -> PyResult<Vec<StreamMatch>> {
        self.list(chunk.py(), Some(chunk.as_bytes()))
    }

    /// Ends the input, and returns the matches that are left.
    fn finish(&self, py: Python) -> PyResult<Vec<StreamMatch>> {
        self.list(py, None)
    }

    /// An iterator over the matches in the rest of a binary file.
    fn read(this: Py<Self>, file: &Bound<PyAny>) -> PyResult<FileMatches> {
        // `read` would wait for a whole chunk from a pipe.
        let read = match file.getattr_opt(intern!(file.py(), "read1"))? {
            Some(read) => read,
            None => file.getattr(intern!(file.py(), "read"))?,
        };
        Ok(FileMatches { stream: this, read: read.unbind(), pending: Mutex::default() })
    }
}

#[pyclass(frozen, module = "dialex")]
pub struct FileMatches {
    stream: Py<Stream>,
    read: Py<PyAny>,
    pending: Mutex<Pending>,
}

#[derive(Default)]
struct Pending {
    matches: VecDeque<StreamMatch>,
    /// It is raised after the matches.
    error: Option<PyErr>,
    has_ended: bool,
}

#[pymethods]
impl FileMatches {
    fn __iter__(this: Py<Self>) -> Py<Self> {
        this
    }

    fn __next__(&self, py: Python) -> PyResult<Option<StreamMatch>> {
        let Pending { matches, error, has_ended } = &mut *lock(&self.pending)?;
        while matches.is_empty() && !*has_ended {
            py.check_signals()?;
            let object = self.read.bind(py).call1((CHUNK_LEN,))?;
            if object.is_none() {
                return Err(PyBlockingIOError::new_err("the file has no bytes yet"));
            }
            let Ok(chunk) = object.cast::<PyBytes>().map(|it| it.as_bytes()) else {
                let name = object.get_type().name()?;
                return Err(PyTypeError::new_err(format!(
                    "expected a file of bytes, not of {name}"
                )));
            };
            *error =
                self.stream.get().search(py, (!chunk.is_empty()).then_some(chunk), matches).err();
            *has_ended = chunk.is_empty() || error.is_some();
            if let Some(raised) = error.take_if(|it| !is_of_search(py, it)) {
                matches.clear();
                return Err(raised);
            }
        }
        matches.pop_front().map_or_else(|| error.take().map_or(Ok(None), Err), |it| Ok(Some(it)))
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        visit.call(&self.read)
    }
}

type Group = Option<(Range<u64>, Box<[u8]>)>;

/// A match in a stream. Its offsets count bytes from the start of the whole input.
#[pyclass(frozen, generic, module = "dialex")]
pub struct StreamMatch {
    source: Arc<Source>,
    groups: Vec<Group>,
}

impl StreamMatch {
    /// `None` stands for group 0.
    fn get(&self, group: Option<&Bound<PyAny>>) -> PyResult<&Group> {
        let index = match group {
            None => Some(0),
            Some(group) => match group.cast::<PyString>() {
                Ok(name) => self.source.regex.group_index(name.to_str()?),
                Err(_) => group.extract().ok(),
            },
        };
        index
            .and_then(|it| self.groups.get(it))
            .ok_or_else(|| PyIndexError::new_err("no such group"))
    }

    fn text<'py>(&self, py: Python<'py>, group: &Group) -> PyResult<Option<Bound<'py, PyAny>>> {
        group.as_ref().map(|(_, text)| self.source.kind.object(py, text)).transpose()
    }
}

#[pymethods]
impl StreamMatch {
    /// The text of the match or of a group, or a tuple for several groups.
    #[pyo3(signature = (*groups))]
    fn group<'py>(&self, groups: &Bound<'py, PyTuple>) -> PyResult<Bound<'py, PyAny>> {
        let py = groups.py();
        if groups.len() <= 1 {
            return self.text(py, self.get(groups.iter().next().as_ref())?)?.into_bound_py_any(py);
        }
        let texts = groups.iter().map(|group| self.__getitem__(&group));
        Ok(PyTuple::new(py, texts.collect::<PyResult<Vec<_>>>()?)?.into_any())
    }

    fn __getitem__<'py>(&self, group: &Bound<'py, PyAny>) -> PyResult<Option<Bound<'py, PyAny>>> {
        self.text(group.py(), self.get(Some(group))?)
    }

    /// The text of each group, and `default` for those that took no part.
    #[pyo3(signature = (default = None))]
    fn groups<'py>(
        &self,
        py: Python<'py>,
        default: Option<&Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyTuple>> {
        let text = |group| Ok(self.text(py, group)?.or_else(|| default.cloned()));
        PyTuple::new(py, self.groups[1..].iter().map(text).collect::<PyResult<Vec<_>>>()?)
    }

    /// Where the match or a group starts and ends, or `(-1, -1)` if the group took no part.
    #[pyo3(signature = (group = None, /))]
    fn span(&self, group: Option<&Bound<PyAny>>) -> PyResult<(i64, i64)> {
        let span = self.get(group)?.as_ref();
        Ok(span.map_or((-1, -1), |(span, _)| (span.start as i64, span.end as i64)))
    }

    #[pyo3(signature = (group = None, /))]
    fn start(&self, group: Option<&Bound<PyAny>>) -> PyResult<i64> {
        Ok(self.span(group)?.0)
    }

    #[pyo3(signature = (group = None, /))]
    fn end(&self, group: Option<&Bound<PyAny>>) -> PyResult<i64> {
        Ok(self.span(group)?.1)
    }

    fn __repr__(&self, py: Python) -> PyResult<String> {
        let (span, text) = (self.span(None)?, self.text(py, &self.groups[0])?);
        let text = text.into_bound_py_any(py)?.repr()?;
        Ok(format!("<dialex.StreamMatch object; span={span:?}, match={text}>"))
    }
}
