//! Which groups still matter at each state.

use std::ops::Range;

use crate::error::Fallible;
use crate::nfa::{Nfa, Op, Predecessors};
use crate::util::heap::{self, TryVec};

/// The slots that a later reference may read: bit `b` stands for slot `base + b`.
#[derive(Clone, Copy, Default)]
pub(super) struct Needed {
    base: u32,
    bits: u32,
}

impl Needed {
    #[inline]
    pub fn slots(self) -> impl Iterator<Item = u32> {
        let mut bits = self.bits;
        std::iter::from_fn(move || {
            let bit = (bits != 0).then(|| bits.trailing_zeros())?;
            bits &= bits - 1;
            Some(self.base + bit)
        })
    }

    pub fn is_empty(self) -> bool {
        self.bits == 0
    }

    /// Those that `op` writes.
    #[inline]
    pub fn written_by(self, op: Op) -> Self {
        let below = |slot: u32| !u32::MAX.unbounded_shl(slot.saturating_sub(self.base));
        let Range { start, end } = written_slots(op);
        Self { bits: self.bits & below(end) & !below(start), ..self }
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

/// Traces each reference's slots back to where they are written.
pub(super) fn needed_slots(nfa: &Nfa) -> Fallible<Vec<Needed>> {
    let sources = Predecessors::new(nfa, |state| [state.next, state.alt])?;
    let mut needed = heap::filled(Needed::default(), nfa.states.len())?;
    let mut stack = Vec::new();
    for (state, reference) in nfa.states.iter().zip(0..) {
        let Op::BackRef { group, digit } = state.op else { continue };
        // Lines of a pattern list share only states at which every slot is still unset.
        let base = 2 * (group - u32::from(digit));
        for slot in [2 * group, 2 * group + 1] {
            stack.try_push(reference)?;
            while let Some(id) = stack.pop() {
                let is_written = written_slots(nfa[id].op).contains(&slot);
                let entry = &mut needed[id as usize];
                let is_foreign = entry.bits != 0 && entry.base != base;
                if !is_written && !is_foreign && entry.bits >> (slot - base) & 1 == 0 {
                    *entry = Needed { base, bits: entry.bits | 1 << (slot - base) };
                    stack.try_extend(sources.of(id))?;
                }
            }
        }
    }
    Ok(needed)
}
