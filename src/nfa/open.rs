//! The states in which an attempt is *open*: it needs more of the text to go on.

use super::{FAIL, Nfa, Op, State, StateId};
use crate::error::Fallible;
use crate::tree::Look;
use crate::util::heap::TryVec;

impl Nfa {
    /// Makes a reverse automaton start wherever the forward one would ask what comes next. It then
    /// matches the beginnings of matches that are open.
    pub fn start_where_open(&mut self) -> Fallible<()> {
        self.start = FAIL;
        for id in 0..self.states.len() {
            let State { op, next, .. } = self.states[id];
            if matches!(op, Op::Set { .. }) || matches!(op, Op::Look(look) if look.looks_ahead()) {
                self.states.try_push(State {
                    op: Op::Split { depth: 0 },
                    next,
                    alt: self.start,
                })?;
                self.start = self.states.len() as StateId - 1;
            }
        }
        Ok(())
    }

    /// False only if a forward thread that has consumed something and stands at `id` is not open.
    pub fn may_be_open(&self, id: StateId) -> bool {
        !matches!(self[id].op, Op::Match | Op::Look(Look::TextStart))
    }
}
