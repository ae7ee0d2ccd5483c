//! Graph algorithms on states.

use super::{FAIL, Nfa, Op, State, StateId};
use crate::error::Fallible;
use crate::util::heap::{self, TryVec};

const UNSEEN: u32 = u32::MAX;
const ON_STACK: u32 = u32::MAX - 1;

/// A depth-first walk along the edges that consume nothing, among the states from `base` on.
pub(super) struct Walk<'a> {
    states: &'a [State],
    base: StateId,
    /// Each state's place in `postorder`.
    places: Vec<u32>,
    stack: Vec<StateId>,
    pub postorder: Vec<StateId>,
}

impl<'a> Walk<'a> {
    pub fn new(states: &'a [State], base: StateId) -> Fallible<Self> {
        let len = states.len() - base as usize;
        let (places, postorder) = (heap::filled(UNSEEN, len)?, heap::with_capacity(len)?);
        Ok(Self { states, base, places, stack: heap::with_capacity(len.min(32))?, postorder })
    }

    fn is_unseen(&self, id: StateId) -> bool {
        id != FAIL && self.places[(id - self.base) as usize] == UNSEEN
    }

    #[inline]
    pub fn visit(&mut self, root: StateId) -> Fallible<()> {
        if !self.is_unseen(root) {
            return Ok(());
        }
        let mut id = root;
        loop {
            let edges = self.states[id as usize].free_edges();
            if let Some(child) = edges.into_iter().find(|&edge| edge != id && self.is_unseen(edge))
            {
                self.places[(id - self.base) as usize] = ON_STACK;
                self.stack.try_push(std::mem::replace(&mut id, child))?;
                continue;
            }
            self.places[(id - self.base) as usize] = self.postorder.len() as u32;
            self.postorder.try_push(id)?;
            match self.stack.pop() {
                Some(parent) => id = parent,
                None => return Ok(()),
            }
        }
    }
}

/// Drops jumps and unreachable states, and numbers the rest with successors first.
pub(super) fn compact(mut states: Vec<State>, start: StateId) -> Fallible<Nfa> {
    for id in 0..states.len() {
        let State { next, alt, .. } = states[id];
        states[id].next = skip_jumps(&mut states, next);
        states[id].alt = skip_jumps(&mut states, alt);
    }
    let start = skip_jumps(&mut states, start);
    let mut walk = Walk::new(&states, FAIL)?;
    walk.places[FAIL as usize] = 0;
    walk.postorder.try_push(FAIL)?;
    walk.visit(start)?;
    let mut done = 0;
    while let Some(&id) = walk.postorder.get(done) {
        walk.visit(states[id as usize].next)?;
        done += 1;
    }
    let number = |id: StateId| walk.places[id as usize];
    let renumbered = walk.postorder.iter().map(|&id| {
        let State { op, next, alt } = states[id as usize];
        State { op, next: number(next), alt: number(alt) }
    });
    Ok(Nfa { states: heap::collect(renumbered)?, start: number(start), cases: Vec::new() })
}

/// Shortens the chain of jumps that it follows, since many edges can share one.
#[inline]
fn skip_jumps(states: &mut [State], mut id: StateId) -> StateId {
    let mut target = id;
    while states[target as usize].op == Op::Jump {
        target = states[target as usize].next;
    }
    while id != target {
        id = std::mem::replace(&mut states[id as usize].next, target);
    }
    target
}

/// The sources of some of the edges into each state.
pub(crate) struct Predecessors {
    /// The sources for state `s` are `sources[starts[s]..starts[s + 1]]`.
    starts: Vec<u32>,
    sources: Vec<StateId>,
}

impl Predecessors {
    pub fn new<const N: usize>(nfa: &Nfa, edges: fn(&State) -> [StateId; N]) -> Fallible<Self> {
        let all_edges = || {
            let sources = nfa.states.iter().zip(0..);
            let pairs = sources.flat_map(|(state, id)| edges(state).map(|target| (id, target)));
            pairs.filter(|&(_, target)| target != FAIL)
        };
        let mut starts = heap::filled(0, nfa.states.len() + 1)?;
        all_edges().for_each(|(_, target)| starts[target as usize] += 1);
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut sources = heap::filled(FAIL, total as usize)?;
        for (source, target) in all_edges() {
            starts[target as usize] -= 1;
            sources[starts[target as usize] as usize] = source;
        }
        Ok(Self { starts, sources })
    }

    #[inline]
    pub fn of(&self, id: StateId) -> &[StateId] {
        &self.sources[self.starts[id as usize] as usize..self.starts[id as usize + 1] as usize]
    }
}
