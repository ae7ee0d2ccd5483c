//! What a backslash and a letter stand for.

use super::property;
use crate::error::{Cause, Construct, Result};
use crate::locale::Unit;
use crate::syntax::lexer::{ClassEscape, Lexer};
use crate::tree::{Order, Property};

pub(in crate::syntax) enum Escape {
    /// With the order of a range that it is an end of: nobody means `[\x00-\x7f]` to collate.
    Char(Unit, Order),
    Class(ClassEscape),
    Property(Property),
    /// `\Q`.
    Quote,
    /// `\R`.
    LineBreak,
    /// `\k<`, which a name follows.
    NamedReference,
}

/// Whether the option gives a meaning to a backslash before `byte`, if only to refuse it.
pub(in crate::syntax) fn has_meaning(byte: u8) -> bool {
    b"0CGHKNPQRUVXcghkopux".contains(&byte)
        || control_character(byte).is_some()
        || ClassEscape::named(byte).is_some()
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

/// Reads the escape whose backslash is at `start`, and returns its end too.
pub(in crate::syntax) fn read(lexer: &Lexer, start: usize) -> Result<(Escape, usize)> {
    let (letter, end) = (lexer.pattern[start + 1], start + 2);
    let refuse = |construct| Err(Cause::PerlSyntax(construct).at(start));
    let python = lexer.python();
    let has_unicode_digits =
        python.is_some_and(|flags| !flags.ascii) && lexer.charset.is_multibyte();
    let escape = match letter {
        b'd' | b'D' if has_unicode_digits => Escape::Property(property::digits(letter == b'D')),
        _ if let Some(class) = ClassEscape::named(letter) => Escape::Class(class),
        _ if let Some(byte) = control_character(letter) => {
            Escape::Char(Unit::byte(byte), Order::Value)
        }
        b'h' => Escape::Property(property::BLANK),
        b'Q' => Escape::Quote,
        b'R' => Escape::LineBreak,
        b'k' if lexer.pattern.get(end) == Some(&b'<') => {
            return Ok((Escape::NamedReference, end + 1));
        }
        b'p' | b'P' => {
            return property::read(lexer, start).map(|(it, end)| (Escape::Property(it), end));
        }
        b'x' => return hexadecimal(lexer, start),
        b'u' | b'U' if python.is_some() => {
            let count = if letter == b'u' { 4 } else { 8 };
            return match number(lexer, end, 16, count) {
                (value, last) if last == end + count => {
                    Ok((character(lexer, value, true, start)?, last))
                }
                _ => Err(Cause::MalformedUnicodeEscape.at(start)),
            };
        }
        b'0'..=b'7' if python.is_some() => {
            return match number(lexer, start + 1, 8, 3) {
                (0x100.., _) => Err(Cause::UnknownCharacter.at(start)),
                (value, end) => Ok((character(lexer, value, false, start)?, end)),
            };
        }
        b'g' | b'k' => return refuse(Construct::OtherReference),
        b'0' | b'c' | b'o' | b'u' | b'U' => return refuse(Construct::CharacterCode(letter)),
        _ => return refuse(Construct::Escape(letter)),
    };
    Ok((escape, end))
}

/// The value of the digits at `first`, and their end.
pub(in crate::syntax) fn number(
    lexer: &Lexer,
    first: usize,
    radix: u32,
    most_digits: usize,
) -> (u32, usize) {
    let digits = lexer.pattern[first..].iter().map_while(|&byte| char::from(byte).to_digit(radix));
    digits.take(most_digits).fold((0_u32, first), |(value, end), digit| {
        (value.saturating_mul(radix).saturating_add(digit), end + 1)
    })
}

fn hexadecimal(lexer: &Lexer, start: usize) -> Result<(Escape, usize)> {
    let is_braced = lexer.pattern.get(start + 2) == Some(&b'{');
    let (first, most_digits) = if is_braced { (start + 3, usize::MAX) } else { (start + 2, 2) };
    let (value, end) = number(lexer, first, 16, most_digits);
    if end == first || is_braced && lexer.pattern.get(end) != Some(&b'}') {
        return Err(Cause::MalformedHexEscape.at(start));
    }
    Ok((character(lexer, value, is_braced, start)?, end + usize::from(is_braced)))
}

/// `\xHH` is a byte only where bytes are characters. Elsewhere it is a code point, as `\x{H...}` is.
fn character(lexer: &Lexer, value: u32, is_code_point: bool, start: usize) -> Result<Escape> {
    let charset = lexer.charset;
    // The C locale gives its upper half no code points.
    let is_byte = |&byte: &u8| {
        byte.is_ascii()
            || !charset.is_multibyte() && (!is_code_point || charset.is_unassigned(byte))
    };
    Ok(match u8::try_from(value).ok().filter(is_byte) {
        Some(byte) => Escape::Char(Unit::byte(byte), Order::Value),
        None => {
            let unit = charset.character(value).ok_or(Cause::UnknownCharacter.at(start))?;
            Escape::Char(unit, Order::CodePoint)
        }
    })
}
