//! glibc's collation tables, which order ranges and name multi-character elements.
//!
//! Their format is not documented. Each table is taken as a slice that ends where the next item of
//! the locale file begins, and every read is checked against it. On another C library, or if the
//! tables do not look as expected, there is no [`Collation`] and ranges go by code point.

use std::ffi::CStr;

use libc::nl_item;

use super::sys::{COLLATE_CODESET, Handle};

const RULE_COUNT: nl_item = libc::LC_COLLATE << 16;
const ELEMENT_INDEX: nl_item = RULE_COUNT + 14;
const ELEMENT_RECORDS: nl_item = RULE_COUNT + 15;
const WIDE_SEQUENCE: nl_item = COLLATE_CODESET - 1;

/// Far more than the largest real table, which is under a megabyte.
const PLAUSIBLE_SIZE: usize = 64 << 20;
const NO_NUMBER: u32 = u32::MAX;
/// Ends each level of a sort key.
const LEVEL_END: u8 = 1;

#[derive(Clone, Copy)]
pub(crate) struct Collation<'a> {
    handle: &'a Handle,
    /// A three-level table from wide characters to sequence numbers.
    sequence: &'a [u8],
}

/// A collating element of several characters, such as Czech `ch`.
pub(crate) struct Element<'a> {
    pub text: &'a [u8],
    pub number: u32,
}

impl<'a> Collation<'a> {
    pub(super) fn new(handle: &'a Handle) -> Option<Self> {
        // A numeric item shares a union with the pointer; the rest of that may be garbage.
        let has_rules = || word(&handle.item(RULE_COUNT).addr().to_ne_bytes(), 0) != Some(0);
        if !cfg!(target_env = "gnu") || !has_rules() {
            return None;
        }
        let collation = Self { handle, sequence: table(handle, WIDE_SEQUENCE)? };
        collation.number('a'.into()).map(|_| collation)
    }

    /// The place of a character in the collation sequence, if it has one.
    pub fn number(&self, code_point: u32) -> Option<u32> {
        let entry =
            |block: u32, index: u32| word(self.sequence, block as usize + 4 * index as usize);
        let [shift1, count, shift2, mask2, mask3] = [0, 1, 2, 3, 4].map(|index| entry(0, index));
        let first = code_point.checked_shr(shift1?).filter(|&first| Some(first) < count)?;
        let second = entry(20, first).filter(|&offset| offset != 0)?;
        let third = entry(second, code_point.checked_shr(shift2?)? & mask2?);
        let third = third.filter(|&offset| offset != 0)?;
        entry(third, code_point & mask3?).filter(|&number| number != NO_NUMBER)
    }

    pub fn elements(&self) -> impl Iterator<Item = Element<'a>> + use<'a> {
        let index = table(self.handle, ELEMENT_INDEX).unwrap_or_default();
        let records = table(self.handle, ELEMENT_RECORDS).unwrap_or_default();
        let used = index.chunks_exact(8).filter(|pair| word(pair, 0) != Some(0));
        used.filter_map(|pair| element(records, word(pair, 4)? as usize))
    }

    /// Calls `read` with the first-level weights of `text`: what is left without case and accents.
    pub fn with_primary_key<T>(&self, text: &[u8], read: impl FnOnce(&[u8]) -> T) -> Option<T> {
        let (mut terminated, mut buffer) = ([0; 40], [0; 512]);
        terminated.get_mut(..text.len())?.copy_from_slice(text);
        let text = CStr::from_bytes_until_nul(&terminated).ok()?;
        let key = self.handle.sort_key(text, &mut buffer)?;
        key.split(|&byte| byte == LEVEL_END).next().map(read)
    }
}

/// Reads a record: a counted name, counted text, padding, a word, counted wide text, the number.
fn element(records: &[u8], at: usize) -> Option<Element<'_>> {
    let text_at = at + 1 + usize::from(*records.get(at)?);
    let text_end = text_at + 1 + usize::from(*records.get(text_at)?);
    let wide_at = text_end.next_multiple_of(4) + 4;
    let number_at = wide_at + 4 + 4 * word(records, wide_at)? as usize;
    Some(Element { text: records.get(text_at + 1..text_end)?, number: word(records, number_at)? })
}

fn word(bytes: &[u8], at: usize) -> Option<u32> {
    Some(u32::from_ne_bytes(*bytes.get(at..)?.first_chunk()?))
}

#[allow(unsafe_code)]
fn table(handle: &Handle, item: nl_item) -> Option<&[u8]> {
    let (start, end) = (handle.item(item), handle.item(item + 1));
    let len = end.addr().checked_sub(start.addr()).filter(|&len| len <= PLAUSIBLE_SIZE)?;
    // SAFETY: a locale with rules comes from a file that glibc maps whole, read-only, for as long
    // as the handle lives. Both items point into that mapping, so the bytes between them are in it.
    (!start.is_null()).then(|| unsafe { std::slice::from_raw_parts(start, len) })
}
