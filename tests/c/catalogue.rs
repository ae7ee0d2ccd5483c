//! A message catalogue of our own, so that the tests need none of the system's.

use std::fs;
use std::path::PathBuf;

use crate::program::work_dir;

/// Sorted by the original, as the format demands.
const MESSAGES: [[&str; 2]; 2] = [
    ["No previous regular expression", "Kein voriger Ausdruck"],
    ["Trailing backslash", "Backslash am Ende"],
];
const MAGIC: usize = 0x9504_12de;
const HEADER_SIZE: usize = 28;

/// A new folder for `bindtextdomain`, with a German `libc.mo`.
pub fn write(folder_name: &str) -> PathBuf {
    let table_size = 8 * MESSAGES.len();
    let mut words = vec![MAGIC, 0, MESSAGES.len(), HEADER_SIZE, HEADER_SIZE + table_size, 0, 0];
    let mut strings = Vec::new();
    for text in (0..2).flat_map(|column| MESSAGES.map(|message| message[column])) {
        words.extend([text.len(), HEADER_SIZE + 2 * table_size + strings.len()]);
        strings.extend(text.bytes().chain([0]));
    }
    let bytes: Vec<u8> =
        words.into_iter().flat_map(|word| (word as u32).to_ne_bytes()).chain(strings).collect();
    let folder = work_dir().join(folder_name);
    fs::create_dir_all(folder.join("de/LC_MESSAGES")).unwrap();
    fs::write(folder.join("de/LC_MESSAGES/libc.mo"), bytes).unwrap();
    folder
}
