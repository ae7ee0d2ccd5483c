//! What has been learnt about one text: where each part matches, and when that is worth finding out.

use std::ops::Range;

use crate::engine::Budget;
use crate::error::Fallible;
use crate::util::Interner;
use crate::util::heap::TryVec;

/// What tests in place may read, by the length of the stretch that they have covered.
const BUDGET: Budget = Budget::new(512, 6);

/// It holds for one text and one `stop`.
#[derive(Default)]
pub(crate) struct Memory {
    pub(super) marks: Vec<Marks>,
    /// Pairs of a checkpoint and a thread that has been there.
    pub(super) visits: Interner,
}

impl Memory {
    /// Makes it ready for another text.
    #[inline]
    pub fn forget(&mut self) {
        self.marks.iter_mut().for_each(|marks| *marks = Marks::default());
    }
}

pub(super) struct Marks {
    /// From the first to the last position that tests and marking have reached.
    pub covered: (usize, usize),
    /// What tests have read since the last marking.
    spent: usize,
    marked: Option<Box<Marked>>,
}

/// A stretch of the text, with a bit for each position.
pub(super) struct Marked {
    pub positions: Range<usize>,
    /// A match from there lies within the stretch.
    pub sure: Bits,
    /// One from there may go on beyond it. It is empty if there is no beyond.
    pub possible: Bits,
}

impl Default for Marks {
    #[inline]
    fn default() -> Self {
        Self { covered: (usize::MAX, 0), spent: 0, marked: None }
    }
}

impl Marks {
    /// Whether the part matches at `at`, if that is known.
    #[inline(always)]
    pub fn get(&self, at: usize) -> Option<bool> {
        let Marked { positions, sure, possible } = self.marked.as_deref()?;
        let index = positions.contains(&at).then(|| at - positions.start)?;
        if sure.get(index) { Some(true) } else { (!possible.get(index)).then_some(false) }
    }

    #[inline(always)]
    pub fn cover(&mut self, at: usize, reach: usize) {
        self.covered = (self.covered.0.min(at.min(reach)), self.covered.1.max(at.max(reach)));
    }

    /// Notes a test that has read from `at` to `reach`, and returns whether it is time to mark.
    #[inline(always)]
    pub fn charge(&mut self, at: usize, reach: usize) -> bool {
        self.cover(at, reach);
        self.spent += 1 + at.abs_diff(reach);
        self.spent > BUDGET.base as usize
            && BUDGET.overrun(self.spent, self.covered.1 - self.covered.0) > 0
    }

    pub fn set(&mut self, marked: Box<Marked>) {
        let covered = (marked.positions.start, marked.positions.end - 1);
        *self = Self { covered, spent: 0, marked: Some(marked) };
    }
}

#[derive(Default)]
pub(super) struct Bits(Vec<u64>);

impl Bits {
    pub fn new(len: usize) -> Fallible<Self> {
        let mut words = Vec::new();
        words.try_resize(len.div_ceil(64), 0)?;
        Ok(Self(words))
    }

    #[inline(always)]
    pub fn set(&mut self, index: usize) {
        self.0[index / 64] |= 1 << (index % 64);
    }

    #[inline(always)]
    fn get(&self, index: usize) -> bool {
        self.0.get(index / 64).is_some_and(|word| word >> (index % 64) & 1 != 0)
    }
}
