//! A backtracker that gives exact answers or none.
//!
//! Most real patterns are a few runs and literals with hardly a choice between them. Taking each
//! run with one vector scan, and never trying a way that the next byte rules out, finds span and
//! groups at once and needs almost no preparation. The first parse is final where the pattern's
//! [`Greed`] says so. Otherwise the search goes on, for a longer match or a rival parse. It
//! declines when it has used up its budget, which keeps the whole search linear.

mod machine;
mod program;

use super::Query;
use crate::config::Mode;
use crate::error::{Exhausted, Fallible};
use crate::input::Want;
use crate::nfa::{Flavor, Nfa};
use crate::prefilter::Prefilter;
use crate::simd::Isa;
use crate::tree::{Greed, Sets, Shape, Tree};
use machine::{Frame, Machine};
use program::Program;

/// Its NFA may have this share of the memory limit. The instructions take six times as much.
const NFA_SHARE: usize = 32;

/// The steps that a search may take: `base`, and `per_byte` for each byte that it has reached.
#[derive(Clone, Copy)]
pub(crate) struct Budget {
    pub base: usize,
    pub per_byte: usize,
    pub stack_bytes: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    NoMatch,
    /// The slots hold all that was wanted.
    Match,
    /// The slots hold the span, but only the POSIX rule can choose among its parses.
    SpanOnly,
    /// No match starts before this position; the budget ran out there.
    Declined(usize),
}

/// What a search cost, for those who choose among engines.
#[derive(Clone, Copy, Default)]
pub(crate) struct Effort {
    pub steps: usize,
    /// The bytes that the prefilter passed over.
    pub skipped: usize,
}

pub(crate) struct Backtracker {
    program: Program,
    isa: Isa,
    starts_line: bool,
    first_is_best: bool,
    /// Of the parses with one end, the first found is the rule's choice.
    orders_parses: bool,
    stack: Vec<Frame>,
    /// The slots of the best parse so far, while the search goes on.
    best: Vec<usize>,
    pub effort: Effort,
}

impl Backtracker {
    /// Returns `None` if the pattern is too large.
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
        let program = Program::new(&nfa, sets)?;
        Ok(Some(Self {
            isa,
            starts_line: shape.starts_line,
            first_is_best: shape.greed == Greed::FindsBest,
            orders_parses: shape.greed >= Greed::OrdersParses
                || mode == Mode::Compat && !program.has_penalties,
            program,
            stack: Vec::new(),
            best: Vec::new(),
            effort: Effort::default(),
        }))
    }

    /// A budget that is linear in the text, and below what NFA threads might take instead.
    #[inline(always)]
    pub fn linear_budget(&self, stack_bytes: usize) -> Budget {
        let Program { instructions, counted_units, .. } = &self.program;
        Budget {
            base: 1024 + 4 * instructions.len(),
            per_byte: 16 + counted_units / 2,
            stack_bytes,
        }
    }

    #[inline(always)]
    pub fn search(
        &mut self,
        query: &Query,
        prefilter: Option<&mut Prefilter>,
        want: Want,
        budget: Budget,
        slots: &mut [usize],
    ) -> Fallible<Verdict> {
        self.isa.run(Machine { backtracker: self, query, prefilter, want, budget, slots })
    }
}
