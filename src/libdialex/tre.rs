//! The wide and the approximate calls of the TRE library.

use std::ffi::{c_char, c_int};

use dialex_core::capi::tre::{self, ApproximateMatch, ApproximateParameters, NativeChar};
use dialex_core::capi::types::{Match, PatternBuffer};

/// Like `dialex_regcomp`, for a wide pattern.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_regwcomp(
    regex: *mut PatternBuffer,
    pattern: *const NativeChar,
    cflags: c_int,
) -> c_int {
    tre::regwcomp(regex, pattern, None, cflags)
}

/// Like `dialex_regwcomp`, for a pattern of `length` wide characters, which may include NULs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_regwncomp(
    regex: *mut PatternBuffer,
    pattern: *const NativeChar,
    length: usize,
    cflags: c_int,
) -> c_int {
    tre::regwcomp(regex, pattern, Some(length), cflags)
}

/// Like `dialex_regexec`, for a wide string. Offsets count `wchar_t`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_regwexec(
    regex: *const PatternBuffer,
    string: *const NativeChar,
    nmatch: usize,
    pmatch: *mut Match,
    eflags: c_int,
) -> c_int {
    tre::regwexec(regex, string, None, (pmatch, nmatch), eflags)
}

/// Like `dialex_regwexec`, for a string of `length` wide characters, which may include NULs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_regwnexec(
    regex: *const PatternBuffer,
    string: *const NativeChar,
    length: usize,
    nmatch: usize,
    pmatch: *mut Match,
    eflags: c_int,
) -> c_int {
    tre::regwexec(regex, string, Some(length), (pmatch, nmatch), eflags)
}

/// Sets a cost of 1 for each edit, and no limits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_regaparams_default(params: *mut ApproximateParameters) {
    tre::regaparams_default(params);
}

/// Finds the cheapest match within `params`, then the leftmost, then the longest. Returns 0 and
/// fills `*found`, `DIALEX_REG_NOMATCH`, or an error code.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_regaexec(
    regex: *const PatternBuffer,
    string: *const c_char,
    found: *mut ApproximateMatch,
    params: ApproximateParameters,
    eflags: c_int,
) -> c_int {
    tre::regaexec(regex, string, None, found, params, eflags)
}

/// Like `dialex_regaexec`, for a string of `length` bytes, which may include NULs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_reganexec(
    regex: *const PatternBuffer,
    string: *const c_char,
    length: usize,
    found: *mut ApproximateMatch,
    params: ApproximateParameters,
    eflags: c_int,
) -> c_int {
    tre::regaexec(regex, string, Some(length), found, params, eflags)
}

/// Like `dialex_regaexec`, for a wide string. Offsets count `wchar_t`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_regawexec(
    regex: *const PatternBuffer,
    string: *const NativeChar,
    found: *mut ApproximateMatch,
    params: ApproximateParameters,
    eflags: c_int,
) -> c_int {
    tre::regawexec(regex, string, None, found, params, eflags)
}

/// Like `dialex_regawexec`, for a string of `length` wide characters, which may include NULs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_regawnexec(
    regex: *const PatternBuffer,
    string: *const NativeChar,
    length: usize,
    found: *mut ApproximateMatch,
    params: ApproximateParameters,
    eflags: c_int,
) -> c_int {
    tre::regawexec(regex, string, Some(length), found, params, eflags)
}
