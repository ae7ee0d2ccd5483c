//! Choices read from a fuzzer's input, a byte each, so that a small mutation makes a small change.

use dialex::Mode;

/// Once the input is used up, every choice is the first one.
pub struct Dice<'a>(pub &'a [u8]);

impl Dice<'_> {
    pub fn byte(&mut self) -> u8 {
        self.0.split_off_first().copied().unwrap_or(0)
    }

    pub fn below(&mut self, limit: usize) -> usize {
        usize::from(self.byte()) % limit
    }

    pub fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == odds - 1
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    pub fn mode(&mut self) -> Mode {
        self.pick(&[Mode::Posix, Mode::Compat])
    }

    pub fn locale(&mut self) -> &'static str {
        self.pick(&["C", "C.UTF-8"])
    }
}
