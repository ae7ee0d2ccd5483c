//! The best parse from one start, while the search for a better one goes on.

use super::Verdict;
use crate::input::Slots;

#[derive(Default)]
pub(super) struct Best {
    slots: Option<Slots>,
    /// Another parse with the same end has other groups, and may be the better one.
    pub is_ambiguous: bool,
}

impl Best {
    /// `best_end` is that of the parses offered before. Fails if there is no memory for the slots.
    #[inline(never)]
    pub fn offer(
        &mut self,
        slots: &[usize],
        best_end: Option<usize>,
        is_ordered: bool,
    ) -> Option<()> {
        let ours = match &mut self.slots {
            Some(ours) => ours,
            none => none.insert(Slots::new(slots.len()).ok()?),
        };
        if Some(slots[1]) > best_end {
            ours.copy_from_slice(slots);
            self.is_ambiguous = false;
        } else if Some(slots[1]) == best_end && !is_ordered {
            self.is_ambiguous |= *slots != **ours;
        }
        Some(())
    }

    #[inline(never)]
    pub fn restore(&self, slots: &mut [usize]) -> Verdict {
        self.slots.iter().for_each(|ours| slots.copy_from_slice(ours));
        if self.is_ambiguous { Verdict::SpanOnly } else { Verdict::Match }
    }
}
