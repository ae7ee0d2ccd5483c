//! Quoting a literal.

use crate::syntax::{Syntax, needs_backslash};

/// A pattern in the dialect `syntax` that matches exactly `literal`.
///
/// [`Builder::escape`](crate::Builder::escape) also minds options and encodings other than UTF-8.
///
/// ```
/// use dialex::{Syntax, escape};
///
/// assert_eq!(escape("(1+1)*2", Syntax::EGREP), r"\(1\+1\)\*2");
/// assert_eq!(escape("(1+1)*2", Syntax::GREP), r"(1+1)\*2");
/// ```
pub fn escape(literal: &str, syntax: Syntax) -> String {
    let mut pattern = String::with_capacity(literal.len());
    for character in literal.chars() {
        if u8::try_from(character).is_ok_and(|byte| needs_backslash(byte, syntax)) {
            pattern.push('\\');
        }
        pattern.push(character);
    }
    pattern
}
