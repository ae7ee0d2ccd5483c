//! Bit-parallel scans for the ends of matches within an edit distance.
//!
//! A sequence of sets gets Myers' algorithm, which takes the same time for any distance. Other
//! patterns get that of Wu and Manber, which keeps a word of positions for each distance.

use std::ops::Range;

use super::positions::{ACCEPT, MOST_POSITIONS, Positions};
use crate::engine::Query;
use crate::error::Fallible;

/// The bytes between two looks at the caller's watch.
const BLOCK: usize = 4096;

/// The first end of a match with the least distance so far.
#[derive(Clone, Copy)]
pub(super) struct Closest {
    pub end: Option<usize>,
    /// Without an end, one more than is allowed.
    pub distance: usize,
    /// A scan stops at this distance.
    enough: usize,
}

impl Closest {
    /// Deleting every position is always a match, so a larger `most` changes nothing.
    pub fn new(most: u32, enough: u32) -> Self {
        Self {
            end: None,
            distance: (most as usize).min(MOST_POSITIONS) + 1,
            enough: enough as usize,
        }
    }

    pub fn is_final(&self) -> bool {
        self.end.is_some() && self.distance <= self.enough
    }
}

trait Column {
    /// Moves past a unit that the sets at `matching` have.
    fn step(&mut self, matching: u64);

    /// The distance of the best match that ends here, if it is below `bound`.
    fn distance_below(&mut self, bound: usize) -> Option<usize>;
}

/// A column of the table of distances, as the differences between neighbours.
struct Myers {
    rises: u64,
    falls: u64,
    last: u64,
    distance: usize,
}

impl Column for Myers {
    #[inline(always)]
    fn step(&mut self, matching: u64) {
        let Self { rises, falls, last, .. } = *self;
        let level = ((matching & rises).wrapping_add(rises) ^ rises) | matching | falls;
        let (grown, shrunk) = (falls | !(level | rises), rises & level);
        self.distance += usize::from(grown & last != 0);
        self.distance -= usize::from(shrunk & last != 0);
        self.rises = shrunk << 1 | !(level | grown << 1);
        self.falls = level & grown << 1;
    }

    #[inline(always)]
    fn distance_below(&mut self, bound: usize) -> Option<usize> {
        (self.distance < bound).then_some(self.distance)
    }
}

/// Each row has the positions that can come next after no more edits than its index.
struct WuManber<'a> {
    positions: &'a Positions,
    /// Where new matches begin.
    seeds: u64,
    rows: [u64; MOST_POSITIONS + 1],
    len: usize,
}

impl<'a> WuManber<'a> {
    #[inline]
    fn new(positions: &'a Positions, first: u64, seeds: u64, len: usize) -> Self {
        let mut rows = [first; _];
        for index in 1..len {
            rows[index] = rows[index - 1] | positions.follow(rows[index - 1]);
        }
        Self { positions, seeds, rows, len }
    }
}

impl Column for WuManber<'_> {
    #[inline(always)]
    fn step(&mut self, matching: u64) {
        // The row with one edit less, before and after this unit.
        let (mut old, mut new) = (0, 0);
        for row in &mut self.rows[..self.len] {
            new = self.positions.follow(*row & matching | old | new) | old | self.seeds;
            old = std::mem::replace(row, new);
        }
    }

    #[inline(always)]
    fn distance_below(&mut self, bound: usize) -> Option<usize> {
        self.len = bound;
        let rows = &self.rows[..bound];
        (rows.last()? & ACCEPT != 0).then(|| rows.partition_point(|row| row & ACCEPT == 0))
    }
}

impl Positions {
    /// Improves on `closest` with the matches within `range`.
    #[inline]
    pub fn scan(&self, query: &Query, range: Range<usize>, closest: &mut Closest) -> Fallible<()> {
        if self.is_sequence() {
            let column =
                Myers { rises: !0, falls: 0, last: 1 << (self.len - 1), distance: self.len };
            return self.scan_with(column, query, range, closest);
        }
        self.scan_with(
            WuManber::new(self, self.first, self.first, closest.distance),
            query,
            range,
            closest,
        )
    }

    #[inline(never)]
    fn scan_with(
        &self,
        mut column: impl Column,
        query: &Query,
        range: Range<usize>,
        closest: &mut Closest,
    ) -> Fallible<()> {
        let (mut at, mut pause, mut bound) = (range.start, range.start, closest.distance);
        loop {
            if let Some(distance) = column.distance_below(bound) {
                (closest.end, closest.distance, bound) = (Some(at), distance, distance);
                if closest.is_final() {
                    return Ok(());
                }
            }
            if at >= pause {
                if at >= range.end {
                    return Ok(());
                }
                pause = range.end.min(at + BLOCK);
                query.spend((pause - at) * 4 * bound)?;
            }
            column.step(self.read(query, &mut at));
        }
    }

    /// Whether no match with `most` edits can cover all of `range`. It must not be a sequence.
    pub fn dies_within(&self, query: &Query, range: Range<usize>, most: u32) -> Fallible<bool> {
        if most as usize > MOST_POSITIONS {
            return Ok(false);
        }
        let (mut column, mut at) = (WuManber::new(self, !0, 0, most as usize + 1), range.start);
        while at < range.end && column.rows[most as usize] != 0 {
            column.step(self.read(query, &mut at));
            query.spend(4 * column.len)?;
        }
        Ok(column.rows[most as usize] == 0)
    }
}
