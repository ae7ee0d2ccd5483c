//! Scans of a text that may go on, for the attempts that are open at its end.

use super::{Automaton, Cache, Course, Goal, Halt, Scan};
use crate::engine::Query;
use crate::error::Fallible;
use crate::nfa::{Op, StateId};
use crate::util::heap::get_or_build;

/// An attempt at one start that is read on as its text arrives.
pub(crate) struct Resumable {
    /// Its own, since a DFA's state means nothing once another scan has used the cache.
    cache: Cache,
    scan: Scan,
}

impl Automaton<true> {
    /// Makes it match where an attempt starts that is open at the place where the scan begins.
    pub fn for_open_starts(mut self) -> Fallible<Self> {
        self.nfa.start_where_open()?;
        Ok(self)
    }

    /// Visits the start of the longest match of `course`, or with [`Goal::AnyMatch`], that of every
    /// match, last first. Returns whether a start beyond the course could be another.
    #[inline(never)]
    pub fn visit_starts(
        &self,
        cache: &mut Cache,
        query: &Query,
        course: Course,
        visit: &mut dyn FnMut(usize),
    ) -> Fallible<bool> {
        let mut scan = self.begin(cache, query, course)?;
        loop {
            let halt = self.run(cache, query, &mut scan, course)?;
            if halt == Halt::Arrived {
                self.finish(cache, query, &mut scan)?;
            }
            scan.last_match.take().into_iter().for_each(&mut *visit);
            if halt != Halt::Matched {
                return Ok(halt == Halt::Arrived);
            }
            scan.at -= query.text.unit_before(scan.at).1;
        }
    }
}

impl Automaton<false> {
    /// Reads `query` from its first start to its `stop`, as what follows the text of `attempt`, or
    /// else as a new one. Returns whether that may be open. After an error it must be a new one.
    pub fn resume(
        &self,
        attempt: &mut Option<Box<Resumable>>,
        is_new: bool,
        query: &Query,
    ) -> Fallible<bool> {
        let Query { first_start: from, stop: to, .. } = *query;
        let course =
            Course { from, last_seed: from, to, goal: Goal::LastThread, needs_cache: false };
        let unbegun = Scan { at: from, last_match: None, state: None };
        let build = || Ok(Resumable { cache: self.new_cache(query.sets)?, scan: unbegun });
        let attempt = get_or_build(attempt, build)?;
        attempt.scan = match is_new {
            true => self.begin(&mut attempt.cache, query, course)?,
            false => Scan { at: from, ..attempt.scan },
        };
        self.run(&mut attempt.cache, query, &mut attempt.scan, course)?;
        Ok(attempt.threads().any(|id| self.nfa.may_be_open(id)))
    }

    /// Whether the attempt has passed the end of a match, or plainly stands at one.
    pub fn has_matched(&self, attempt: &Resumable) -> bool {
        attempt.scan.last_match.is_some()
            || attempt.threads().any(|id| self.nfa[id].op == Op::Match)
    }
}

impl Resumable {
    /// With one start there is one cohort.
    fn threads(&self) -> impl Iterator<Item = StateId> {
        let key = match (&self.cache.dfa, self.scan.state) {
            (Some(dfa), Some(state)) => dfa.key(state),
            _ => &self.cache.current,
        };
        key[1..].iter().copied()
    }
}
