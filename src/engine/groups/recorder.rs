//! Writing down the groups along the best path through an automaton.

use std::ops::Range;

use crate::error::Fallible;
use crate::input::UNSET;
use crate::nfa::Op;
use crate::util::heap::TryVec;

#[derive(Default)]
pub(in crate::engine) struct Recorder {
    /// The group and position of the [`Op::Snapshot`] in force.
    snapshot: Option<(u32, usize)>,
    /// The slots written since then at that position, with their earlier values.
    overwritten: Vec<(u32, usize)>,
    /// Slots known to be unset, so that nested repeats do not each unset them again.
    unset: Range<u32>,
}

impl Recorder {
    /// Must precede each path.
    pub fn begin(&mut self, slots: &mut [usize]) {
        slots[2..].fill(UNSET);
        (self.snapshot, self.unset) = (None, 0..0);
    }

    /// Does what `op` does to the groups, if anything.
    #[inline(always)]
    pub fn record(&mut self, op: Op, at: usize, slots: &mut [usize]) -> Fallible<()> {
        match op {
            Op::Save { slot } => {
                let earlier = std::mem::replace(&mut slots[slot as usize], at);
                if self.unset.contains(&slot) {
                    self.unset.start = slot + 1;
                }
                if self.snapshot.is_some_and(|(_, taken_at)| taken_at == at) {
                    self.overwritten.try_push((slot, earlier))?;
                }
            }
            Op::Reset { first, end } if first < self.unset.start || end > self.unset.end => {
                slots[first as usize..end as usize].fill(UNSET);
                self.unset = first..end;
            }
            Op::Snapshot { group } if slots[2 * group as usize] < at => {
                self.snapshot = Some((group, at));
                self.overwritten.clear();
            }
            Op::Revert { group } if self.snapshot == Some((group, at)) => {
                self.snapshot = None;
                for &(slot, earlier) in self.overwritten.iter().rev() {
                    slots[slot as usize] = earlier;
                }
            }
            _ => {}
        }
        Ok(())
    }
}
