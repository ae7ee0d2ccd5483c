//! Finding a long literal in linear time, however it repeats itself, after Knuth, Morris and Pratt.
//!
//! It compares mapped units, so it serves for every encoding and for ignored case.

use super::Query;
use crate::error::Fallible;
use crate::locale::{MAX_CHAR_LEN, Unit};
use crate::tree::{Kind, Sets, Tree};
use crate::util::heap;

/// A shorter one makes a DFA small enough.
const LEAST_LEN: u32 = 32;

pub(crate) struct Literal {
    units: Vec<Unit>,
    /// For each beginning, the length of the longest shorter one that also ends it.
    borders: Vec<u32>,
}

impl Literal {
    /// `None` unless the relaxed `tree` is just a long literal.
    pub fn new(tree: &Tree, sets: &Sets) -> Fallible<Option<Self>> {
        let unit = |kind| if let Kind::Set(set) = kind { sets.literal(set) } else { None };
        let Some((root, leaves)) = tree.nodes().split_last() else { return Ok(None) };
        let is_sequence = matches!(root.kind, Kind::Concat { count: LEAST_LEN.. });
        if !is_sequence || leaves.iter().any(|leaf| unit(leaf.kind).is_none()) {
            return Ok(None);
        }
        let units = heap::collect(leaves.iter().filter_map(|leaf| unit(leaf.kind)))?;
        let mut literal = Self { borders: heap::filled(0, units.len())?, units };
        for end in 1..literal.units.len() {
            let known = literal.borders[end - 1] as usize;
            literal.borders[end] = literal.extend(known, literal.units[end]) as u32;
        }
        Ok(Some(literal))
    }

    /// How much of it ends the text after `unit`, if `matched` units did before.
    #[inline]
    fn extend(&self, mut matched: usize, unit: Unit) -> usize {
        while matched > 0 && self.units[matched] != unit {
            matched = self.borders[matched - 1] as usize;
        }
        matched + usize::from(self.units[matched] == unit)
    }

    /// The first match from `at` on. `next_start` says where one can start after a position.
    pub fn find(
        &self,
        query: &Query,
        mut at: usize,
        next_start: impl Fn(usize) -> Option<usize>,
    ) -> Option<[usize; 2]> {
        let longest = self.units.len().saturating_mul(MAX_CHAR_LEN);
        let (stop, mut matched) = (query.stop.min(query.last_start.saturating_add(longest)), 0);
        at = query.text.ceiling(at);
        while matched < self.units.len() {
            let (unit, len) = (at < stop).then(|| query.text.unit_at(at))?;
            (at, matched) = (at + len, self.extend(matched, query.sets.map(unit)));
            if matched == 0 {
                at = query.text.ceiling(next_start(at)?);
            }
        }
        let start = (0..matched).fold(at, |end, _| query.text.floor(end - 1));
        (start <= query.last_start).then_some([start, at])
    }
}
