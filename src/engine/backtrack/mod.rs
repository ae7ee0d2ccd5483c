//! A backtracker that gives exact answers or none.
//!
//! Real patterns leave few choices between their runs and literals. Taking each run with one vector
//! scan, and never trying a way that the next byte rules out, finds span and groups at once. It
//! needs little preparation and no memory but a stack. The first parse is final where
//! [`Greed`](crate::tree::Greed) says so. Otherwise the search goes on, for a longer match or a
//! second parse. It gives up when it has used up its [`Budget`], which keeps the search linear.

mod blocks;
mod compile;
mod machine;
mod program;
mod stack;
mod wide;
mod word;

use std::mem::MaybeUninit;

pub(crate) use stack::Frame;

use super::{Budget, Query};
use crate::config::Mode;
use crate::error::Fallible;
use crate::input::Want;
use crate::prefilter::Starts;
use crate::simd::{Isa, Kernel, Simd};
use crate::tree::{Sets, Shape, Tree};
use crate::util::ByteSet;
use machine::Machine;
use program::{Action, Address, Instruction};

/// What a program is compiled from.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    pub tree: &'a Tree,
    pub sets: &'a Sets,
    pub shape: &'a Shape,
    pub mode: Mode,
    /// The bytes that a match can contain.
    pub all_bytes: ByteSet,
    pub is_split: bool,
    /// Stop at the first parse where greed is known to find the best.
    pub trusts_chains: bool,
    pub isa: Isa,
    /// For the instructions.
    pub memory: usize,
}

/// The program. It never changes, so all threads share it.
pub(crate) struct Backtracker {
    /// Every address in them is that of one of them.
    instructions: Vec<Instruction>,
    entry: Address,
    /// Every slot in a tail is below this.
    slot_count: usize,
    /// The bytes that a match can contain.
    all_bytes: ByteSet,
    /// The largest bound of a run. In an NFA each of its units is a state.
    counted_units: usize,
    /// A bit for each group that a parse may leave out. The last stands for all later groups too.
    optional_groups: u64,
    /// A run with which every match begins, and at which nothing looks back. After a failure no
    /// other start inside it can succeed, since that would only try the same ends again.
    leading_run: Option<Address>,
    /// No lower byte can lie inside a character.
    least_trail_byte: u8,
    /// The first parse found is the answer.
    first_is_best: bool,
    /// Of the parses with one end, the first found is the rule's choice.
    orders_parses: bool,
    isa: Isa,
}

/// A search in progress, which may take several calls.
pub(crate) struct Task<'a> {
    pub want: Want,
    pub budget: Budget,
    pub starts: &'a Starts,
    /// No match starts before `start`. A call tries the starts from there to `last_start`.
    pub start: usize,
    pub last_start: usize,
    pub steps: usize,
    /// The steps that went into the starts that failed.
    pub steps_before_match: usize,
    /// How far it has read.
    pub reach: usize,
}

impl<'a> Task<'a> {
    #[inline(always)]
    pub fn new(want: Want, budget: Budget, starts: &'a Starts) -> Self {
        Self {
            want,
            budget,
            starts,
            start: 0,
            last_start: 0,
            steps: 0,
            steps_before_match: 0,
            reach: 0,
        }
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
    GaveUp,
    /// The stack ran out at the task's `start`.
    Overflow,
}

impl Backtracker {
    /// Returns `None` if the pattern is too large or too deep, or repeats what can be empty.
    pub fn new(source: Source) -> Fallible<Option<Self>> {
        compile::compile(source)
    }

    /// About how many states an NFA for the pattern has.
    pub fn nfa_size(&self) -> usize {
        let states = |instruction: &Instruction| match instruction.action {
            Action::Run(run) | Action::PlainRun(run) if run.max == u16::MAX => {
                usize::from(run.min) + 2
            }
            Action::Run(run) => 2 * usize::from(run.max),
            _ => 1,
        };
        self.instructions.iter().map(|it| states(it) + usize::from(it.tail.literal.len)).sum()
    }

    /// A budget that is linear in the text, and below what NFA threads might take instead.
    pub fn linear_budget(&self) -> Budget {
        Budget { base: 2048 + 8 * self.instructions.len(), per_byte: 32 + self.counted_units / 2 }
    }

    /// Slots of groups that no match can set are left as they are, so they must be unset.
    #[inline(always)]
    pub fn search(
        &self,
        query: &Query,
        task: &mut Task,
        slots: &mut [usize],
        stack: &mut [MaybeUninit<Frame>],
    ) -> Verdict {
        self.isa.run(Search { program: self, query, task, slots, stack })
    }

    #[inline(always)]
    #[allow(unsafe_code)]
    fn fetch(&self, address: Address) -> &Instruction {
        debug_assert!((address as usize) < self.instructions.len());
        // SAFETY: addresses come from instructions or `entry`, and the compiler hands out only
        // those of instructions that it keeps.
        unsafe { self.instructions.get_unchecked(address as usize) }
    }
}

struct Search<'a, 'q, 's> {
    program: &'a Backtracker,
    query: &'a Query<'q>,
    task: &'a mut Task<'s>,
    slots: &'a mut [usize],
    stack: &'a mut [MaybeUninit<Frame>],
}

impl Kernel for Search<'_, '_, '_> {
    type Output = Verdict;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Verdict {
        let Self { program, query, task, slots, stack } = self;
        Machine::new(simd, program, query, task, slots, stack).search()
    }
}
