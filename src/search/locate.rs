//! Finding matches of a relaxed tree, with a prefilter and then the backtracker or the automata.

use super::Program;
use super::automata::Automata;
use super::contender::{Contender, Rival};
use crate::engine::Query;
use crate::engine::backtrack::Verdict;
use crate::error::Fallible;
use crate::input::Want;
use crate::prefilter::Prefilter;
use crate::simd::Isa;
use crate::tree::{Goal, Shape, relax};

/// Work on all of a text this short costs little, even if the answer lies at one end of it.
const SHORT_TEXT: usize = 4096;

pub(super) struct Locator {
    prefilter: Option<Prefilter>,
    /// The prefilter can rule out a match sooner than an anchored scan would.
    filters_anchored: bool,
    contender: Contender,
    pub automata: Automata,
}

impl Locator {
    pub fn new(program: &Program, goal: Goal, isa: Isa) -> Fallible<Self> {
        let sets = &program.parsed.sets;
        let mut tree = relax(&program.parsed.tree, Goal::Spans, program.parsed.anything)?;
        if goal == Goal::Existence {
            tree = relax(&tree, goal, None)?;
        }
        let shape = Shape::of(&tree, sets)?;
        let prefilter = match program.tuning.prefilter {
            true => Prefilter::new(&tree, sets, &shape, isa)?,
            false => None,
        };
        Ok(Self {
            filters_anchored: prefilter.as_ref().is_some_and(Prefilter::follows_wildcard),
            prefilter,
            contender: Contender::new(program, &tree, &shape, isa)?,
            automata: Automata::new(tree, program.resources(isa, program.tuning.dfa)),
        })
    }

    /// The prefilter, if it is likely to pay for this search.
    #[inline(always)]
    pub fn prefilter(&mut self, query: &Query) -> Option<&mut Prefilter> {
        select(&mut self.prefilter, self.filters_anchored, query)
    }

    /// Looks for any match, or if its span is wanted, puts the leftmost-longest one in `slots`.
    #[inline(always)]
    pub fn search(
        &mut self,
        program: &Program,
        query: &Query,
        want: Want,
        slots: &mut [usize],
    ) -> Fallible<bool> {
        if program.runs_backwards(query) {
            return self.automata.search_from_end(program, query, want, slots);
        }
        let mut prefilter = select(&mut self.prefilter, self.filters_anchored, query);
        match self.contender.search(query, prefilter.as_deref_mut(), want, Rival::Automata, slots) {
            Verdict::NoMatch => Ok(false),
            Verdict::Match | Verdict::SpanOnly => Ok(true),
            Verdict::Declined if want == Want::Existence => {
                self.automata.exists(program, query, self.contender.declined_at, prefilter)
            }
            Verdict::Declined => {
                self.automata.find(program, query, self.contender.declined_at, prefilter, slots)
            }
        }
    }
}

#[inline(always)]
fn select<'a>(
    prefilter: &'a mut Option<Prefilter>,
    filters_anchored: bool,
    query: &Query,
) -> Option<&'a mut Prefilter> {
    let prefilter = prefilter.as_mut()?;
    let suits = query.last_start == query.stop
        || filters_anchored && query.stop - query.first_start <= SHORT_TEXT;
    (suits && prefilter.begin_search()).then_some(prefilter)
}

impl Program {
    /// A match that can only end at the end of the text is found quickest from there.
    #[inline(always)]
    pub(super) fn runs_backwards(&self, query: &Query) -> bool {
        let is_one_line = || {
            let rest = &query.text.bytes[query.first_start..];
            rest.len() <= SHORT_TEXT && memchr::memchr(b'\n', rest).is_none()
        };
        self.shape.ends_line
            && !self.shape.starts_line
            && query.last_start == query.text.bytes.len()
            && (!query.anchors.newline || is_one_line())
    }
}
