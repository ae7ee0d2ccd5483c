//! Repeats of a body that can be empty, where [`Loops::are_ranked`](crate::tree::Loops).
//!
//! An iteration that consumes ends later than an empty one, so the POSIX rule prefers it anyway.
//! An empty one after the first ties with leaving, so leaving comes first. What remains is to have
//! no cycle that consumes nothing. Each way back to the start of a body therefore enters a second
//! layer of states, which lasts until a unit is consumed and has no ways back. All loops share it.

use super::builder::Builder;
use super::{FAIL, Op, State, StateId};
use crate::error::Fallible;
use crate::util::heap;

/// Until the layer is added, a way back is a jump that has its target in `alt`.
fn is_way_back(state: &State) -> bool {
    state.op == Op::Jump && state.alt != FAIL
}

impl Builder<'_> {
    pub(super) fn way_back(&mut self, entry: StateId) -> Fallible<StateId> {
        self.push(State { op: Op::Jump, next: FAIL, alt: entry })
    }

    /// Completes the ways back of an automaton that is otherwise finished.
    pub(super) fn add_second_layer(&mut self) -> Fallible<()> {
        if !self.loops.are_ranked || !self.states.iter().any(is_way_back) {
            return Ok(());
        }
        let first_copy = self.states.len();
        let mut copies = heap::filled(FAIL, first_copy)?;
        for id in 0..first_copy {
            if is_way_back(&self.states[id]) {
                self.states[id].next = self.in_second_layer(self.states[id].alt, &mut copies)?;
            }
        }
        let mut id = first_copy;
        while let Some(&State { op, next, alt }) = self.states.get(id) {
            let next = self.in_second_layer(next, &mut copies)?;
            self.states[id] = State { op, next, alt: self.in_second_layer(alt, &mut copies)? };
            id += 1;
        }
        self.states.iter_mut().filter(|state| is_way_back(state)).for_each(|it| it.alt = FAIL);
        Ok(())
    }

    /// What stands for state `id` in that layer. A new copy still has the edges of the original.
    fn in_second_layer(&mut self, id: StateId, copies: &mut [StateId]) -> Fallible<StateId> {
        let (state, copy) = (self.states[id as usize], &mut copies[id as usize]);
        if state.consumes() || matches!(state.op, Op::Fail | Op::Match) {
            return Ok(id);
        }
        if *copy == FAIL && !is_way_back(&state) {
            *copy = self.push(state)?;
        }
        Ok(*copy)
    }
}
