//! The backward pass as a lazy DFA, whose transitions also name the choices made at a position.
//!
//! The choices are recorded on the way back, and a walk forwards then follows them. A long span is
//! done in blocks: the first pass keeps only the state at the end of each, and each block is read
//! back again right before it is walked.

use super::choices::{Chooser, Frontier, has_bit};
use crate::engine::Query;
use crate::engine::alphabet::{Alphabet, ClassId, DECODE};
use crate::error::Fallible;
use crate::input::UNSET;
use crate::nfa::{Op, State, StateId};
use crate::tree::{Sets, Side};
use crate::util::Interner;
use crate::util::heap::TryVec;

const UNKNOWN: u32 = u32::MAX;
/// The share of the cache's capacity, in bytes per unit, that a block may take.
const CAPACITY_PER_BLOCK_UNIT: usize = 64;

#[derive(Clone, Copy)]
struct Transition {
    /// The offset of the next state's row.
    row: u32,
    choices: u32,
}

pub(super) struct Trail {
    alphabet: Alphabet,
    looks: Side,
    table: Vec<Transition>,
    stride: usize,
    frontiers: Interner,
    choices: Interner,
    starts: [u32; Side::COUNT],
    capacity: usize,
    /// The choices of one block, last position first.
    block: Vec<u32>,
    /// The position and state at the end of each block, last block first.
    checkpoints: Vec<(usize, u32)>,
    frontier: Frontier,
}

impl Trail {
    pub fn new(sets: &Sets, looks: Side, capacity: usize) -> Fallible<Self> {
        let alphabet = Alphabet::new(sets, looks, true)?;
        Ok(Self {
            stride: alphabet.stride(sets),
            alphabet,
            looks,
            table: Vec::new(),
            frontiers: Interner::default(),
            choices: Interner::default(),
            starts: [UNKNOWN; _],
            capacity: capacity.min(1 << 30),
            block: Vec::new(),
            checkpoints: Vec::new(),
            frontier: Frontier::new(),
        })
    }

    /// Returns false, with `slots` untouched, if the states of this span do not fit in the cache.
    pub fn resolve(
        &mut self,
        chooser: &mut Chooser,
        query: &Query,
        slots: &mut [usize],
    ) -> Fallible<bool> {
        self.alphabet.set_newline_anchor(query.anchors.newline());
        let start = slots[0];
        loop {
            let was_empty = self.table.is_empty();
            if self.read_back(chooser, query, start, slots[1])? {
                break;
            }
            let outgrown = self.alphabet.classes().len() > self.stride;
            self.stride = self.stride.max(self.alphabet.stride(query.sets));
            self.table.clear();
            self.frontiers.clear();
            self.choices.clear();
            self.starts.fill(UNKNOWN);
            if was_empty && !outgrown {
                return Ok(false);
            }
        }
        slots[2..].fill(UNSET);
        let (mut at, mut id) = (start, chooser.nfa.start);
        self.checkpoints.pop();
        loop {
            (at, id) = self.walk(chooser, query, at, id, slots);
            let Some((end, row)) = self.checkpoints.pop() else { return Ok(true) };
            self.read_block(chooser, query, start, end, row)?;
        }
    }

    /// Reads all blocks, and leaves the first in `self.block`. Returns false if the cache is full.
    fn read_back(
        &mut self,
        chooser: &mut Chooser,
        query: &Query,
        start: usize,
        end: usize,
    ) -> Fallible<bool> {
        let after = query.side_after(end) & self.looks;
        if self.starts[usize::from(after.0)] == UNKNOWN {
            chooser.start(after, &mut self.frontier)?;
            self.starts[usize::from(after.0)] = self.intern_frontier()?;
        }
        self.checkpoints.clear();
        let mut next = Block::Continues(end, self.starts[usize::from(after.0)]);
        while let Block::Continues(at, row) = next {
            self.checkpoints.try_push((at, row))?;
            next = self.read_block(chooser, query, start, at, row)?;
        }
        Ok(matches!(next, Block::IsFirst))
    }

    fn read_block(
        &mut self,
        chooser: &mut Chooser,
        query: &Query,
        start: usize,
        mut at: usize,
        mut row: u32,
    ) -> Fallible<Block> {
        let most = (self.capacity / CAPACITY_PER_BLOCK_UNIT).clamp(1, at - start + 1);
        self.block.clear();
        self.block.try_reserve(most)?;
        while self.block.len() < most {
            let byte = at.checked_sub(1).map(|before| query.text.bytes[before]);
            let (class, len) = match byte.map(|byte| self.alphabet.lookup[usize::from(byte)].into())
            {
                None => (Alphabet::edge(query.anchors.not_bol()), 0),
                Some(DECODE) => {
                    let (unit, len) = query.text.unit_before(at);
                    (self.alphabet.class_of(unit, query.sets)?, len)
                }
                Some(class) => (class, 1),
            };
            if class as usize >= self.stride {
                return Ok(Block::Overflows);
            }
            let mut transition = self.table[(row + class) as usize];
            if transition.row == UNKNOWN {
                if self.is_full() {
                    return Ok(Block::Overflows);
                }
                transition = self.compute(chooser, query.sets, row, class)?;
            }
            self.block.push(transition.choices);
            if at == start {
                return Ok(Block::IsFirst);
            }
            (at, row) = (at - len, transition.row);
        }
        Ok(Block::Continues(at, row))
    }

    /// Follows the choices of the block from state `id`, and returns where that leads.
    fn walk(
        &self,
        chooser: &Chooser,
        query: &Query,
        mut at: usize,
        mut id: StateId,
        slots: &mut [usize],
    ) -> (usize, StateId) {
        for &choices in self.block.iter().rev() {
            let takes_alt = self.choices.key(choices);
            loop {
                let State { op, next, alt } = chooser.nfa[id];
                match op {
                    Op::Set { .. } => {
                        (at, id) = (at + query.text.unit_at(at).1, next);
                        break;
                    }
                    Op::Match | Op::Fail => break,
                    Op::Save { slot, .. } => slots[slot as usize] = at,
                    Op::Reset { first, end } => slots[first as usize..end as usize].fill(UNSET),
                    _ => {}
                }
                id = if has_bit(takes_alt, id) { alt } else { next };
            }
        }
        (at, id)
    }

    fn is_full(&self) -> bool {
        size_of_val(&self.table[..]) + self.frontiers.memory() + self.choices.memory()
            > self.capacity
    }

    fn intern_frontier(&mut self) -> Fallible<u32> {
        self.table.try_reserve(self.stride)?;
        let (number, is_new) = self.frontiers.intern(&self.frontier)?;
        if is_new {
            let unknown = Transition { row: UNKNOWN, choices: 0 };
            self.table.resize(self.table.len() + self.stride, unknown);
        }
        Ok(number * self.stride as u32)
    }

    #[cold]
    fn compute(
        &mut self,
        chooser: &mut Chooser,
        sets: &Sets,
        row: u32,
        class: ClassId,
    ) -> Fallible<Transition> {
        let before = self.alphabet.classes()[class as usize];
        chooser.choose(self.frontiers.key(row / self.stride as u32), before.side)?;
        let mut transition =
            Transition { row, choices: self.choices.intern(&chooser.takes_alt)?.0 };
        if let Some(unit) = before.unit {
            chooser.retreat(unit, before.side, sets, &mut self.frontier)?;
            transition.row = self.intern_frontier()?;
        }
        self.table[(row + class) as usize] = transition;
        Ok(transition)
    }
}

/// How reading a block ended.
enum Block {
    /// An earlier block ends at this position, in this state.
    Continues(usize, u32),
    IsFirst,
    Overflows,
}
