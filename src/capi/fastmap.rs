//! The GNU fastmap: for each translated byte, whether a match may start with it.
//!
//! The engines skip better without it. It matters only because a caller may clear entries to forbid
//! starts, so it is consulted after a match is found, and never on a miss.

use std::sync::atomic::AtomicU8;
use std::sync::atomic::Ordering::Relaxed;

use super::compiled::Compiled;
use super::flags::{self, CAN_BE_NULL, FASTMAP_ACCURATE};
use super::types::PatternBuffer;
use crate::config::Translate;
use crate::search::Pattern;
use crate::util::ByteSet;

pub(super) type Table = [u8; 256];

/// A pattern's fastmap as the library fills it.
pub(super) struct Fastmap {
    members: ByteSet,
    table: Table,
}

impl Fastmap {
    #[inline]
    pub fn new(pattern: &Pattern, translate: Option<&Translate>) -> Self {
        let first = pattern.first_bytes();
        let dot_may_refuse = ByteSet::of(0) | ByteSet::of(b'\n') | ByteSet::HIGH;
        let members = match translate {
            // As in glibc, a leading `.` gives all ones.
            _ if first | dot_may_refuse == ByteSet::ALL => ByteSet::ALL,
            None => first,
            Some(table) => first.iter().map(|byte| table[usize::from(byte)]).collect(),
        };
        let mut table = [0; 256];
        for (word, quarter) in members.0.iter().zip(table.as_chunks_mut::<64>().0) {
            if *word != 0 {
                for (bits, entries) in word.to_le_bytes().iter().zip(quarter.as_chunks_mut().0) {
                    *entries = spread(*bits);
                }
            }
        }
        Self { members, table }
    }

    /// False only if `theirs` still has all of our members.
    #[inline(never)]
    pub fn may_be_narrowed_in(&self, theirs: &Table) -> bool {
        let quarters = self.table.as_chunks::<64>().0.iter().zip(theirs.as_chunks::<64>().0);
        self.members.0.iter().zip(quarters).any(|(&word, (ours, theirs))| {
            // Folded without a branch, this is a few vector instructions and no call to `memcmp`.
            word != 0 && ours.iter().zip(theirs).fold(0, |lost, (a, b)| lost | a & !b) != 0
        })
    }

    /// Whether the caller has taken `byte` out of `theirs`.
    #[inline(always)]
    pub fn is_cleared_in(&self, theirs: &Table, byte: u8) -> bool {
        theirs[usize::from(byte)] == 0 && self.members.contains(byte)
    }
}

/// Each bit as a byte, lowest first.
#[inline(always)]
fn spread(bits: u8) -> [u8; 8] {
    const ONES: u64 = 0x0101_0101_0101_0101;
    let selected = (u64::from(bits) * ONES) & 0x8040_2010_0804_0201;
    (((selected + 0x7f * ONES) >> 7) & ONES).to_le_bytes()
}

fn flags_once_filled(compiled: &Compiled) -> u8 {
    FASTMAP_ACCURATE | flags::when(compiled.pattern.can_be_empty(), CAN_BE_NULL)
}

impl PatternBuffer {
    /// The caller's fastmap, if a search over more than one start would go by it.
    #[inline(always)]
    pub(super) fn trusted_fastmap(&self) -> Option<&Table> {
        // SAFETY: `fastmap` is null or points to 256 bytes, which are filled if the flags say so.
        self.flags.trusts_fastmap().then(|| unsafe { self.fastmap.cast::<Table>().as_ref() })?
    }

    /// Gives a buffer that was just compiled a fastmap of its own, in `room`.
    ///
    /// # Safety
    /// `room` comes from `malloc`.
    #[inline]
    pub(super) unsafe fn attach_fastmap(&mut self, room: *mut Table) {
        self.fastmap = room.cast();
        if let Ok(compiled) = self.compiled() {
            // SAFETY: the caller vouches for the room.
            unsafe { room.write(compiled.fastmap.table) };
            self.flags = flags::Flags::new(self.flags.get() | flags_once_filled(compiled));
        }
    }

    /// Fills the caller's fastmap, if it has one. Threads that race here store the same values.
    #[cold]
    pub(super) fn fill_fastmap(&self, compiled: &Compiled) -> Option<()> {
        // SAFETY: `fastmap` is null or points to 256 bytes.
        let theirs = unsafe { self.fastmap.cast::<[AtomicU8; 256]>().as_ref() }?;
        theirs
            .iter()
            .zip(compiled.fastmap.table)
            .for_each(|(entry, ours)| entry.store(ours, Relaxed));
        self.flags.replace(FASTMAP_ACCURATE | CAN_BE_NULL, flags_once_filled(compiled));
        Some(())
    }
}
