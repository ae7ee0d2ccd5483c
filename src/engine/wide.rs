//! What backtracking does at characters that need decoding. It stays out of the loops that call it.

use super::Query;
use crate::locale::Text;
use crate::tree::{Look, SetId, Sets};
use crate::util::ByteSet;

/// The bound of a [`Repeat`] that has none.
pub(crate) const NO_BOUND: u16 = u16::MAX;

/// A repeated set.
#[derive(Clone, Copy)]
pub(crate) struct Repeat {
    pub set: SetId,
    pub min: u16,
    pub max: u16,
}

#[cold]
#[inline(never)]
pub(super) fn holds(look: Look, query: &Query, at: usize) -> bool {
    query.holds(look, at)
}

/// The end of the unit at `at`, if it is in `set`.
#[inline(never)]
pub(super) fn end_of_member(query: &Query, set: SetId, at: usize) -> Option<usize> {
    let (unit, len) = query.text.unit_at(at);
    query.sets.contains(set, unit).then_some(at + len)
}

/// The earliest and the latest end, up to `limit`, of a run from `start` that has single `bytes`
/// up to `end`. The run is too short if the earliest is the later.
#[inline(never)]
pub(crate) fn finish_run(
    (text, sets): (&Text, &Sets),
    (repeat, bytes): (Repeat, &ByteSet),
    [start, mut end, limit]: [usize; 3],
) -> (usize, usize) {
    let max = if repeat.max == NO_BOUND { usize::MAX } else { repeat.max.into() };
    let (mut least, mut count) = (start + usize::from(repeat.min), end - start);
    while count < max
        && let Some(&byte) = text.bytes[..limit].get(end)
    {
        let mut len = 1;
        if !bytes.contains(byte) {
            if byte.is_ascii() {
                break;
            }
            let unit;
            (unit, len) = text.unit_at(end);
            if !sets.contains(repeat.set, unit) {
                break;
            }
            least += if count < repeat.min.into() { len - 1 } else { 0 };
        }
        (end, count) = (end + len, count + 1);
    }
    (least, end)
}
