//! The types whose layout C callers know. Each has the layout of its namesake in glibc.

use std::ffi::{c_char, c_int, c_uchar, c_uint, c_ulong, c_void};

use super::flags::Flags;

/// A dialect: any combination of `DIALEX_RE_*` bits.
pub type SyntaxBits = c_ulong;

/// A byte offset in the POSIX and GNU calls.
pub type Offset = c_int;

/// A compiled pattern, for all three families of calls. It may be copied or moved.
/// cbindgen:field-names=[buffer, allocated, used, syntax, fastmap, translate, re_nsub, can_be_null]
#[repr(C)]
pub struct PatternBuffer {
    /// Null, or a block from `malloc` that the library owns.
    pub(super) buffer: *mut c_void,
    /// The size of that block.
    pub(super) allocated: usize,
    /// How much of it is in use.
    pub(super) used: usize,
    /// The dialect. Searches read `DIALEX_RE_ICASE` from it.
    pub(super) syntax: SyntaxBits,
    /// Null, or 256 bytes: nonzero for each byte that a match may start with.
    pub(super) fastmap: *mut c_char,
    /// Null, or 256 bytes that map the bytes of pattern and subject.
    pub(super) translate: *mut c_uchar,
    /// The number of groups.
    pub(super) re_nsub: usize,
    /// A match may be empty. Valid along with the fastmap.
    /// cbindgen:bitfield=1
    pub(super) flags: Flags,
}

/// The span of a match or group; -1 and -1 for a group that took no part.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Match {
    /// The offset of the first byte.
    pub rm_so: Offset,
    /// The offset after the last byte.
    pub rm_eo: Offset,
}

/// The spans that the GNU calls report: the whole match, then each group.
#[repr(C)]
pub struct Registers {
    /// The length of both arrays.
    pub num_regs: c_uint,
    /// Where each span starts.
    pub start: *mut Offset,
    /// Where each span ends.
    pub end: *mut Offset,
}
