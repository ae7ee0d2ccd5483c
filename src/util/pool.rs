//! Scratch values for the threads that share a pattern. Nobody ever waits.
//!
//! A thread takes the value that it had last, or else any idle one, and only then makes another.
//! So there are as many as were ever in use at once. There is no lock and no thread-local state,
//! which makes `fork` and `dlclose` safe.
//!
//! A loan is signed with an address in the borrower's stack frame. Two live frames cannot share an
//! address, so a borrower that finds its own signature knows that the loan was abandoned, by a
//! `longjmp` or a `fork`, and takes the slot back.
#![allow(unsafe_code)]

use std::cell::UnsafeCell;
use std::mem::{ManuallyDrop, MaybeUninit};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use super::{RacyOnce, heap, sanitizer};
use crate::error::Fallible;

/// Threads beyond about this many that search at the same instant get a value that is not kept.
const MOST_SEATS: usize = 256;
const SEATS_PER_ROW: usize = 16;
/// Addresses that agree above this bit are taken to lie in the same thread's stack.
const STACK_SHIFT: u32 = 16;
const IDLE: usize = 0;

pub(crate) struct Pool<T: Send + Default> {
    first: Seat<T>,
    rows: RacyOnce<Row<T>>,
}

struct Row<T: Send + Default> {
    seats: [Seat<T>; SEATS_PER_ROW],
    next: RacyOnce<Row<T>>,
}

/// Rarely written, so that looking for one's slot disturbs no other thread.
struct Seat<T: Send + Default> {
    /// The stack of the thread that had it last. It is only a hint.
    stack: AtomicUsize,
    slot: RacyOnce<Slot<T>>,
}

#[repr(C)]
struct Slot<T> {
    /// Keeps what a search writes off the cache lines of other allocations.
    before: MaybeUninit<[u8; 64]>,
    signature: AtomicUsize,
    /// Dropped by hand: a loan that was abandoned may have left it half changed.
    value: UnsafeCell<ManuallyDrop<T>>,
    after: MaybeUninit<[u8; 64]>,
}

// SAFETY: only the signer reaches the value, so it is sent between threads, not shared.
unsafe impl<T: Send> Sync for Slot<T> {}

impl<T: Send + Default> Pool<T> {
    pub const fn new() -> Self {
        Self { first: Seat::new(), rows: RacyOnce::new() }
    }

    /// Calls `work` with a value that nobody else uses meanwhile.
    #[inline(always)]
    pub fn with<R>(&self, work: impl FnOnce(&mut T) -> Fallible<R>) -> Fallible<R> {
        let mut temporary = None;
        let signature = (&raw const temporary).addr();
        let slot = match self.first.take_again(signature) {
            Some(slot) => slot,
            None => self.take_any(signature, &mut temporary)?,
        };
        sanitizer::acquire(&slot.signature);
        // SAFETY: the slot bears our signature until the store below. A panic leaves it so.
        let result = work(unsafe { &mut *slot.value.get() });
        sanitizer::release(&slot.signature);
        slot.signature.store(IDLE, Release);
        result
    }

    #[inline(never)]
    fn take_any<'a>(
        &'a self,
        signature: usize,
        temporary: &'a mut Option<Box<Slot<T>>>,
    ) -> Fallible<&'a Slot<T>> {
        let rows = std::iter::successors(self.rows.get(), |row| row.next.get());
        if let Some(slot) = rows.flat_map(|row| &row.seats).find_map(|it| it.take_again(signature))
        {
            return Ok(slot);
        }
        let (mut seats, mut next) = (std::slice::from_ref(&self.first), &self.rows);
        for _ in 0..=MOST_SEATS / SEATS_PER_ROW {
            for seat in seats {
                let slot = seat.slot.get_or_build(|| Ok(Slot::new()))?;
                if slot.take(signature) {
                    seat.stack.store(signature >> STACK_SHIFT, Relaxed);
                    return Ok(slot);
                }
            }
            let row = next.get_or_build(|| {
                Ok(Row { seats: [const { Seat::new() }; _], next: RacyOnce::new() })
            })?;
            (seats, next) = (&row.seats, &row.next);
        }
        Ok(temporary.insert(heap::boxed(Slot::new())?))
    }
}

impl<T: Send + Default> Seat<T> {
    const fn new() -> Self {
        Self { stack: AtomicUsize::new(0), slot: RacyOnce::new() }
    }

    #[inline(always)]
    fn take_again(&self, signature: usize) -> Option<&Slot<T>> {
        let was_ours = self.stack.load(Relaxed) == signature >> STACK_SHIFT;
        self.slot.get().filter(|slot| was_ours && slot.take(signature))
    }
}

impl<T: Default> Slot<T> {
    fn new() -> Self {
        Self {
            before: MaybeUninit::uninit(),
            signature: AtomicUsize::new(IDLE),
            value: UnsafeCell::default(),
            after: MaybeUninit::uninit(),
        }
    }

    #[inline(always)]
    fn take(&self, signature: usize) -> bool {
        match self.signature.compare_exchange(IDLE, signature, Acquire, Acquire) {
            Ok(_) => true,
            Err(other) if other == signature => {
                std::hint::cold_path();
                // SAFETY: the frame that signed is gone, so nothing refers to the old value.
                unsafe { self.value.get().write(ManuallyDrop::default()) };
                true
            }
            Err(_) => false,
        }
    }
}

impl<T> Drop for Slot<T> {
    fn drop(&mut self) {
        if *self.signature.get_mut() == IDLE {
            // SAFETY: the value is intact and is not used again.
            unsafe { ManuallyDrop::drop(self.value.get_mut()) }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

    use super::*;

    fn count_use(uses: &mut usize) -> Fallible<usize> {
        *uses += 1;
        Ok(*uses)
    }

    #[test]
    fn threads_that_take_turns_share_one_value() {
        let pool = Pool::new();
        for turn in 1..=20 {
            let builder = std::thread::Builder::new().stack_size(turn << 20);
            std::thread::scope(|scope| {
                builder.spawn_scoped(scope, || assert_eq!(pool.with(count_use), Ok(turn))).unwrap();
            });
        }
    }

    #[test]
    fn loans_that_overlap_get_a_value_each() {
        fn nest(pool: &Pool<usize>, depth: usize) -> Fallible<usize> {
            pool.with(|mark| {
                *mark = depth;
                let deeper = if depth == 0 { 0 } else { nest(pool, depth - 1)? };
                Ok(deeper + usize::from(*mark == depth))
            })
        }
        assert_eq!(nest(&Pool::new(), MOST_SEATS + 9), Ok(MOST_SEATS + 10));
    }

    #[test]
    fn an_abandoned_slot_is_taken_back_with_a_fresh_value() {
        let pool = Pool::new();
        for _ in 0..50 {
            let abandon =
                |uses: &mut usize| -> Fallible<()> { resume_unwind(Box::new(count_use(uses))) };
            let uses = catch_unwind(AssertUnwindSafe(|| pool.with(abandon))).unwrap_err();
            assert_eq!(uses.downcast_ref::<Fallible<usize>>(), Some(&Ok(1)));
        }
        assert!(pool.rows.get().is_none());
    }
}
