//! The engines under comparison, each through the best of its ordinary calls.

mod pcre2;
mod plain;
mod posix;
mod rust;

use std::ffi::CStr;
use std::fmt;
use std::hint::black_box;

use anyhow::Result;
use dialex::Mode;

use crate::pass::{self, Pass};
use crate::support::dynamic::Library;
use crate::support::mode_name;
use crate::support::posix::{Calls, build, prefix};
use crate::workload::Workload;

pub use plain::checksum as plain_checksum;
pub use posix::{PosixMatcher, compile as compile_posix};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Name {
    Glibc,
    Pcre2,
    Regex,
    Dialex(Mode),
}

impl Name {
    pub const ALL: [Self; 5] = [
        Self::Glibc,
        Self::Pcre2,
        Self::Regex,
        Self::Dialex(Mode::Posix),
        Self::Dialex(Mode::Compat),
    ];
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match *self {
            Self::Glibc => "glibc",
            Self::Pcre2 => "pcre2",
            Self::Regex => "regex",
            Self::Dialex(mode) => mode_name(mode),
        })
    }
}

#[derive(Clone, Copy)]
pub enum Engine {
    Posix(Name, Calls),
    Pcre2(&'static pcre2::Calls),
    Regex,
}

impl Engine {
    pub fn load(name: Name) -> Result<Self> {
        Ok(match name {
            Name::Glibc => Self::Posix(name, Calls::load(Library::open("libc.so.6")?, "")?),
            Name::Dialex(mode) => Self::Posix(name, dialex_calls(mode)?),
            Name::Pcre2 => Self::Pcre2(Box::leak(Box::new(pcre2::Calls::load()?))),
            Name::Regex => Self::Regex,
        })
    }

    pub fn name(self) -> Name {
        match self {
            Self::Posix(name, _) => name,
            Self::Pcre2(_) => Name::Pcre2,
            Self::Regex => Name::Regex,
        }
    }

    /// Compiles in the current locale, which has to be the workload's whenever the pass runs.
    pub fn prepare(self, workload: &Workload) -> Result<Pass<'_>> {
        match self {
            Self::Posix(_, calls) => {
                pass::prepare(workload, move || PosixMatcher::new(compile_posix(calls, workload)?))
            }
            Self::Pcre2(calls) => {
                let settings = pcre2::Settings::new(calls, workload)?;
                pass::prepare(workload, move || settings.compile())
            }
            Self::Regex => pass::prepare(workload, rust::compiler(workload)),
        }
    }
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
