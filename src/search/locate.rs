//! Finding matches of a relaxed tree, with a prefilter and then the backtracker or the automata.

use super::Program;
use super::automata::Automata;
use super::contender::{Contender, Rival};
use crate::engine::Query;
use crate::engine::backtrack::Verdict;
use crate::engine::chain::Chain;
use crate::error::{Exhausted, Fallible};
use crate::input::{UNSET, Want};
use crate::prefilter::{Filter, Ledger, Prefilter};
use crate::tree::{Goal, Shape, relax};

/// Work on all of a text this short costs little, even if the answer lies at one end of it.
const SHORT_TEXT: usize = 4096;

pub(super) struct Locator {
    goal: Goal,
    ledger: Ledger,
    contender: Contender,
    pub automata: Automata,
}

impl Locator {
    pub fn new(program: &Program, goal: Goal) -> Fallible<Self> {
        let sets = &program.parsed.sets;
        let mut tree = relax(&program.parsed.tree, Goal::Spans, program.parsed.anything)?;
        if goal == Goal::Existence {
            tree = relax(&tree, goal, None)?;
        }
        let shape = Shape::of(&tree, sets)?;
        if program.tuning.prefilter {
            program.prefilters[goal as usize]
                .get_or_build(|| Prefilter::new(&tree, sets, &shape, program.isa))?;
        }
        Ok(Self {
            goal,
            ledger: Ledger::new(!Chain::suits(&program.parsed.tree, sets)),
            contender: Contender::new(program, &tree, &shape)?,
            automata: Automata::new(tree, program.resources(program.tuning.dfa)),
        })
    }

    /// Builds all that a search may come to need.
    pub fn prepare(&mut self, program: &Program) -> Fallible<()> {
        self.contender.prepare(program, &self.automata.tree)?;
        self.automata.forward(program)?;
        if self.goal == Goal::Spans || program.shape.ends_line {
            self.automata.reverse(program)?;
        }
        Ok(())
    }

    /// The prefilter, if it is likely to pay for this search.
    #[inline(always)]
    pub fn filter<'a>(&'a mut self, program: &'a Program, query: &Query) -> Option<Filter<'a>> {
        program.filter(self.goal, &mut self.ledger, query)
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
            return self.automata.find_start(program, query, query.stop, want, slots);
        }
        let mut prefilter = program.filter(self.goal, &mut self.ledger, query);
        match self.contender.search(query, prefilter.as_mut(), want, Rival::Automata, slots) {
            Verdict::NoMatch => return Ok(false),
            Verdict::Match | Verdict::SpanOnly => return Ok(true),
            Verdict::Declined => self.automata.needs_cache = self.contender.sat_out(),
        }
        let from = self.contender.declined_at;
        let found = if want == Want::Existence {
            slots[0] = UNSET;
            self.automata.exists(program, query, from, prefilter)
        } else {
            self.automata.find(program, query, from, prefilter, slots)
        };
        match found {
            Err(Exhausted::MemoryLimit) if self.automata.needs_cache => {
                self.recall_contender(program, query, want, slots)
            }
            found => found,
        }
    }

    /// The backtracker lost to a DFA on earlier texts, but may well beat the threads on this one.
    #[cold]
    #[inline(never)]
    fn recall_contender(
        &mut self,
        program: &Program,
        query: &Query,
        want: Want,
        slots: &mut [usize],
    ) -> Fallible<bool> {
        self.contender.forget_record();
        self.search(program, query, want, slots)
    }
}

impl Program {
    #[inline(always)]
    fn filter<'a>(
        &'a self,
        goal: Goal,
        ledger: &'a mut Ledger,
        query: &Query,
    ) -> Option<Filter<'a>> {
        let prefilter = self.prefilters[goal as usize].get()?.as_ref()?;
        let suits = query.last_start == query.stop
            || prefilter.suits_anchored() && query.stop - query.first_start <= SHORT_TEXT;
        if suits { Filter::begin(prefilter, ledger) } else { None }
    }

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
            && (!query.anchors.newline() || is_one_line())
    }
}
