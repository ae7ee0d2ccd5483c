//! musl's `regcomp`, `regexec` and `regfree`.
//!
//! Its flags and error numbers are the first few of glibc's. `regerror` stays musl's own, which
//! looks only at the number.

mod syntax;

use std::ffi::{CStr, c_char, c_int};
use std::ptr::null_mut;

use dialex_core::Mode;
use dialex_core::capi::constants::*;
use dialex_core::capi::types::{Match, PatternBuffer};
use dialex_core::capi::{native, posix};

/// `regex_t`.
#[repr(C)]
struct Regex {
    re_nsub: usize,
    /// Null, or a compiled buffer from `malloc`.
    buffer: *mut PatternBuffer,
    reports_spans: bool,
    unused: [usize; 5],
}

const _: () = assert!(size_of::<Regex>() == size_of::<libc::regex_t>());

/// `regmatch_t`. musl's `regoff_t` is as wide as a pointer.
type Span = [isize; 2];

#[unsafe(no_mangle)]
unsafe extern "C" fn regcomp(regex: *mut Regex, pattern: *const c_char, cflags: c_int) -> c_int {
    if regex.is_null() || pattern.is_null() {
        return REG_BADPAT;
    }
    // SAFETY: the pattern is terminated.
    let outcome = compile(unsafe { CStr::from_ptr(pattern) }, cflags);
    let (buffer, re_nsub) = outcome.unwrap_or((null_mut(), 0));
    let reports_spans = cflags & REG_NOSUB == 0;
    // SAFETY: the caller vouches for the room.
    unsafe { regex.write(Regex { re_nsub, buffer, reports_spans, unused: [0; _] }) };
    outcome.err().unwrap_or(REG_NOERROR)
}

/// A new buffer, and the number of its groups.
fn compile(pattern: &CStr, cflags: c_int) -> Result<(*mut PatternBuffer, usize), c_int> {
    let (extended, groups) = syntax::rewrite(pattern.to_bytes(), cflags & REG_EXTENDED != 0)?;
    let cflags = cflags & (REG_ICASE | REG_NEWLINE | REG_NOSUB) | REG_EXTENDED;
    let mode = crate::mode::chosen().unwrap_or(Mode::Posix);
    // SAFETY: the room is checked, the pattern is terminated, and a failure leaves nothing to free.
    unsafe {
        let buffer = libc::calloc(1, size_of::<PatternBuffer>()).cast::<PatternBuffer>();
        if buffer.is_null() {
            return Err(REG_ESPACE);
        }
        let code = posix::regcomp(buffer, extended.as_ptr().cast(), cflags, mode);
        if code == REG_NOERROR {
            return Ok((buffer, groups));
        }
        libc::free(buffer.cast());
        Err(if code == REG_ESIZE { REG_ESPACE } else { code })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn regexec(
    regex: *const Regex,
    text: *const c_char,
    count: usize,
    spans: *mut Span,
    eflags: c_int,
) -> c_int {
    // SAFETY: the pointer is null or valid.
    let Some(regex) = (unsafe { regex.as_ref() }) else { return REG_BADPAT };
    let count = if regex.reports_spans { count } else { 0 };
    // musl ignores other flags.
    let eflags = eflags & (REG_NOTBOL | REG_NOTEOL);
    // SAFETY: the text is terminated, and there is room for `count` spans, which are no smaller
    // than glibc's. Widening the last one first overwrites none that is yet to be read.
    unsafe {
        match posix::regexec(regex.buffer, text, count, spans.cast(), eflags) {
            REG_NOERROR => {
                for index in (0..count).rev() {
                    let Match { rm_so, rm_eo } = spans.cast::<Match>().add(index).read();
                    spans.add(index).write([rm_so as isize, rm_eo as isize]);
                }
                REG_NOERROR
            }
            REG_ESPACE => search_huge(regex, CStr::from_ptr(text), (spans, count), eflags),
            code => code,
        }
    }
}

/// Searches a text that is too long for glibc's offsets. For any other, a limit was reached.
///
/// # Safety
/// There is room for `count` spans.
#[cold]
unsafe fn search_huge(
    regex: &Regex,
    text: &CStr,
    (spans, count): (*mut Span, usize),
    eflags: c_int,
) -> c_int {
    if c_int::try_from(text.count_bytes()).is_ok() {
        return REG_ESPACE;
    }
    let text = (text.as_ptr(), text.count_bytes());
    // SAFETY: the buffer is compiled. An unset offset is `usize::MAX`, which C reads as -1.
    unsafe {
        native::find(regex.buffer.as_ref(), text, 0, eflags, (spans.cast(), count), null_mut())
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn regfree(regex: *mut Regex) {
    // SAFETY: the pointer is null or valid, and both calls accept a null buffer.
    unsafe {
        if let Some(regex) = regex.as_mut() {
            let buffer = std::mem::replace(&mut regex.buffer, null_mut());
            posix::regfree(buffer);
            libc::free(buffer.cast());
        }
    }
}
