//! Why a call gave no answer.

use std::ffi::c_int;
use std::fmt;

use super::constants::{REG_BADPAT, REG_ESPACE};
use crate::error::{Error, Exhausted};

#[derive(Clone, Debug)]
pub(super) enum Fault {
    Core(Error),
    NullArgument,
    InvalidArgument,
    NotCompiled,
    SubjectTooLong,
    Panic,
}

pub(super) type Outcome<T> = Result<T, Fault>;

impl Fault {
    #[cold]
    pub fn code(self) -> c_int {
        match self {
            Self::Core(error) => error.code() as c_int,
            Self::NullArgument | Self::InvalidArgument | Self::NotCompiled => REG_BADPAT,
            Self::SubjectTooLong | Self::Panic => REG_ESPACE,
        }
    }

    pub fn offset(&self) -> Option<usize> {
        match self {
            Self::Core(error) => error.offset(),
            _ => None,
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Core(error) => return error.fmt(f),
            Self::NullArgument => "a required argument is null",
            Self::InvalidArgument => "a length, flag or option is not valid",
            Self::NotCompiled => "the pattern was never compiled, or has been freed",
            Self::SubjectTooLong => "the subject is too long for regoff_t",
            Self::Panic => "internal error in dialex",
        })
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Core(error)
    }
}

impl From<Exhausted> for Fault {
    fn from(exhausted: Exhausted) -> Self {
        Self::Core(exhausted.into())
    }
}
