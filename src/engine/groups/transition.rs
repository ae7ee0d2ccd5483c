//! The cached steps of the backward pass, which may depend on look-around.
//!
//! From one frontier and one class, the [`Chooser`](super::choices::Chooser) asks the same questions
//! as long as it gets the same answers. So the transitions form a tree of tests.

use std::cell::RefCell;

use crate::engine::Arounds;
use crate::error::Fallible;
use crate::tree::AroundId;
use crate::util::heap::TryVec;

pub(super) const UNKNOWN: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) struct Transition {
    /// The offset of the next state's row.
    pub row: u32,
    /// If the row is unknown, this may be the number of a test in [`Verdicts`].
    pub choices: u32,
}

impl Transition {
    pub const UNKNOWN: Self = Self { row: UNKNOWN, choices: UNKNOWN };

    fn to_test(test: usize) -> Self {
        Self { row: UNKNOWN, choices: test as u32 }
    }

    fn test(self) -> Option<usize> {
        (self.row == UNKNOWN && self.choices != UNKNOWN).then_some(self.choices as usize)
    }
}

#[derive(Default)]
pub(super) struct Verdicts {
    /// A look-around, and what follows if it fails and if it holds.
    tests: Vec<(AroundId, [Transition; 2])>,
    /// What the latest step has asked, and the answers.
    asked: Vec<(AroundId, bool)>,
}

impl Verdicts {
    /// Where the tests at `root` lead at position `at`. That may be unknown.
    pub fn follow(&self, mut root: Transition, holds: Arounds, at: usize) -> Transition {
        while let Some(test) = root.test() {
            let (id, outcomes) = self.tests[test];
            root = outcomes[usize::from(holds(id, at))];
        }
        root
    }

    /// Runs a `step` that asks no more than `most` questions, and notes them.
    pub fn record(
        &mut self,
        holds: Arounds,
        most: usize,
        step: impl FnOnce(Arounds) -> Fallible<()>,
    ) -> Fallible<()> {
        self.asked.clear();
        self.asked.try_reserve(most)?;
        let asked = RefCell::new(&mut self.asked);
        step(&|id, at| {
            let verdict = holds(id, at);
            asked.borrow_mut().push((id, verdict));
            verdict
        })
    }

    /// Makes the recorded answers lead from `root` to `transition`.
    pub fn insert(&mut self, root: &mut Transition, transition: Transition) -> Fallible<()> {
        self.tests.try_reserve(self.asked.len())?;
        let mut parent: Option<(usize, usize)> = None;
        for question in self.asked.drain(..).map(Some).chain([None]) {
            let new = self.tests.len();
            let link = parent.map_or(&mut *root, |(test, side)| &mut self.tests[test].1[side]);
            let Some((id, verdict)) = question else {
                *link = transition;
                break;
            };
            let test = link.test().unwrap_or(new);
            *link = Transition::to_test(test);
            if test == new {
                self.tests.try_push((id, [Transition::UNKNOWN; 2]))?;
            }
            parent = Some((test, verdict.into()));
        }
        Ok(())
    }

    pub fn memory(&self) -> usize {
        size_of_val(&self.tests[..])
    }

    pub fn clear(&mut self) {
        self.tests.clear();
    }
}
