//! The verdicts on splits, by state, position and the groups that still matter.
//!
//! Neighbouring positions share a page, so that a loop over a long text takes few bytes for each
//! position and seldom misses the processor's cache.

use super::Offset;
use super::ways::Way;
use crate::error::Fallible;
use crate::nfa::StateId;
use crate::util::Interner;
use crate::util::heap::{self, TryVec};

const PAGE: usize = 8;

/// What it costs to find a page, besides a step for each word of its key.
const STEPS_TO_HASH: usize = 3;
const STEPS_TO_ADD: usize = 8;
/// With more pages than this, finding one waits for main memory.
const CACHED_PAGES: usize = 1 << 13;
const STEPS_TO_WAIT: usize = 28;

/// A cell is one of these or the number of a way, counted from `FIRST_WAY`; with `TAKES_ALT` added.
const UNKNOWN: u32 = 0;
const NO_WAY: u32 = 1;
const FIRST_WAY: u32 = 2;
const TAKES_ALT: u32 = 1 << 31;

pub(super) type CellId = u32;

pub(super) struct Table {
    pages: Interner,
    cells: Vec<u32>,
    ways: Vec<Way>,
    /// The page that each state used last. It may be out of date.
    recent: Vec<u32>,
    key: Vec<u32>,
}

impl Table {
    pub fn new(states: usize) -> Fallible<Self> {
        Ok(Self {
            pages: Interner::default(),
            cells: Vec::new(),
            ways: Vec::new(),
            recent: heap::filled(0, states)?,
            key: Vec::new(),
        })
    }

    pub fn clear(&mut self) {
        self.pages.clear();
        self.cells.clear();
        self.ways.clear();
    }

    pub fn memory(&self) -> usize {
        self.pages.memory() + size_of_val(&self.cells[..]) + size_of_val(&self.ways[..])
    }

    /// The cell of a split, and the steps that it took to find.
    #[inline]
    pub fn find(
        &mut self,
        id: StateId,
        at: Offset,
        groups: impl Iterator<Item = Offset>,
    ) -> Fallible<(CellId, usize)> {
        self.key.clear();
        self.key.try_extend(&[id, at / PAGE as Offset])?;
        for offset in groups {
            self.key.try_push(offset)?;
        }
        let mut steps = self.key.len();
        let page = &mut self.recent[id as usize];
        if *page as usize >= self.pages.len() || self.pages.key(*page) != self.key {
            self.cells.try_reserve(PAGE)?;
            let is_new;
            (*page, is_new) = self.pages.intern(&self.key)?;
            steps += STEPS_TO_HASH;
            if is_new {
                self.cells.extend([UNKNOWN; PAGE]);
                steps += STEPS_TO_ADD;
            }
            if self.pages.len() > CACHED_PAGES {
                steps += STEPS_TO_WAIT;
            }
        }
        Ok((*page * PAGE as CellId + at % PAGE as Offset, steps))
    }

    pub fn is_known(&self, cell: CellId) -> bool {
        self.cells[cell as usize] != UNKNOWN
    }

    pub fn way(&self, cell: CellId) -> Option<Way> {
        let number = (self.cells[cell as usize] & !TAKES_ALT).checked_sub(FIRST_WAY)?;
        Some(self.ways[number as usize])
    }

    pub fn takes_alt(&self, cell: CellId) -> bool {
        self.cells[cell as usize] & TAKES_ALT != 0
    }

    #[inline]
    pub fn set(&mut self, cell: CellId, way: Option<Way>, takes_alt: bool) -> Fallible<()> {
        let mut value = NO_WAY;
        if let Some(way) = way {
            // One way is often the best from a long line of splits.
            if self.ways.last() != Some(&way) {
                self.ways.try_push(way)?;
            }
            value = FIRST_WAY + self.ways.len() as u32 - 1;
        }
        self.cells[cell as usize] = value | if takes_alt { TAKES_ALT } else { 0 };
        Ok(())
    }
}
