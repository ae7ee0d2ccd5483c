//! What only glibc has: readable collation tables, translated messages, and late exit handlers.

use std::ffi::{CStr, c_char, c_int};

use super::Handle;

pub(crate) fn collation_item(_: &Handle, _index: c_int) -> Option<*const u8> {
    None
}

pub(crate) fn translated(text: &'static CStr) -> *const c_char {
    text.as_ptr()
}

/// For an unload hook: runs `clean_up`, unless another library's destructor may still need this one.
pub(crate) fn after_last_user(clean_up: extern "C" fn()) {
    // musl unloads nothing before the process ends.
    if !cfg!(target_env = "musl") {
        clean_up();
    }
}
