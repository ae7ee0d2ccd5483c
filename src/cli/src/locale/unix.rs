//! The C library's locale, as the environment chooses it.
#![allow(unsafe_code)]

use std::ffi::{CStr, c_int};

use dialex::platform::{self, Decoded};
use dialex::{Builder, Syntax};
use libc::wchar_t;

pub use dialex::platform::longest_character;

unsafe extern "C" {
    safe fn wcwidth(wide: wchar_t) -> c_int;
}

/// Takes the categories that patterns depend on from the environment, and tells whether the
/// locales that it names are installed.
pub fn adopt() -> bool {
    // SAFETY: the name is terminated, and this program has one thread.
    let adopt = |category| !unsafe { libc::setlocale(category, c"".as_ptr()) }.is_null();
    adopt(libc::LC_CTYPE) & adopt(libc::LC_COLLATE)
}

pub fn builder(syntax: Syntax) -> Builder<'static> {
    Builder::new(syntax)
}

/// The name of the locale's encoding.
pub fn encoding() -> String {
    if platform::is_in_utf8() {
        return "UTF-8".into();
    }
    // SAFETY: the result is terminated, and is copied before the locale can change.
    unsafe { CStr::from_ptr(libc::nl_langinfo(libc::CODESET)) }.to_string_lossy().into()
}

/// The character that starts `text`, and its length.
pub fn decode(text: &[u8]) -> Option<(u32, usize)> {
    match platform::decode(&text[..text.len().min(longest_character())]) {
        Decoded::Character { code_point, len } => Some((code_point, len)),
        Decoded::Incomplete | Decoded::Invalid => None,
    }
}

/// The columns of a character, unless it is unprintable.
pub fn width(character: u32) -> Option<usize> {
    wcwidth(character as wchar_t).try_into().ok()
}
