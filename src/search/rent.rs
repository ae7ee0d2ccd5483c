//! The rule for building: rent or buy.
//!
//! Searches pay rent for the steps that the next structure would have spared them, and get it back
//! where it would have cost them more. It is built once the rent has reached its price. However
//! long a pattern lives, it then spends at most about twice what the better choice would have.

use std::sync::atomic::AtomicIsize;
use std::sync::atomic::Ordering::Relaxed;

/// Once so many steps have been saved by not buying, small amounts are no longer counted. Threads
/// that share the pattern then only read the rent.
const SETTLED: isize = -4096;
const NOTABLE: isize = 256;

/// Threads that race may lose each other's payments, which only delays a purchase.
pub(super) struct Rent {
    price: AtomicIsize,
    paid: AtomicIsize,
}

impl Rent {
    pub fn new(price: usize) -> Self {
        Self { price: AtomicIsize::new(price as isize), paid: AtomicIsize::new(0) }
    }

    pub fn start_over(&self, price: usize) {
        self.paid.store(0, Relaxed);
        self.price.store(price as isize, Relaxed);
    }

    /// Whether nothing is owed, so that small savings need not be counted.
    #[inline(always)]
    pub fn is_nil(&self) -> bool {
        self.paid.load(Relaxed) <= 0
    }

    /// The steps that may still be wasted before it is time to buy.
    #[inline(always)]
    pub fn left(&self) -> usize {
        (self.price.load(Relaxed) - self.paid.load(Relaxed).max(0)).max(0) as usize
    }

    /// For work that took `steps`, and would have taken `steps_if_bought`. Returns whether that
    /// makes it time to buy.
    #[inline(always)]
    #[must_use]
    pub fn pay(&self, steps: usize, steps_if_bought: usize) -> bool {
        let (amount, paid) =
            (steps.wrapping_sub(steps_if_bought) as isize, self.paid.load(Relaxed));
        if amount == 0 || paid <= SETTLED && amount <= NOTABLE {
            return false;
        }
        let paid = paid.wrapping_add(amount).max(SETTLED);
        self.paid.store(paid, Relaxed);
        paid >= self.price.load(Relaxed)
    }
}
