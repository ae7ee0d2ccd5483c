//! musl. Its characters are bytes in the C locale, and UTF-8 under any other name.

use std::ffi::c_ulong;

pub(super) use libc::__errno_location as errno;

use super::Handle;

pub(super) type WcType = c_ulong;

unsafe extern "C" {
    safe fn __ctype_get_mb_cur_max() -> usize;
}

/// The address of the encoding's name, which is one of two static strings.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Identity(usize);

impl Identity {
    pub fn of_current() -> Self {
        // SAFETY: `nl_langinfo` accepts any item.
        Self(unsafe { libc::nl_langinfo(libc::CODESET) }.addr())
    }

    pub(super) fn of(handle: &Handle) -> Self {
        // SAFETY: the locale is live.
        Self(unsafe { libc::nl_langinfo_l(libc::CODESET, handle.0) }.addr())
    }

    pub(super) fn has_characters_of(self, other: Self) -> bool {
        self == other
    }
}

/// `MB_CUR_MAX`.
pub fn longest_character() -> usize {
    __ctype_get_mb_cur_max()
}
