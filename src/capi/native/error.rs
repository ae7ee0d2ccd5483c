//! The error object: a code, an offset and a message that names the cause.

use std::ffi::{c_char, c_int};
use std::io::Write;
use std::ptr::null_mut;

use crate::capi::boundary::{guard, store};
use crate::capi::constants::{REG_CANCELLED, REG_EREAD, REG_ESPACE, REG_MORE, REG_NOERROR};
use crate::capi::fault::{ENHANCED_OPTION, Outcome, Refusal};
use crate::capi::messages;
use crate::capi::posix::write_message;
use crate::error::Fallible;
use crate::util::heap;
use crate::warning::Warning;

const MESSAGE_SIZE: usize = 224;

/// Why a call failed, or a warning.
#[derive(Clone, Copy)]
pub struct ErrorReport {
    code: c_int,
    offset: Option<usize>,
    /// The pattern of a set that is at fault.
    index: Option<usize>,
    message: [u8; MESSAGE_SIZE],
    is_boxed: bool,
}

/// Stands in when there is no memory for a report.
static OUT_OF_MEMORY: ErrorReport = ErrorReport::fixed(REG_ESPACE, b"out of memory");

impl ErrorReport {
    const fn fixed(code: c_int, text: &[u8]) -> Self {
        let mut message = [0; MESSAGE_SIZE];
        message.split_at_mut(text.len()).0.copy_from_slice(text);
        Self { code, offset: None, index: None, message, is_boxed: false }
    }

    #[cold]
    pub(super) fn new(refusal: &Refusal) -> Self {
        let mut report = Self { offset: refusal.offset(), ..Self::fixed(refusal.code(), b"") };
        // A message that did not fit would only be cut short.
        let _ = write!(&mut report.message[..MESSAGE_SIZE - 1], "{refusal}");
        report
    }

    pub(super) fn of_warning(warning: &Warning) -> Fallible<*mut Self> {
        let offset = Some(warning.offset());
        let mut report = Self { offset, is_boxed: true, ..Self::fixed(REG_NOERROR, b"") };
        let message = warning.naming(ENHANCED_OPTION);
        // As above.
        let _ = write!(&mut report.message[..MESSAGE_SIZE - 1], "{message}");
        heap::boxed(report).map(Box::into_raw)
    }

    #[cold]
    fn boxed(refusal: &Refusal) -> *mut Self {
        let report = heap::boxed(Self { is_boxed: true, ..Self::new(refusal) });
        report.map_or((&raw const OUT_OF_MEMORY).cast_mut(), Box::into_raw)
    }
}

/// The guard of a call that takes a place for an error. The place is null unless the call fails.
///
/// # Safety
/// `error` is null or valid for writes.
#[inline(always)]
pub(super) unsafe fn reporting<T>(
    error: *mut *mut ErrorReport,
    on_fault: impl Fn(&Refusal) -> T,
    body: impl FnOnce() -> Outcome<T, Refusal>,
) -> T {
    // SAFETY: the caller vouches for the place.
    unsafe { store(error, null_mut()) };
    let report = |refusal| {
        if !error.is_null() {
            // SAFETY: as above.
            unsafe { error.write(ErrorReport::boxed(&refusal)) };
        }
        on_fault(&refusal)
    };
    guard(report, body)
}

/// Adds to a report which pattern of a set it is about.
///
/// # Safety
/// `report` comes from [`reporting`], and nothing else refers to it.
#[cold]
pub(super) unsafe fn name_pattern(report: *mut ErrorReport, index: usize) {
    // SAFETY: the caller vouches for the report, which is ours to change if it is a box.
    let Some(report) = (unsafe { (*report).is_boxed.then(|| &mut *report) }) else { return };
    let cause = report.message;
    let mut room = &mut report.message[..MESSAGE_SIZE - 1];
    // The zeros after the cause never fit, and are not needed.
    let _ = write!(room, "pattern {index}: ").and_then(|()| room.write_all(&cause));
    report.index = Some(index);
}

/// `dialex_regerror`, which also knows the codes that only the native calls give.
pub unsafe fn regerror(code: c_int, room: *mut c_char, size: usize) -> usize {
    let text = match code {
        REG_MORE => c"More text is needed".as_ptr(),
        REG_CANCELLED => c"Search cancelled".as_ptr(),
        REG_EREAD => c"Cannot read the text".as_ptr(),
        _ => messages::for_code(code),
    };
    // SAFETY: messages are terminated and static, and `room` is null or has `size` bytes.
    unsafe { write_message(text, room, size) }
}

/// `dialex_error_index`.
pub fn error_index(error: Option<&ErrorReport>) -> usize {
    error.and_then(|error| error.index).unwrap_or(usize::MAX)
}

/// `dialex_error_code`.
pub fn error_code(error: Option<&ErrorReport>) -> c_int {
    error.map_or(REG_NOERROR, |error| error.code)
}

/// `dialex_error_offset`.
pub fn error_offset(error: Option<&ErrorReport>) -> usize {
    error.and_then(|error| error.offset).unwrap_or(usize::MAX)
}

/// `dialex_error_message`.
pub fn error_message(error: Option<&ErrorReport>) -> *const c_char {
    error.map_or(c"no error".as_ptr(), |error| error.message.as_ptr().cast())
}

/// `dialex_error_free`.
pub unsafe fn error_free(error: *mut ErrorReport) {
    // SAFETY: the error is null or one of ours, which knows whether it is a box.
    unsafe {
        if error.as_ref().is_some_and(|error| error.is_boxed) {
            drop(Box::from_raw(error));
        }
    }
}
