//! Windows, and any other C library that is not known to have locale objects. Only the built-in C
//! and UTF-8 locales exist, and names choose between them.

use std::ffi::CStr;

use super::{Decoded, Encoding, MAX_CHAR_LEN};
use crate::error::Cause;

/// The built-in locale for a name, or for the calling thread.
pub(crate) fn builtin_for(name: Option<&CStr>) -> Option<Encoding> {
    match name.map(CStr::to_bytes) {
        None | Some(b"") => Some(if is_in_utf8() { Encoding::Utf8 } else { Encoding::SingleByte }),
        Some(b"C" | b"POSIX") => Some(Encoding::SingleByte),
        Some(name) => names_utf8(name).then_some(Encoding::Utf8),
    }
}

/// Whether the calling thread's locale is in UTF-8.
#[cfg(windows)]
pub fn is_in_utf8() -> bool {
    const UTF8_CODE_PAGE: u32 = 65001;
    // These read the thread's own data. The name from `setlocale` may be freed by another thread.
    unsafe extern "C" {
        safe fn ___lc_codepage_func() -> u32;
        safe fn ___mb_cur_max_func() -> i32;
    }
    ___mb_cur_max_func() > 1 && ___lc_codepage_func() == UTF8_CODE_PAGE
}

/// Whether the calling thread's locale is in UTF-8.
#[cfg(not(windows))]
pub fn is_in_utf8() -> bool {
    // SAFETY: with null, `setlocale` only reports. A name is terminated, and is read at once.
    unsafe {
        let name = libc::setlocale(libc::LC_CTYPE, std::ptr::null());
        !name.is_null() && names_utf8(CStr::from_ptr(name).to_bytes())
    }
}

fn names_utf8(name: &[u8]) -> bool {
    let codeset = name.rsplit(|&byte| byte == b'.').next().unwrap_or(name);
    ["UTF-8", "utf8", "65001"].iter().any(|known| codeset.eq_ignore_ascii_case(known.as_bytes()))
}

/// `MB_CUR_MAX` of the built-in locale.
pub fn longest_character() -> usize {
    if is_in_utf8() { char::MAX_LEN_UTF8 } else { 1 }
}

/// The character that starts `bytes` in the calling thread's locale.
pub fn decode(bytes: &[u8]) -> Decoded {
    let bytes = &bytes[..bytes.len().min(longest_character())];
    match bytes.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next()) {
        Some('\0') => Decoded::Invalid,
        Some(first) => Decoded::Character { code_point: first.into(), len: first.len_utf8() },
        None if is_in_utf8() && str::from_utf8(bytes).is_err_and(|e| e.error_len().is_none()) => {
            Decoded::Incomplete
        }
        None => Decoded::Invalid,
    }
}

/// A character in the calling thread's locale: an array, and how much of it is used.
pub fn encode(code_point: u32) -> Option<([u8; MAX_CHAR_LEN], usize)> {
    let mut bytes = [0; MAX_CHAR_LEN];
    let len = char::from_u32(code_point)?.encode_utf8(&mut bytes).len();
    (len <= longest_character()).then_some((bytes, len))
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Identity;

impl Identity {
    pub fn of_current() -> Self {
        Self
    }
}

/// A locale object, of which there are none.
pub(crate) enum Handle {}

pub(crate) type ClassHandle = ();

/// Declares methods that cannot be called, since there is no value to call them on.
macro_rules! uncallable {
    ($(fn $name:ident($($argument:ty),*) -> $result:ty;)*) => {$(
        pub fn $name(&self, $(_: $argument),*) -> $result {
            match *self {}
        }
    )*};
}

impl Handle {
    pub fn of_current() -> Option<Self> {
        None
    }

    pub fn named(_: &CStr) -> Result<Self, Cause> {
        Err(Cause::UnknownLocale)
    }

    uncallable! {
        fn identity() -> Identity;
        fn encoding() -> Encoding;
        fn widen_bytes(usize) -> [Option<u32>; 256];
        fn decode(&[u8]) -> Decoded;
        fn encode(u32) -> Option<([u8; MAX_CHAR_LEN], usize)>;
        fn convert(char) -> Option<([u8; MAX_CHAR_LEN], usize)>;
        fn is_ascii() -> bool;
        fn is_latin1() -> bool;
        fn class(&str) -> ClassHandle;
        fn is_in_class(u32, ClassHandle) -> bool;
        fn is_byte_in_class(u8, usize) -> bool;
        fn wide_to_upper(u32) -> u32;
        fn byte_to_upper(u8) -> u8;
    }
}
