//! The `fastmap` field of a pattern buffer: filling the caller's table, and when to go by it.

use std::sync::atomic::Ordering::Relaxed;

use super::compiled::Compiled;
use super::fastmap::Table;
use super::flags::{self, CAN_BE_NULL, FASTMAP_ACCURATE};
use super::types::PatternBuffer;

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
            // SAFETY: the caller vouches for the room, which no other thread knows yet.
            compiled.fastmap.mark_in(unsafe {
                room.write_bytes(0, 1);
                &mut *room.cast()
            });
            self.flags = flags::Flags::new(self.flags.get() | flags_once_filled(compiled));
        }
    }

    /// Fills the caller's fastmap, if it has one. Threads that race here store the same values.
    #[cold]
    pub(super) fn fill_fastmap(&self, compiled: &Compiled) -> Option<()> {
        // SAFETY: `fastmap` is null or points to 256 bytes.
        let theirs = unsafe { self.fastmap.cast::<Table>().as_ref() }?;
        let mut ours = [0; 256];
        compiled.fastmap.mark_in(&mut ours);
        theirs.iter().zip(ours).for_each(|(entry, value)| entry.store(value, Relaxed));
        self.flags.replace(FASTMAP_ACCURATE | CAN_BE_NULL, flags_once_filled(compiled));
        Some(())
    }
}
