//! Scratch values for the threads that share a pattern. Nobody ever waits.
//!
//! The first thread to come owns a slot that it takes and returns with plain loads and stores.
//! Other threads each tend to the same slot of a table, on a cache line of its own. There is no
//! lock and no thread-local state, so `fork` and `dlclose` are safe. A loan that is never
//! returned, because its thread did a `longjmp` or did not survive a `fork`, only costs its slot.
#![allow(unsafe_code)]

use std::cell::UnsafeCell;
use std::marker::PhantomData;
use std::mem::{ManuallyDrop, MaybeUninit};
use std::ops::{Deref, DerefMut};
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release, SeqCst};
use std::sync::atomic::{AtomicBool, AtomicUsize, compiler_fence};

use super::{RacyOnce, heap};
use crate::error::Fallible;

/// Threads beyond this many that search at the same instant get a value that is not kept.
const SHARED_SLOTS: usize = 256;
/// How many slots a thread tries for one of its own before it takes any idle one.
const PROBES: usize = 8;
const NOBODY: usize = 0;

pub(crate) struct Pool<T: Send> {
    owner: AtomicUsize,
    /// Only the owner touches this slot.
    owned: RacyOnce<Slot<T>>,
    shared: RacyOnce<Vec<Seat<T>>>,
}

/// Read-only once it is filled, so that looking for one's slot disturbs no other thread.
struct Seat<T: Send> {
    regular: AtomicUsize,
    slot: RacyOnce<Slot<T>>,
}

#[repr(C)]
struct Slot<T> {
    /// Keeps what a search writes off the cache lines of other allocations.
    before: MaybeUninit<[u8; 64]>,
    lent: AtomicBool,
    /// Dropped by hand: a loan that was abandoned may have left it half changed.
    value: UnsafeCell<ManuallyDrop<T>>,
    after: MaybeUninit<[u8; 64]>,
}

// SAFETY: only the holder of `lent` reaches the value, so it is sent between threads, not shared.
unsafe impl<T: Send> Sync for Slot<T> {}

impl<T> Slot<T> {
    fn new(value: T) -> Self {
        Self {
            before: MaybeUninit::uninit(),
            lent: AtomicBool::new(false),
            value: UnsafeCell::new(ManuallyDrop::new(value)),
            after: MaybeUninit::uninit(),
        }
    }
}

impl<T> Drop for Slot<T> {
    fn drop(&mut self) {
        if !*self.lent.get_mut() {
            // SAFETY: the value is intact and is not used again.
            unsafe { ManuallyDrop::drop(self.value.get_mut()) }
        }
    }
}

impl<T: Send> Pool<T> {
    pub const fn new() -> Self {
        Self { owner: AtomicUsize::new(NOBODY), owned: RacyOnce::new(), shared: RacyOnce::new() }
    }

    /// An idle value, or else a new one from `build`.
    #[inline(always)]
    pub fn lend(&self, build: impl Fn() -> Fallible<T>) -> Fallible<Loan<'_, T>> {
        let thread = thread_id();
        if self.owner.load(Relaxed) == thread
            && let Some(slot) = self.owned.get()
            && let Some(loan) = Self::lend_owned(slot)
        {
            return Ok(loan);
        }
        self.lend_slowly(thread, &build)
    }

    /// A signal handler that interrupts this runs to its end first, so no atomic swap is needed.
    #[inline(always)]
    fn lend_owned(slot: &Slot<T>) -> Option<Loan<'_, T>> {
        if slot.lent.load(Acquire) {
            return None;
        }
        slot.lent.store(true, Relaxed);
        compiler_fence(SeqCst);
        Some(Loan { slot, temporary: false, pool: PhantomData })
    }

    #[inline(never)]
    fn lend_slowly(&self, thread: usize, build: &dyn Fn() -> Fallible<T>) -> Fallible<Loan<'_, T>> {
        let new_slot = || build().map(Slot::new);
        if claim(&self.owner, thread)
            && let Some(loan) = Self::lend_owned(self.owned.get_or_build(new_slot)?)
        {
            return Ok(loan);
        }
        let seats = self.shared.get_or_build(|| {
            let vacant = |_| Seat { regular: AtomicUsize::new(NOBODY), slot: RacyOnce::new() };
            heap::collect((0..SHARED_SLOTS).map(vacant))
        })?;
        let home = ((thread as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40) as usize;
        let probed = (0..PROBES).map(|probe| &seats[(home + probe) % SHARED_SLOTS]);
        for seat in probed.filter(|seat| claim(&seat.regular, thread)).chain(seats) {
            let slot = seat.slot.get_or_build(new_slot)?;
            if !slot.lent.load(Relaxed) && !slot.lent.swap(true, Acquire) {
                return Ok(Loan { slot, temporary: false, pool: PhantomData });
            }
        }
        Ok(Loan {
            slot: Box::into_raw(heap::boxed(new_slot()?)?),
            temporary: true,
            pool: PhantomData,
        })
    }
}

/// Whether `holder` names `thread`, after giving it to `thread` if it named nobody.
fn claim(holder: &AtomicUsize, thread: usize) -> bool {
    match holder.load(Relaxed) {
        NOBODY => holder.compare_exchange(NOBODY, thread, Relaxed, Relaxed).is_ok(),
        other => other == thread,
    }
}

/// A number that no other live thread has.
#[inline(always)]
fn thread_id() -> usize {
    #[cfg(all(target_arch = "x86_64", target_os = "linux", target_pointer_width = "64"))]
    {
        let id: usize;
        // SAFETY: the ELF TLS ABI keeps the thread pointer at offset 0 of the `fs` segment.
        unsafe {
            std::arch::asm!("mov {}, fs:0", out(reg) id, options(nostack, readonly, preserves_flags));
        }
        id
    }
    #[cfg(not(all(target_arch = "x86_64", target_os = "linux", target_pointer_width = "64")))]
    {
        // SAFETY: `pthread_self` has no preconditions.
        unsafe { libc::pthread_self() as usize }
    }
}

/// Exclusive use of a value of a [`Pool`].
pub(crate) struct Loan<'a, T> {
    slot: *const Slot<T>,
    /// The slot is a box of our own, because the pool had none idle.
    temporary: bool,
    pool: PhantomData<&'a mut T>,
}

impl<T> Deref for Loan<'_, T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        // SAFETY: the slot outlives the loan, and nobody else reaches its value meanwhile.
        unsafe { &*(*self.slot).value.get() }
    }
}

impl<T> DerefMut for Loan<'_, T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut T {
        // SAFETY: as in `deref`.
        unsafe { &mut *(*self.slot).value.get() }
    }
}

impl<T> Drop for Loan<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        #[cold]
        #[inline(never)]
        fn discard<T>(slot: Box<Slot<T>>) {
            drop(slot);
        }
        if self.temporary {
            // SAFETY: a temporary slot came from `Box::into_raw`, and only this loan knows it.
            discard(unsafe { Box::from_raw(self.slot.cast_mut()) });
        } else {
            // SAFETY: the pool, which holds the slot, outlives the loan.
            unsafe { &*self.slot }.lent.store(false, Release);
        }
    }
}
