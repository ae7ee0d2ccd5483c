//! What the backtracker does at characters that need decoding. It stays out of the machine's loop.

use super::program::Run;
use crate::engine::Query;
use crate::tree::{Look, SetId};
use crate::util::ByteSet;

#[cold]
#[inline(never)]
pub(super) fn holds(look: Look, query: &Query, at: usize) -> bool {
    look.holds_at(&query.text, query.anchors, at)
}

/// The end of the unit at `at`, if it is in `set`.
#[inline(never)]
pub(super) fn end_of_member(query: &Query, set: SetId, at: usize) -> Option<usize> {
    let (unit, len) = query.text.unit_at(at);
    query.sets.contains(set, unit).then_some(at + len)
}

/// The earliest and the latest end of a run from `start` that has single `bytes` up to `end`.
#[inline(never)]
pub(super) fn finish_run(
    query: &Query,
    bytes: &ByteSet,
    run: &Run,
    start: usize,
    mut end: usize,
) -> (usize, usize) {
    let text = &query.text.bytes[..query.stop.saturating_sub(run.reserve as usize)];
    let max = if run.max == u16::MAX { usize::MAX } else { run.max.into() };
    let (mut least, mut count) = (start + usize::from(run.min), end - start);
    while count < max
        && let Some(&byte) = text.get(end)
    {
        let mut len = 1;
        if !bytes.contains(byte) {
            if byte.is_ascii() {
                break;
            }
            let unit;
            (unit, len) = query.text.unit_at(end);
            if !query.sets.contains(run.set, unit) {
                break;
            }
            least += if count < run.min.into() { len - 1 } else { 0 };
        }
        (end, count) = (end + len, count + 1);
    }
    (least, end)
}
