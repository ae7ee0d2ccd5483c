//! Finding one match, and stepping through all of them.

use std::ffi::{c_char, c_int};

use super::cancel::find_cancellable;
use super::error::{ErrorReport, reporting};
use crate::api::{Cursor, Position};
use crate::capi::boundary::{Out, bytes, output, required};
use crate::capi::constants::{REG_NOERROR, REG_NOMATCH, REG_NOTBOL, REG_NOTEOL};
use crate::capi::fault::{Outcome, Refusal};
use crate::capi::posix::anchors;
use crate::capi::search::{Search, want_for};
use crate::capi::types::PatternBuffer;
use crate::input::{Input, UNSET};
use crate::search::Pattern;

/// No text is long enough to need the top bit of an offset, so a cursor keeps its flag there.
const AFTER_MATCH: usize = 1 << (usize::BITS - 1);

/// The guard and the checks that all these calls share.
///
/// # Safety
/// `text` is null or has `length` bytes, and `error` is null or valid for writes.
#[inline(always)]
pub(super) unsafe fn searching(
    buffer: Option<&PatternBuffer>,
    (text, length): (*const c_char, usize),
    eflags: c_int,
    error: *mut *mut ErrorReport,
    body: impl FnOnce(&Pattern, Input) -> Outcome<c_int, Refusal>,
) -> c_int {
    let checked = || {
        let search = Search::new(buffer)?;
        // SAFETY: the caller vouches for the text.
        let input = Input::new(unsafe { bytes(text, length) }?, 0, anchors(search.buffer, eflags)?);
        search.compiled.with_pattern(search.mapping(), |pattern| body(pattern, input))
    };
    // SAFETY: the caller vouches for the place.
    unsafe { reporting(error, Refusal::code, checked) }
}

#[inline(always)]
pub(super) fn report(found: bool, slots: &[usize], spans: &mut [Out<[usize; 2]>]) -> c_int {
    if !found {
        return REG_NOMATCH;
    }
    let mut known = slots.as_chunks().0.iter();
    spans.fill_with(|| Out::new(*known.next().unwrap_or(&[UNSET; 2])));
    REG_NOERROR
}

/// `dialex_find`.
pub unsafe fn find(
    buffer: Option<&PatternBuffer>,
    text: (*const c_char, usize),
    start: usize,
    eflags: c_int,
    (spans, span_count): (*mut usize, usize),
    error: *mut *mut ErrorReport,
) -> c_int {
    // This test stands in for the one that would refuse other flags.
    if eflags & !(REG_NOTBOL | REG_NOTEOL) != 0 {
        std::hint::cold_path();
        let (position, spans) = (Position::From(start), (spans, span_count));
        // SAFETY: the pointers are null or valid.
        return unsafe { find_cancellable(buffer, text, position, eflags, spans, None, error) };
    }
    let body = |pattern: &Pattern, input: Input| {
        // SAFETY: `spans` is null or has room for `span_count` pairs.
        let spans = unsafe { output(spans.cast(), span_count) }?;
        if start > input.text.len() {
            return Ok(REG_NOMATCH);
        }
        let mut searcher = pattern.searcher()?;
        let found =
            searcher.search(&Input { first_start: start, ..input }, want_for(span_count))?;
        Ok(report(found, searcher.slots(), spans))
    };
    // SAFETY: the pointers are null or valid.
    unsafe { searching(buffer, text, eflags, error, body) }
}

/// `dialex_find_backward`, `dialex_match` and `dialex_full_match`.
#[inline]
pub unsafe fn find_where(
    buffer: Option<&PatternBuffer>,
    text: (*const c_char, usize),
    position: Position,
    eflags: c_int,
    (spans, span_count): (*mut usize, usize),
    error: *mut *mut ErrorReport,
) -> c_int {
    let body = |pattern: &Pattern, input: Input| {
        // SAFETY: `spans` is null or has room for `span_count` pairs.
        let spans = unsafe { output(spans.cast(), span_count) }?;
        let mut searcher = pattern.searcher()?;
        let found =
            position.search(&mut searcher, input.text, input.anchors, want_for(span_count))?;
        Ok(report(found, searcher.slots(), spans))
    };
    // SAFETY: the pointers are null or valid.
    unsafe { searching(buffer, text, eflags, error, body) }
}

/// `dialex_find_next`.
pub unsafe fn find_next(
    buffer: Option<&PatternBuffer>,
    text: (*const c_char, usize),
    position: Option<&mut usize>,
    eflags: c_int,
    (spans, span_count): (*mut usize, usize),
    error: *mut *mut ErrorReport,
) -> c_int {
    let body = |pattern: &Pattern, input: Input| {
        // SAFETY: `spans` is null or has room for `span_count` pairs.
        let (spans, position) = (unsafe { output(spans.cast(), span_count) }?, required(position)?);
        let mut cursor =
            Cursor { at: *position & !AFTER_MATCH, after_match: *position & AFTER_MATCH != 0 };
        let mut searcher = pattern.searcher()?;
        let found = cursor.advance(&mut searcher, &input, want_for(span_count))?;
        *position = cursor.at | if cursor.after_match { AFTER_MATCH } else { 0 };
        Ok(report(found, searcher.slots(), spans))
    };
    // SAFETY: the pointers are null or valid.
    unsafe { searching(buffer, text, eflags, error, body) }
}
