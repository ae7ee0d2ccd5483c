//! The plain engine for groups: each live state carries the groups of its best way to the end.
//!
//! Going backwards, the first value seen for a slot is the last one written, so it stays.

use super::choices::{Chooser, Frontier, has_bit};
use crate::engine::Query;
use crate::error::{Exhausted, Fallible};
use crate::input::UNSET;
use crate::nfa::{Op, State};
use crate::util::heap::TryVec;

/// Nothing between here and the end of the match touches the slot.
const UNTOUCHED: usize = UNSET - 1;

#[derive(Default)]
pub(super) struct Registers {
    /// Where the slots of each live state start in `values`. States share them where they can.
    rows: Vec<usize>,
    values: Vec<usize>,
    /// The same for the next position.
    next_rows: Vec<usize>,
    next_values: Vec<usize>,
    frontier: Frontier,
    memory: usize,
}

impl Registers {
    pub fn new(memory: usize) -> Self {
        Self { memory, ..Self::default() }
    }

    pub fn resolve(
        &mut self,
        chooser: &mut Chooser,
        query: &Query,
        slots: &mut [usize],
    ) -> Fallible<()> {
        let (start, mut at, width) = (slots[0], slots[1], slots.len());
        for rows in [&mut self.rows, &mut self.next_rows] {
            rows.clear();
            rows.try_resize(chooser.nfa.states.len(), 0)?;
        }
        self.values.clear();
        self.values.try_resize(width, UNTOUCHED)?;
        chooser.start(query.side_after(at), &mut self.frontier)?;
        loop {
            let before = query.side_before(at);
            chooser.choose(&self.frontier, before)?;
            self.follow_choices(chooser, at, width)?;
            if at == start {
                break;
            }
            let (unit, len) = query.text.unit_before(at);
            self.next_values.clear();
            for id in chooser.consumers(unit, query.sets) {
                let row = self.rows[chooser.nfa[id].next as usize];
                self.check_memory()?;
                self.next_rows[id as usize] = self.next_values.len();
                self.next_values.try_extend(&self.values[row..row + width])?;
            }
            std::mem::swap(&mut self.rows, &mut self.next_rows);
            std::mem::swap(&mut self.values, &mut self.next_values);
            chooser.retreat(unit, before, query.sets, &mut self.frontier)?;
            at -= len;
        }
        let values = &self.values[self.rows[chooser.nfa.start as usize]..];
        for (slot, &value) in slots.iter_mut().zip(values).skip(2) {
            *slot = if value == UNTOUCHED { UNSET } else { value };
        }
        Ok(())
    }

    fn follow_choices(&mut self, chooser: &Chooser, at: usize, width: usize) -> Fallible<()> {
        for &id in &chooser.live {
            let State { op, next, alt } = chooser.nfa[id];
            let successor = if has_bit(&chooser.takes_alt, id) { alt } else { next };
            let mut row = self.rows[successor as usize];
            let (written, value) = match op {
                Op::Set { .. } | Op::Match => continue,
                Op::Save { slot, .. } => (slot as usize..slot as usize + 1, at),
                Op::Reset { first, end } => (first as usize..end as usize, UNSET),
                _ => (0..0, UNSET),
            };
            if self.values[row..][written.clone()].contains(&UNTOUCHED) {
                self.check_memory()?;
                self.values.try_reserve(width)?;
                self.values.extend_from_within(row..row + width);
                row = self.values.len() - width;
                let written = self.values[row..][written].iter_mut();
                written.filter(|slot| **slot == UNTOUCHED).for_each(|slot| *slot = value);
            }
            self.rows[id as usize] = row;
        }
        Ok(())
    }

    fn check_memory(&self) -> Fallible<()> {
        let used = size_of::<usize>() * (self.values.len() + self.next_values.len());
        if used > self.memory / 2 { Err(Exhausted::MemoryLimit) } else { Ok(()) }
    }
}
