//! Quoting a literal.

use crate::syntax::Syntax;

/// A pattern in the dialect `syntax` that matches exactly `literal`.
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
        if needs_backslash(character, syntax) {
            pattern.push('\\');
        }
        pattern.push(character);
    }
    pattern
}

/// A needless backslash is not harmless: it makes an operator of `(` in the basic dialects.
fn needs_backslash(character: char, syntax: Syntax) -> bool {
    match character {
        '\\' | '.' | '[' | '*' | '^' | '$' => true,
        '+' | '?' => !syntax.contains(Syntax::BK_PLUS_QM) && !syntax.contains(Syntax::LIMITED_OPS),
        '(' | ')' => syntax.contains(Syntax::NO_BK_PARENS),
        '{' | '}' => syntax.contains(Syntax::NO_BK_BRACES),
        '|' => syntax.contains(Syntax::NO_BK_VBAR),
        '\n' => syntax.contains(Syntax::NEWLINE_ALT),
        _ => false,
    }
}
