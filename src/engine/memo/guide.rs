//! Moving through the automaton, and looking a little ahead to see which splits are real choices.

use super::needed::Needed;
use crate::engine::{BYTES_PER_STEP, Query};
use crate::error::Fallible;
use crate::locale::Unit;
use crate::nfa::{Nfa, Op, State, StateId};
use crate::tree::{SetId, Sets};
use crate::util::heap::{self, TryVec};

/// How many states a look ahead may pass, and how many bytes.
const HORIZON: usize = 12;
const HORIZON_BYTES: usize = 2;
/// What it costs to ask the locale about a character.
const STEPS_PER_QUESTION: usize = 3;

/// A set of bytes in which those with the same low six bits share a place.
type Bytes = u64;

/// A state and a position.
pub(super) type Place = (StateId, usize);

pub(super) struct Guide {
    pub nfa: Nfa,
    pub needed: Needed,
    /// The bytes before which each state may lead to a match.
    next_bytes: Vec<Bytes>,
}

impl Guide {
    pub fn new(nfa: Nfa) -> Fallible<Self> {
        Ok(Self { needed: Needed::new(&nfa)?, nfa, next_bytes: Vec::new() })
    }

    /// Must precede each search.
    pub fn prepare(&mut self, sets: &Sets) -> Fallible<()> {
        if !self.next_bytes.is_empty() {
            return Ok(());
        }
        let rough = self.find_next_bytes(sets, |_| Bytes::MAX)?;
        if !sets.is_unmapped() {
            self.next_bytes = rough;
            return Ok(());
        }
        // A copy that is not empty begins as its group does.
        let mut by_slot = Vec::new();
        for (state, bytes) in self.nfa.states.iter().zip(rough) {
            if let Op::Save { slot } = state.op {
                by_slot.try_resize(by_slot.len().max(slot as usize + 1), 0)?;
                by_slot[slot as usize] |= bytes;
            }
        }
        let copy_bytes = |group| by_slot.get(2 * group as usize).copied().unwrap_or(0);
        self.next_bytes = self.find_next_bytes(sets, copy_bytes)?;
        Ok(())
    }

    fn find_next_bytes(
        &self,
        sets: &Sets,
        copy_bytes: impl Fn(u32) -> Bytes,
    ) -> Fallible<Vec<Bytes>> {
        let mut all = heap::filled(0, self.nfa.states.len())?;
        for (id, &State { op, next, alt }) in self.nfa.states.iter().enumerate() {
            all[id] = match op {
                Op::Set { set, .. } => sets.first_bytes(set).0.iter().fold(0, |all, w| all | w),
                Op::BackRef { ignore_case: true, .. } => Bytes::MAX,
                Op::BackRef { group, .. } => copy_bytes(group) | all[alt as usize],
                Op::Match => Bytes::MAX,
                _ => all[next as usize] | all[alt as usize],
            };
        }
        Ok(all)
    }

    /// Passes a state that is no split, if the text allows that. Groups are left to the caller.
    #[inline(always)]
    pub fn pass(
        &self,
        query: &Query,
        (id, at): Place,
        slots: &[usize],
        steps: &mut usize,
    ) -> Option<Place> {
        let State { op, next, alt } = self.nfa[id];
        *steps += 1;
        match op {
            Op::Set { set, .. } if at < query.stop => {
                let (unit, len) = query.text.unit_at(at);
                *steps += extra_steps(query.sets, set, unit);
                query.sets.contains(set, unit).then_some((next, at + len))
            }
            Op::Set { .. } | Op::Fail => None,
            Op::Look(look) | Op::OptionalLook(look) => {
                *steps += STEPS_PER_QUESTION;
                query.holds(look, at).then_some((next, at))
            }
            Op::BackRef { group, ignore_case, .. } => {
                let (end, compared) = query.back_reference(slots, (group, ignore_case), at);
                let copies_bytes = query.sets.is_unmapped() && !ignore_case;
                let weight = if copies_bytes { 1 } else { STEPS_PER_QUESTION };
                *steps += weight * (2 + compared / BYTES_PER_STEP);
                end.map(|end| (if end == at { alt } else { next }, end))
            }
            _ => Some((next, at)),
        }
    }

    /// The way that a split must go, if the other one soon fails.
    #[inline(always)]
    pub fn only_way(
        &self,
        query: &Query,
        (id, at): Place,
        slots: &[usize],
        steps: &mut usize,
    ) -> Option<StateId> {
        let State { next, alt, .. } = self.nfa[id];
        *steps += 1;
        self.only_way_by_byte(query, (id, at))
            .or_else(|| self.soon_fails(query, (alt, at), slots, steps).then_some(next))
            .or_else(|| self.soon_fails(query, (next, at), slots, steps).then_some(alt))
    }

    #[inline(always)]
    fn only_way_by_byte(&self, query: &Query, (id, at): Place) -> Option<StateId> {
        let State { next, alt, .. } = self.nfa[id];
        let byte = query.text.bytes.get(at)?;
        let fails = |way: StateId| self.next_bytes[way as usize] >> (byte % 64) & 1 == 0;
        if fails(alt) { Some(next) } else { fails(next).then_some(alt) }
    }

    fn soon_fails(
        &self,
        query: &Query,
        mut place: Place,
        slots: &[usize],
        steps: &mut usize,
    ) -> bool {
        let (last, mut are_slots_current) = (place.1 + HORIZON_BYTES, true);
        for _ in 0..HORIZON {
            let State { op, next, .. } = self.nfa[place.0];
            match op {
                _ if place.1 > last => return false,
                Op::Match => return false,
                Op::BackRef { .. } if !are_slots_current => return false,
                Op::Split { .. } => {
                    *steps += 1;
                    let Some(way) = self.only_way_by_byte(query, place) else { return false };
                    place.0 = way;
                    continue;
                }
                Op::Save { .. } | Op::Reset { .. } => {
                    are_slots_current &= self.needed.written_by(op, next).is_empty();
                }
                _ => {}
            }
            let Some(further) = self.pass(query, place, slots, steps) else { return true };
            place = further;
        }
        false
    }
}

/// What a set costs beyond a look at its table of bytes.
#[inline(always)]
fn extra_steps(sets: &Sets, set: SetId, unit: Unit) -> usize {
    if unit.as_byte().is_some() {
        return 0;
    }
    let members = sets.list(set).map_or(0, |list| list.wide.len());
    1 + STEPS_PER_QUESTION * (members + usize::from(!sets.is_unmapped()))
}
