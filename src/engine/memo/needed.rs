//! Which groups still matter at each state.

use std::ops::Range;

use crate::error::Fallible;
use crate::nfa::{Nfa, Op, Predecessors, StateId};
use crate::tree::MOST_REFERENCED;
use crate::util::heap::{self, TryVec};

/// The slots that a later reference may read.
pub(super) struct Needed {
    /// Those that any reference reads, in order.
    slots: Vec<u32>,
    /// For each slot up to the last of those, how many of them come before it.
    ranks: Vec<u32>,
    by_state: Vec<Subset>,
}

/// Bit `b` stands for the slot of rank `base + b`.
#[derive(Clone, Copy, Default)]
pub(super) struct Subset {
    base: u32,
    bits: u64,
}

const _: () = assert!(2 * MOST_REFERENCED <= u64::BITS as usize);

impl Subset {
    pub fn is_empty(self) -> bool {
        self.bits == 0
    }
}

impl Needed {
    pub fn new(nfa: &Nfa) -> Fallible<Self> {
        let mut ranks = Vec::new();
        for state in &nfa.states {
            if let Op::BackRef { group, .. } = state.op {
                let start = 2 * group as usize;
                ranks.try_resize(ranks.len().max(start + 2), 0)?;
                ranks[start..start + 2].fill(1);
            }
        }
        let mut slots = Vec::new();
        for (rank, slot) in ranks.iter_mut().zip(0..) {
            if std::mem::replace(rank, slots.len() as u32) == 1 {
                slots.try_push(slot)?;
            }
        }
        let by_state = heap::filled(Subset::default(), nfa.states.len())?;
        let mut needed = Self { slots, ranks, by_state };
        needed.trace(nfa)?;
        Ok(needed)
    }

    /// Traces each reference's slots back to where they are written.
    fn trace(&mut self, nfa: &Nfa) -> Fallible<()> {
        let sources = Predecessors::new(nfa, |state| [state.next, state.alt])?;
        let mut stack = Vec::new();
        for (state, reference) in nfa.states.iter().zip(0..) {
            let Op::BackRef { group, group_base, .. } = state.op else { continue };
            // Lines of a pattern list share only states at which every slot is still unset.
            let base = self.rank(2 * (group_base + 1));
            for slot in [2 * group, 2 * group + 1] {
                let bit = 1 << (self.rank(slot) - base);
                stack.try_push(reference)?;
                while let Some(id) = stack.pop() {
                    let is_written = written_slots(nfa[id].op).contains(&slot);
                    let entry = &mut self.by_state[id as usize];
                    let is_foreign = entry.bits != 0 && entry.base != base;
                    if !is_written && !is_foreign && entry.bits & bit == 0 {
                        *entry = Subset { base, bits: entry.bits | bit };
                        stack.try_extend(sources.of(id))?;
                    }
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn rank(&self, slot: u32) -> u32 {
        self.ranks.get(slot as usize).copied().unwrap_or(self.slots.len() as u32)
    }

    #[inline]
    pub fn at(&self, state: StateId) -> impl Iterator<Item = u32> {
        let mut subset = self.by_state[state as usize];
        std::iter::from_fn(move || self.pop(&mut subset))
    }

    /// Those at `next` that `op` writes.
    #[inline]
    pub fn written_by(&self, op: Op, next: StateId) -> Subset {
        let Subset { base, bits } = self.by_state[next as usize];
        let below = |slot| !u64::MAX.unbounded_shl(self.rank(slot).saturating_sub(base));
        let Range { start, end } = written_slots(op);
        Subset { base, bits: bits & below(end) & !below(start) }
    }

    /// Takes the lowest slot out of `subset`.
    #[inline]
    pub fn pop(&self, subset: &mut Subset) -> Option<u32> {
        let bit = (subset.bits != 0).then(|| subset.bits.trailing_zeros())?;
        subset.bits &= subset.bits - 1;
        Some(self.slots[(subset.base + bit) as usize])
    }
}

#[inline]
fn written_slots(op: Op) -> Range<u32> {
    match op {
        Op::Save { slot } => slot..slot + 1,
        Op::Reset { first, end } => first..end,
        _ => 0..0,
    }
}
