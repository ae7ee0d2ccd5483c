//! What the enhanced option takes from Perl, and the names of what it does not take.

use super::Syntax;
use super::lexer::{ClassEscape, Lexer, Meaning};
use crate::error::{Cause, Construct, Result};
use crate::locale::Unit;
use crate::tree::{Look, Order};

/// What a backslash and a letter stand for.
pub(super) enum Escape {
    /// With the order of a range that it is an end of: nobody means `[\x00-\x7f]` to collate.
    Char(Unit, Order),
    Class(ClassEscape),
    /// `\Q`.
    Quote,
}

/// Whether the option gives a meaning to a backslash before `byte`, if only to refuse it.
pub(super) fn is_escape(byte: u8) -> bool {
    matches!(byte, b'x' | b'Q' | b'E')
        || control_character(byte).is_some()
        || ClassEscape::named(byte).is_some()
        || foreign_escape(byte).is_some()
}

fn control_character(letter: u8) -> Option<u8> {
    Some(match letter {
        b'a' => 0x07,
        b'e' => 0x1b,
        b'f' => 0x0c,
        b'n' => b'\n',
        b'r' => b'\r',
        b't' => b'\t',
        b'v' => 0x0b,
        _ => return None,
    })
}

fn foreign_escape(letter: u8) -> Option<Construct> {
    Some(match letter {
        b'A' | b'Z' | b'z' => Construct::TextAnchor,
        b'p' | b'P' => Construct::Property,
        b'g' | b'k' => Construct::NamedReference,
        b'0' | b'c' | b'o' | b'u' | b'U' => Construct::CharacterCode(letter),
        b'C' | b'G' | b'H' | b'h' | b'K' | b'N' | b'R' | b'V' | b'X' => Construct::Escape(letter),
        _ => return None,
    })
}

/// Reads the escape whose backslash is at `start`, and returns its end too.
#[inline(never)]
pub(super) fn escape(lexer: &Lexer, start: usize) -> Result<(Escape, usize)> {
    let (letter, end) = (lexer.pattern[start + 1], start + 2);
    if let Some(byte) = control_character(letter) {
        return Ok((Escape::Char(Unit::byte(byte), Order::Value), end));
    }
    if let Some(class) = ClassEscape::named(letter) {
        return Ok((Escape::Class(class), end));
    }
    match letter {
        b'x' => hex_escape(lexer, start),
        b'Q' => Ok((Escape::Quote, end)),
        _ => {
            let construct = foreign_escape(letter).unwrap_or(Construct::Escape(letter));
            Err(Cause::PerlSyntax(construct).at(start))
        }
    }
}

/// `\xHH` is a byte only where bytes are characters. Elsewhere it is a code point, as `\x{H...}` is.
fn hex_escape(lexer: &Lexer, start: usize) -> Result<(Escape, usize)> {
    let is_braced = lexer.pattern.get(start + 2) == Some(&b'{');
    let (first, most_digits) = if is_braced { (start + 3, usize::MAX) } else { (start + 2, 2) };
    let digits = lexer.pattern[first..].iter().map_while(|&byte| char::from(byte).to_digit(16));
    let (value, end) = digits
        .take(most_digits)
        .fold((0_u32, first), |(value, end), digit| (value.saturating_mul(16) | digit, end + 1));
    if end == first || is_braced && lexer.pattern.get(end) != Some(&b'}') {
        return Err(Cause::MalformedHexEscape.at(start));
    }
    let charset = lexer.charset;
    // The C locale gives its upper half no code points.
    let is_byte = |&byte: &u8| {
        byte.is_ascii() || !charset.is_multibyte() && (!is_braced || charset.is_unassigned(byte))
    };
    let escape = match u8::try_from(value).ok().filter(is_byte) {
        Some(byte) => Escape::Char(Unit::byte(byte), Order::Value),
        None => {
            let unit = charset.character(value).ok_or(Cause::UnknownCharacter.at(start))?;
            Escape::Char(unit, Order::CodePoint)
        }
    };
    Ok((escape, end + usize::from(is_braced)))
}

/// The end of the `\Q\E` or the stray `\E` at `start`, which stand for nothing at all.
pub(super) fn empty_quote(lexer: &Lexer, start: usize) -> Option<usize> {
    match lexer.pattern[start..] {
        [b'\\', b'E', ..] | [b'\\', b'Q'] => Some(start + 2),
        [b'\\', b'Q', b'\\', b'E', ..] => Some(start + 4),
        _ => None,
    }
}

/// The assertion that `[[:<:]]` or `[[:>:]]` at `start` is, and its end.
pub(super) fn word_edge(lexer: &Lexer, start: usize) -> Option<(Look, usize)> {
    let (spelling, _) = lexer.pattern[start..].split_first_chunk::<7>()?;
    let look = match spelling {
        b"[[:<:]]" => Look::WordStart,
        b"[[:>:]]" => Look::WordEnd,
        _ => return None,
    };
    Some((look, start + spelling.len()))
}

/// The length of the `(?i)` that starts the pattern, if one does.
///
/// Case is ignored in all of a pattern or in none of it, so one line of a list cannot ask for it.
#[inline(never)]
pub(super) fn leading_case_flag(lexer: &Lexer) -> Option<usize> {
    let (pattern, options) = (lexer.pattern, lexer.config.extensions);
    if options.literal || options.pattern_list && pattern.contains(&b'\n') {
        return None;
    }
    let backslashed =
        || pattern.strip_prefix(br"\(?i\)").filter(|_| !lexer.has(Syntax::NO_BK_PARENS));
    pattern.strip_prefix(b"(?i)").or_else(backslashed).map(|rest| pattern.len() - rest.len())
}

/// What Perl makes of a group whose opener ends at `at`, unless that is an ordinary group.
///
/// It is `Ok` for `(?:`, with the end of that.
pub(super) fn extended_group(lexer: &Lexer, at: usize) -> Option<Result<usize, Construct>> {
    Some(Err(match lexer.pattern[at..].strip_prefix(b"?")? {
        [b':', ..] => return Some(Ok(at + 2)),
        [b'=' | b'!', ..] => Construct::LookAhead,
        [b'<', b'=' | b'!', ..] => Construct::LookBehind,
        [b'<' | b'\'', ..] | [b'P', b'<', ..] => Construct::NamedGroup,
        [b'P', b'=', ..] => Construct::NamedReference,
        [b'>', ..] => Construct::AtomicGroup,
        [b'#', ..] => Construct::Comment,
        [b'|', ..] => Construct::BranchReset,
        [b'(', ..] => Construct::Conditional,
        [b'R' | b'&' | b'0'..=b'9', ..] | [b'P', b'>', ..] | [b'+' | b'-', b'0'..=b'9', ..] => {
            Construct::Recursion
        }
        [b'a'..=b'z' | b'J' | b'U' | b'^' | b'-', ..] => Construct::Flags,
        _ => Construct::OtherGroup,
    }))
}

/// Why the repeat at `start` has no operand, for those who wrote Perl without the option.
#[cold]
pub(super) fn explain_leading_repeat(lexer: &Lexer, group_opener: usize, start: usize) -> Cause {
    let opener = lexer.token(group_opener, true);
    let follows_opener = opener.meaning == Meaning::OpenGroup && opener.end == start;
    match extended_group(lexer, start).filter(|_| follows_opener) {
        Some(Ok(_)) => Cause::NeedsEnhanced(&"(?:...)"),
        Some(Err(_)) if lexer.pattern.starts_with(b"(?i)") && start == 1 => {
            Cause::NeedsEnhanced(&"(?i)")
        }
        None | Some(Err(Construct::OtherGroup)) => Cause::NothingToRepeat,
        Some(Err(construct)) => Cause::PerlSyntax(construct),
    }
}
