//! `regcomp`, `regexec` and `regfree` of any library with glibc's ABI.
#![allow(unsafe_code)]

use std::ffi::{CStr, c_char, c_int};
use std::fmt;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use dialex::Mode;
use libc::regmatch_t;

use super::dynamic::Library;
use super::libraries;

#[allow(dead_code, reason = "glibc has no enhanced syntax to differ in")]
pub const REG_ENHANCED: c_int = 0x40000;

/// A span before a search has filled it in.
pub const UNSET: regmatch_t = regmatch_t { rm_so: -1, rm_eo: -1 };

/// `regex_t`, whose group count the `libc` crate keeps private.
#[derive(Default)]
#[repr(C)]
pub struct Buffer {
    head: [usize; 6],
    re_nsub: usize,
    bits: usize,
}

/// A `REG_*` code other than success and "no match".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Code(pub c_int);

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "error code {}", self.0)
    }
}

impl std::error::Error for Code {}

type Regexec =
    unsafe extern "C" fn(*const Buffer, *const c_char, usize, *mut regmatch_t, c_int) -> c_int;

/// One library's POSIX calls.
#[derive(Clone, Copy)]
pub struct Calls {
    regcomp: unsafe extern "C" fn(*mut Buffer, *const c_char, c_int) -> c_int,
    regexec: Regexec,
    regfree: unsafe extern "C" fn(*mut Buffer),
}

/// What comes before glibc's names in the shipped library that defaults to `mode`.
pub fn prefix(mode: Mode) -> &'static str {
    match mode {
        Mode::Posix => "dialex_",
        Mode::Compat => "",
    }
}

/// Builds the shipped library that defaults to `mode`.
pub fn build(mode: Mode) -> Result<PathBuf> {
    let switched = std::env::var_os("DIALEX_MODE").is_some();
    ensure!(!switched, "unset DIALEX_MODE: the drop-in library is measured in compat mode");
    Ok(match mode {
        Mode::Posix => libraries::shared_library(),
        Mode::Compat => libraries::compat_library(),
    })
}

impl Calls {
    pub fn load(library: Library, prefix: &str) -> Result<Self> {
        // SAFETY: these are the signatures that POSIX gives the three names.
        unsafe {
            Ok(Self {
                regcomp: library.function(&format!("{prefix}regcomp"))?,
                regexec: library.function(&format!("{prefix}regexec"))?,
                regfree: library.function(&format!("{prefix}regfree"))?,
            })
        }
    }

    #[inline]
    pub fn compile(self, pattern: &CStr, cflags: c_int) -> Result<Regex, Code> {
        let mut buffer = Buffer::default();
        // SAFETY: the buffer is writable and may move afterwards; the pattern is terminated.
        match unsafe { (self.regcomp)(&mut buffer, pattern.as_ptr(), cflags) } {
            0 => Ok(Regex { buffer, calls: self }),
            code => Err(Code(code)),
        }
    }
}

/// A compiled pattern.
pub struct Regex {
    buffer: Buffer,
    calls: Calls,
}

impl Regex {
    /// The number of groups, the whole match included.
    pub fn span_count(&self) -> usize {
        self.buffer.re_nsub + 1
    }

    /// Searches a terminated string, whose length the library is not told.
    #[inline]
    pub fn search(
        &self,
        subject: &CStr,
        spans: &mut [regmatch_t],
        eflags: c_int,
    ) -> Result<bool, Code> {
        let eflags = eflags & !libc::REG_STARTEND;
        // SAFETY: the subject is terminated, and without REG_STARTEND that ends the search.
        unsafe { self.regexec(subject.as_ptr(), spans, eflags) }
    }

    /// Searches `text` from `start` with `REG_STARTEND`, for the whole match alone.
    #[inline]
    #[allow(dead_code, reason = "the stress cases all have terminated subjects")]
    pub fn search_from(&self, text: &[u8], start: usize) -> Result<Option<regmatch_t>> {
        let mut span = [UNSET];
        Ok(self.search_spans_from(text, start, &mut span)?.then_some(span[0]))
    }

    /// The same with groups. `spans` is not empty.
    #[inline]
    pub fn search_spans_from(
        &self,
        text: &[u8],
        start: usize,
        spans: &mut [regmatch_t],
    ) -> Result<bool> {
        spans[0] = regmatch_t { rm_so: start.try_into()?, rm_eo: text.len().try_into()? };
        // SAFETY: the span ends where the text does.
        Ok(unsafe { self.regexec(text.as_ptr().cast(), spans, libc::REG_STARTEND) }?)
    }

    /// The `regex_t`, for the GNU calls.
    #[allow(dead_code, reason = "only the stress cases make GNU calls")]
    pub fn buffer(&mut self) -> &mut Buffer {
        &mut self.buffer
    }

    /// # Safety
    /// `subject` is readable up to its end, which `eflags` says how to find.
    #[inline]
    unsafe fn regexec(
        &self,
        subject: *const c_char,
        spans: &mut [regmatch_t],
        eflags: c_int,
    ) -> Result<bool, Code> {
        let (count, spans) = (spans.len(), spans.as_mut_ptr());
        // SAFETY: the buffer is compiled, `count` spans are writable, the subject is readable.
        match unsafe { (self.calls.regexec)(&self.buffer, subject, count, spans, eflags) } {
            0 => Ok(true),
            libc::REG_NOMATCH => Ok(false),
            code => Err(Code(code)),
        }
    }
}

impl Drop for Regex {
    fn drop(&mut self) {
        // SAFETY: the same library compiled the buffer, and nothing uses it afterwards.
        unsafe { (self.calls.regfree)(&mut self.buffer) }
    }
}
