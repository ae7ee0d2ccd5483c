//! Every search call of glibc's ABI, made as programs make it.
#![allow(unsafe_code)]

use std::ffi::{CStr, CString, c_char, c_int, c_uint, c_ulong};
use std::ptr::{self, null_mut};

use anyhow::{Result, ensure};
use libc::{REG_EXTENDED, REG_ICASE, REG_NEWLINE, REG_NOSUB, REG_NOTBOL};

use crate::case::{Call, Case};
use crate::support::dynamic::Library;
use crate::support::posix::{Buffer, Calls, Regex, UNSET};

/// Where a loop over the matches stops, so that glibc's quadratic loops end in time.
const MOST_MATCHES: usize = 2000;
const RE_SYNTAX_POSIX_EXTENDED: c_ulong = 0x3_b2fc;
const RE_ICASE: c_ulong = 1 << 22;

/// A whole match. A call that does not tell an end gives the start for it, or 0 for both.
pub type Span = [usize; 2];

#[repr(C)]
struct Registers {
    count: c_uint,
    starts: *mut c_int,
    ends: *mut c_int,
}

type Text = *const c_char;
type Search = unsafe extern "C" fn(*mut Buffer, Text, c_int, c_int, c_int, *mut Registers) -> c_int;
type Match = unsafe extern "C" fn(*mut Buffer, Text, c_int, c_int, *mut Registers) -> c_int;
type Search2 = unsafe extern "C" fn(
    *mut Buffer,
    Text,
    c_int,
    Text,
    c_int,
    c_int,
    c_int,
    *mut Registers,
    c_int,
) -> c_int;
type Match2 = unsafe extern "C" fn(
    *mut Buffer,
    Text,
    c_int,
    Text,
    c_int,
    c_int,
    *mut Registers,
    c_int,
) -> c_int;

/// Compiles and searches. An error is a refusal.
pub fn run(library: Library, case: &Case, text: &CStr) -> Result<Vec<Span>> {
    let pattern = CString::new(&*case.pattern)?;
    if case.call == Call::ReExec {
        return re_exec(library, case, &pattern, text);
    }
    let needs_spans = matches!(case.call, Call::RegexecStartEnd | Call::RegexecAdvancing);
    let bit = |wanted: bool, bit| if wanted { bit } else { 0 };
    let cflags = REG_EXTENDED
        | bit(case.ignore_case, REG_ICASE)
        | bit(case.newline, REG_NEWLINE)
        | bit(!case.groups && !needs_spans, REG_NOSUB);
    let mut regex = Calls::load(library, "")?.compile(&pattern, cflags)?;
    if needs_spans || case.call == Call::Regexec {
        regexec(&regex, case, text)
    } else {
        gnu(library, regex.buffer(), case, text)
    }
}

/// Searches from `start`, and then from wherever `next` says after each match.
fn collect(
    start: usize,
    mut search: impl FnMut(usize) -> Result<Option<Span>>,
    next: impl Fn(Span) -> Option<usize>,
) -> Result<Vec<Span>> {
    let (mut spans, mut position) = (Vec::new(), Some(start));
    while let Some(at) = position
        && spans.len() < MOST_MATCHES
        && let Some(span) = search(at)?
    {
        spans.push(span);
        position = next(span);
    }
    Ok(spans)
}

fn after(text: &str, [start, end]: Span) -> Option<usize> {
    (end.max(start + 1)..=text.len()).find(|&at| text.is_char_boundary(at))
}

fn regexec(regex: &Regex, case: &Case, text: &CStr) -> Result<Vec<Span>> {
    let mut spans = vec![UNSET; if case.groups { regex.span_count() } else { 1 }];
    let search = |at: usize| {
        let (found, base) = if case.call == Call::RegexecStartEnd {
            (regex.search_spans_from(text.to_bytes(), at, &mut spans)?, 0)
        } else {
            (regex.search(&text[at..], &mut spans, if at > 0 { REG_NOTBOL } else { 0 })?, at)
        };
        Ok(found
            .then(|| [spans[0].rm_so, spans[0].rm_eo].map(|offset| base + offset.max(0) as usize)))
    };
    collect(0, search, |span| after(&case.text, span).filter(|_| case.call != Call::Regexec))
}

fn gnu(library: Library, buffer: &mut Buffer, case: &Case, text: &CStr) -> Result<Vec<Span>> {
    // SAFETY: these are the signatures of glibc's regex.h.
    let (re_search, re_match, re_search_2, re_match_2): (Search, Match, Search2, Match2) = unsafe {
        (
            library.function("re_search")?,
            library.function("re_match")?,
            library.function("re_search_2")?,
            library.function("re_match_2")?,
        )
    };
    let length = c_int::try_from(case.text.len())?;
    let split = case.text.floor_char_boundary(case.text.len() / 2);
    let (head, tail, split) = (text.as_ptr(), text[split..].as_ptr(), split as c_int);
    let anchored = matches!(case.call, Call::ReMatch | Call::ReMatch2);
    // The library allocates the arrays, and the end of the trial's process frees them.
    let mut registers = Registers { count: 0, starts: null_mut(), ends: null_mut() };
    let registers = if case.groups { ptr::from_mut(&mut registers) } else { null_mut() };
    let search = |from: usize| {
        let (at, rest) = (from as c_int, length - split);
        // SAFETY: the buffer is compiled, and all lengths and positions lie within the text.
        let result = unsafe {
            match case.call {
                Call::ReMatch => re_match(buffer, head, length, at, registers),
                Call::ReMatch2 => {
                    re_match_2(buffer, head, split, tail, rest, at, registers, length)
                }
                Call::ReSearch2 => {
                    re_search_2(buffer, head, split, tail, rest, at, length - at, registers, length)
                }
                Call::ReSearchBackwards => re_search(buffer, head, length, at, -at, registers),
                _ => re_search(buffer, head, length, at, length - at, registers),
            }
        };
        ensure!(result >= -1, "the call returns {result}");
        Ok(usize::try_from(result).ok().map(|result| match (anchored, case.groups) {
            (true, _) => [from, from + result],
            // SAFETY: a successful search has filled in at least the first register.
            (false, true) => [result, unsafe { *(*registers).ends } as usize],
            (false, false) => [result, result],
        }))
    };
    if case.call == Call::ReSearchBackwards {
        let before = |[start, _]: Span| Some(case.text.floor_char_boundary(start.checked_sub(1)?));
        collect(case.text.len(), search, before)
    } else {
        collect(0, search, |span| after(&case.text, span))
    }
}

fn re_exec(library: Library, case: &Case, pattern: &CStr, text: &CStr) -> Result<Vec<Span>> {
    // SAFETY: the signatures are glibc's, the strings are terminated, and only one thread runs.
    unsafe {
        let set_syntax: unsafe extern "C" fn(c_ulong) -> c_ulong =
            library.function("re_set_syntax")?;
        let compile: unsafe extern "C" fn(Text) -> Text = library.function("re_comp")?;
        let search: unsafe extern "C" fn(Text) -> c_int = library.function("re_exec")?;
        set_syntax(RE_SYNTAX_POSIX_EXTENDED | if case.ignore_case { RE_ICASE } else { 0 });
        ensure!(compile(pattern.as_ptr()).is_null(), "re_comp fails");
        let result = search(text.as_ptr());
        ensure!(result >= 0, "re_exec returns {result}");
        Ok(if result == 1 { vec![[0, 0]] } else { Vec::new() })
    }
}
