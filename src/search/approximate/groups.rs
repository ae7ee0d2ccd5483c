//! The groups of a match with edits.
//!
//! The span is read backwards, as the resolver reads it. Each *way* from a state to the end of the
//! match carries its edits, its slots, and the ends of the subexpressions around the state. Of two
//! ways with the same edits, those ends pick the one that POSIX prefers.

use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;
use std::ops::Range;

use super::Found;
use super::tolerance::{Allowance, Edit, Tally};
use super::visits::Visits;
use crate::config::{Limits, Mode};
use crate::engine::Query;
use crate::error::{Exhausted, Fallible};
use crate::input::UNSET;
use crate::locale::Unit;
use crate::nfa::{Flavor, Nfa, Op, Predecessors, Preference, State, StateId};
use crate::tree::Tree;
use crate::util::heap::TryVec;

/// A slot that an earlier part of the match may still set.
const OPEN: usize = UNSET - 1;

/// They are settled in this order. Edges that consume nothing come from higher states, and a
/// deletion adds to the tally, so all rivals of a way are known when its turn comes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Way {
    tally: Tally,
    state: StateId,
    /// It loses a tie to a lower one. A split's `next` and a step without an edit have 0.
    choice: u8,
    /// Where its record begins: the slots, and then an end and a preference for each depth.
    record: usize,
}

pub(super) struct Aligner {
    nfa: Nfa,
    free_sources: Predecessors,
    consuming_sources: Predecessors,
    slot_count: usize,
    record_len: usize,
    visits: Visits,
    pending: BinaryHeap<Reverse<Way>>,
    /// The ways that an earlier unit can lead to.
    settled: Vec<Way>,
    records: Vec<usize>,
    old_records: Vec<usize>,
    most_words: usize,
}

impl Aligner {
    pub fn new(tree: &Tree, slot_count: usize, memory: usize) -> Fallible<Self> {
        let nfa = Nfa::build(tree, Flavor::Groups(Mode::Posix), memory)?;
        let levels =
            |state: &State| if let Op::Leave { depth, .. } = state.op { depth + 1 } else { 0 };
        Ok(Self {
            free_sources: Predecessors::new(&nfa, State::free_edges)?,
            consuming_sources: Predecessors::new(&nfa, State::consuming_edge)?,
            slot_count,
            record_len: slot_count + 2 * nfa.states.iter().map(levels).max().unwrap_or(0) as usize,
            visits: Visits::new(&nfa)?,
            pending: BinaryHeap::new(),
            settled: Vec::new(),
            records: Vec::new(),
            old_records: Vec::new(),
            most_words: memory / size_of::<usize>() / 4,
            nfa,
        })
    }

    /// Fills in the groups of `found`, which is the best match within `allowance`.
    pub fn resolve(
        &mut self,
        query: &Query,
        found: &Found,
        allowance: &Allowance,
        limits: &Limits,
        slots: &mut [usize],
    ) -> Fallible<()> {
        self.visits.begin(limits);
        let allowance = allowance.up_to(found.tally.cost);
        let mut way = self.align(query, found, &allowance.without_counts())?;
        if way.is_none() {
            way = self.align(query, found, &allowance)?;
        }
        let record = &self.records[way.expect("the threads have found such a way").record..];
        for (slot, &value) in slots.iter_mut().zip(record).skip(2) {
            *slot = if value == OPEN { UNSET } else { value };
        }
        Ok(())
    }

    /// The best way through the span with the edits of `found`, unless a better one hides it.
    fn align(
        &mut self,
        query: &Query,
        found: &Found,
        allowance: &Allowance,
    ) -> Fallible<Option<Way>> {
        let Some(state) = self.nfa.accept() else { return Ok(None) };
        self.pending.clear();
        self.records.clear();
        self.records.try_resize(self.record_len, OPEN)?;
        push(&mut self.pending, Way { tally: Tally::default(), state, choice: 0, record: 0 })?;
        let mut at = found.end;
        loop {
            query.spend(self.visits.advance().saturating_mul(self.record_len))?;
            self.settled.clear();
            while let Some(way) = self.next_way() {
                if !self.visits.admit(way.state, &way.tally, allowance)? {
                    continue;
                }
                let way = self.pass(way, at)?;
                if at == found.start && way.state == self.nfa.start && way.tally == found.tally {
                    return Ok(Some(way));
                }
                self.spread(query, way, at, allowance)?;
            }
            if at == found.start {
                return Ok(None);
            }
            let (unit, len) = query.text.unit_before(at);
            self.retreat(query, unit, allowance)?;
            at -= len;
        }
    }

    /// Takes the next way and its rivals, and returns the best of them.
    fn next_way(&mut self) -> Option<Way> {
        let Reverse(mut best) = self.pending.pop()?;
        while let Some(&Reverse(rival)) = self.pending.peek()
            && (rival.tally, rival.state) == (best.tally, best.state)
        {
            self.pending.pop();
            if self.compare(&rival, &best).is_gt() {
                best = rival;
            }
        }
        Some(best)
    }

    fn compare(&self, ours: &Way, theirs: &Way) -> Ordering {
        let (depth, is_split) = match self.nfa[ours.state].op {
            Op::Split { depth } => (depth as usize, true),
            Op::Set { depth, .. } => (depth as usize, false),
            _ => return Ordering::Equal,
        };
        let ends = |way: &Way| &self.records[way.record + self.slot_count..].as_chunks().0[..depth];
        let levels = ends(ours).iter().zip(ends(theirs)).zip(1..);
        let mut orders = levels.map(|((&[ours, preference], [theirs, _]), level)| {
            Preference::ALL[preference].weigh(ours.cmp(theirs), is_split && level == depth)
        });
        orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    }

    /// `way` with what its state records.
    fn pass(&mut self, way: Way, at: usize) -> Fallible<Way> {
        let op = self.nfa[way.state].op;
        if !matches!(op, Op::Save { .. } | Op::Reset { .. } | Op::Leave { .. }) {
            return Ok(way);
        }
        let record = self.make_room()?;
        self.records.extend_from_within(way.record..way.record + self.record_len);
        let (slots, ends) = self.records[record..].split_at_mut(self.slot_count);
        let mut close = |range: Range<u32>, value| {
            let slots = slots[range.start as usize..range.end as usize].iter_mut();
            slots.filter(|slot| **slot == OPEN).for_each(|slot| *slot = value);
        };
        match op {
            Op::Save { slot } => close(slot..slot + 1, at),
            Op::Reset { first, end } => close(first..end, UNSET),
            Op::Leave { depth, preference } => {
                ends.as_chunks_mut().0[depth as usize] = [at, preference as usize]
            }
            _ => {}
        }
        Ok(Way { record, ..way })
    }

    /// Returns where the next record will begin.
    fn make_room(&mut self) -> Fallible<usize> {
        if self.records.len() > self.most_words {
            return Err(Exhausted::MemoryLimit);
        }
        self.records.try_reserve(self.record_len)?;
        Ok(self.records.len())
    }

    /// Offers `way` to the states that reach its state without consuming.
    fn spread(
        &mut self,
        query: &Query,
        way: Way,
        at: usize,
        allowance: &Allowance,
    ) -> Fallible<()> {
        for &state in self.free_sources.of(way.state) {
            let State { op, next, .. } = self.nfa[state];
            if !matches!(op, Op::Look(look) if !look.holds_at(&query.text, query.anchors, at)) {
                push(&mut self.pending, Way { state, choice: (next != way.state).into(), ..way })?;
            }
        }
        let sources = self.consuming_sources.of(way.state);
        for &state in sources {
            edit(&mut self.pending, Way { state, ..way }, Edit::Deletion, allowance)?;
        }
        if !sources.is_empty() || self.takes_insertions(way.state) {
            self.settled.try_push(way)?;
        }
        Ok(())
    }

    /// An extra character goes with what follows it in the pattern.
    fn takes_insertions(&self, state: StateId) -> bool {
        matches!(self.nfa[state].op, Op::Set { .. } | Op::Look(_) | Op::Match)
    }

    /// Makes the ways of the position before `unit` from the settled ones.
    fn retreat(&mut self, query: &Query, unit: Unit, allowance: &Allowance) -> Fallible<()> {
        std::mem::swap(&mut self.records, &mut self.old_records);
        self.records.clear();
        for index in 0..self.settled.len() {
            let old = self.settled[index];
            let way = Way { record: self.make_room()?, choice: 0, ..old };
            self.records.extend_from_slice(&self.old_records[old.record..][..self.record_len]);
            for &state in self.consuming_sources.of(way.state) {
                let way = Way { state, ..way };
                match self.nfa[state].op {
                    Op::Set { set, .. } if query.sets.contains(set, unit) => {
                        push(&mut self.pending, way)?
                    }
                    _ => edit(&mut self.pending, way, Edit::Substitution, allowance)?,
                }
            }
            if self.takes_insertions(way.state) {
                edit(&mut self.pending, way, Edit::Insertion, allowance)?;
            }
        }
        Ok(())
    }
}

fn push(pending: &mut BinaryHeap<Reverse<Way>>, way: Way) -> Fallible<()> {
    pending.try_reserve(1)?;
    pending.push(Reverse(way));
    Ok(())
}

fn edit(
    pending: &mut BinaryHeap<Reverse<Way>>,
    way: Way,
    edit: Edit,
    allowance: &Allowance,
) -> Fallible<()> {
    let Some(tally) = allowance.add(way.tally, edit) else { return Ok(()) };
    push(pending, Way { tally, choice: 1 + edit as u8, ..way })
}
