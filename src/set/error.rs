//! An error, and the pattern of a set that it belongs to.

use std::fmt;

use crate::error::{Error, Exhausted};

/// Why a set did not compile, or why a search of it failed. `?` turns it into an [`Error`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SetError {
    index: Option<usize>,
    error: Error,
}

impl SetError {
    pub(super) fn in_pattern(index: usize, error: Error) -> Self {
        Self { index: Some(index), error }
    }

    /// The pattern at fault, counting from 0, unless the fault is that of the whole set.
    pub fn index(&self) -> Option<usize> {
        self.index
    }

    /// The fault itself. Its offset lies in that pattern.
    pub fn error(&self) -> &Error {
        &self.error
    }
}

impl fmt::Display for SetError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(index) = self.index {
            write!(f, "pattern {index}: ")?;
        }
        self.error.fmt(f)
    }
}

impl std::error::Error for SetError {}

impl From<Error> for SetError {
    fn from(error: Error) -> Self {
        Self { index: None, error }
    }
}

impl From<Exhausted> for SetError {
    fn from(exhausted: Exhausted) -> Self {
        Error::from(exhausted).into()
    }
}

impl From<SetError> for Error {
    fn from(error: SetError) -> Self {
        error.error
    }
}
