//! The groups of a pattern: how many there are, and their names.

use std::ffi::{CStr, c_char};
use std::ptr::null;

use crate::capi::boundary::{bytes, guard, required};
use crate::capi::fault::Fault;
use crate::capi::types::PatternBuffer;
use crate::input::UNSET;

/// `dialex_group_count`.
pub fn group_count(buffer: Option<&PatternBuffer>) -> usize {
    guard(|_: Fault| 0, || Ok(required(buffer)?.compiled()?.pattern.group_count()))
}

/// `dialex_group_index`.
pub unsafe fn group_index(
    buffer: Option<&PatternBuffer>,
    name: *const c_char,
    length: usize,
) -> usize {
    let body = || {
        // SAFETY: the name is null or has `length` bytes.
        let name = unsafe { bytes(name, length) }?;
        let names = required(buffer)?.compiled()?.pattern.names();
        Ok(names.and_then(|names| names.group(name)).unwrap_or(UNSET))
    };
    guard(|_: Fault| UNSET, body)
}

/// `dialex_group_name`.
pub fn group_name(buffer: Option<&PatternBuffer>, group: usize) -> *const c_char {
    let body = || {
        let names = required(buffer)?.compiled()?.pattern.names();
        Ok(names.and_then(|names| names.terminated_name(group)).map_or(null(), CStr::as_ptr))
    };
    guard(|_: Fault| null(), body)
}
