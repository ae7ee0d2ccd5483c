//! The places from which the backward pass can start again.
//!
//! A sweep leaves one after each block. When they outgrow their share of the memory it drops every
//! other one, and goes on at twice the spacing. A later sweep between two of them does the same
//! with half of what memory is left, so each such level multiplies the length that can be done.

use super::choices::Frontier;
use crate::error::{Exhausted, Fallible};
use crate::util::heap::{self, TryVec};

/// A sweep may keep so many whatever its share, or it would gain nothing.
const FEWEST_PER_SWEEP: usize = 4;

struct Checkpoint {
    at: usize,
    frontier: Frontier,
}

impl Checkpoint {
    fn memory(&self) -> usize {
        size_of::<Self>() + size_of_val(&self.frontier[..])
    }
}

#[derive(Default)]
pub(super) struct Checkpoints {
    /// The last position comes first.
    stack: Vec<Checkpoint>,
    used: usize,
    memory: usize,
    sweep: Sweep,
}

#[derive(Default)]
struct Sweep {
    /// Where its checkpoints begin on the stack.
    first: usize,
    /// How far it may take `used`.
    share: usize,
    blocks: usize,
    blocks_per_checkpoint: usize,
}

impl Checkpoints {
    pub fn new(memory: usize) -> Self {
        Self { memory, ..Self::default() }
    }

    pub fn clear(&mut self) {
        self.stack.clear();
        self.used = 0;
    }

    /// Begins a sweep that is to end at `goal`. Returns the nearest checkpoint, if there is one.
    pub fn resume(&mut self, goal: usize) -> Option<(usize, &[u32])> {
        while let Some(passed) = self.stack.pop_if(|checkpoint| checkpoint.at < goal) {
            self.used -= passed.memory();
        }
        let share = self.used + (self.memory / 2).saturating_sub(self.used) / 2;
        self.sweep = Sweep { first: self.stack.len(), share, blocks: 0, blocks_per_checkpoint: 1 };
        self.stack.last().map(|checkpoint| (checkpoint.at, &checkpoint.frontier[..]))
    }

    /// Notes that the sweep's next block begins with `frontier`.
    pub fn offer(&mut self, at: usize, frontier: &[u32]) -> Fallible<()> {
        self.sweep.blocks += 1;
        if !self.sweep.blocks.is_multiple_of(self.sweep.blocks_per_checkpoint) {
            return Ok(());
        }
        let checkpoint = Checkpoint { at, frontier: heap::collect(frontier.iter().copied())? };
        self.used += checkpoint.memory();
        self.stack.try_push(checkpoint)?;
        if self.used > self.sweep.share && self.stack.len() - self.sweep.first > FEWEST_PER_SWEEP {
            self.thin_out();
        }
        if self.used > self.memory { Err(Exhausted::MemoryLimit) } else { Ok(()) }
    }

    fn thin_out(&mut self) {
        let mut places = 0..;
        let first = self.sweep.first;
        self.stack.retain(|_| places.next().is_some_and(|i| i < first || (i - first) % 2 == 1));
        self.used = self.stack.iter().map(Checkpoint::memory).sum();
        self.sweep.blocks_per_checkpoint *= 2;
    }
}
