//! Patterns whose struct the library allocates, so that a caller need not know its layout.

use std::cell::Cell;
use std::ffi::c_char;
use std::ptr::{null, null_mut};

use super::error::{ErrorReport, reporting};
use super::mode_of;
use super::options::{Options, locale_named};
use crate::capi::boundary::{bytes, guard, required, string};
use crate::capi::fault::{Fault, Outcome, Refusal};
use crate::capi::types::{PatternBuffer, SyntaxBits};
use crate::config::Config;
use crate::util::heap;

thread_local! {
    /// Has no destructor, which would keep `dlclose` from unloading the library.
    static LAST_ERROR: Cell<Option<ErrorReport>> = const { Cell::new(None) };
}

/// A compiled buffer that [`free`] releases.
pub(in crate::capi) fn new_buffer(
    pattern: &[u8],
    syntax: SyntaxBits,
    newline_anchor: bool,
    config: &Config<'static>,
    locale_name: Option<&[u8]>,
) -> Outcome<*mut PatternBuffer, Refusal> {
    let locale = locale_named(locale_name)?;
    let mut buffer = heap::boxed(PatternBuffer::empty())?;
    buffer.compile(Ok(pattern), syntax, newline_anchor, config, Ok(locale))?;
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
        let defaults = Options::default();
        let options @ Options { newline_anchor, locale, .. } = options.unwrap_or(&defaults);
        // SAFETY: the pattern is null or has `length` bytes.
        let pattern = unsafe { bytes(pattern, length) }?;
        new_buffer(pattern, syntax, *newline_anchor, &options.config_for(syntax), locale.as_deref())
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
        let config = Config { mode: mode_of(syntax), ..Config::default() };
        // SAFETY: the pattern is null or terminated.
        new_buffer(unsafe { string(pattern) }?, syntax, false, &config, None)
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

/// `dialex_group_count`.
pub fn group_count(buffer: Option<&PatternBuffer>) -> usize {
    guard(|_: Fault| 0, || Ok(required(buffer)?.compiled()?.pattern.group_count()))
}
