//! Shows bytes on a terminal that uses the environment's locale.
#![allow(unsafe_code)]

use std::ffi::{c_char, c_int};

use libc::{mbstate_t, wchar_t};

unsafe extern "C" {
    fn mbrtowc(wide: *mut wchar_t, text: *const c_char, len: usize, state: *mut mbstate_t)
    -> usize;
    safe fn wcwidth(wide: wchar_t) -> c_int;
}

/// Takes the categories that patterns depend on from the environment, and tells whether the
/// locales that it names are installed.
pub fn adopt_locale() -> bool {
    // SAFETY: the name is terminated, and this program has one thread.
    let adopt = |category| !unsafe { libc::setlocale(category, c"".as_ptr()) }.is_null();
    adopt(libc::LC_CTYPE) & adopt(libc::LC_COLLATE)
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

    fn text(mut self, mut text: &[u8], also_escaped: &[u8]) -> Self {
        while !text.is_empty() {
            let (len, width) = measure_character(text);
            let character;
            (character, text) = text.split_at(len);
            match width.filter(|_| !also_escaped.contains(&character[0])) {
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

/// The length of the first character, and its width unless it is invalid or unprintable.
fn measure_character(text: &[u8]) -> (usize, Option<usize>) {
    const BYTE_ORDER_MARK: wchar_t = 0xfeff;
    if matches!(text[0], b' '..=b'~') {
        return (1, Some(1));
    }
    let mut wide = 0;
    // SAFETY: all zeros is the initial state, and the length is that of `text`.
    let len =
        unsafe { mbrtowc(&mut wide, text.as_ptr().cast(), text.len(), &mut std::mem::zeroed()) };
    if !(1..=text.len()).contains(&len) {
        return (1, None);
    }
    (len, usize::try_from(wcwidth(wide)).ok().filter(|_| wide != BYTE_ORDER_MARK))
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
