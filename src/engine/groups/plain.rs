//! The plain backward pass: it works out every step, among the states that [`Reach`] leaves.

use super::bits;
use super::choices::{Chooser, Frontier};
use super::reach::Reach;
use super::{Ending, Span};
use crate::engine::Query;
use crate::error::Fallible;
use crate::util::heap::{self, TryVec};

/// A step that looks at no more states than this is not worth a forward pass.
const CHEAP_STEP: usize = 64;

pub(super) struct Plain {
    /// The choices of one block, last position first. Each is followed by its length.
    block: Vec<u32>,
    reach: Option<Box<Reach>>,
    /// The bytes for a block, and as many for the forward pass.
    capacity: usize,
    cheap_step: usize,
}

impl Plain {
    pub fn new(chooser: &Chooser, capacity: usize) -> Self {
        // Using the forward pass's states costs a look at each word of them.
        let cheap_step = CHEAP_STEP.min(capacity / 64) + bits::words_for(&chooser.nfa);
        Self { block: Vec::new(), reach: None, capacity, cheap_step }
    }

    /// Makes its blocks about `len` units long, and does without the forward pass from one start.
    pub fn serve_all_starts(&mut self, len: usize) {
        (self.capacity, self.cheap_step) = (self.capacity.min(16 * len), usize::MAX);
    }

    /// Must precede each span.
    pub fn forget(&mut self) {
        self.reach = None;
    }

    /// Reads back from `at` towards `goal`, until the block is full or `work` is spent.
    pub fn read_block(
        &mut self,
        chooser: &mut Chooser,
        span: &Span,
        goal: usize,
        at: &mut usize,
        frontier: &mut Frontier,
        work: &mut usize,
    ) -> Fallible<Ending> {
        let Query { text, sets, .. } = span.query;
        self.block.clear();
        loop {
            let before = span.query.side_before(*at) & span.looks;
            let reachable = self.reach.as_ref().and_then(|reach| reach.states(*at));
            chooser.choose(
                frontier,
                before,
                span.query.arounds().map(|it| (it, *at)),
                reachable,
            )?;
            self.block.try_extend(&chooser.choices)?;
            self.block.try_push(chooser.choices.len() as u32)?;
            if *at == goal {
                return Ok(Ending::Arrived);
            }
            let (unit, len) = text.unit_before(*at);
            chooser.retreat(unit, before, sets, frontier)?;
            if reachable.is_none() && chooser.work > self.cheap_step {
                let build = || Reach::new(&chooser.nfa, span.start, span.end, self.capacity);
                let reach = heap::get_or_build(&mut self.reach, build)?;
                reach.advance(&chooser.nfa, span.query, *at, chooser.work - self.cheap_step)?;
            }
            span.query.spend(chooser.work)?;
            (*at, *work) = (*at - len, work.saturating_sub(chooser.work));
            if *work == 0 || size_of_val(&self.block[..]) > self.capacity {
                return Ok(Ending::BlockIsFull);
            }
        }
    }

    /// The choices of the block, first position first.
    pub fn choices(&self) -> impl Iterator<Item = &[u32]> {
        let mut rest = &self.block[..];
        std::iter::from_fn(move || {
            let (&len, others) = rest.split_last()?;
            let choices;
            (rest, choices) = others.split_at(others.len() - len as usize);
            Some(choices)
        })
    }
}
