//! Patterns whose struct the library allocates, so that a caller need not know its layout.

use std::cell::Cell;
use std::ffi::c_char;
use std::ptr::{null, null_mut};

use super::error::{ErrorReport, reporting};
use super::options::{Options, Settings, locale_of};
use crate::capi::boundary::{bytes, guard, required, string};
use crate::capi::fault::{Fault, Outcome, Refusal};
use crate::capi::types::{PatternBuffer, SyntaxBits};
use crate::locale::Locale;
use crate::util::heap;

thread_local! {
    /// Has no destructor, which would keep `dlclose` from unloading the library.
    static LAST_ERROR: Cell<Option<ErrorReport>> = const { Cell::new(None) };
}

/// A compiled buffer that [`free`] releases.
pub(in crate::capi) fn new_buffer(
    pattern: &[u8],
    Settings { syntax, newline_anchor, compiler }: Settings,
    locale: Locale,
) -> Outcome<*mut PatternBuffer, Refusal> {
    let mut buffer = heap::boxed(PatternBuffer::empty())?;
    buffer.compile(Ok(pattern), syntax, newline_anchor, &compiler, Ok(locale))?;
    Ok(Box::into_raw(buffer))
}

/// `dialex_compile`.
pub unsafe fn compile(
    pattern: *const c_char,
    length: usize,
    syntax: SyntaxBits,
    options: Option<&Options>,
    error: *mut *mut ErrorReport,
) -> *mut PatternBuffer {
    let body = || {
        // SAFETY: the pattern is null or has `length` bytes.
        let pattern = unsafe { bytes(pattern, length) }?;
        new_buffer(pattern, Settings::new(syntax, options), locale_of(options)?)
    };
    // SAFETY: the place for the error is null or valid.
    unsafe { reporting(error, |_| null_mut(), body) }
}

/// `re_compile`.
pub unsafe fn re_compile(pattern: *const c_char, syntax: SyntaxBits) -> *mut PatternBuffer {
    let remember = |refusal: Refusal| {
        LAST_ERROR.set(Some(ErrorReport::new(&refusal)));
        null_mut()
    };
    guard(remember, || {
        // SAFETY: the pattern is null or terminated.
        new_buffer(unsafe { string(pattern) }?, Settings::new(syntax, None), Locale::current()?)
    })
}

/// `dialex_re_compile_error`.
pub fn re_compile_error() -> *const ErrorReport {
    // SAFETY: only this thread reaches the cell, and it is not changing it now.
    LAST_ERROR.with(|last| unsafe { &*last.as_ptr() }.as_ref().map_or(null(), std::ptr::from_ref))
}

/// `dialex_free` and `re_free`.
pub unsafe fn free(buffer: *mut PatternBuffer) {
    guard(drop::<Fault>, || {
        // SAFETY: a buffer that is not null comes from `new_buffer`.
        let mut buffer = required((!buffer.is_null()).then(|| unsafe { Box::from_raw(buffer) }))?;
        buffer.free();
        Ok(())
    });
}
