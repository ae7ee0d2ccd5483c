//! Keeping track of whether an optimisation pays.

/// Savings less costs, capped at `MOST` so that old savings do not excuse new costs for long.
///
/// Once it is overdrawn, the optimisation sits out `MOST` searches. It then gets a small credit for
/// another try, since the text may have changed.
#[derive(Debug)]
pub(crate) struct Account<const MOST: usize> {
    /// While it is negative, it counts the searches still to sit out.
    balance: isize,
}

impl<const MOST: usize> Account<MOST> {
    pub fn new() -> Self {
        Self { balance: MOST as isize / 4 }
    }

    /// Whether to use the optimisation for the search that is about to begin.
    #[inline(always)]
    pub fn begin(&mut self) -> bool {
        if self.balance < 0 {
            self.balance = if self.balance == -1 { MOST as isize / 16 } else { self.balance + 1 };
        }
        self.is_solvent()
    }

    #[inline(always)]
    pub fn is_solvent(&self) -> bool {
        self.balance >= 0
    }

    /// Both amounts are counts of bytes or steps, and so far from overflowing.
    #[inline(always)]
    pub fn settle(&mut self, saved: usize, spent: usize) {
        let balance = self.balance.wrapping_add(saved.wrapping_sub(spent) as isize);
        self.balance = if balance < 0 { -(MOST as isize) } else { balance.min(MOST as isize) };
    }
}
