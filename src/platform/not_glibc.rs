//! What only glibc has: collation tables that can be read, and translations of its messages.

use std::ffi::{CStr, c_char, c_int};

use super::Handle;

pub(crate) fn collation_item(_: &Handle, _index: c_int) -> Option<*const u8> {
    None
}

pub(crate) fn translated(text: &'static CStr) -> *const c_char {
    text.as_ptr()
}
