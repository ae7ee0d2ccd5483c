//! The wide and the approximate calls of TRE or of dialex, as a C program makes them.
#![allow(unsafe_code)]

use std::ffi::{CStr, c_char, c_int};

use anyhow::{Result, ensure};
use dialex::capi::tre::{ApproximateMatch, ApproximateParameters};
use dialex::capi::types::Match;
use libc::wchar_t;

use crate::dynamic::Library;

/// Room for the `regex_t` of either library.
type Buffer = [usize; 8];

#[derive(Clone, Copy)]
pub struct Calls {
    regwcomp: unsafe extern "C" fn(*mut Buffer, *const wchar_t, c_int) -> c_int,
    regwexec:
        unsafe extern "C" fn(*const Buffer, *const wchar_t, usize, *mut Match, c_int) -> c_int,
    regaexec: unsafe extern "C" fn(
        *const Buffer,
        *const c_char,
        *mut ApproximateMatch,
        ApproximateParameters,
        c_int,
    ) -> c_int,
    regfree: unsafe extern "C" fn(*mut Buffer),
}

pub struct Compiled {
    calls: Calls,
    buffer: Buffer,
}

/// A terminated wide string.
pub struct WideString(Vec<wchar_t>);

impl WideString {
    pub fn new(text: &str) -> Self {
        Self(text.chars().map(|it| it as wchar_t).chain([0]).collect())
    }
}

impl Calls {
    pub fn load(library: Library, prefix: &str) -> Result<Self> {
        // SAFETY: both libraries declare these functions so.
        unsafe {
            Ok(Self {
                regwcomp: library.function(&format!("{prefix}regwcomp"))?,
                regwexec: library.function(&format!("{prefix}regwexec"))?,
                regaexec: library.function(&format!("{prefix}regaexec"))?,
                regfree: library.function(&format!("{prefix}regfree"))?,
            })
        }
    }

    pub fn compile(self, pattern: &str) -> Result<Compiled> {
        let (mut buffer, wide) = (Buffer::default(), WideString::new(pattern));
        // SAFETY: the buffer is large enough, and the pattern is terminated.
        let code = unsafe { (self.regwcomp)(&mut buffer, wide.0.as_ptr(), libc::REG_EXTENDED) };
        ensure!(code == 0, "{pattern}: error code {code}");
        Ok(Compiled { calls: self, buffer })
    }
}

impl Compiled {
    /// The cost of the best match in `line`.
    pub fn cost(
        &self,
        line: &CStr,
        parameters: ApproximateParameters,
        spans: &mut [Match],
    ) -> Option<c_int> {
        let (nmatch, pmatch) = (spans.len(), spans.as_mut_ptr());
        let mut found =
            ApproximateMatch { nmatch, pmatch, cost: 0, num_ins: 0, num_del: 0, num_subst: 0 };
        // SAFETY: the pattern is compiled, the line is terminated, and the spans have their length.
        let code = unsafe {
            (self.calls.regaexec)(&self.buffer, line.as_ptr(), &mut found, parameters, 0)
        };
        (code == 0).then_some(found.cost)
    }

    /// Whether `text` has a match from `at` on. The `spans` count from there.
    pub fn search(&self, text: &WideString, at: usize, spans: &mut [Match]) -> bool {
        let (rest, eflags) =
            (&text.0[at.min(text.0.len() - 1)..], if at > 0 { libc::REG_NOTBOL } else { 0 });
        // SAFETY: the pattern is compiled, the text is terminated, and the spans have their length.
        unsafe {
            (self.calls.regwexec)(
                &self.buffer,
                rest.as_ptr(),
                spans.len(),
                spans.as_mut_ptr(),
                eflags,
            ) == 0
        }
    }
}

impl Drop for Compiled {
    fn drop(&mut self) {
        // SAFETY: the pattern is compiled, and not used again.
        unsafe { (self.calls.regfree)(&mut self.buffer) }
    }
}
