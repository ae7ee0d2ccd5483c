//! The texts of error codes. They are glibc's, so that its catalogues translate them.

use std::ffi::{CStr, c_char, c_int};

pub(super) use crate::platform::translated;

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
