//! `regwcomp` and `regwexec`, for either width of `wchar_t`. Without a length, a text is terminated.

use std::ffi::c_int;

use super::Call;
use super::extras::{to_utf8, widen};
use crate::capi::boundary::{guard, required};
use crate::capi::constants::{REG_ESPACE, REG_NOERROR};
use crate::capi::fault::{Fault, Outcome, Refusal};
use crate::capi::posix::{compile, compiler_for};
use crate::capi::search::Report;
use crate::capi::types::{Match, PatternBuffer};
use crate::error::Fallible;
use crate::locale::{Charset, Encoding, Locale, Unit};
use crate::search::{BEYOND_UNICODE, WideChar, WideInput};
use crate::util::heap::TryVec;

/// The C library's `wchar_t`, without a sign.
#[cfg(windows)]
pub type NativeChar = u16;
/// The C library's `wchar_t`, without a sign.
#[cfg(not(windows))]
pub type NativeChar = u32;

const _: () = assert!(size_of::<NativeChar>() == size_of::<libc::wchar_t>());

unsafe extern "C" {
    fn wcsnlen(string: *const NativeChar, most: usize) -> usize;
}

/// A function that gives as much of a text as it is asked for, and reads no further.
///
/// # Safety
/// `start` is null or points to `length` wide characters, or to a terminated string of them, that
/// do not change during `'t`.
#[inline(always)]
unsafe fn measure<'t, W: WideChar + 't>(
    start: *const W,
    length: Option<usize>,
) -> Outcome<impl FnMut(usize) -> &'t [W]> {
    let longest = isize::MAX as usize / size_of::<W>();
    let start = if length == Some(0) { std::ptr::dangling() } else { start };
    required((!start.is_null()).then_some(()))?;
    if length > Some(longest) || !start.is_aligned() {
        return Err(Fault::InvalidArgument);
    }
    let mut known = length.unwrap_or(0);
    // SAFETY: the first `known` wide characters lie before the terminator, or within the length.
    Ok(move |most: usize| unsafe {
        let most = most.min(longest);
        if length.is_none() && known < most {
            known += match size_of::<W>() == size_of::<NativeChar>() {
                true => wcsnlen(start.add(known).cast(), most - known),
                false => (known..most).take_while(|&at| start.add(at).read().into() != 0).count(),
            };
        }
        std::slice::from_raw_parts(start, known.min(most))
    })
}

impl Call<'_> {
    /// # Safety
    /// As for [`measure`], with the length of the call.
    #[inline(always)]
    pub(super) unsafe fn wide_input<'t, W: WideChar + 't>(
        &self,
        string: *const W,
    ) -> Outcome<WideInput<impl FnMut(usize) -> &'t [W] + use<'t, W>>> {
        // SAFETY: the caller vouches for the string.
        let measure = unsafe { measure(string, self.length) }?;
        Ok(WideInput { measure, start: self.start, anchors: self.anchors })
    }
}

/// `regwcomp` and `regwncomp`.
pub unsafe fn regwcomp<W: WideChar>(
    buffer: *mut PatternBuffer,
    pattern: *const W,
    length: Option<usize>,
    cflags: c_int,
) -> c_int {
    let compiler = &compiler_for(cflags);
    // SAFETY: the buffer is null or valid for writes.
    let compile = |source: Outcome<&[u8]>, locale: fn() -> _| unsafe {
        compile(buffer, source, cflags, compiler, locale)
    };
    // A failure still goes through `compile`, which leaves the buffer fit for `regfree`.
    guard(
        |fault| compile(Err(fault), Locale::current),
        || {
            // SAFETY: the caller vouches for the pattern.
            let wide = unsafe { measure(pattern, length) }?(usize::MAX);
            if wide.iter().any(|&value| value.into() >= BEYOND_UNICODE) {
                return Err(Fault::InvalidArgument);
            }
            let (source, locale) = (to_utf8(wide)?, Locale::current()?);
            if locale.encoding() == Encoding::Utf8 {
                return Ok(compile(Ok(&source), Locale::current));
            }
            // Where it can, the pattern also reads narrow strings as the locale does.
            if let Some(narrow) = in_encoding(&source, &locale)? {
                let code = match compile(Ok(&narrow), Locale::current) {
                    // SAFETY: the buffer has just been compiled into.
                    REG_NOERROR => prepare_for_wide_text(unsafe { &mut *buffer }),
                    code => code,
                };
                if code == REG_NOERROR || code == REG_ESPACE {
                    return Ok(code);
                }
            }
            Ok(compile(Ok(&source), Locale::builtin_utf8))
        },
    )
}

/// Frees the pattern after a failure.
fn prepare_for_wide_text(buffer: &mut PatternBuffer) -> c_int {
    let outcome =
        buffer.compiled().map_err(Refusal::from).and_then(|it| it.for_wide_text().map(drop));
    outcome.inspect_err(|_| buffer.free()).map_or_else(|refusal| refusal.code(), |()| REG_NOERROR)
}

/// `utf8` in the encoding of `charset`, if that reads back as the same characters.
fn in_encoding(utf8: &[u8], charset: &Charset) -> Fallible<Option<Vec<u8>>> {
    let (Ok(text), mut narrow) = (str::from_utf8(utf8), Vec::new()) else { return Ok(None) };
    for character in text.chars() {
        let unit = if character.is_ascii() {
            Unit::byte(character as u8)
        } else {
            Unit::wide(character.into())
        };
        let Some(encoded) = charset.encode(unit) else { return Ok(None) };
        narrow.try_extend(&encoded)?;
    }
    Ok((to_utf8(&widen(&narrow, charset)?)? == utf8).then_some(narrow))
}

/// `regwexec` and `regwnexec`.
pub unsafe fn regwexec<W: WideChar>(
    buffer: *const PatternBuffer,
    string: *const W,
    length: Option<usize>,
    pmatch: (*mut Match, usize),
    eflags: c_int,
) -> c_int {
    guard(
        |refusal: Refusal| refusal.code(),
        || {
            // SAFETY: the pointers are null or valid, and the string is terminated or has its length.
            let (call, input) = unsafe {
                let call = Call::new(buffer, length, pmatch, eflags)?;
                let input = call.wide_input(string)?;
                (call, input)
            };
            let ((pattern, engines), want) =
                (call.search.compiled.for_wide_text()?, call.matches.want());
            Ok(pattern
                .search_wide(&engines.in_place, input, want, |slots| call.conclude(slots))??)
        },
    )
}
