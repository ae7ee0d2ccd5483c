//! Searches that remember which threads have come to nothing.
//!
//! A thread that outlives the match of its search never matches, or the match would be another. The
//! next search takes those threads along, and drops any of its own that joins one. So it reads past
//! its match only in a state that no earlier search had there, and there are only so many states.

use super::Automaton;
use super::threads::{self, Header, Key, Seeding, Threads};
use crate::engine::Query;
use crate::error::Fallible;
use crate::nfa::StateId;
use crate::util::heap::TryVec;

/// What one search leaves to the next, which has the same text and starts no earlier than it ended.
pub(crate) struct Doomed {
    threads: Threads,
    /// The threads that never match, and where they stand.
    known: (Key, usize),
    /// The same, as they advance beside a search.
    shadow: Key,
    live: Key,
    next: Key,
}

impl Automaton<false> {
    pub fn new_doomed(&self) -> Fallible<Doomed> {
        let (threads, known) = (Threads::new(&self.nfa, false, true)?, (Key::new(), usize::MAX));
        Ok(Doomed { threads, known, shadow: Key::new(), live: Key::new(), next: Key::new() })
    }

    /// The end of the leftmost-longest match, where any start up to the end of the text will do.
    pub fn next_end(&self, doomed: &mut Doomed, query: &Query) -> Fallible<Option<usize>> {
        let Doomed { threads, known, shadow, live, next } = doomed;
        let mut shadow_at = std::mem::replace(&mut known.1, usize::MAX);
        std::mem::swap(shadow, &mut known.0);
        let (mut at, mut end) = (query.first_start.min(shadow_at), None);
        let side = query.side_before(query.first_start) & self.looks;
        threads::start(&self.nfa, Header { side, seeding: Seeding::Leftmost }, live)?;
        while !threads::is_dead(live) {
            let ahead = (at < query.stop).then(|| query.text.unit_at(at));
            let (unit, side) = (ahead.map(|it| it.0), query.side_after(at) & self.looks);
            let after = at + ahead.map_or(1, |it| it.1);
            threads.forget();
            if shadow_at == at {
                threads.step_rest(&self.nfa, shadow, unit, side, query.sets, next)?;
                std::mem::swap(shadow, next);
                shadow_at = after;
            }
            if at >= query.first_start {
                if threads.step_rest(&self.nfa, live, unit, side, query.sets, next)? {
                    end = Some(at);
                    known.1 = after;
                    known.0.clear();
                    known.0.try_extend(next)?;
                    if shadow_at == after {
                        known.0.try_extend(&shadow[1..])?;
                    }
                }
                std::mem::swap(live, next);
            }
            query.spend(threads::cost(live) + shadow.len())?;
            if unit.is_none() {
                break;
            }
            at = after;
        }
        Ok(end)
    }

    /// Whether every thread that could stand at `from`, whatever came before, is dead by `to`.
    pub fn all_die(
        &self,
        doomed: &mut Doomed,
        query: &Query,
        from: usize,
        to: usize,
    ) -> Fallible<bool> {
        let Doomed { threads, live, next, .. } = doomed;
        let side = query.side_before(from) & self.looks;
        threads::start(&self.nfa, Header { side, seeding: Seeding::Once }, live)?;
        (1..self.nfa.states.len()).try_for_each(|id| live.try_push(id as StateId))?;
        let mut at = from;
        while at < to && !threads::is_dead(live) {
            let ((unit, len), side) = (query.text.unit_at(at), query.side_after(at) & self.looks);
            threads.step(&self.nfa, live, Some(unit), side, query.sets, next)?;
            std::mem::swap(live, next);
            query.spend(threads::cost(live))?;
            at += len;
        }
        Ok(threads::is_dead(live))
    }
}
