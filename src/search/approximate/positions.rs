//! The first 63 sets of a pattern as the bits of a word: its position automaton.
//!
//! It takes every assertion to hold, and accepts where the pattern goes on beyond those sets. So
//! it needs no more edits for a match than the pattern does.

use crate::engine::Query;
use crate::error::Fallible;
use crate::locale::Unit;
use crate::nfa::{FAIL, Nfa, Op, StateId};
use crate::tree::{SetId, Sets};
use crate::util::Stamps;
use crate::util::heap::{self, TryVec};

pub(super) const MOST_POSITIONS: usize = 63;
pub(super) const ACCEPT: u64 = 1 << MOST_POSITIONS;

pub(super) struct Positions {
    pub len: usize,
    /// Those that a match can begin with.
    pub first: u64,
    /// It matches just what the pattern does.
    pub is_exact: bool,
    /// For each eight positions, those that can follow any choice of them. It is empty if the
    /// positions are simply a sequence.
    follow: Vec<[u64; 256]>,
    /// The bytes up to this one are units by themselves.
    last_direct: u8,
    by_byte: [u64; 256],
    /// The positions of literals with wide members, by the low byte of their mapped unit.
    by_low_byte: [u64; 256],
    literals: [Unit; MOST_POSITIONS],
    /// The other sets with wide members, each with its positions.
    wide_sets: Vec<(SetId, u64)>,
}

/// Numbers the states that consume in the order in which it meets them.
struct Numbering<'a> {
    nfa: &'a Nfa,
    states: Vec<(StateId, SetId)>,
    seen: Stamps,
    stack: Vec<StateId>,
    is_exact: bool,
}

impl Numbering<'_> {
    /// The positions that `root` leads to without consuming.
    fn closure(&mut self, root: StateId) -> Fallible<u64> {
        let mut positions = 0;
        self.seen.clear();
        self.stack.try_push(root)?;
        while let Some(id) = self.stack.pop() {
            match self.nfa[id].op {
                _ if id == FAIL || !self.seen.insert(id) => {}
                Op::Match => positions |= ACCEPT,
                Op::Set { set, .. } => positions |= self.position(id, set)?,
                op => {
                    self.is_exact &= matches!(op, Op::Split { .. });
                    self.stack.try_extend(&self.nfa[id].free_edges())?;
                }
            }
        }
        Ok(positions)
    }

    fn position(&mut self, id: StateId, set: SetId) -> Fallible<u64> {
        let index = self.states.iter().take_while(|known| known.0 != id).count();
        if index == MOST_POSITIONS {
            self.is_exact = false;
        } else if index == self.states.len() {
            self.states.try_push((id, set))?;
        }
        Ok(1 << index)
    }
}

impl Positions {
    /// Without `finds_sequence` it takes a sequence for any other pattern.
    pub fn new(nfa: &Nfa, sets: &Sets, finds_sequence: bool) -> Fallible<Self> {
        let seen = Stamps::new(nfa.states.len())?;
        let mut numbering =
            Numbering { nfa, states: Vec::new(), seen, stack: Vec::new(), is_exact: true };
        let (first, mut successors, mut len) = (numbering.closure(nfa.start)?, [0; 64], 0);
        while let Some(&(id, _)) = numbering.states.get(len) {
            successors[len] = numbering.closure(nfa[id].next)?;
            len += 1;
        }
        let next = |index: usize| if index + 1 == len { ACCEPT } else { 2_u64 << index };
        let is_sequence =
            finds_sequence && first == 1 && (0..len).all(|index| successors[index] == next(index));
        let tables = if is_sequence { 0 } else { len.div_ceil(8).max(1) };
        let mut positions = Self {
            len,
            first,
            is_exact: numbering.is_exact,
            follow: heap::collect(successors.as_chunks().0[..tables].iter().map(unions))?,
            last_direct: if sets.charset().is_multibyte() { 0x7f } else { 0xff },
            by_byte: [0; 256],
            by_low_byte: [0; 256],
            literals: [Unit::byte(0); _],
            wide_sets: Vec::new(),
        };
        for (index, &(_, set)) in numbering.states.iter().enumerate() {
            positions.enter(index, set, sets)?;
        }
        Ok(positions)
    }

    fn enter(&mut self, index: usize, set: SetId, sets: &Sets) -> Fallible<()> {
        let position = 1 << index;
        sets[set].bytes.iter().for_each(|byte| self.by_byte[usize::from(byte)] |= position);
        match (sets.literal(set), self.wide_sets.iter_mut().find(|known| known.0 == set)) {
            _ if !sets[set].has_wide => {}
            (Some(unit), _) => {
                self.by_low_byte[unit.index() as usize % 256] |= position;
                self.literals[index] = unit;
            }
            (None, Some(known)) => known.1 |= position,
            (None, None) => self.wide_sets.try_push((set, position))?,
        }
        Ok(())
    }

    pub fn is_sequence(&self) -> bool {
        self.follow.is_empty()
    }

    /// The positions that can follow any of `positions`. It must not be a sequence.
    #[inline(always)]
    pub fn follow(&self, positions: u64) -> u64 {
        let pairs = self.follow.iter().zip(positions.to_le_bytes());
        pairs.fold(0, |all, (table, byte)| all | table[usize::from(byte)])
    }

    /// The positions whose sets have the unit at `at`, which it moves past.
    #[inline(always)]
    pub fn read(&self, query: &Query, at: &mut usize) -> u64 {
        let byte = query.text.bytes[*at];
        let (positions, len) = match byte <= self.last_direct {
            true => (self.by_byte[usize::from(byte)], 1),
            false => self.decode(query, *at),
        };
        *at += len;
        positions
    }

    #[inline(never)]
    fn decode(&self, query: &Query, at: usize) -> (u64, usize) {
        let (unit, len) = query.text.unit_at(at);
        if let Some(byte) = unit.as_byte() {
            return (self.by_byte[usize::from(byte)], len);
        }
        let (mapped, mut positions) = (query.sets.map(unit), 0);
        let mut alike = self.by_low_byte[mapped.index() as usize % 256];
        while alike != 0 {
            let index = alike.trailing_zeros();
            positions |= u64::from(self.literals[index as usize] == mapped) << index;
            alike &= alike - 1;
        }
        let sets = self.wide_sets.iter().filter(|(set, _)| query.sets.contains(*set, unit));
        (sets.fold(positions, |all, (_, more)| all | more), len)
    }
}

/// The union of each choice among eight sets.
fn unions(sets: &[u64; 8]) -> [u64; 256] {
    let mut table = [0; 256];
    for choice in 1..256_usize {
        table[choice] = table[choice & (choice - 1)] | sets[choice.trailing_zeros() as usize];
    }
    table
}
