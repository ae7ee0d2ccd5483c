//! Shows bytes on a terminal that uses the environment's locale.

use std::iter;

use crate::locale::{self, longest_character};

/// The offset of the first byte that is part of no character of a multibyte encoding.
pub fn first_invalid_byte(text: &[u8]) -> Option<usize> {
    let mut candidates = characters(text).take_while(|_| longest_character() > 1);
    candidates.find(|(_, character)| decode(character).is_none()).map(|(at, _)| at)
}

/// The length of the longest start of `text` that takes at most `columns`.
pub fn prefix_within(text: &[u8], columns: usize) -> usize {
    let mut used = 0;
    let overflows = |(_, character): &(usize, &[u8])| {
        used += room_for(character);
        used > columns
    };
    characters(text).find(overflows).map_or(text.len(), |(at, _)| at)
}

/// The offset of the longest end of `text` that takes at most `columns`.
pub fn suffix_within(text: &[u8], columns: usize) -> usize {
    const LONGEST_CHARACTER: usize = 6;
    // Some encodings can only be read forwards.
    let earliest = text.len().saturating_sub(columns * LONGEST_CHARACTER);
    let last: Vec<_> = characters(text).skip_while(|&(at, _)| at < earliest).collect();
    let mut used = 0;
    let fits = |(_, character): &&(usize, &[u8])| {
        used += room_for(character);
        used <= columns
    };
    last.iter().rev().take_while(fits).last().map_or(text.len(), |&(at, _)| at)
}

/// A combining mark counts as a column, so that a flood of them is bounded too.
fn room_for(character: &[u8]) -> usize {
    width(character).unwrap_or_else(|| character.escape_ascii().count()).max(1)
}

/// Printable text in the locale's encoding, and the columns that it takes.
#[derive(Default)]
pub struct Shown {
    pub bytes: Vec<u8>,
    pub width: usize,
}

impl Shown {
    /// `text` as it was typed, but for escapes in place of what cannot be printed.
    pub fn plain(text: &[u8]) -> Self {
        Self::default().text(text, b"")
    }

    /// Appends `text` as a string literal.
    pub fn quoted(self, text: &[u8]) -> Self {
        self.ascii("\"").text(text, b"\"\\").ascii("\"")
    }

    pub fn ascii(mut self, text: &str) -> Self {
        self.bytes.extend(text.as_bytes());
        self.width += text.len();
        self
    }

    fn text(mut self, text: &[u8], also_escaped: &[u8]) -> Self {
        for (_, character) in characters(text) {
            match width(character).filter(|_| !also_escaped.contains(&character[0])) {
                Some(width) => {
                    self.bytes.extend(character);
                    self.width += width;
                }
                None => self = self.ascii(&character.escape_ascii().to_string()),
            }
        }
        self
    }
}

/// Each character or invalid byte, after its offset.
fn characters(text: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    let mut end = 0;
    iter::from_fn(move || {
        let (start, rest) = (end, Some(&text[end..]).filter(|rest| !rest.is_empty())?);
        end += decode(rest).map_or(1, |(_, len)| len);
        Some((start, &text[start..end]))
    })
}

/// The character that starts `text`, and its length.
fn decode(text: &[u8]) -> Option<(u32, usize)> {
    if text[0].is_ascii() { Some((text[0].into(), 1)) } else { locale::decode(text) }
}

/// The columns of a character, unless it is invalid or unprintable.
fn width(character: &[u8]) -> Option<usize> {
    const BYTE_ORDER_MARK: u32 = 0xfeff;
    match decode(character)?.0 {
        0x20..=0x7e => Some(1),
        // CP1255 holds a letter back, since a mark might follow.
        0 if character != [0] => Some(1),
        0 | BYTE_ORDER_MARK => None,
        wide => locale::width(wide),
    }
}

/// Lays out indented rows in columns. The last cell of a row may run across the later columns.
pub fn table(rows: &[Vec<Shown>]) -> Vec<u8> {
    let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for row in rows {
        for (width, cell) in widths.iter_mut().zip(&row[..row.len() - 1]) {
            *width = cell.width.max(*width);
        }
    }
    let mut output = Vec::new();
    for row in rows {
        let mut padding = 0;
        for (width, cell) in widths.iter().zip(row) {
            output.resize(output.len() + padding + 2, b' ');
            output.extend(&cell.bytes);
            padding = width.saturating_sub(cell.width);
        }
        output.push(b'\n');
    }
    output
}
