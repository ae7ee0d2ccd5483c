//! Questions about a compiled pattern: its groups, their names, and warnings.

use std::ffi::{c_char, c_int};

use dialex_core::capi::native::{self, ErrorReport, Set};
use dialex_core::capi::types::PatternBuffer;

/// The number of groups, not counting the whole match.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_group_count(regex: *const PatternBuffer) -> usize {
    native::group_count(regex.as_ref())
}

/// The number of the group whose name is these `length` bytes, or `DIALEX_UNSET`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_group_index(
    regex: *const PatternBuffer,
    name: *const c_char,
    length: usize,
) -> usize {
    native::group_index(regex.as_ref(), name, length)
}

/// The name of group number `group`, or null if it has none. The text lives as long as the pattern.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_group_name(
    regex: *const PatternBuffer,
    group: usize,
) -> *const c_char {
    native::group_name(regex.as_ref(), group)
}

/// Tells of a place where the pattern was surely written for Perl's syntax, and is read otherwise.
///
/// Stores warning number `index`, counting from 0, and returns 0. After the last it stores null and
/// returns `DIALEX_REG_NOMATCH`. A warning has an offset and a message as an error does, and goes to
/// `dialex_error_free`. `warning` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_warning(
    regex: *const PatternBuffer,
    index: usize,
    warning: *mut *mut ErrorReport,
) -> c_int {
    native::warning(regex.as_ref(), index, warning)
}

/// Like `dialex_warning`, for a `replacement` of `dialex_replace` such as `$1`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_replacement_warning(
    regex: *const PatternBuffer,
    replacement: *const c_char,
    length: usize,
    index: usize,
    warning: *mut *mut ErrorReport,
) -> c_int {
    native::replacement_warning(regex.as_ref(), (replacement, length), index, warning)
}

/// Like `dialex_warning`, for pattern number `pattern` of a set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_set_warning(
    set: *const Set,
    pattern: usize,
    index: usize,
    warning: *mut *mut ErrorReport,
) -> c_int {
    native::set_warning(set.as_ref(), pattern, index, warning)
}
