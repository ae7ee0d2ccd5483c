//! The backward pass as a lazy DFA, whose transitions also name the choices made at a position.

use super::choices::{Chooser, Frontier};
use super::transition::{Transition, UNKNOWN, Verdicts};
use super::{Ending, Span};
use crate::engine::Query;
use crate::engine::alphabet::{Alphabet, ClassId, DECODE};
use crate::error::Fallible;
use crate::tree::{Sets, Side};
use crate::util::Interner;
use crate::util::heap::TryVec;

/// The share of the cache's capacity, in bytes per unit, that a block may take.
const CAPACITY_PER_BLOCK_UNIT: usize = 64;

pub(super) struct Cached {
    alphabet: Alphabet,
    table: Vec<Transition>,
    stride: usize,
    frontiers: Interner,
    choices: Interner,
    verdicts: Verdicts,
    starts: [u32; Side::COUNT],
    pub capacity: usize,
    /// The most units of a block.
    pub block_len: usize,
    /// The choices of one block, last position first.
    block: Vec<u32>,
}

impl Cached {
    pub fn new(sets: &Sets, looks: Side, capacity: usize) -> Fallible<Self> {
        let alphabet = Alphabet::new(sets, looks, true)?;
        Ok(Self {
            stride: alphabet.stride(sets),
            alphabet,
            table: Vec::new(),
            frontiers: Interner::default(),
            choices: Interner::default(),
            verdicts: Verdicts::default(),
            starts: [UNKNOWN; _],
            capacity: capacity.min(1 << 30),
            block_len: capacity.min(1 << 30) / CAPACITY_PER_BLOCK_UNIT,
            block: Vec::new(),
        })
    }

    /// Reads back from `from` towards `goal`, until the block or the cache is full.
    pub fn read_block(
        &mut self,
        chooser: &mut Chooser,
        span: &Span,
        goal: usize,
        from: &mut usize,
        frontier: &mut Frontier,
    ) -> Fallible<Ending> {
        let (query, mut at) = (span.query, *from);
        self.alphabet.set_newline_anchor(query.anchors.newline());
        let mut row = self.first_row(chooser, frontier)?;
        let most = self.block_len.clamp(1, at - goal + 1);
        self.block.clear();
        self.block.try_reserve(most)?;
        let ending = loop {
            if self.block.len() == most {
                break Ending::BlockIsFull;
            }
            let byte = at.checked_sub(1).map(|before| query.text.bytes[before]);
            let (class, len) = match byte.map(|byte| self.alphabet.lookup[usize::from(byte)].into())
            {
                None => (Alphabet::edge(query.anchors.not_bol()), 0),
                Some(DECODE) => {
                    let (unit, len) = query.text.unit_before(at);
                    (self.alphabet.class_of(unit, query, at - 1)?, len)
                }
                Some(class) => (class, 1),
            };
            if class as usize >= self.stride {
                break Ending::RowsAreFull;
            }
            let mut transition = self.table[(row + class) as usize];
            if transition.row == UNKNOWN {
                if let Some(holds) = query.arounds() {
                    transition = self.verdicts.follow(transition, holds, at);
                }
                if transition.row == UNKNOWN {
                    if self.is_full() {
                        break Ending::CacheIsFull;
                    }
                    transition = self.compute(chooser, (query, at), row, class, frontier)?;
                }
            }
            self.block.push(transition.choices);
            if at == goal {
                return Ok(Ending::Arrived);
            }
            (at, row) = (at - len, transition.row);
        };
        *from = at;
        frontier.clear();
        frontier.try_extend(self.frontiers.key(row / self.stride as u32))?;
        if ending != Ending::BlockIsFull {
            self.clear(query.sets);
        }
        Ok(ending)
    }

    /// The choices of the block, first position first.
    pub fn choices(&self) -> impl Iterator<Item = &[u32]> {
        self.block.iter().rev().map(|&choices| self.choices.key(choices))
    }

    fn first_row(&mut self, chooser: &Chooser, frontier: &[u32]) -> Fallible<u32> {
        if !chooser.is_start(frontier) {
            return self.intern(frontier);
        }
        let side = frontier[0] as usize;
        if self.starts[side] == UNKNOWN {
            self.starts[side] = self.intern(frontier)?;
        }
        Ok(self.starts[side])
    }

    fn is_full(&self) -> bool {
        size_of_val(&self.table[..])
            + self.frontiers.memory()
            + self.choices.memory()
            + self.verdicts.memory()
            > self.capacity
    }

    fn clear(&mut self, sets: &Sets) {
        self.stride = self.stride.max(self.alphabet.stride(sets));
        self.table.clear();
        self.frontiers.clear();
        self.choices.clear();
        self.verdicts.clear();
        self.starts.fill(UNKNOWN);
    }

    fn intern(&mut self, frontier: &[u32]) -> Fallible<u32> {
        self.table.try_reserve(self.stride)?;
        let (number, is_new) = self.frontiers.intern(frontier)?;
        if is_new {
            self.table.resize(self.table.len() + self.stride, Transition::UNKNOWN);
        }
        Ok(number * self.stride as u32)
    }

    #[cold]
    fn compute(
        &mut self,
        chooser: &mut Chooser,
        (query, at): (&Query, usize),
        row: u32,
        class: ClassId,
        scratch: &mut Frontier,
    ) -> Fallible<Transition> {
        let before = self.alphabet.classes()[class as usize];
        let frontier = self.frontiers.key(row / self.stride as u32);
        match query.arounds() {
            None => chooser.choose(frontier, before.side, None, None)?,
            Some(holds) => self.verdicts.record(holds, chooser.nfa.states.len(), |holds| {
                chooser.choose(frontier, before.side, Some((holds, at)), None)
            })?,
        }
        let mut transition = Transition { row, choices: self.choices.intern(&chooser.choices)?.0 };
        if let Some(unit) = before.unit {
            chooser.retreat(unit, before.side, query.sets, scratch)?;
            transition.row = self.intern(scratch)?;
        }
        self.verdicts.insert(&mut self.table[(row + class) as usize], transition)?;
        Ok(transition)
    }
}
