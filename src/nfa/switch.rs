//! Choosing among many literals by lookup, so that a step does not grow with a list of words.

use super::{FAIL, Nfa, Op, State, StateId};
use crate::error::Fallible;
use crate::locale::Unit;
use crate::tree::Sets;
use crate::util::heap::{self, TryVec};

/// Fewer literals are tried one by one as quickly.
const FEWEST_CASES: usize = 4;

/// A mapped unit, and a state that consumes just that.
pub(super) type Case = (Unit, StateId);

impl Nfa {
    /// Replaces the literals in each long chain of splits by one [`Op::Switch`].
    ///
    /// This loses the order of alternatives, so it is only for spans. A failure leaves an automaton
    /// that matches the same.
    pub fn add_switches(&mut self, sets: &Sets) -> Fallible<()> {
        let mut edges_in = heap::filled(0_u8, self.states.len())?;
        for id in self.states.iter().flat_map(|state| [state.next, state.alt]).chain([self.start]) {
            edges_in[id as usize] = edges_in[id as usize].saturating_add(1);
        }
        let mut is_chained = heap::filled(false, self.states.len())?;
        let mut chain = Vec::new();
        // A chain's head has its highest number.
        for head in (0..self.states.len() as StateId).rev() {
            chain.clear();
            let mut id = head;
            while matches!(self[id].op, Op::Split { .. })
                && (id == head || edges_in[id as usize] == 1)
                && !std::mem::replace(&mut is_chained[id as usize], true)
            {
                chain.try_push(id)?;
                id = self[id].alt;
            }
            if chain.iter().filter_map(|&split| self.case(split, sets)).count() >= FEWEST_CASES {
                self.replace_chain(&chain, sets)?;
            }
        }
        Ok(())
    }

    /// The literal that a split prefers, if it is one.
    fn case(&self, split: StateId, sets: &Sets) -> Option<Case> {
        let next = self[split].next;
        let Op::Set { set, .. } = self[next].op else { return None };
        Some((sets.literal(set)?, next))
    }

    fn replace_chain(&mut self, chain: &[StateId], sets: &Sets) -> Fallible<()> {
        self.cases.try_reserve(chain.len())?;
        let first = self.cases.len();
        let (mut switch, mut last_kept) = (FAIL, FAIL);
        for &split in chain {
            let case = self.case(split, sets);
            self.cases.extend(case);
            if case.is_some() && switch != FAIL {
                self.states[last_kept as usize].alt = self[split].alt;
                continue;
            }
            last_kept = split;
            if case.is_some() {
                switch = split;
            }
        }
        self.cases[first..].sort_unstable();
        let op = Op::Switch { first: first as u32, end: self.cases.len() as u32 };
        self.states[switch as usize] = State { op, next: FAIL, alt: self[switch].alt };
        Ok(())
    }

    /// The states among the cases `first..end` that consume a unit which maps to `mapped`.
    #[inline]
    pub fn cases(&self, first: u32, end: u32, mapped: Unit) -> impl Iterator<Item = StateId> {
        let cases = &self.cases[first as usize..end as usize];
        let from = cases.partition_point(|&(unit, _)| unit < mapped);
        cases[from..].iter().take_while(move |&&(unit, _)| unit == mapped).map(|&(_, id)| id)
    }
}
