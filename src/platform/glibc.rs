//! The GNU C library.

use std::ffi::{CStr, c_char, c_int, c_ulong};

pub(super) use libc::__errno_location as errno;
use libc::nl_item;

use super::Handle;

pub(super) type WcType = c_ulong;

unsafe extern "C" {
    safe fn __ctype_get_mb_cur_max() -> usize;
    fn dgettext(domain: *const c_char, text: *const c_char) -> *const c_char;
}

const FIRST_COLLATE_ITEM: nl_item = libc::LC_COLLATE << 16;
const COLLATE_CODESET: nl_item = FIRST_COLLATE_ITEM + 18;

/// Tells locales apart by where their `LC_CTYPE` and `LC_COLLATE` data lie. The addresses cannot be
/// reused while a [`Handle`] keeps that data loaded.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Identity([usize; 2]);

impl Identity {
    const ITEMS: [nl_item; 2] = [libc::CODESET, COLLATE_CODESET];

    pub fn of_current() -> Self {
        // SAFETY: `nl_langinfo` accepts any item.
        Self(Self::ITEMS.map(|item| unsafe { libc::nl_langinfo(item) }.addr()))
    }

    pub(super) fn of(handle: &Handle) -> Self {
        Self(Self::ITEMS.map(|item| item_of(handle, item).addr()))
    }

    pub(super) fn has_characters_of(self, other: Self) -> bool {
        self.0[0] == other.0[0]
    }
}

fn item_of(handle: &Handle, item: nl_item) -> *const u8 {
    // SAFETY: the locale is live, and any item is accepted.
    unsafe { libc::nl_langinfo_l(item, handle.0) }.cast_const().cast()
}

/// An item of `LC_COLLATE`, counted from the first.
pub(crate) fn collation_item(handle: &Handle, index: c_int) -> Option<*const u8> {
    Some(item_of(handle, FIRST_COLLATE_ITEM + index))
}

/// `MB_CUR_MAX`.
pub fn longest_character() -> usize {
    __ctype_get_mb_cur_max()
}

/// One of glibc's messages, in the language of `LC_MESSAGES`.
pub(crate) fn translated(text: &'static CStr) -> *const c_char {
    // SAFETY: both strings are terminated and static.
    unsafe { dgettext(c"libc".as_ptr(), text.as_ptr()) }
}
