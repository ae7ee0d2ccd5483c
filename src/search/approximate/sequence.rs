//! The span and the edits of a match of a sequence of sets, where every edit costs the same.
//!
//! A scan has found the distance, and one end. That leaves a small table to fill.

use super::Found;
use super::positions::{MOST_POSITIONS, Positions};
use super::tolerance::Tally;
use crate::engine::Query;

/// A cell has a byte each for the distance, the start, the insertions and the deletions of the best
/// path to it. So the least number is the best path.
const SUBSTITUTION: u32 = 1 << 24;
const START: u32 = 1 << 16;
const INSERTION: u32 = SUBSTITUTION | 1 << 8;
const DELETION: u32 = SUBSTITUTION | 1;

impl Positions {
    /// The best match, given that none has less than `distance` or ends with it before `end`.
    pub fn align(&self, query: &Query, end: usize, distance: usize, cost: u32) -> Found {
        let (mut at, mut before) = (end, 0);
        while at > query.first_start && before < self.len + distance {
            (at, before) = (query.text.floor(at - 1), before + 1);
        }
        let (first, mut cells) = (at, [0; MOST_POSITIONS]);
        let cells = &mut cells[..self.len];
        cells.iter_mut().zip(1..).for_each(|(cell, row)| *cell = row * DELETION);
        let mut best = (cells[self.len - 1], at);
        // The leftmost match starts no later than the one that ends first, and their lengths differ
        // by twice the distance at most.
        for column in 1..=(before + 2 * distance) as u32 {
            if at == query.stop {
                break;
            }
            let mut differing = !self.read(query, &mut at);
            let (mut diagonal, mut above) = ((column - 1) * START, column * START);
            for cell in &mut *cells {
                let across = diagonal + (differing & 1) as u32 * SUBSTITUTION;
                above = across.min(*cell + INSERTION).min(above + DELETION);
                (diagonal, differing) = (std::mem::replace(cell, above), differing >> 1);
            }
            if above / START <= best.0 / START {
                best = (above, at);
            }
        }
        let [total, start, insertions, deletions] = best.0.to_be_bytes().map(u32::from);
        let counts = [insertions, deletions, total - insertions - deletions];
        let start = (0..start).fold(first, |at, _| at + query.text.unit_at(at).1);
        Found { start, end: best.1, tally: Tally { cost: total * cost, total, counts } }
    }
}
