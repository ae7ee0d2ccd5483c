//! Sets of states, one bit each.

use crate::nfa::{Nfa, StateId};

pub(super) fn words_for(nfa: &Nfa) -> usize {
    nfa.states.len().div_ceil(32)
}

#[inline(always)]
pub(super) fn word_of(id: StateId) -> usize {
    id as usize / 32
}

#[inline(always)]
pub(super) fn has(bits: &[u32], id: StateId) -> bool {
    bits[word_of(id)] >> (id % 32) & 1 != 0
}

#[inline(always)]
pub(super) fn set(bits: &mut [u32], id: StateId) {
    bits[word_of(id)] |= 1 << (id % 32);
}
