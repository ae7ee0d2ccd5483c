//! The texts of error codes. They are glibc's, so that its catalogues translate them.

use std::ffi::{CStr, c_char, c_int};

const TEXTS: [&CStr; 17] = [
    c"Success",
    c"No match",
    c"Invalid regular expression",
    c"Invalid collation character",
    c"Invalid character class name",
    c"Trailing backslash",
    c"Invalid back reference",
    c"Unmatched [, [^, [:, [., or [=",
    c"Unmatched ( or \\(",
    c"Unmatched \\{",
    c"Invalid content of \\{\\}",
    c"Invalid range end",
    c"Memory exhausted",
    c"Invalid preceding regular expression",
    c"Premature end of regular expression",
    c"Regular expression too big",
    c"Unmatched ) or \\)",
];

/// A static string in the language of `LC_MESSAGES`.
pub(super) fn for_code(code: c_int) -> *const c_char {
    let text = usize::try_from(code).ok().and_then(|code| TEXTS.get(code));
    translated(text.unwrap_or(&c"Unknown error"))
}

#[cfg(target_env = "gnu")]
pub(super) fn translated(text: &'static CStr) -> *const c_char {
    unsafe extern "C" {
        fn dgettext(domain: *const c_char, text: *const c_char) -> *const c_char;
    }
    // SAFETY: both strings are terminated and static.
    unsafe { dgettext(c"libc".as_ptr(), text.as_ptr()) }
}

#[cfg(not(target_env = "gnu"))]
pub(super) fn translated(text: &'static CStr) -> *const c_char {
    text.as_ptr()
}
