//! A `str` or `bytes` object, seen as bytes.

use std::ops::Range;

use pyo3::exceptions::{PyMemoryError, PyTypeError};
use pyo3::marker::Ungil;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};

/// Less than this is searched in microseconds, while getting the GIL back can take milliseconds.
const LONG_TEXT: usize = 16 << 10;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Kind {
    Str,
    Bytes,
}

impl Kind {
    /// An object of this kind. For a `str`, `bytes` are UTF-8.
    pub fn object<'py>(self, py: Python<'py>, bytes: &[u8]) -> PyResult<Bound<'py, PyAny>> {
        Ok(match self {
            Self::Str => PyString::from_bytes(py, bytes)?.into_any(),
            Self::Bytes => PyBytes::new(py, bytes).into_any(),
        })
    }
}

pub struct Text<'a, 'py> {
    pub object: &'a Bound<'py, PyAny>,
    pub kind: Kind,
    /// An ASCII `str` is its own UTF-8. Any other encodes itself once and keeps the result.
    pub bytes: &'a [u8],
    /// What `len()` says.
    pub len: usize,
}

impl<'a, 'py> Text<'a, 'py> {
    /// A lone surrogate has no UTF-8, and raises `UnicodeEncodeError`.
    #[inline]
    pub fn new(object: &'a Bound<'py, PyAny>, kind: Kind) -> PyResult<Self> {
        if kind == Kind::Str
            && let Ok(string) = object.cast::<PyString>()
        {
            let (bytes, len) = (string.to_str()?.as_bytes(), string.code_point_len()?);
            Ok(Self { object, kind, bytes, len })
        } else if kind == Kind::Bytes
            && let Ok(bytes) = object.cast::<PyBytes>().map(|bytes| bytes.as_bytes())
        {
            Ok(Self { object, kind, bytes, len: bytes.len() })
        } else {
            let name = if kind == Kind::Str { "str" } else { "bytes" };
            Err(wrong_type(&format!("{name}, as the pattern is"), object))
        }
    }

    pub fn of_either_kind(object: &'a Bound<'py, PyAny>) -> PyResult<Self> {
        if object.is_instance_of::<PyString>() {
            Self::new(object, Kind::Str)
        } else if object.is_instance_of::<PyBytes>() {
            Self::new(object, Kind::Bytes)
        } else {
            Err(wrong_type("str or bytes", object))
        }
    }

    /// Whether Python's indices are byte offsets.
    pub fn is_indexed_by_byte(&self) -> bool {
        self.len == self.bytes.len()
    }

    /// How many of Python's indices the bytes in `span` take.
    pub fn count(&self, span: Range<usize>) -> usize {
        if self.is_indexed_by_byte() {
            span.len()
        } else {
            self.bytes[span].iter().filter(|&&byte| starts_character(byte)).count()
        }
    }

    pub fn slice(&self, span: Range<usize>) -> PyResult<Bound<'py, PyAny>> {
        self.kind.object(self.object.py(), &self.bytes[span])
    }

    /// The text of a group, or `default` if it took no part.
    pub fn slice_or(
        &self,
        span: Option<Range<usize>>,
        default: Option<&Bound<'py, PyAny>>,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        span.map_or_else(|| Ok(default.cloned()), |span| self.slice(span).map(Some))
    }
}

pub fn starts_character(byte: u8) -> bool {
    byte & 0xc0 != 0x80
}

#[cold]
fn wrong_type(expected: &str, object: &Bound<PyAny>) -> PyErr {
    match object.get_type().name() {
        Ok(name) => PyTypeError::new_err(format!("expected {expected}, not {name}")),
        Err(error) => error,
    }
}

/// Runs a search of `len` bytes, and lets other threads run meanwhile if that is long.
#[inline]
pub fn searching<T: Ungil>(py: Python, len: usize, search: impl Ungil + FnOnce() -> T) -> T {
    if len < LONG_TEXT { search() } else { py.detach(search) }
}

/// Raises `MemoryError` where `extend_from_slice` would end the process.
pub fn append(output: &mut Vec<u8>, piece: &[u8]) -> PyResult<()> {
    output.try_reserve(piece.len()).map_err(|_| PyMemoryError::new_err(()))?;
    output.extend_from_slice(piece);
    Ok(())
}
