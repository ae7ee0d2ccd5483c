//! The native calls, and `re_compile` and `re_free`.

use std::ffi::{c_char, c_int, c_void};

use dialex_core::Position;
use dialex_core::capi::native::{self, ErrorReport, Options, Replacer, Set};
use dialex_core::capi::types::{PatternBuffer, SyntaxBits};

/// Compiles `pattern` in a dialect, for any of the search calls. Returns null if it cannot, and
/// `dialex_re_compile_error` then says why.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn re_compile(
    pattern: *const c_char,
    syntax: SyntaxBits,
) -> *mut PatternBuffer {
    native::re_compile(pattern, syntax)
}

/// Frees a result of `re_compile`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn re_free(regex: *mut PatternBuffer) {
    native::free(regex);
}

/// The error of this thread's last failed `re_compile`, valid until its next; null if none failed.
#[unsafe(no_mangle)]
pub extern "C" fn dialex_re_compile_error() -> *const ErrorReport {
    native::re_compile_error()
}

/// The version of the library, such as "1.2.3".
#[unsafe(no_mangle)]
pub extern "C" fn dialex_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The name of dialect number `index`, counting from 0, or null after the last. These are the
/// 13 that `find -regextype` knows.
#[unsafe(no_mangle)]
pub extern "C" fn dialex_dialect_name(index: usize) -> *const c_char {
    native::dialect_name(index)
}

/// Stores the bits of the dialect `name`, which may also be "enhanced", and returns 0, or returns
/// `DIALEX_REG_NOMATCH`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_dialect_lookup(
    name: *const c_char,
    syntax: *mut SyntaxBits,
) -> c_int {
    native::dialect_lookup(name, syntax)
}

/// New options with the defaults, or null if there is no memory.
#[unsafe(no_mangle)]
pub extern "C" fn dialex_options_new() -> *mut Options {
    native::options_new()
}

/// Sets one of `DIALEX_OPTION_*`. Returns 0, or `DIALEX_REG_BADPAT` for an unknown option.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_options_set(
    options: *mut Options,
    option: c_int,
    value: usize,
) -> c_int {
    native::options_set(options.as_mut(), option, value)
}

/// Names the locale to compile in: "" for the environment's, null for the calling thread's, which is
/// the default. Returns 0 or an error code. An unknown name is an error of `dialex_compile`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_options_set_locale(
    options: *mut Options,
    name: *const c_char,
) -> c_int {
    native::options_set_locale(options.as_mut(), name)
}

/// Frees options. Patterns that were compiled with them stay valid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_options_free(options: *mut Options) {
    native::options_free(options);
}

/// Compiles `length` bytes in a dialect, or returns null. `options` and `error` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_compile(
    pattern: *const c_char,
    length: usize,
    syntax: SyntaxBits,
    options: *const Options,
    error: *mut *mut ErrorReport,
) -> *mut PatternBuffer {
    native::compile(pattern, length, syntax, options.as_ref(), error)
}

/// Frees a result of `dialex_compile`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_free(regex: *mut PatternBuffer) {
    native::free(regex);
}

/// Finds the first match from offset `start` on. Returns 0, `DIALEX_REG_NOMATCH` or an error code.
///
/// `spans` has room for `2 * span_count` offsets: start and end of the match, then of each group,
/// or `DIALEX_UNSET`. `eflags` may have `DIALEX_REG_NOTBOL` and `DIALEX_REG_NOTEOL`.
///
/// With `DIALEX_REG_PARTIAL` the text may go on. If that could change the answer, it returns
/// `DIALEX_REG_MORE`, and no match starts before the first span.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_find(
    regex: *const PatternBuffer,
    text: *const c_char,
    length: usize,
    start: usize,
    eflags: c_int,
    spans: *mut usize,
    span_count: usize,
    error: *mut *mut ErrorReport,
) -> c_int {
    native::find(regex.as_ref(), (text, length), start, eflags, (spans, span_count), error)
}

/// Like `dialex_find`, for the match that starts last but not after `start`. It may end after it.
/// A `start` beyond the text stands for its end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_find_backward(
    regex: *const PatternBuffer,
    text: *const c_char,
    length: usize,
    start: usize,
    eflags: c_int,
    spans: *mut usize,
    span_count: usize,
    error: *mut *mut ErrorReport,
) -> c_int {
    let (position, spans) = (Position::BackFrom(start), (spans, span_count));
    native::find_where(regex.as_ref(), (text, length), position, eflags, spans, error)
}

/// Like `dialex_find`, for a match that starts at `start`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_match(
    regex: *const PatternBuffer,
    text: *const c_char,
    length: usize,
    start: usize,
    eflags: c_int,
    spans: *mut usize,
    span_count: usize,
    error: *mut *mut ErrorReport,
) -> c_int {
    let (position, spans) = (Position::At(start), (spans, span_count));
    native::find_where(regex.as_ref(), (text, length), position, eflags, spans, error)
}

/// Like `dialex_find`, for a match from `start` to the end of the text. Minimal repeats take what
/// that needs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_full_match(
    regex: *const PatternBuffer,
    text: *const c_char,
    length: usize,
    start: usize,
    eflags: c_int,
    spans: *mut usize,
    span_count: usize,
    error: *mut *mut ErrorReport,
) -> c_int {
    let (position, spans) = (Position::AllFrom(start), (spans, span_count));
    native::find_where(regex.as_ref(), (text, length), position, eflags, spans, error)
}

/// Like `dialex_find`, for each match in turn. Set `*cursor` to the offset to start from, and then
/// leave it to this call. An empty match right after another match is skipped.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_find_next(
    regex: *const PatternBuffer,
    text: *const c_char,
    length: usize,
    cursor: *mut usize,
    eflags: c_int,
    spans: *mut usize,
    span_count: usize,
    error: *mut *mut ErrorReport,
) -> c_int {
    let spans = (spans, span_count);
    native::find_next(regex.as_ref(), (text, length), cursor.as_mut(), eflags, spans, error)
}

/// Copies `text` with up to `most` matches replaced; `DIALEX_ALL` replaces every one. Returns 0,
/// also if nothing matched, or an error code.
///
/// In `replacement`, `&` and `\0` stand for the match, `\1` to `\9` for its groups, and `\k<name>`
/// or `\k<12>` for any group. `*result` is terminated, and goes to `dialex_string_free`.
/// `result_length` and `count` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_replace(
    regex: *const PatternBuffer,
    text: *const c_char,
    length: usize,
    replacement: *const c_char,
    replacement_length: usize,
    most: usize,
    eflags: c_int,
    result: *mut *mut c_char,
    result_length: *mut usize,
    count: *mut usize,
    error: *mut *mut ErrorReport,
) -> c_int {
    let (template, results) = ((replacement, replacement_length), (result, result_length, count));
    native::replace(regex.as_ref(), (text, length), template, most, eflags, results, error)
}

/// Like `dialex_replace`, where `replacer` is given `data` and says what replaces each match. If it
/// returns anything but 0, the call ends without a result and returns that.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_replace_with(
    regex: *const PatternBuffer,
    text: *const c_char,
    length: usize,
    replacer: Replacer,
    data: *mut c_void,
    most: usize,
    eflags: c_int,
    result: *mut *mut c_char,
    result_length: *mut usize,
    count: *mut usize,
    error: *mut *mut ErrorReport,
) -> c_int {
    let (replacer, results) = ((replacer, data), (result, result_length, count));
    native::replace_with(regex.as_ref(), (text, length), replacer, most, eflags, results, error)
}

/// Makes a pattern that matches exactly the `length` bytes of `literal` when it is compiled with
/// the same `syntax` and `options`. Returns 0 or an error code.
///
/// `*result` is terminated, and goes to `dialex_string_free`. `options`, `result_length` and `error`
/// may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_escape(
    literal: *const c_char,
    length: usize,
    syntax: SyntaxBits,
    options: *const Options,
    result: *mut *mut c_char,
    result_length: *mut usize,
    error: *mut *mut ErrorReport,
) -> c_int {
    native::escape((literal, length), syntax, options.as_ref(), (result, result_length), error)
}

/// Frees a result of `dialex_replace`, `dialex_replace_with` or `dialex_escape`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_string_free(string: *mut c_char) {
    native::string_free(string);
}

/// Compiles `count` patterns as one, or returns null; `dialex_error_index` then tells which is at
/// fault. If `lengths` is null, the patterns are terminated. `options` and `error` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_set_compile(
    patterns: *const *const c_char,
    lengths: *const usize,
    count: usize,
    syntax: SyntaxBits,
    options: *const Options,
    error: *mut *mut ErrorReport,
) -> *mut Set {
    native::set_compile((patterns, lengths, count), syntax, options.as_ref(), error)
}

/// Stores how many patterns match in `text`, and the lowest `capacity` of their indices in order.
/// Returns as `dialex_find` does. If `count` is null, the search ends once `indices` is full.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_set_find(
    set: *const Set,
    text: *const c_char,
    length: usize,
    eflags: c_int,
    indices: *mut usize,
    capacity: usize,
    count: *mut usize,
    error: *mut *mut ErrorReport,
) -> c_int {
    native::set_find(set.as_ref(), (text, length), eflags, (indices, capacity), count, None, error)
}

/// Frees a result of `dialex_set_compile`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_set_free(set: *mut Set) {
    native::set_free(set);
}

/// The index of the pattern of a set that is at fault, or `DIALEX_UNSET`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_error_index(error: *const ErrorReport) -> usize {
    native::error_index(error.as_ref())
}

/// One of `DIALEX_REG_*`; 0 for a warning.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_error_code(error: *const ErrorReport) -> c_int {
    native::error_code(error.as_ref())
}

/// The byte offset of the fault in the pattern or the replacement, or `DIALEX_UNSET`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_error_offset(error: *const ErrorReport) -> usize {
    native::error_offset(error.as_ref())
}

/// The cause, in English. The text lives as long as the error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_error_message(error: *const ErrorReport) -> *const c_char {
    native::error_message(error.as_ref())
}

/// Frees an error that a call stored through its `error` argument, or a warning.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_error_free(error: *mut ErrorReport) {
    native::error_free(error);
}
