//! A backtracker that gives exact answers or none.
//!
//! Real patterns leave few choices between their runs and literals. Taking each run with one vector
//! scan, and never trying a way that the next byte rules out, finds span and groups at once and
//! needs almost no preparation. The first parse is final where [`Greed`](crate::tree::Greed) or
//! [`first_parse_is_best`] says so. Otherwise the search goes on, for a longer match or a rival
//! parse. It declines when it has used up its budget, which keeps the whole search linear.

mod compile;
mod machine;
mod outlook;
mod program;
mod wide;

use super::Query;
use super::blocks::Blocks;
use crate::config::Mode;
use crate::error::{Exhausted, Fallible};
use crate::input::{UNSET, Want};
use crate::nfa::{Flavor, Nfa, Op};
use crate::simd::{Isa, Kernel, Simd};
use crate::tree::{Sets, Shape, Tree, first_parse_is_best};
use crate::util::heap;
use machine::{Frame, Machine};
use program::Program;

/// Its NFA may have this share of the memory limit. The instructions take a few times as much.
const NFA_SHARE: usize = 32;

/// The steps that a search may take: `base`, and `per_byte` for each byte that it has reached.
#[derive(Clone, Copy)]
pub(crate) struct Budget {
    pub base: usize,
    pub per_byte: usize,
    pub stack_bytes: usize,
}

impl Budget {
    #[inline]
    fn is_spent(&self, steps: usize, bytes: usize) -> bool {
        steps - self.base > self.per_byte.saturating_mul(bytes)
    }
}

/// A search in progress, which may take several calls.
pub(crate) struct Task {
    pub want: Want,
    pub budget: Budget,
    /// No match starts before `start`. A call tries the starts from there to `last_start`.
    pub start: usize,
    pub last_start: usize,
    pub steps: usize,
    /// The steps that went into the starts that failed.
    pub steps_before_match: usize,
    /// How far it has read.
    pub reach: usize,
}

impl Task {
    #[inline(always)]
    pub fn new(want: Want, budget: Budget, start: usize, last_start: usize) -> Self {
        Self { want, budget, start, last_start, steps: 0, steps_before_match: 0, reach: 0 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    NoMatch,
    /// The slots hold all that was wanted.
    Match,
    /// The slots hold the span, but only the POSIX rule can choose among its parses.
    SpanOnly,
    /// The budget ran out at the task's `start`.
    Declined,
}

/// The best parse from the current start, while the search goes on.
struct Best {
    end: Option<usize>,
    /// Another parse with the same end has other groups, and may be the better one.
    has_rival: bool,
    slots: Vec<usize>,
}

impl Best {
    #[inline(never)]
    fn offer(&mut self, slots: &[usize], is_ordered: bool) {
        let slots = &slots[..self.slots.len()];
        if Some(slots[1]) > self.end {
            self.slots.copy_from_slice(slots);
            (self.end, self.has_rival) = (Some(slots[1]), false);
        } else if Some(slots[1]) == self.end && !is_ordered {
            self.has_rival |= slots != self.slots;
        }
    }

    #[inline(never)]
    fn restore(&self, slots: &mut [usize]) -> Verdict {
        slots[..self.slots.len()].copy_from_slice(&self.slots);
        if self.has_rival { Verdict::SpanOnly } else { Verdict::Match }
    }
}

pub(crate) struct Backtracker {
    program: Program,
    isa: Isa,
    stack: Vec<Frame>,
    best: Best,
}

impl Backtracker {
    /// Returns `None` if the pattern is too large for the memory limit, or needs the compat
    /// rule's exceptions for empty iterations.
    pub fn new(
        tree: &Tree,
        sets: &Sets,
        shape: &Shape,
        mode: Mode,
        isa: Isa,
        memory: usize,
    ) -> Fallible<Option<Self>> {
        if size_of_val(tree.nodes()) > memory / NFA_SHARE {
            return Ok(None);
        }
        let nfa = match Nfa::build(tree, Flavor::Backtrack(mode), memory / NFA_SHARE) {
            Err(Exhausted::MemoryLimit) => return Ok(None),
            nfa => nfa?,
        };
        if nfa.states.iter().any(|it| matches!(it.op, Op::OptionalLook(_) | Op::Revert { .. })) {
            return Ok(None);
        }
        let program = Program::new(&nfa, sets, shape, mode)?;
        let slots =
            heap::filled(UNSET, if program.first_is_best { 0 } else { program.slot_count })?;
        Ok(Some(Self {
            isa,
            program,
            stack: Vec::new(),
            best: Best { end: None, has_rival: false, slots },
        }))
    }

    /// Does what only pays over many searches. `tree` is the one that it was built from.
    pub fn prepare(&mut self, tree: &Tree, sets: &Sets) -> Fallible<()> {
        if !self.program.first_is_best {
            self.program.first_is_best = first_parse_is_best(tree, sets)?;
        }
        // This is room for the choices of an everyday search.
        Ok(self.stack.try_reserve(64)?)
    }

    /// A budget that is linear in the text, and below what NFA threads might take instead.
    pub fn linear_budget(&self, stack_bytes: usize) -> Budget {
        Budget {
            base: 2048 + 8 * self.program.instructions.len(),
            per_byte: 32 + self.program.counted_units / 2,
            stack_bytes,
        }
    }

    /// Slots of groups that no match can set are left as they are, so they must be unset.
    #[inline(always)]
    pub fn search(&mut self, query: &Query, task: &mut Task, slots: &mut [usize]) -> Verdict {
        self.isa.run(Search { backtracker: self, query, task, slots })
    }
}

struct Search<'a, 'q> {
    backtracker: &'a mut Backtracker,
    query: &'a Query<'q>,
    task: &'a mut Task,
    slots: &'a mut [usize],
}

impl Kernel for Search<'_, '_> {
    type Output = Verdict;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Verdict {
        let Self { backtracker: Backtracker { program, stack, best, .. }, query, task, slots } =
            self;
        assert!(slots.len() >= program.slot_count);
        stack.clear();
        let text = &query.text.bytes[..query.stop];
        let (blocks, steps) = (Blocks::new(simd, text, task.start), task.steps);
        Machine { program, query, task, stack, best, slots, blocks, text, address: 0, at: 0, steps }
            .search()
    }
}
