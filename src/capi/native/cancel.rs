//! The flag by which another thread or a signal handler stops a search.

use std::ffi::{c_char, c_int};
use std::ptr::null_mut;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use super::error::ErrorReport;
use super::find::{report, searching};
use super::partial::find_partial;
use crate::api::Position;
use crate::capi::boundary::output;
use crate::capi::constants::REG_PARTIAL;
use crate::capi::fault::Outcome;
use crate::capi::search::want_for;
use crate::capi::types::PatternBuffer;
use crate::engine::Watch;
use crate::error::Exhausted;
use crate::input::Input;
use crate::search::Pattern;
use crate::util::heap;

/// What `dialex_cancel_t` is.
pub struct Cancel {
    is_requested: AtomicBool,
}

/// Gives `search` a watch on `cancel`, if there is one. Once that is set, no search begins.
#[inline(always)]
pub(super) fn watching<T, E: From<Exhausted>>(
    cancel: Option<&Cancel>,
    search: impl FnOnce(Option<&Watch>) -> Outcome<T, E>,
) -> Outcome<T, E> {
    let should_stop = || cancel.is_some_and(|cancel| cancel.is_requested.load(Relaxed));
    if should_stop() {
        return Err(Exhausted::Cancelled.into());
    }
    search(cancel.map(|_| Watch::new(&should_stop)).as_ref())
}

/// `dialex_find_cancellable` and `dialex_find_backward_cancellable`, and a partial `dialex_find`.
#[inline(never)]
pub unsafe fn find_cancellable(
    buffer: Option<&PatternBuffer>,
    text: (*const c_char, usize),
    position: Position,
    eflags: c_int,
    (spans, span_count): (*mut usize, usize),
    cancel: Option<&Cancel>,
    error: *mut *mut ErrorReport,
) -> c_int {
    let (partial_start, eflags) = match position {
        Position::From(start) if eflags & REG_PARTIAL != 0 => (Some(start), eflags - REG_PARTIAL),
        _ => (None, eflags),
    };
    let body = |pattern: &Pattern, input: Input| {
        // SAFETY: `spans` is null or has room for `span_count` pairs.
        let spans = unsafe { output(spans.cast(), span_count) }?;
        watching(cancel, |watch| {
            let mut searcher = pattern.searcher()?;
            searcher.watch = watch;
            if let Some(first_start) = partial_start {
                return Ok(find_partial(&mut searcher, &Input { first_start, ..input }, spans)?);
            }
            let found =
                position.search(&mut searcher, input.text, input.anchors, want_for(span_count))?;
            Ok(report(found, searcher.slots(), spans))
        })
    };
    // SAFETY: the pointers are null or valid.
    unsafe { searching(buffer, text, eflags, error, body) }
}

/// `dialex_cancel_new`.
pub fn cancel_new() -> *mut Cancel {
    heap::boxed(Cancel { is_requested: AtomicBool::new(false) }).map_or(null_mut(), Box::into_raw)
}

/// `dialex_cancel_request` and `dialex_cancel_reset`.
pub fn cancel_set(cancel: Option<&Cancel>, is_requested: bool) {
    if let Some(cancel) = cancel {
        cancel.is_requested.store(is_requested, Relaxed);
    }
}

/// `dialex_cancel_free`.
pub unsafe fn cancel_free(cancel: *mut Cancel) {
    if !cancel.is_null() {
        // SAFETY: it comes from `cancel_new`.
        drop(unsafe { Box::from_raw(cancel) });
    }
}
