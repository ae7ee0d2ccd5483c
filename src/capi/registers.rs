//! Filling a GNU caller's registers, and allocating them as `regs_allocated` says.

use std::ffi::c_uint;

use super::boundary::{allocate, output, reallocate, release};
use super::constants::{REGS_REALLOCATE, REGS_UNALLOCATED};
use super::fault::Outcome;
use super::flags::{REGS_ALLOCATED, regs_allocated};
use super::search::offsets;
use super::types::{PatternBuffer, Registers};
use crate::error::{Exhausted, Fallible};

/// Values of the field `REGS_ALLOCATED`. Any other means that the arrays are fixed.
pub(super) const UNALLOCATED: u8 = regs_allocated(REGS_UNALLOCATED);
pub(super) const REALLOCATE: u8 = regs_allocated(REGS_REALLOCATE);

impl Registers {
    /// How many spans of a match would be stored.
    #[inline(always)]
    pub(super) fn capacity(&self, buffer: &PatternBuffer) -> usize {
        match buffer.flags.get() & REGS_ALLOCATED {
            UNALLOCATED | REALLOCATE => usize::MAX,
            _ => self.num_regs as usize,
        }
    }

    #[inline(always)]
    pub(super) fn fill(&mut self, buffer: &PatternBuffer, slots: &[usize]) -> Outcome<()> {
        // One more than the spans, because callers look for a -1 after the last.
        let needed = buffer.re_nsub.saturating_add(2);
        match buffer.flags.get() & REGS_ALLOCATED {
            UNALLOCATED => {
                self.allocate(needed)?;
                buffer.flags.replace(REGS_ALLOCATED, REALLOCATE);
            }
            REALLOCATE if (self.num_regs as usize) < needed => self.grow(needed)?,
            _ => {}
        }
        let count = self.num_regs as usize;
        // SAFETY: both arrays are null or have `num_regs` entries.
        let (starts, ends) = unsafe { (output(self.start, count)?, output(self.end, count)?) };
        let mut spans = offsets(buffer, slots);
        for (start, end) in starts.iter_mut().zip(ends) {
            let span = spans.next().unwrap_or([-1, -1]);
            start.write(span[0]);
            end.write(span[1]);
        }
        Ok(())
    }

    /// Ignores the old contents, which may be garbage, and leaves them alone if it fails.
    fn allocate(&mut self, count: usize) -> Fallible<()> {
        let num_regs = c_uint::try_from(count).or(Err(Exhausted::Heap))?;
        let mut start = allocate(count)?;
        // SAFETY: the block is fresh from `malloc`.
        let end = allocate(count).inspect_err(|_| unsafe { release(&mut start) })?;
        *self = Self { num_regs, start, end };
        Ok(())
    }

    /// After a failure both arrays are still valid, and as long as `num_regs` says.
    #[cold]
    fn grow(&mut self, count: usize) -> Fallible<()> {
        let num_regs = c_uint::try_from(count).or(Err(Exhausted::Heap))?;
        for array in [&mut self.start, &mut self.end] {
            // SAFETY: under `REGS_REALLOCATE` the arrays are null or come from `malloc`.
            *array = unsafe { reallocate(*array, count) }?;
        }
        self.num_regs = num_regs;
        Ok(())
    }
}
