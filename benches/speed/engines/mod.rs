//! The engines under comparison, each through the best of its ordinary calls.

mod pcre2;
mod posix;
mod rust;

use std::ffi::CStr;
use std::hint::black_box;

use anyhow::Result;
use dialex::Mode;

use crate::pass::{self, Pass};
use crate::support::dynamic::Library;
use crate::support::posix::{Calls, build, prefix};
use crate::workload::Workload;

pub use pcre2::Calls as Pcre2Calls;
pub use posix::{PosixMatcher, compile as compile_posix};

#[derive(Clone, Copy)]
pub enum Engine {
    Posix(Calls),
    Pcre2 { calls: &'static Pcre2Calls, jit: bool },
    Regex,
}

impl Engine {
    /// Compiles in the current locale, which has to be the workload's whenever the pass runs.
    pub fn prepare(self, workload: &Workload) -> Result<Pass<'_>> {
        match self {
            Self::Posix(calls) => {
                pass::prepare(workload, move || PosixMatcher::new(compile_posix(calls, workload)?))
            }
            Self::Pcre2 { calls, jit } => {
                let settings = pcre2::Settings::new(calls, workload, jit)?;
                pass::prepare(workload, move || settings.compile())
            }
            Self::Regex => pass::prepare(workload, rust::compiler(workload)),
        }
    }
}

/// The bytes of heap that a pattern holds after one pass.
pub fn warm_heap(calls: Calls, workload: &Workload) -> Result<usize> {
    let warm = || {
        let regex = compile_posix(calls, workload)?;
        pass::prepare(workload, || PosixMatcher::new(&regex))?()?;
        anyhow::Ok(regex)
    };
    // malloc counts its caches of freed blocks as in use, so a first copy settles them.
    let _first = warm()?;
    let before = heap_in_use();
    let _second = warm()?;
    Ok(heap_in_use().saturating_sub(before))
}

#[allow(unsafe_code)]
fn heap_in_use() -> usize {
    // SAFETY: the call only reads malloc's counters.
    let info = unsafe { libc::mallinfo2() };
    info.uordblks + info.hblkhd
}

pub fn glibc_calls() -> Result<Calls> {
    Calls::load(Library::open("libc.so.6")?, "")
}

/// The POSIX calls of the shipped library that defaults to `mode`.
pub fn dialex_calls(mode: Mode) -> Result<Calls> {
    Calls::load(Library::open(build(mode)?)?, prefix(mode))
}

/// Measures a line anew, as a C program must for an engine that wants the length.
#[inline]
#[allow(unsafe_code)]
fn measured(line: &CStr) -> &[u8] {
    // SAFETY: the pointer comes from a terminated string that outlives the result.
    unsafe { CStr::from_ptr(black_box(line.as_ptr())) }.to_bytes()
}
