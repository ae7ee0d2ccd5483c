//! Deciding when to build something that would make later work cheaper.
//!
//! Work is charged the steps that the next structure would have spared it, and credited where that
//! would have cost more. The structure is built once the charges reach what building it takes.
//! However long a pattern lives, it then spends at most about twice what the better choice would.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

const STOPPED: usize = usize::MAX;

/// Threads that race may lose each other's charges, which only delays the building. They write
/// nothing while the meter is stopped, or has as much credit as it can hold.
pub(crate) struct Meter {
    limit: AtomicUsize,
    left: AtomicUsize,
}

impl Meter {
    #[inline]
    pub fn new(limit: usize) -> Self {
        Self { limit: AtomicUsize::new(limit), left: AtomicUsize::new(limit) }
    }

    pub fn restart(&self, limit: usize) {
        self.limit.store(limit, Relaxed);
        self.left.store(limit, Relaxed);
    }

    /// It never runs out after this.
    pub fn stop(&self) {
        self.left.store(STOPPED, Relaxed);
    }

    pub fn limit(&self) -> usize {
        self.limit.load(Relaxed)
    }

    /// The steps that may still be wasted.
    #[inline(always)]
    pub fn left(&self) -> usize {
        self.left.load(Relaxed)
    }

    /// Returns whether it has run out.
    #[inline(always)]
    #[must_use]
    pub fn charge(&self, steps: usize) -> bool {
        let left = self.left();
        if left != STOPPED {
            self.left.store(left.saturating_sub(steps), Relaxed);
        }
        left <= steps
    }

    /// The same for work that took `steps`, and would have taken `steps_after` building.
    #[inline(always)]
    #[must_use]
    pub fn compare(&self, steps: usize, steps_after: usize) -> bool {
        if steps > steps_after {
            return self.charge(steps - steps_after);
        }
        let (left, limit) = (self.left(), self.limit());
        if left < limit {
            self.left.store(limit.min(left.saturating_add(steps_after - steps)), Relaxed);
        }
        false
    }
}
