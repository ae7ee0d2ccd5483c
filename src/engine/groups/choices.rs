//! One step of the backward pass: at one position, which way should each split go?
//!
//! A state is *live* if the end of the match can be reached from it. Under the compat rule a split
//! takes its first live way. Under POSIX's, two parses that agree up to a split are ordered by
//! where the subexpressions around that split end, outermost first, and by nothing that came
//! before. So each live state carries those ends for its best way on, and a split compares them.
//! Only their order matters, so they are kept as ranks, and the steps can be cached.

use crate::error::{Exhausted, Fallible};
use crate::locale::Unit;
use crate::nfa::{Nfa, Op, Predecessors, State, StateId};
use crate::tree::{Sets, Side};
use crate::util::heap::{self, TryVec};

/// The side after a position; then each live state that consumes there, followed by its ranks.
pub(super) type Frontier = Vec<u32>;

/// The rank of the current position. All ends found earlier lie further right.
const HERE: u32 = 0;

pub(super) struct Chooser {
    pub nfa: Nfa,
    free_sources: Predecessors,
    consuming_sources: Predecessors,
    /// The live states, successors first.
    pub live: Vec<StateId>,
    /// One bit per state: it is a live split that goes to `alt`.
    pub takes_alt: Vec<u32>,
    is_live: Vec<u32>,
    /// One bit per state: it has a live successor and has not been looked at.
    pending: Vec<u32>,
    /// Where the ranks of each live state start in `ranks`.
    rows: Vec<u32>,
    ranks: Vec<u32>,
    renumbering: Vec<u32>,
    memory: usize,
}

#[inline(always)]
pub(super) fn has_bit(bits: &[u32], id: StateId) -> bool {
    bits[id as usize / 32] >> (id % 32) & 1 != 0
}

#[inline(always)]
fn set_bit(bits: &mut [u32], id: StateId) {
    bits[id as usize / 32] |= 1 << (id % 32);
}

fn depth(state: &State) -> usize {
    match state.op {
        Op::Set { depth, .. } => depth as usize,
        _ => 0,
    }
}

impl Chooser {
    pub fn new(nfa: Nfa, memory: usize) -> Fallible<Self> {
        let bits = || heap::filled(0, nfa.states.len().div_ceil(32));
        Ok(Self {
            free_sources: Predecessors::new(&nfa, State::free_edges)?,
            consuming_sources: Predecessors::new(&nfa, State::consuming_edge)?,
            live: heap::with_capacity(nfa.states.len())?,
            takes_alt: bits()?,
            is_live: bits()?,
            pending: bits()?,
            rows: heap::filled(0, nfa.states.len())?,
            ranks: Vec::new(),
            renumbering: Vec::new(),
            memory,
            nfa,
        })
    }

    /// The frontier at the end of the match.
    pub fn start(&self, after: Side, frontier: &mut Frontier) -> Fallible<()> {
        frontier.clear();
        frontier.try_push(after.0.into())?;
        self.nfa.accept().map_or(Ok(()), |accept| frontier.try_push(accept))
    }

    /// Finds the live states at a position, and the way that each split among them goes.
    pub fn choose(&mut self, frontier: &[u32], before: Side) -> Fallible<()> {
        let after = Side(frontier[0] as u8);
        self.live.clear();
        self.ranks.clear();
        self.ranks.try_extend(frontier)?;
        for bits in [&mut self.takes_alt, &mut self.is_live, &mut self.pending] {
            bits.fill(0);
        }
        let mut at = 1;
        while let Some(&id) = frontier.get(at) {
            set_bit(&mut self.pending, id);
            self.rows[id as usize] = at as u32 + 1;
            at += 1 + depth(&self.nfa[id]);
        }
        // Successors have lower numbers, so one sweep upwards sees each state after them.
        for word in 0..self.pending.len() {
            while let bits @ 1.. = self.pending[word] {
                self.pending[word] = bits & (bits - 1);
                let id = word as StateId * 32 + bits.trailing_zeros();
                if self.settle(id, before, after)? {
                    self.live.push(id);
                    set_bit(&mut self.is_live, id);
                    self.free_sources.of(id).iter().for_each(|&s| set_bit(&mut self.pending, s));
                }
            }
        }
        Ok(())
    }

    /// Gives a pending state its ranks, and returns whether it is live.
    #[inline]
    fn settle(&mut self, id: StateId, before: Side, after: Side) -> Fallible<bool> {
        let State { op, next, alt } = self.nfa[id];
        let mut row = self.rows[next as usize] as usize;
        match op {
            Op::Set { .. } | Op::Match => return Ok(true),
            Op::Look(look) if !look.holds(before, after) => return Ok(false),
            Op::Split { depth } if has_bit(&self.is_live, alt) => {
                let alt_row = self.rows[alt as usize] as usize;
                let ends = |row: usize| &self.ranks[row..row + depth as usize];
                if !has_bit(&self.is_live, next) || ends(alt_row) > ends(row) {
                    set_bit(&mut self.takes_alt, id);
                    row = alt_row;
                }
            }
            Op::Leave { depth } => {
                let outer = row..row + depth as usize;
                row = self.ranks.len();
                if size_of::<u32>() * row > (self.memory / 4).min(u32::MAX as usize) {
                    return Err(Exhausted::MemoryLimit);
                }
                self.ranks.try_reserve(outer.len() + 1)?;
                self.ranks.extend_from_within(outer);
                self.ranks.push(HERE);
            }
            _ => {}
        }
        self.rows[id as usize] = row as u32;
        Ok(true)
    }

    /// The states that consume `unit` and lead to a live one.
    pub fn consumers(&self, unit: Unit, sets: &Sets) -> impl Iterator<Item = StateId> {
        let sources = self.live.iter().flat_map(|&id| self.consuming_sources.of(id)).copied();
        sources.filter(
            move |&id| matches!(self.nfa[id].op, Op::Set { set, .. } if sets.contains(set, unit)),
        )
    }

    /// The frontier one unit further left.
    pub fn retreat(
        &mut self,
        unit: Unit,
        side: Side,
        sets: &Sets,
        to: &mut Frontier,
    ) -> Fallible<()> {
        to.clear();
        to.try_push(side.0.into())?;
        let mut highest = HERE;
        for id in self.consumers(unit, sets) {
            let row = self.rows[self.nfa[id].next as usize] as usize;
            let ranks = &self.ranks[row..row + depth(&self.nfa[id])];
            highest = ranks.iter().fold(highest, |highest, &rank| highest.max(rank));
            if size_of_val(&to[..]) > self.memory / 4 {
                return Err(Exhausted::MemoryLimit);
            }
            to.try_push(id)?;
            to.try_extend(ranks)?;
        }
        // Close the gaps between the ranks, and free `HERE` for the next position.
        self.renumbering.clear();
        self.renumbering.try_resize(highest as usize + 1, 0)?;
        for_each_rank(&self.nfa, to, |rank| self.renumbering[*rank as usize] = 1);
        let mut used = 0;
        for number in &mut self.renumbering {
            used += *number;
            *number = used;
        }
        for_each_rank(&self.nfa, to, |rank| *rank = self.renumbering[*rank as usize]);
        Ok(())
    }
}

fn for_each_rank(nfa: &Nfa, frontier: &mut [u32], mut visit: impl FnMut(&mut u32)) {
    let mut at = 1;
    while let Some(&id) = frontier.get(at) {
        let end = at + 1 + depth(&nfa[id]);
        frontier[at + 1..end].iter_mut().for_each(&mut visit);
        at = end;
    }
}
