//! Approximate search: the cheapest match within the limits, then the leftmost, then the longest.
//!
//! ```text
//! exact search ─▶ prefilter ─▶ bit-parallel scan ─▶ threads, in a window ─▶ groups
//! ```
//!
//! [`threads`] define the answer. What comes before them only narrows the starts that they try.

mod groups;
mod parts;
mod positions;
mod prefilter;
mod scan;
mod sequence;
mod threads;
mod tolerance;
mod transposed;
mod visits;
mod windows;

pub use tolerance::{Edits, Tolerance};

use super::{Pattern, Searcher};
use crate::engine::Query;
use crate::error::{Cause, Exhausted, Fallible, Result};
use crate::input::{Input, Want};
use crate::nfa::{Flavor, Nfa};
use crate::simd::NOWHERE;
use crate::tree::relax;
use crate::util::heap::get_or_build;
use crate::util::{Pool, RacyOnce};
use groups::Aligner;
use positions::Positions;
use prefilter::{MOST_EDITS, Prefilter};
use threads::Threads;
use tolerance::{Allowance, Tally};
use windows::Search;

/// In a longer text, setting up a search costs little beside scanning it.
const LONGEST_GATED: usize = 1024;

/// What approximate searches have built for one pattern. It lies beside the pattern, so that a
/// library without such searches has no code to drop it.
pub(crate) struct Approximation(RacyOnce<Matcher>);

impl Default for Approximation {
    fn default() -> Self {
        Self(RacyOnce::new())
    }
}

impl Approximation {
    /// Whether `input` may have a match. Most lines end here, before a search is set up.
    #[inline(always)]
    pub fn admits(&self, pattern: &Pattern, input: &Input, tolerance: &Tolerance) -> bool {
        let prefilter =
            || self.0.get()?.prefilters.get(tolerance.most_edits() as usize)?.get()?.as_ref();
        let Input { text, first_start, .. } = *input;
        text.len() - first_start > LONGEST_GATED
            || prefilter().is_none_or(|it| it.find_in(pattern.isa, text, first_start) != NOWHERE)
    }
}

struct Matcher {
    nfa: Nfa,
    positions: Option<Positions>,
    /// By the number of edits.
    prefilters: [RacyOnce<Option<Prefilter>>; MOST_EDITS + 1],
    pool: Pool<Scratch>,
}

#[derive(Default)]
struct Scratch {
    threads: Option<Box<Threads>>,
    aligner: Option<Box<Aligner>>,
}

#[derive(Clone, Copy)]
struct Found {
    start: usize,
    end: usize,
    tally: Tally,
}

impl Matcher {
    fn new(pattern: &Pattern) -> Fallible<Self> {
        let Pattern { parsed, tuning, .. } = pattern;
        let nfa = Nfa::build(&relax(&parsed.tree, None)?, Flavor::Forward, pattern.memory())?;
        let positions =
            tuning.dfa.then(|| Positions::new(&nfa, &parsed.sets, tuning.chain)).transpose()?;
        Ok(Self { nfa, positions, prefilters: [const { RacyOnce::new() }; _], pool: Pool::new() })
    }
}

impl Searcher<'_> {
    /// Looks for the best match from the first start of `input` to the end of its text. If there is
    /// one, `slots` then has what was wanted. `built` is always the same for one pattern.
    pub fn search_approximately(
        &mut self,
        built: &Approximation,
        input: &Input,
        tolerance: &Tolerance,
        want: Want,
    ) -> Result<Option<Edits>> {
        let (pattern, allowance) = (self.pattern, Allowance::new(tolerance));
        let Some(cheapest) = allowance.cheapest() else {
            return Ok(self.search(input, want)?.then(Edits::default));
        };
        if pattern.shape.has_back_refs {
            return Err(Cause::NotApproximate(&"back-references").into());
        } else if pattern.shape.has_arounds() {
            return Err(Cause::NotApproximate(&"look-around").into());
        }
        if cheapest > 0 && self.search(input, want)? {
            return Ok(Some(Edits::default()));
        }
        self.search_with_edits(built, input, &allowance, want).map_err(|error| match error {
            Exhausted::StepLimit => Cause::EditStepLimit.into(),
            _ => error.into(),
        })
    }

    fn search_with_edits(
        &mut self,
        built: &Approximation,
        input: &Input,
        allowance: &Allowance,
        want: Want,
    ) -> Fallible<Option<Edits>> {
        let (pattern, mut boundaries) = (self.pattern, None);
        let query = pattern.query(&Input { first_start: 0, ..*input }, 0, &mut boundaries);
        let query = query.expect("a search can start where its text does");
        // With an insertion or a deletion, a match can start away from its anchor.
        let query = query.narrowed(query.text.ceiling(input.first_start), query.stop, query.stop);
        let query = &Query { watch: self.watch, ..query };
        let matcher = built.0.get_or_build(|| Matcher::new(pattern))?;
        let steps = pattern.limits.steps.into();
        let Some(found) = Search { pattern, matcher, query, steps }.find(allowance)? else {
            return Ok(None);
        };
        self.slots[..2].copy_from_slice(&[found.start, found.end]);
        if want == Want::Groups && pattern.group_count() > 0 {
            let build =
                || Aligner::new(&pattern.parsed.tree, pattern.slot_count(), pattern.memory());
            matcher.pool.with(|scratch| {
                let aligner = get_or_build(&mut scratch.aligner, build)?;
                aligner.resolve(query, &found, allowance, &pattern.limits, &mut self.slots)
            })?;
        }
        Ok(Some(found.tally.into()))
    }
}
