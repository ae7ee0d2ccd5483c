//! The plain engine for back-references: a search of all parses that never solves a part twice.
//!
//! The best way on from a split depends only on the position and on the groups that a later
//! reference may still read, so it is remembered under those. "Best" is the longest match; then
//! the fewest empty iterations made for a reference's sake; then, under POSIX's rule, the latest
//! ends of the enclosing subexpressions; then the first way.

use std::cmp::Ordering;

use super::{BYTES_PER_STEP, Query};
use crate::config::Mode;
use crate::error::{Exhausted, Fallible};
use crate::input::{UNSET, Want};
use crate::nfa::{Depth, Flavor, Nfa, Op, Predecessors, State, StateId};
use crate::tree::Tree;
use crate::util::heap::{self, TryVec};
use crate::util::{ByteSet, Interner};

/// A visit to the table of splits takes about as long as this many plain steps.
const STEPS_PER_SPLIT: usize = 24;
const NO_END: u32 = u32::MAX;

/// The best way from some state to the end of a match.
#[derive(Clone, Copy)]
struct Way {
    end: usize,
    penalties: u32,
    /// The innermost of the ends of the subexpressions around the state.
    ends: u32,
}

#[derive(Clone, Copy)]
struct End {
    at: usize,
    depth: Depth,
    outer: u32,
}

#[derive(Clone, Copy)]
struct Verdict {
    way: Option<Way>,
    takes_alt: bool,
}

/// What is left to do when the search comes back to a state.
enum Frame {
    Split { id: StateId, at: usize, verdict: u32, tried_alt: bool },
    Leave { depth: Depth, at: usize },
    Penalty,
    Restore { slot: u32, value: usize },
}

/// The slots that a later reference may read: bit `b` stands for slot `base + b`.
#[derive(Clone, Copy, Default)]
struct Needed {
    base: u32,
    bits: u32,
}

pub(crate) struct Memo {
    nfa: Nfa,
    needed: Vec<Needed>,
    keys: Interner,
    verdicts: Vec<Verdict>,
    ends: Vec<End>,
    stack: Vec<Frame>,
    key: Vec<u32>,
    memory: usize,
    steps_left: usize,
}

impl Memo {
    pub fn new(tree: &Tree, mode: Mode, memory: usize) -> Fallible<Self> {
        let nfa = Nfa::build(tree, Flavor::Groups(mode), memory)?;
        Ok(Self {
            needed: needed_slots(&nfa)?,
            nfa,
            keys: Interner::default(),
            verdicts: Vec::new(),
            ends: Vec::new(),
            stack: Vec::new(),
            key: Vec::new(),
            memory,
            steps_left: 0,
        })
    }

    /// Tries each start whose byte is in `first_bytes`, in at most `steps` steps.
    pub fn search(
        &mut self,
        query: &Query,
        first_bytes: &ByteSet,
        want: Want,
        steps: &mut usize,
        slots: &mut [usize],
    ) -> Fallible<bool> {
        self.steps_left = *steps;
        self.forget();
        slots.fill(UNSET);
        let mut start = query.first_start;
        let found = loop {
            // What later starts can reuse is a bonus, and must not cost them their memory.
            if self.used_memory() > self.memory / 8 {
                self.forget();
            }
            if query.text.bytes.get(start).is_none_or(|&byte| first_bytes.contains(byte))
                && let Some(way) = self.explore(query, start, want, slots)?
            {
                if want == Want::Groups {
                    self.retrace(query, start, slots)?;
                }
                (slots[0], slots[1]) = (start, way.end);
                break true;
            }
            if start == query.last_start {
                break false;
            }
            start += query.text.unit_at(start).1;
        };
        *steps = self.steps_left;
        Ok(found)
    }

    fn forget(&mut self) {
        self.keys.clear();
        self.verdicts.clear();
        self.ends.clear();
        self.stack.clear();
    }

    fn used_memory(&self) -> usize {
        let lists = size_of_val(&self.verdicts[..]) + size_of_val(&self.ends[..]);
        self.keys.memory() + lists + size_of_val(&self.stack[..])
    }

    fn charge(&mut self, steps: usize) -> Fallible<()> {
        self.steps_left = self.steps_left.checked_sub(steps).ok_or(Exhausted::StepLimit)?;
        Ok(())
    }

    /// The best way from `start`. It leaves `slots` as they were.
    fn explore(
        &mut self,
        query: &Query,
        start: usize,
        want: Want,
        slots: &mut [usize],
    ) -> Fallible<Option<Way>> {
        let (mut id, mut at) = (self.nfa.start, start);
        loop {
            let mut way = match self.advance(query, &mut id, &mut at, slots)? {
                Op::Split { .. } => match self.look_up(query, id, at, slots)? {
                    (verdict, false) => self.verdicts[verdict as usize].way,
                    (verdict, true) => {
                        self.stack.try_push(Frame::Split { id, at, verdict, tried_alt: false })?;
                        id = self.nfa[id].next;
                        continue;
                    }
                },
                Op::Match => Some(Way { end: at, penalties: 0, ends: NO_END }),
                _ => None,
            };
            match self.unwind(&mut way, query.stop, want, slots)? {
                Some(alternative) => (id, at) = alternative,
                None => return Ok(way),
            }
        }
    }

    /// Carries `way` back to the latest split that has another to try, and returns that one.
    fn unwind(
        &mut self,
        way: &mut Option<Way>,
        stop: usize,
        want: Want,
        slots: &mut [usize],
    ) -> Fallible<Option<(StateId, usize)>> {
        while let Some(frame) = self.stack.pop() {
            match (frame, way.as_mut()) {
                (Frame::Restore { slot, value }, _) => slots[slot as usize] = value,
                (Frame::Penalty, Some(way)) => way.penalties += 1,
                (Frame::Leave { depth, at }, Some(way)) if want == Want::Groups => {
                    self.ends.try_push(End {
                        at,
                        depth,
                        outer: self.enclosing(way.ends, depth),
                    })?;
                    way.ends = self.ends.len() as u32 - 1;
                }
                (Frame::Split { id, at, verdict, tried_alt }, _) => {
                    let State { op: Op::Split { depth }, alt, .. } = self.nfa[id] else { continue };
                    let first = self.verdicts[verdict as usize].way;
                    let takes_alt = tried_alt && self.is_better(*way, first, depth);
                    if tried_alt && !takes_alt {
                        *way = first;
                    }
                    self.verdicts[verdict as usize] = Verdict { way: *way, takes_alt };
                    let is_unbeatable = way.is_some_and(|way| match want {
                        Want::Existence => true,
                        Want::Span => way.end == stop,
                        Want::Groups => way.end == stop && way.penalties == 0 && depth == 0,
                    });
                    if !tried_alt && !is_unbeatable {
                        self.stack.push(Frame::Split { id, at, verdict, tried_alt: true });
                        return Ok(Some((alt, at)));
                    }
                }
                _ => {}
            }
        }
        Ok(None)
    }

    /// Follows the verdicts from `start`, to fill in the groups.
    fn retrace(&mut self, query: &Query, start: usize, slots: &mut [usize]) -> Fallible<()> {
        let (mut id, mut at) = (self.nfa.start, start);
        while let Op::Split { .. } = self.advance(query, &mut id, &mut at, slots)? {
            self.stack.clear();
            let (verdict, _) = self.look_up(query, id, at, slots)?;
            let State { next, alt, .. } = self.nfa[id];
            id = if self.verdicts[verdict as usize].takes_alt { alt } else { next };
        }
        Ok(())
    }

    /// Goes on while there is no choice. Returns the op that ends that: a split, match or failure.
    fn advance(
        &mut self,
        query: &Query,
        id: &mut StateId,
        at: &mut usize,
        slots: &mut [usize],
    ) -> Fallible<Op> {
        loop {
            self.charge(2)?;
            let State { op, mut next, alt } = self.nfa[*id];
            let mut write = |slot: u32, value: usize| {
                let value = std::mem::replace(&mut slots[slot as usize], value);
                self.stack.try_push(Frame::Restore { slot, value })
            };
            match op {
                Op::Split { .. } | Op::Match => return Ok(op),
                Op::Set { set, .. } if *at < query.stop => match query.text.unit_at(*at) {
                    (unit, len) if query.sets.contains(set, unit) => *at += len,
                    _ => return Ok(Op::Fail),
                },
                Op::Look(look) if look.holds_at(&query.text, query.anchors, *at) => {}
                Op::Save { slot, .. } => write(slot, *at)?,
                Op::Reset { first, end } => {
                    (first..end).try_for_each(|slot| write(slot, UNSET))?;
                    self.charge((end - first) as usize)?;
                }
                Op::Leave { depth } => self.stack.try_push(Frame::Leave { depth, at: *at })?,
                Op::Penalty => self.stack.try_push(Frame::Penalty)?,
                Op::BackRef { group, .. } => {
                    let (end, compared) = query.back_reference(slots, group, *at);
                    self.charge(compared / BYTES_PER_STEP)?;
                    match end {
                        None => return Ok(Op::Fail),
                        Some(end) if end == *at => next = alt,
                        Some(end) => *at = end,
                    }
                }
                _ => return Ok(Op::Fail),
            }
            *id = next;
        }
    }

    /// The number of the verdict for a split, and whether that is still to be reached.
    fn look_up(
        &mut self,
        query: &Query,
        id: StateId,
        at: usize,
        slots: &[usize],
    ) -> Fallible<(u32, bool)> {
        self.charge(STEPS_PER_SPLIT)?;
        if self.used_memory() > self.memory / 2 {
            return Err(Exhausted::MemoryLimit);
        }
        let Needed { base, bits } = self.needed[id as usize];
        let needed = (0..u32::BITS - bits.leading_zeros()).filter(|bit| bits >> bit & 1 != 0);
        let words_per_offset = if query.stop < u32::MAX as usize { 1 } else { 2 };
        self.key.clear();
        self.key.try_push(id)?;
        for offset in needed.map(|bit| slots[(base + bit) as usize]).chain([at]) {
            let words = [offset as u32, (offset as u64 >> 32) as u32];
            self.key.try_extend(&words[..words_per_offset])?;
        }
        self.verdicts.try_reserve(1)?;
        let (verdict, is_new) = self.keys.intern(&self.key)?;
        if is_new {
            self.verdicts.push(Verdict { way: None, takes_alt: false });
        }
        Ok((verdict, is_new))
    }

    /// The part of a list of ends that belongs to the outermost `depth` subexpressions.
    fn enclosing(&self, mut ends: u32, depth: Depth) -> u32 {
        while ends != NO_END && self.ends[ends as usize].depth >= depth {
            ends = self.ends[ends as usize].outer;
        }
        ends
    }

    fn is_better(&self, way: Option<Way>, other: Option<Way>, depth: Depth) -> bool {
        let (Some(way), Some(other)) = (way, other) else { return way.is_some() };
        let mut by_ends = Ordering::Equal;
        let mut lists = [way.ends, other.ends].map(|ends| self.enclosing(ends, depth));
        while lists[0] != lists[1] && !lists.contains(&NO_END) {
            let [ours, theirs] = lists.map(|ends| self.ends[ends as usize]);
            by_ends = ours.at.cmp(&theirs.at).then(by_ends);
            lists = [ours.outer, theirs.outer];
        }
        way.end.cmp(&other.end).then(other.penalties.cmp(&way.penalties)).then(by_ends).is_gt()
    }
}

/// Traces each reference's slots back to where they are written.
fn needed_slots(nfa: &Nfa) -> Fallible<Vec<Needed>> {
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
                let is_written = match nfa[id].op {
                    Op::Save { slot: saved, .. } => saved == slot,
                    Op::Reset { first, end } => (first..end).contains(&slot),
                    _ => false,
                };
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
