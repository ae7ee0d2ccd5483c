//! The calls of `<xlocale.h>` that FreeBSD and macOS share.

use std::ffi::{CStr, c_int};

use libc::locale_t;

use super::Handle;

unsafe extern "C" {
    safe fn ___mb_cur_max() -> c_int;
}

/// The name of `LC_CTYPE`, which has at most 31 bytes. An address would not do: each locale object
/// may have its own copy of the data.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Identity([u8; 32]);

impl Identity {
    pub fn of_current() -> Self {
        // SAFETY: with null, `uselocale` only reports a live locale or the global one.
        unsafe { Self::query(libc::uselocale(std::ptr::null_mut())) }
    }

    pub(super) fn of(handle: &Handle) -> Self {
        // SAFETY: the locale is live.
        unsafe { Self::query(handle.0) }
    }

    /// # Safety
    /// `locale` is live, or `LC_GLOBAL_LOCALE`.
    unsafe fn query(locale: locale_t) -> Self {
        // SAFETY: for a valid mask and locale, the name is a terminated string.
        let name = unsafe { CStr::from_ptr(libc::querylocale(libc::LC_CTYPE_MASK, locale)) };
        Self(std::array::from_fn(|at| name.to_bytes().get(at).copied().unwrap_or(0)))
    }

    pub(super) fn has_characters_of(self, other: Self) -> bool {
        self == other
    }
}

/// `MB_CUR_MAX`.
pub fn longest_character() -> usize {
    ___mb_cur_max() as usize
}
