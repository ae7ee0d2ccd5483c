//! A backtracker that gives exact answers or none.
//!
//! Real patterns leave few choices between their runs and literals. Taking each run with one vector
//! scan, and never trying a way that the next byte rules out, finds span and groups at once. It
//! needs little preparation and no memory but a stack. The first parse is final where
//! [`Greed`](crate::tree::Greed) says so. Otherwise the search goes on, for a longer match or a
//! second parse. It gives up when it has used up its [`Budget`], which keeps the search linear.

mod best;
mod blocks;
mod compile;
mod machine;
mod program;

use std::mem::MaybeUninit;

pub(crate) use program::Frame;

use super::{Budget, Query};
use crate::config::Mode;
use crate::error::Fallible;
use crate::input::Want;
use crate::prefilter::Starts;
use crate::simd::{Isa, Routine, Simd};
use crate::tree::{Sets, Shape, Tree};
use crate::util::ByteSet;
use best::Best;
use machine::Machine;
use program::{Action, Address, Instruction};

/// What a program is compiled from.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    pub tree: &'a Tree,
    pub sets: &'a Sets,
    pub shape: &'a Shape,
    pub starts: Starts,
    /// Two for the match, and two for each group.
    pub slot_count: usize,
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
    starts: Starts,
    /// Every slot that an instruction names is below this.
    slot_count: usize,
    /// The bytes that a match can contain.
    all_bytes: ByteSet,
    /// The largest bound of a run. In an NFA each of its units is a state.
    counted_units: usize,
    /// A bit for each group that a parse may leave out. The last stands for all later groups too.
    optional_groups: u64,
    /// No other byte can lie inside a character.
    trail_bytes: ByteSet,
    /// The first parse found is the answer.
    first_is_best: bool,
    /// Of the parses with one end, the first found is the rule's choice.
    orders_parses: bool,
    isa: Isa,
}

/// The starts to try, and what to find out.
#[derive(Clone, Copy)]
pub(crate) struct Task {
    pub start: usize,
    pub last_start: usize,
    pub want: Want,
}

#[derive(Clone, Copy)]
pub(crate) struct Outcome {
    pub verdict: Verdict,
    /// The start that the verdict is about. No match starts before it.
    pub start: usize,
    pub steps: usize,
    /// The steps that went into the starts that failed.
    pub wasted: usize,
    /// How far it has read, or less.
    pub reach: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    NoMatch,
    /// The slots hold all that was wanted.
    Match,
    /// The slots hold the span, but only the POSIX rule can choose among its parses.
    SpanOnly,
    /// The budget ran out.
    GaveUp,
    /// The stack ran out.
    Overflow,
}

impl Backtracker {
    /// Returns `None` if the pattern is too large or too deep, repeats what can be empty, or has
    /// minimal repeats and a first parse that may not be the best.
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
        Budget::new(2048 + 8 * self.instructions.len(), 32 + self.counted_units / 2)
    }

    /// Slots of groups that no match can set are left as they are, so they must be unset.
    #[inline(always)]
    pub fn search(
        &self,
        query: &Query,
        task: Task,
        budget: Budget,
        slots: &mut [usize],
        stack: &mut [MaybeUninit<Frame>],
    ) -> Outcome {
        self.isa.run(Search { program: self, query, task, budget, slots, stack })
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

struct Search<'a> {
    program: &'a Backtracker,
    query: &'a Query<'a>,
    task: Task,
    budget: Budget,
    slots: &'a mut [usize],
    stack: &'a mut [MaybeUninit<Frame>],
}

impl Routine for Search<'_> {
    type Output = Outcome;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Outcome {
        Machine::new(simd, self, &mut Best::default()).search()
    }
}
