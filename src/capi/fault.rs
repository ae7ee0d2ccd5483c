//! Why a call gave no answer.

use std::ffi::c_int;
use std::fmt;

use super::constants::{REG_BADPAT, REG_CANCELLED, REG_EREAD, REG_ESPACE};
use crate::error::{Error, Exhausted};

/// How a message tells a caller in C to turn the enhanced syntax on.
pub(super) const ENHANCED_OPTION: &str = "the syntax bit RE_ENHANCED or regcomp's REG_ENHANCED";

/// What can go wrong in any call. It is one byte, so that a search returns it in a register.
#[derive(Clone, Copy, Debug)]
pub(super) enum Fault {
    Exhausted(Exhausted),
    NullArgument,
    InvalidArgument,
    NotCompiled,
    SubjectTooLong,
    Panic,
}

/// What can go wrong in a call that parses a pattern or a replacement.
#[derive(Clone, Debug)]
pub(super) enum Refusal {
    Call(Fault),
    Text(Error),
    /// What the function given to `dialex_replace_with` returned.
    Replacer(c_int),
}

pub(super) type Outcome<T, E = Fault> = Result<T, E>;

impl Fault {
    #[cold]
    pub fn code(self) -> c_int {
        match self {
            Self::NullArgument | Self::InvalidArgument | Self::NotCompiled => REG_BADPAT,
            Self::Exhausted(Exhausted::Cancelled) => REG_CANCELLED,
            Self::Exhausted(Exhausted::PieceUnread | Exhausted::PieceMisplaced) => REG_EREAD,
            Self::Exhausted(_) | Self::SubjectTooLong | Self::Panic => REG_ESPACE,
        }
    }
}

impl Refusal {
    pub fn code(&self) -> c_int {
        match self {
            Self::Call(fault) => fault.code(),
            Self::Text(error) => error.code() as c_int,
            Self::Replacer(code) => *code,
        }
    }

    pub fn offset(&self) -> Option<usize> {
        match self {
            Self::Call(_) | Self::Replacer(_) => None,
            Self::Text(error) => error.offset(),
        }
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Text(error) => return error.describe(f, ENHANCED_OPTION),
            Self::Call(Fault::Exhausted(exhausted)) => return Error::from(*exhausted).fmt(f),
            Self::Replacer(_) => "the replacing function ended the call",
            Self::Call(Fault::NullArgument) => "a required argument is null",
            Self::Call(Fault::InvalidArgument) => "a length, flag or option is not valid",
            Self::Call(Fault::NotCompiled) => "the pattern was never compiled, or has been freed",
            Self::Call(Fault::SubjectTooLong) => "the subject is too long for regoff_t",
            Self::Call(Fault::Panic) => "internal error in dialex",
        })
    }
}

impl From<Exhausted> for Fault {
    fn from(exhausted: Exhausted) -> Self {
        Self::Exhausted(exhausted)
    }
}

impl<F: Into<Fault>> From<F> for Refusal {
    fn from(fault: F) -> Self {
        Self::Call(fault.into())
    }
}
