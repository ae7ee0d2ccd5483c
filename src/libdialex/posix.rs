//! The POSIX calls.

use std::ffi::{c_char, c_int};

use dialex_core::capi::posix;
use dialex_core::capi::types::{Match, PatternBuffer};

/// Compiles `pattern` into `*regex`, whatever that held. Returns 0 or an error code.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_regcomp(
    regex: *mut PatternBuffer,
    pattern: *const c_char,
    cflags: c_int,
) -> c_int {
    posix::dialex_regcomp(regex, pattern, cflags)
}

/// Like `dialex_regcomp`, for a pattern of `length` bytes, which may include NULs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_regncomp(
    regex: *mut PatternBuffer,
    pattern: *const c_char,
    length: usize,
    cflags: c_int,
) -> c_int {
    posix::regncomp(regex, pattern, length, cflags)
}

/// Searches `string`. Returns 0 and fills `nmatch` entries, `DIALEX_REG_NOMATCH`, or an error code.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_regexec(
    regex: *const PatternBuffer,
    string: *const c_char,
    nmatch: usize,
    pmatch: *mut Match,
    eflags: c_int,
) -> c_int {
    posix::regexec(regex, string, nmatch, pmatch, eflags)
}

/// Like `dialex_regexec`, for a string of `length` bytes, which may include NULs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_regnexec(
    regex: *const PatternBuffer,
    string: *const c_char,
    length: usize,
    nmatch: usize,
    pmatch: *mut Match,
    eflags: c_int,
) -> c_int {
    posix::regnexec(regex, string, length, nmatch, pmatch, eflags)
}

/// Writes the text for `code`, cut to `size` bytes, and returns the size that all of it needs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_regerror(
    code: c_int,
    _regex: *const PatternBuffer,
    buffer: *mut c_char,
    size: usize,
) -> usize {
    dialex_core::capi::native::regerror(code, buffer, size)
}

/// Frees what `*regex` holds, its `fastmap` and `translate` included, but not the struct.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_regfree(regex: *mut PatternBuffer) {
    posix::regfree(regex);
}
