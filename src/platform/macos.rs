//! The C library of macOS.

pub(super) use libc::__error as errno;

pub(crate) use super::xlocale::Identity;
pub use super::xlocale::longest_character;

pub(super) type WcType = u32;
