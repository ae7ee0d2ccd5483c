//! Running signal handlers during a long search.

use std::cell::Cell;
use std::time::{Duration, Instant};

use dialex::{Cancellable, Error, Regex};
use pyo3::prelude::*;

use crate::error;
use crate::text::searching;

/// A check needs the GIL, and getting that back can take milliseconds.
const BETWEEN_CHECKS: Duration = Duration::from_millis(20);

/// Runs a search of `len` bytes for `regex`, as `interruptible` does.
#[inline]
pub fn watching<T: Send>(
    py: Python,
    regex: &Regex,
    len: usize,
    search: impl Send + FnOnce(&Cancellable) -> Result<T, Error>,
) -> PyResult<T> {
    interruptible(py, len, |stop| search(&regex.cancellable(stop)))?.map_err(error::in_search)
}

/// Runs a search of `len` bytes. If a signal handler raises, the search ends with that exception.
#[inline]
pub fn interruptible<T: Send>(
    py: Python,
    len: usize,
    search: impl Send + FnOnce(&dyn Fn() -> bool) -> T,
) -> PyResult<T> {
    searching(py, len, || {
        let (checked, raised) = (Cell::new(None), Cell::new(None));
        let should_stop = || {
            if checked.get().is_some_and(|at: Instant| at.elapsed() < BETWEEN_CHECKS) {
                return false;
            }
            // No handler runs once the interpreter is shutting down.
            let outcome = Python::try_attach(|py| py.check_signals());
            checked.set(Some(Instant::now()));
            outcome.and_then(Result::err).map(|error| raised.set(Some(error))).is_some()
        };
        let found = search(&should_stop);
        raised.take().map_or(Ok(found), Err)
    })
}
