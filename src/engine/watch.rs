//! Letting a caller end a long search.

use std::cell::Cell;

use crate::error::{Exhausted, Fallible};

/// About a millisecond's worth of steps.
const STEPS_PER_QUESTION: usize = 1 << 18;

/// Counts the work of the slow engines, and now and then asks whether to stop.
pub(crate) struct Watch<'a> {
    should_stop: &'a dyn Fn() -> bool,
    steps: Cell<usize>,
    /// It stays set, for an engine that cannot fail and gives up instead.
    has_stopped: Cell<bool>,
}

impl<'a> Watch<'a> {
    #[inline]
    pub fn new(should_stop: &'a dyn Fn() -> bool) -> Self {
        Self { should_stop, steps: Cell::new(0), has_stopped: Cell::new(false) }
    }

    #[inline(never)]
    pub(super) fn spend(&self, steps: usize) -> Fallible<()> {
        let steps = self.steps.take().saturating_add(steps);
        if steps < STEPS_PER_QUESTION {
            self.steps.set(steps);
        } else if !self.has_stopped.get() {
            self.has_stopped.set((self.should_stop)());
        }
        if self.has_stopped.get() { Err(Exhausted::Interrupted) } else { Ok(()) }
    }
}
