//! Replacement templates as `re` writes them: `\1`, `\g<name>` and the escapes of string literals.

use std::ops::Range;

use dialex::Regex;
use pyo3::prelude::*;

use crate::error;
use crate::scan::Span;
use crate::text::{Kind, Text, append};

enum Piece<'a> {
    Text(&'a [u8]),
    /// A byte, or in a `str` the character of that number.
    Escaped(u8),
    Group(usize),
}

pub struct Template<'a>(Vec<Piece<'a>>);

impl<'a> Template<'a> {
    pub fn parse(source: &Text<'a, '_>, regex: &Regex) -> PyResult<Self> {
        let (mut pieces, mut rest) = (Vec::new(), source.bytes);
        while let Some(backslash) = rest.iter().position(|&byte| byte == b'\\') {
            let offset = source.bytes.len() - rest.len() + backslash;
            let fault = |message| error::in_source(message, source, Some(offset));
            let (piece, len) = escape(&rest[backslash + 1..], regex).map_err(fault)?;
            if matches!(piece, Piece::Group(group) if group > regex.group_count()) {
                return Err(fault("the pattern has no such group"));
            }
            pieces.extend([Piece::Text(&rest[..backslash]), piece]);
            rest = &rest[backslash + 1 + len..];
        }
        pieces.push(Piece::Text(rest));
        Ok(Self(pieces))
    }

    pub fn uses_groups(&self) -> bool {
        self.0.iter().any(|piece| matches!(piece, Piece::Group(1..)))
    }

    /// `groups` starts with group 1, and may be empty unless the template uses groups.
    pub fn expand(
        &self,
        text: &Text,
        span: &Range<usize>,
        groups: &[Span],
        output: &mut Vec<u8>,
    ) -> PyResult<()> {
        self.0.iter().try_for_each(|piece| match *piece {
            Piece::Text(bytes) => append(output, bytes),
            Piece::Escaped(byte) if text.kind == Kind::Bytes => append(output, &[byte]),
            Piece::Escaped(byte) => {
                append(output, char::from(byte).encode_utf8(&mut [0; 2]).as_bytes())
            }
            Piece::Group(0) => append(output, &text.bytes[span.clone()]),
            Piece::Group(group) => {
                append(output, &text.bytes[groups[group - 1].clone().unwrap_or_default()])
            }
        })
    }
}

/// What follows a backslash, and its length.
fn escape(text: &[u8], regex: &Regex) -> Result<(Piece<'static>, usize), &'static str> {
    let leading = |radix, most| {
        text.iter().take(most).take_while(|&&byte| char::from(byte).is_digit(radix)).count()
    };
    let byte = match *text.first().ok_or("a backslash at the end quotes nothing")? {
        b'g' => {
            let name = text
                .strip_prefix(b"g<")
                .and_then(|rest| Some(&rest[..rest.iter().position(|&byte| byte == b'>')?]));
            let name = name.ok_or(r"write \g<1> or \g<name> for a group")?;
            let group = number(name, 10).or_else(|| regex.group_index(str::from_utf8(name).ok()?));
            let group = group.ok_or("the pattern has no such group")?;
            return Ok((Piece::Group(group), name.len() + 3));
        }
        first @ b'0'..=b'7' if first == b'0' || leading(8, 3) == 3 => {
            let len = leading(8, 3);
            let byte = number(&text[..len], 8).and_then(|value| u8::try_from(value).ok());
            return Ok((Piece::Escaped(byte.ok_or(r"an octal escape exceeds \377")?), len));
        }
        b'1'..=b'9' => {
            let len = leading(10, 2);
            return Ok((Piece::Group(number(&text[..len], 10).expect("one or two digits")), len));
        }
        b'a' => 0x07,
        b'b' => 0x08,
        b'f' => 0x0c,
        b'n' => b'\n',
        b'r' => b'\r',
        b't' => b'\t',
        b'v' => 0x0b,
        b'\\' => b'\\',
        letter if letter.is_ascii_alphabetic() => return Err("a template has no such escape"),
        _ => return Ok((Piece::Escaped(b'\\'), 0)),
    };
    Ok((Piece::Escaped(byte), 1))
}

fn number(digits: &[u8], radix: u32) -> Option<usize> {
    usize::from_str_radix(str::from_utf8(digits).ok()?, radix).ok()
}
