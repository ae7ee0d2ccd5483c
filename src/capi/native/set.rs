//! Pattern sets.

use std::ffi::{c_char, c_int};
use std::ops::ControlFlow::{Break, Continue};
use std::ptr::null_mut;

use super::cancel::{Cancel, watching};
use super::error::{ErrorReport, name_pattern, reporting};
use super::options::{Options, Settings, locale_of};
use crate::capi::block::dialect;
use crate::capi::boundary::{bytes, guard, output, required, store, string};
use crate::capi::constants::{REG_NOERROR, REG_NOMATCH, REG_NOTBOL, REG_NOTEOL};
use crate::capi::fault::{Fault, Outcome, Refusal};
use crate::capi::types::SyntaxBits;
use crate::input::Anchors;
use crate::set::{PatternSet, SetError};
use crate::util::heap;

/// What `dialex_set_t` is.
pub struct Set {
    pub(super) patterns: PatternSet,
    newline_anchor: bool,
}

/// Like [`reporting`], for a body that may blame one pattern.
///
/// # Safety
/// `error` is null or valid for writes.
unsafe fn reporting_pattern<T>(
    error: *mut *mut ErrorReport,
    on_fault: impl Fn(&Refusal) -> T,
    body: impl FnOnce(&mut Option<usize>) -> Outcome<T, Refusal>,
) -> T {
    let mut blamed = None;
    // SAFETY: the caller vouches for the place, which holds a report once the body has failed.
    unsafe {
        let result = reporting(error, on_fault, || body(&mut blamed));
        if let (Some(index), Some(&report)) = (blamed, error.as_ref()) {
            name_pattern(report, index);
        }
        result
    }
}

fn blame(error: SetError, blamed: &mut Option<usize>) -> Refusal {
    *blamed = error.index();
    Refusal::Text(error.into())
}

/// `dialex_set_compile`.
pub unsafe fn set_compile(
    (patterns, lengths, count): (*const *const c_char, *const usize, usize),
    syntax: SyntaxBits,
    options: Option<&Options>,
    error: *mut *mut ErrorReport,
) -> *mut Set {
    let body = |blamed: &mut Option<usize>| {
        required((count == 0 || !patterns.is_null()).then_some(()))?;
        let mut sources = heap::with_capacity(count)?;
        for index in 0..count {
            // SAFETY: the arrays have `count` items, and a pattern has its length or a terminator.
            let source = unsafe {
                match lengths.is_null() {
                    true => string(*patterns.add(index)),
                    false => bytes(*patterns.add(index), *lengths.add(index)),
                }
            };
            sources.push(source.inspect_err(|_| *blamed = Some(index))?);
        }
        let Settings { syntax, newline_anchor, compiler } = Settings::new(syntax, options);
        let locale = locale_of(options)?;
        let patterns = PatternSet::compile(sources, dialect(syntax), &compiler.config, locale)
            .map_err(|error| blame(error, blamed))?;
        Ok(Box::into_raw(heap::boxed(Set { patterns, newline_anchor })?))
    };
    // SAFETY: the place for the error is null or valid.
    unsafe { reporting_pattern(error, |_| null_mut(), body) }
}

/// `dialex_set_find` and `dialex_set_find_cancellable`.
#[inline(always)]
pub unsafe fn set_find(
    set: Option<&Set>,
    (text, length): (*const c_char, usize),
    eflags: c_int,
    (indices, capacity): (*mut usize, usize),
    count: *mut usize,
    cancel: Option<&Cancel>,
    error: *mut *mut ErrorReport,
) -> c_int {
    let body = |blamed: &mut Option<usize>| {
        let Set { patterns, newline_anchor } = required(set)?;
        if eflags & !(REG_NOTBOL | REG_NOTEOL) != 0 {
            return Err(Fault::InvalidArgument.into());
        }
        let anchors =
            Anchors::new(eflags & REG_NOTBOL != 0, eflags & REG_NOTEOL != 0, *newline_anchor);
        // SAFETY: each pointer is null, or has so many bytes or room for so many indices.
        let (text, indices) = unsafe { (bytes(text, length)?, output(indices, capacity)?) };
        let mut found = 0;
        let note = |index| {
            if let Some(place) = indices.get_mut(found) {
                place.write(index);
            }
            found += 1;
            // Without a place for the count, further matches would go unseen.
            Ok(if count.is_null() && found >= capacity { Break(()) } else { Continue(()) })
        };
        watching(cancel, |watch| {
            patterns.search(text, anchors, watch, note).map_err(|error| blame(error, blamed))
        })?;
        // SAFETY: the place is null or valid.
        unsafe { store(count, found) };
        Ok(if found > 0 { REG_NOERROR } else { REG_NOMATCH })
    };
    // SAFETY: the places are null or valid.
    unsafe {
        store(count, 0);
        reporting_pattern(error, Refusal::code, body)
    }
}

/// `dialex_set_free`.
pub unsafe fn set_free(set: *mut Set) {
    guard(drop::<Fault>, || {
        // SAFETY: a set that is not null comes from `set_compile`.
        drop(required((!set.is_null()).then(|| unsafe { Box::from_raw(set) }))?);
        Ok(())
    });
}
