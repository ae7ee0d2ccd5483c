//! The chain matcher, as the first to try a search for as long as few of its starts fail.

use super::Program;
use crate::engine::chain::{Chain, Outcome};
use crate::error::Fallible;
use crate::input::{Input, Want};
use crate::util::Account;

// Costs are in the chain's units of work: a start that fails, a retry, or a block of a long run.
/// What it saves to bypass prefilter and backtracker.
const SAVING: usize = 6;
/// What a search that finds nothing costs more than a prefilter's.
const MISS_COST: usize = 2;
/// A new pattern has nothing else built, so it is given longer.
const PATIENCE: [usize; 2] = [24, 512];

pub(super) struct Sprint {
    chain: Chain,
    account: Account<512>,
}

impl Sprint {
    #[inline]
    pub fn new(program: &Program) -> Fallible<Option<Self>> {
        let Program { parsed, shape, tuning, .. } = program;
        if !tuning.chain || parsed.split {
            return Ok(None);
        }
        Ok(Chain::new(&parsed.tree, &parsed.sets, shape)?
            .map(|chain| Self { chain, account: Account::new() }))
    }

    /// Searches an input whose `stop` is the end of its text.
    #[inline(always)]
    pub fn search(
        &mut self,
        program: &Program,
        input: &Input,
        want: Want,
        is_cold: bool,
        slots: &mut [usize],
    ) -> Outcome {
        if input.stop - input.first_start < program.shape.min_len as usize {
            return Outcome::NoMatch;
        }
        let last_start = program.last_start(input);
        if input.first_start > last_start || !self.account.begin() {
            return Outcome::Declined(input.first_start);
        }
        let outcome =
            self.chain.search(program.isa, input, last_start, PATIENCE[usize::from(is_cold)]);
        // Groups take the same retries with any backtracker, whereas a DFA takes none.
        let work = self.chain.wasted + if want < Want::Groups { self.chain.retried / 2 } else { 0 };
        let (saved, spent) = match outcome {
            Outcome::Match => {
                let wanted = if want == Want::Groups { slots.len() } else { 2 };
                self.chain.report(&mut slots[..wanted]);
                (SAVING, work)
            }
            Outcome::NoMatch if input.first_start == last_start => (SAVING, work),
            Outcome::NoMatch => (0, MISS_COST + work),
            Outcome::Declined(_) => (0, SAVING + work),
        };
        if !is_cold {
            self.account.settle(saved, spent);
        }
        outcome
    }
}
