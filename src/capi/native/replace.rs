//! Replacing matches, by a template or by what a function of the caller's says.

use std::ffi::{c_char, c_int, c_void};
use std::ptr::null_mut;

use super::error::ErrorReport;
use super::find::searching;
use crate::api;
use crate::capi::boundary::{bytes, release, required, store, store_string};
use crate::capi::constants::REG_NOERROR;
use crate::capi::fault::{Outcome, Refusal};
use crate::capi::types::PatternBuffer;
use crate::input::{Input, Want};
use crate::search::Pattern;
use crate::util::heap::TryVec;

/// Says what takes the place of a match in `dialex_replace_with`. Returns 0 to go on.
///
/// `spans` has `span_count` pairs of offsets in `text`: the match, then each group. `*replacement`
/// and `*length` start out as the match. What they are set to is copied after it returns, so that
/// must not lie in its local variables.
pub type Replacer = Option<
    unsafe extern "C" fn(
        data: *mut c_void,
        text: *const c_char,
        spans: *const usize,
        span_count: usize,
        replacement: *mut *const c_char,
        length: *mut usize,
    ) -> c_int,
>;

/// Where the new text, its length and the number of replacements go.
type Results = (*mut *mut c_char, *mut usize, *mut usize);

/// What both calls share. `fill` appends the new text and returns the number of replacements.
///
/// # Safety
/// `text` is null or has that many bytes, and the places are null or valid for writes.
unsafe fn replacing(
    buffer: Option<&PatternBuffer>,
    text: (*const c_char, usize),
    eflags: c_int,
    (result, result_length, count): Results,
    error: *mut *mut ErrorReport,
    fill: impl FnOnce(&Pattern, &Input, &mut Vec<u8>) -> Outcome<usize, Refusal>,
) -> c_int {
    let body = |pattern: &Pattern, input: Input| {
        required((!result.is_null()).then_some(()))?;
        let mut replaced = Vec::new();
        let replacements = fill(pattern, &input, &mut replaced)?;
        // SAFETY: `result` is valid, and the other places are null or valid.
        unsafe {
            store_string(&replaced, result, result_length)?;
            store(count, replacements);
        }
        Ok(REG_NOERROR)
    };
    // SAFETY: the caller vouches for the pointers.
    unsafe {
        store(result, null_mut());
        searching(buffer, text, eflags, error, body)
    }
}

/// `dialex_replace`.
pub unsafe fn replace(
    buffer: Option<&PatternBuffer>,
    text: (*const c_char, usize),
    (template, template_length): (*const c_char, usize),
    most: usize,
    eflags: c_int,
    results: Results,
    error: *mut *mut ErrorReport,
) -> c_int {
    let fill = |pattern: &Pattern, input: &Input, output: &mut Vec<u8>| {
        // SAFETY: the template is null or has `template_length` bytes.
        let template = unsafe { bytes(template, template_length) }?;
        api::replace(pattern, input, template, most, output).map_err(Refusal::Text)
    };
    // SAFETY: the pointers are null or valid.
    unsafe { replacing(buffer, text, eflags, results, error, fill) }
}

/// `dialex_replace_with`.
pub unsafe fn replace_with(
    buffer: Option<&PatternBuffer>,
    text: (*const c_char, usize),
    (replacer, data): (Replacer, *mut c_void),
    most: usize,
    eflags: c_int,
    results: Results,
    error: *mut *mut ErrorReport,
) -> c_int {
    let fill = |pattern: &Pattern, input: &Input, output: &mut Vec<u8>| {
        let replacer = required(replacer)?;
        api::replace_with(pattern, input, Want::Groups, most, output, |slots, output| {
            let found = &input.text[slots[0]..slots[1]];
            let (mut start, mut length) = (found.as_ptr().cast(), found.len());
            let (text, span_count) = (input.text.as_ptr().cast(), pattern.group_count() + 1);
            // SAFETY: the caller vouches for the function, and for the bytes that it names.
            let replacement = unsafe {
                match replacer(data, text, slots.as_ptr(), span_count, &mut start, &mut length) {
                    0 => bytes(start, length)?,
                    code => return Err(Refusal::Replacer(code)),
                }
            };
            Ok(output.try_extend(replacement)?)
        })
    };
    // SAFETY: the pointers are null or valid.
    unsafe { replacing(buffer, text, eflags, results, error, fill) }
}

/// `dialex_string_free`.
pub unsafe fn string_free(mut string: *mut c_char) {
    // SAFETY: a result of `replace` or `escape` comes from `malloc`.
    unsafe { release(&mut string) }
}
