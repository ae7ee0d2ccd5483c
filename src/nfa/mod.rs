//! Thompson automata, in the flavours that the engines need.

mod builder;
mod graph;
mod levels;
mod open;
mod ranked;
mod repeat;
mod switch;
mod trie;

pub(crate) use graph::Predecessors;
pub(crate) use levels::Preference;

use crate::config::Mode;
use crate::error::Fallible;
use crate::tree::{Look, SetId, Tree};

pub(crate) type StateId = u32;

/// The state that matches nothing. An edge that is absent leads here.
pub(crate) const FAIL: StateId = 0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flavor {
    /// For spans, from a relaxed tree. The order of alternatives means nothing.
    Forward,
    /// The same, reading backwards.
    Reverse,
    /// For groups under a rule. No cycle of its edges is free of consumption, and of two ways
    /// through a split that the rule likes equally, `next` is the one to take.
    Groups(Mode),
}

/// POSIX compares parses by where their subexpressions end, outermost first. A state's `depth`
/// counts the subexpressions of variable length around it. It is 0 under any other rule.
pub(crate) type Depth = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Op {
    Fail,
    Match,
    /// Only while the automaton is being built.
    Jump,
    Set {
        set: SetId,
        depth: Depth,
    },
    /// Goes to `alt` if it consumes nothing.
    BackRef {
        group: u32,
        /// These are as in the tree.
        group_base: u32,
        ignore_case: bool,
    },
    Split {
        depth: Depth,
    },
    /// Goes to those of the cases `first..end` that fit the next unit, and to `alt`. It is made
    /// only by [`Nfa::add_switches`].
    Switch {
        first: u32,
        end: u32,
    },
    Look(Look),
    /// An assertion in an optional iteration that has consumed nothing yet, under the compat rule.
    /// Passing it at the end of the match counts as a [`Op::Penalty`].
    OptionalLook(Look),
    Save {
        slot: u32,
    },
    /// Unsets the slots `first..end`.
    Reset {
        first: u32,
        end: u32,
    },
    /// Remembers all slots, if `group` has just matched some text.
    Snapshot {
        group: u32,
    },
    /// Brings back the slots of a snapshot for `group` that was taken at this position.
    Revert {
        group: u32,
    },
    /// Ends a subexpression that has `depth` others around it.
    Leave {
        depth: Depth,
        preference: Preference,
    },
    /// Marks an empty iteration that only a back-reference can justify.
    Penalty,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct State {
    pub op: Op,
    pub next: StateId,
    pub alt: StateId,
}

impl State {
    /// Whether taking `next` consumes text. Taking `alt` never does.
    #[inline]
    pub fn consumes(&self) -> bool {
        matches!(self.op, Op::Set { .. } | Op::BackRef { .. })
    }

    /// The edges that consume nothing.
    #[inline]
    pub fn free_edges(&self) -> [StateId; 2] {
        [if self.consumes() { FAIL } else { self.next }, self.alt]
    }

    /// The edge that consumes.
    pub fn consuming_edge(&self) -> [StateId; 1] {
        [if self.consumes() { self.next } else { FAIL }]
    }
}

/// Edges that consume nothing lead to lower numbers, unless they close a cycle.
#[derive(Debug)]
pub(crate) struct Nfa {
    pub states: Vec<State>,
    pub start: StateId,
    /// The cases of all switches, each sorted by unit.
    cases: Vec<switch::Case>,
}

impl Nfa {
    /// Fails if the states would take more than `memory` bytes.
    pub fn build(tree: &Tree, flavor: Flavor, memory: usize) -> Fallible<Self> {
        builder::build(tree, flavor, memory)
    }

    /// The state that matches, if any path leads there.
    pub fn accept(&self) -> Option<StateId> {
        self.states.iter().position(|state| state.op == Op::Match).map(|id| id as StateId)
    }
}

impl std::ops::Index<StateId> for Nfa {
    type Output = State;

    #[inline(always)]
    fn index(&self, id: StateId) -> &State {
        &self.states[id as usize]
    }
}

#[cfg(test)]
mod tests;
