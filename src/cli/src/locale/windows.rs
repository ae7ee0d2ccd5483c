//! UTF-8, in which arguments arrive and the console is written, whatever the code page. The C
//! locale gives bytes, as on Unix.

use std::env;
use std::sync::LazyLock;

use dialex::{Builder, Syntax};
use unicode_width::UnicodeWidthChar;

static IS_UTF8: LazyLock<bool> = LazyLock::new(|| {
    let mut names = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().filter_map(env::var_os);
    names.find(|name| !name.is_empty()).is_none_or(|name| name != "C" && name != "POSIX")
});

/// Both locales are built in, so neither can be missing.
pub fn adopt() -> bool {
    true
}

pub fn builder(syntax: Syntax) -> Builder<'static> {
    Builder::new(syntax).locale(if *IS_UTF8 { "C.UTF-8" } else { "C" })
}

/// The name of the locale's encoding.
pub fn encoding() -> String {
    if *IS_UTF8 { "UTF-8" } else { "ASCII" }.into()
}

pub fn longest_character() -> usize {
    if *IS_UTF8 { char::MAX_LEN_UTF8 } else { 1 }
}

/// The character that starts `text`, and its length.
pub fn decode(text: &[u8]) -> Option<(u32, usize)> {
    let start = &text[..text.len().min(longest_character())];
    let first = start.utf8_chunks().next()?.valid().chars().next()?;
    Some((first.into(), first.len_utf8()))
}

/// The columns of a character, unless it is unprintable.
pub fn width(character: u32) -> Option<usize> {
    char::from_u32(character)?.width()
}
