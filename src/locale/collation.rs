//! glibc's collation tables: the order of ranges, weights, and multi-character elements.
//!
//! Their format is not documented. Each table is taken as a slice that ends where the next item of
//! the locale file begins, and every read is checked against it. On another C library, or if the
//! tables do not look as expected, there is no [`Collation`] and ranges go by code point.

use std::ffi::c_int;

use crate::platform::{Handle, collation_item};

// The items of `LC_COLLATE`.
const RULE_COUNT: c_int = 0;
const LEAD_BYTES: c_int = 2;
const WEIGHTS: c_int = 3;
const CONTINUATIONS: c_int = 4;
const RUNS: c_int = 5;
const ELEMENT_INDEX: c_int = 14;
const ELEMENT_RECORDS: c_int = 15;
const WIDE_SEQUENCE: c_int = 17;

/// Far more than the largest real table, which is under a megabyte.
const PLAUSIBLE_SIZE: usize = 64 << 20;
const NO_NUMBER: u32 = u32::MAX;

/// The slices live as long as the handle that they came from, and are lent only for that long.
pub(crate) struct Collation {
    /// A three-level table from wide characters to sequence numbers.
    sequence: &'static [u8],
    /// For each first byte a [`Weight`], or minus the offset of a list in `continuations`.
    lead_bytes: &'static [u8],
    continuations: &'static [u8],
    /// The weights of characters whose encodings are consecutive.
    runs: &'static [u8],
    weights: &'static [u8],
    element_index: &'static [u8],
    element_records: &'static [u8],
}

/// A collating element of several characters, such as Czech `ch`.
pub(crate) struct Element<'a> {
    pub text: &'a [u8],
    pub number: u32,
}

/// The rule set of a collating element in the top byte, and below it where its weights lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Weight(u32);

impl Collation {
    /// # Safety
    ///
    /// The result must not be used after `handle` is dropped.
    #[allow(unsafe_code)]
    pub(super) unsafe fn new(handle: &Handle) -> Option<Self> {
        // A numeric item shares a union with the pointer; the rest of that may be garbage.
        if word(&collation_item(handle, RULE_COUNT)?.addr().to_ne_bytes(), 0) == Some(0) {
            return None;
        }
        let table = |item| {
            let (start, end) = (collation_item(handle, item)?, collation_item(handle, item + 1)?);
            let len = end.addr().checked_sub(start.addr()).filter(|&len| len <= PLAUSIBLE_SIZE)?;
            // SAFETY: a locale with rules comes from a file that glibc maps whole, read-only, for
            // as long as the handle lives. Both items point into it, so what is between is in it.
            (!start.is_null()).then(|| unsafe { std::slice::from_raw_parts(start, len) })
        };
        let collation = Self {
            sequence: table(WIDE_SEQUENCE)?,
            lead_bytes: table(LEAD_BYTES)?,
            continuations: table(CONTINUATIONS)?,
            runs: table(RUNS)?,
            weights: table(WEIGHTS)?,
            element_index: table(ELEMENT_INDEX)?,
            element_records: table(ELEMENT_RECORDS)?,
        };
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

    pub fn elements(&self) -> impl Iterator<Item = Element<'_>> {
        let used = self.element_index.chunks_exact(8).filter(|pair| word(pair, 0) != Some(0));
        used.filter_map(|pair| element(self.element_records, word(pair, 4)? as usize))
    }

    /// The weight of `text`, if that is exactly one character or element that the locale knows.
    pub fn weight(&self, text: &[u8]) -> Option<Weight> {
        let (&lead, rest) = text.split_first()?;
        let weight = match word(self.lead_bytes, 4 * usize::from(lead))? as i32 {
            weight @ 0.. => rest.is_empty().then_some(weight as u32),
            list => self.continuation(list.unsigned_abs() as usize, rest),
        };
        weight.filter(|&weight| weight != 0).map(Weight)
    }

    /// Searches a list of entries: a word, a length, the bytes after the lead, and padding.
    ///
    /// The word is a weight, or minus an index into `runs`; then the bytes are the first and the
    /// last of a run. An entry without bytes ends the list.
    fn continuation(&self, mut at: usize, rest: &[u8]) -> Option<u32> {
        let value = |bytes: &[u8]| bytes.iter().fold(0, |sum: usize, &b| sum << 8 | usize::from(b));
        loop {
            let head = word(self.continuations, at)? as i32;
            let len = usize::from(*self.continuations.get(at + 4)?);
            let end = at + 5 + if head < 0 { 2 * len } else { len };
            let bytes = self.continuations.get(at + 5..end)?;
            let (first, last) = (&bytes[..len], &bytes[bytes.len() - len..]);
            if rest.len() == len && first <= rest && rest <= last {
                let offset = value(rest).wrapping_sub(value(first));
                let index = offset.checked_add(head.unsigned_abs() as usize)?;
                return if head < 0 {
                    word(self.runs, index.checked_mul(4)?)
                } else {
                    Some(head as u32)
                };
            }
            if len == 0 {
                return None;
            }
            at = end.next_multiple_of(4);
        }
    }

    /// Whether both are the same at the first level, which is blind to case and accents.
    pub fn are_equivalent(&self, one: Weight, other: Weight) -> bool {
        let first_level = |Weight(weight)| {
            let (&len, levels) = self.weights.get(weight as usize & 0xff_ffff..)?.split_first()?;
            Some((weight >> 24, levels.get(..usize::from(len))?))
        };
        first_level(one).is_some_and(|level| Some(level) == first_level(other))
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
