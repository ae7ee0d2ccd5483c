//! Asking for the warnings about a pattern or a replacement, one at a time.

use std::ffi::{c_char, c_int};
use std::ptr::null_mut;

use super::error::ErrorReport;
use super::set::Set;
use crate::api;
use crate::capi::boundary::{bytes, guard, required, store};
use crate::capi::constants::{REG_NOERROR, REG_NOMATCH};
use crate::capi::fault::{Fault, Outcome, Refusal};
use crate::capi::types::PatternBuffer;
use crate::warning::{Habits, Warning};

/// Stores number `index` of the warnings that `find` gives.
///
/// # Safety
/// `place` is null or valid for a write.
unsafe fn report(
    index: usize,
    place: *mut *mut ErrorReport,
    find: impl FnOnce() -> Outcome<Vec<Warning>, Refusal>,
) -> c_int {
    // SAFETY: the caller vouches for the place.
    unsafe { store(place, null_mut()) };
    let body = || {
        let warnings = find()?;
        let Some(warning) = warnings.get(index) else { return Ok(REG_NOMATCH) };
        if !place.is_null() {
            // SAFETY: as above.
            unsafe { place.write(ErrorReport::of_warning(warning)?) };
        }
        Ok(REG_NOERROR)
    };
    guard(|refusal: Refusal| refusal.code(), body)
}

/// `dialex_warning`.
pub unsafe fn warning(
    buffer: Option<&PatternBuffer>,
    index: usize,
    place: *mut *mut ErrorReport,
) -> c_int {
    let find = || required(buffer)?.compiled()?.warnings().map_err(Refusal::Text);
    // SAFETY: the place is null or valid.
    unsafe { report(index, place, find) }
}

/// `dialex_replacement_warning`.
pub unsafe fn replacement_warning(
    buffer: Option<&PatternBuffer>,
    (template, length): (*const c_char, usize),
    index: usize,
    place: *mut *mut ErrorReport,
) -> c_int {
    let find = || {
        // SAFETY: the template is null or has `length` bytes.
        let template = unsafe { bytes(template, length) }?;
        let pattern = &required(buffer)?.compiled()?.pattern;
        api::template_warnings(pattern, template).map_err(Refusal::Text)
    };
    // SAFETY: the place is null or valid.
    unsafe { report(index, place, find) }
}

/// `dialex_set_warning`.
pub unsafe fn set_warning(
    set: Option<&Set>,
    pattern: usize,
    index: usize,
    place: *mut *mut ErrorReport,
) -> c_int {
    let find = || {
        let patterns = &required(set)?.patterns;
        if pattern >= patterns.len() {
            return Err(Fault::InvalidArgument.into());
        }
        patterns.warnings(pattern, Habits::Mixed).map_err(Refusal::Text)
    };
    // SAFETY: the place is null or valid.
    unsafe { report(index, place, find) }
}
