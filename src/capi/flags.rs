//! The bit-fields at the end of a pattern buffer.

use std::ffi::c_int;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicU8, fence};

/// C compilers fill a byte with bit-fields from its low end on little-endian targets only.
const fn field(position: u32, width: u32, value: u8) -> u8 {
    value << if cfg!(target_endian = "little") { position } else { 8 - position - width }
}

pub(super) const CAN_BE_NULL: u8 = field(0, 1, 1);
pub(super) const REGS_ALLOCATED: u8 = field(1, 2, 3);
pub(super) const FASTMAP_ACCURATE: u8 = field(3, 1, 1);
pub(super) const NO_SUB: u8 = field(4, 1, 1);
pub(super) const NOT_BOL: u8 = field(5, 1, 1);
pub(super) const NOT_EOL: u8 = field(6, 1, 1);
pub(super) const NEWLINE_ANCHOR: u8 = field(7, 1, 1);

/// The field `REGS_ALLOCATED` with one of the `REGS_*` values in it.
pub(super) const fn regs_allocated(value: c_int) -> u8 {
    field(1, 2, value as u8)
}

/// Atomic, because a GNU search may set some of them while other threads search too.
#[repr(transparent)]
pub(super) struct Flags(AtomicU8);

impl Flags {
    pub const fn new(bits: u8) -> Self {
        Self(AtomicU8::new(bits))
    }

    #[inline(always)]
    pub fn get(&self) -> u8 {
        // Only a relaxed load is sure to work on read-only memory.
        self.0.load(Relaxed)
    }

    #[inline(always)]
    pub fn has(&self, flag: u8) -> bool {
        self.get() & flag != 0
    }

    /// Whether the fastmap is filled and says something. If so, its bytes may be read.
    #[inline(always)]
    pub fn trusts_fastmap(&self) -> bool {
        let trusted = self.get() & (FASTMAP_ACCURATE | CAN_BE_NULL) == FASTMAP_ACCURATE;
        fence(Acquire);
        trusted
    }

    pub fn replace(&self, fields: u8, bits: u8) {
        let _ = self.0.fetch_update(Release, Relaxed, |old| Some(old & !fields | bits));
    }
}

/// `flag` if `condition` holds, else no flag.
pub(super) fn when(condition: bool, flag: u8) -> u8 {
    if condition { flag } else { 0 }
}
