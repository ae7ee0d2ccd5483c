//! Letting a caller end a long search.

use std::cell::Cell;

use crate::error::{Exhausted, Fallible};

/// About a millisecond's worth of steps.
const STEPS_PER_QUESTION: usize = 1 << 18;

/// Counts the work of a search, and now and then asks whether to stop.
pub(crate) struct Watch<'a> {
    should_stop: &'a dyn Fn() -> bool,
    steps: Cell<usize>,
    steps_per_question: usize,
    /// The most bytes that code which cannot poll is given at a time.
    pub stride: usize,
    /// It stays set, for an engine that cannot fail and gives up instead.
    has_stopped: Cell<bool>,
}

impl<'a> Watch<'a> {
    /// A few milliseconds' worth of bytes for the slowest kernel.
    pub const STRIDE: usize = 1 << 20;

    #[inline]
    pub fn new(should_stop: &'a dyn Fn() -> bool) -> Self {
        let (steps, has_stopped) = Default::default();
        let (steps_per_question, stride) = (STEPS_PER_QUESTION, Self::STRIDE);
        Self { should_stop, steps, steps_per_question, stride, has_stopped }
    }

    /// One that asks at every chance.
    #[cfg(test)]
    pub fn restless(should_stop: &'a dyn Fn() -> bool, stride: usize) -> Self {
        Self { steps_per_question: 0, stride, ..Self::new(should_stop) }
    }

    #[inline(never)]
    pub fn spend(&self, steps: usize) -> Fallible<()> {
        let steps = self.steps.take().saturating_add(steps);
        if steps < self.steps_per_question {
            self.steps.set(steps);
        } else if !self.has_stopped.get() {
            self.has_stopped.set((self.should_stop)());
        }
        if self.has_stopped.get() { Err(Exhausted::Cancelled) } else { Ok(()) }
    }
}
