//! From a literal to a pattern.

use super::bits::Syntax;
use crate::config::Extensions;
use crate::error::{Cause, Result};
use crate::locale::Charset;
use crate::util::heap::{self, TryVec};

/// A pattern that matches exactly `literal` when it is compiled with these settings.
pub(crate) fn escape_for(
    literal: &[u8],
    syntax: Syntax,
    options: Extensions,
    charset: &Charset,
) -> Result<Vec<u8>> {
    let (mut pattern, mut at) = (heap::with_capacity(literal.len())?, 0);
    while at < literal.len() {
        // In some encodings the second byte of a character can look like an operator.
        let character = &literal[at..at + charset.decode(&literal[at..]).1];
        match *character {
            [b'\n'] if options.pattern_list => {
                if options.literal || !(options.enhanced || options.awk_escapes) {
                    return Err(Cause::NewlineInPatternList.at(at));
                }
                pattern.try_extend(br"\n")?;
            }
            _ if options.literal => pattern.try_extend(character)?,
            [byte] if needs_backslash(byte, syntax) => pattern.try_extend(&[b'\\', byte])?,
            // After a repeat or a parenthesis it is special even where `\?` is the operator.
            [b'?'] if options.enhanced || options.minimal => pattern.try_extend(b"[?]")?,
            _ => pattern.try_extend(character)?,
        }
        at += character.len();
    }
    Ok(pattern)
}

/// A needless backslash is not harmless: it makes an operator of `(` in the basic dialects.
pub(crate) fn needs_backslash(byte: u8, syntax: Syntax) -> bool {
    match byte {
        b'\\' | b'.' | b'[' | b'*' | b'^' | b'$' => true,
        b'+' | b'?' => {
            !syntax.contains(Syntax::BK_PLUS_QM) && !syntax.contains(Syntax::LIMITED_OPS)
        }
        b'(' | b')' => syntax.contains(Syntax::NO_BK_PARENS),
        b'{' | b'}' => syntax.contains(Syntax::NO_BK_BRACES),
        b'|' => syntax.contains(Syntax::NO_BK_VBAR),
        b'\n' if syntax.contains(Syntax::NEWLINE_ALT) => true,
        // The result may go into a list, or under `(?x)`.
        b']' | b'-' | b'#' | b' ' | b'\t'..=b'\r' => syntax.contains(Syntax::ENHANCED_OPS),
        _ => false,
    }
}
