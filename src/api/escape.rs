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
    if syntax.contains(Syntax::NOSPEC) {
        return literal.into();
    }
    let has_minimal_repeats =
        syntax.contains(Syntax::ENHANCED_OPS) || syntax.contains(Syntax::MINIMAL);
    let mut pattern = String::with_capacity(literal.len());
    for character in literal.chars() {
        match u8::try_from(character) {
            Ok(byte) if needs_backslash(byte, syntax) => pattern.extend(['\\', character]),
            Ok(b'?') if has_minimal_repeats => pattern.push_str("[?]"),
            _ => pattern.push(character),
        }
    }
    pattern
}
