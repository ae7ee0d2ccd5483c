//! The GNU calls.

use std::ffi::{c_char, c_int, c_uint};

use dialex_core::capi::bsd;
use dialex_core::capi::gnu::{self, Starts};
use dialex_core::capi::types::{Offset, PatternBuffer, Registers, SyntaxBits};

/// The dialect of `dialex_re_compile_pattern` and `dialex_re_comp`; 0 at first.
#[unsafe(no_mangle)]
pub static mut dialex_re_syntax_options: SyntaxBits = 0;

/// Sets `dialex_re_syntax_options` and returns its previous value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_re_set_syntax(syntax: SyntaxBits) -> SyntaxBits {
    (&raw mut dialex_re_syntax_options).replace(syntax)
}

/// Compiles `length` bytes into `*regex`, whose `buffer`, `allocated`, `fastmap` and `translate`
/// must be zero or valid. Returns null or a static message.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_re_compile_pattern(
    pattern: *const c_char,
    length: usize,
    regex: *mut PatternBuffer,
) -> *const c_char {
    gnu::dialex_compile_pattern(pattern, length, regex, dialex_re_syntax_options)
}

/// Fills `regex->fastmap`. Returns 0, or -2 if there is no fastmap or no pattern.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_re_compile_fastmap(regex: *mut PatternBuffer) -> c_int {
    gnu::compile_fastmap(regex)
}

/// Tries the starts from `start` to `start + range`, downwards if `range` is negative. Returns
/// where the match starts, -1 if there is none, or -2 for an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_re_search(
    regex: *mut PatternBuffer,
    string: *const c_char,
    length: Offset,
    start: Offset,
    range: Offset,
    registers: *mut Registers,
) -> Offset {
    gnu::search(regex, (string, length), start, range, registers)
}

/// Like `dialex_re_search` on the two strings joined. A match consumes nothing from `stop` on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_re_search_2(
    regex: *mut PatternBuffer,
    string1: *const c_char,
    length1: Offset,
    string2: *const c_char,
    length2: Offset,
    start: Offset,
    range: Offset,
    registers: *mut Registers,
    stop: Offset,
) -> Offset {
    let pieces = [(string1, length1), (string2, length2)];
    gnu::search_joined(regex, pieces, Starts::Over(start, range), registers, stop)
}

/// Returns the length of the match at `start`, -1 if there is none, or -2 for an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_re_match(
    regex: *mut PatternBuffer,
    string: *const c_char,
    length: Offset,
    start: Offset,
    registers: *mut Registers,
) -> Offset {
    gnu::match_at(regex, (string, length), start, registers)
}

/// Like `dialex_re_match` on the two strings joined. A match consumes nothing from `stop` on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_re_match_2(
    regex: *mut PatternBuffer,
    string1: *const c_char,
    length1: Offset,
    string2: *const c_char,
    length2: Offset,
    start: Offset,
    registers: *mut Registers,
    stop: Offset,
) -> Offset {
    let pieces = [(string1, length1), (string2, length2)];
    gnu::search_joined(regex, pieces, Starts::At(start), registers, stop)
}

/// Gives `*registers` two arrays from `malloc`, or none if `count` is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_re_set_registers(
    regex: *mut PatternBuffer,
    registers: *mut Registers,
    count: c_uint,
    starts: *mut Offset,
    ends: *mut Offset,
) {
    gnu::set_registers(regex, registers, count, starts, ends);
}

/// Compiles the one pattern of `dialex_re_exec`; null keeps it. Returns null or a static message.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_re_comp(pattern: *const c_char) -> *mut c_char {
    bsd::dialex_re_comp(pattern, dialex_re_syntax_options).cast_mut()
}

/// Returns 1 if `string` holds a match of the last `dialex_re_comp`, 0 if not, or -1 for an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn dialex_re_exec(string: *const c_char) -> c_int {
    bsd::re_exec(string)
}
