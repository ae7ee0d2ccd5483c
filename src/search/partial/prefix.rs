//! The fixed beginning of a pattern. No attempt is open where that is not.

use crate::engine::Query;
use crate::error::Fallible;
use crate::locale::MAX_CHAR_LEN;
use crate::prefilter::{Prefilter, Starts};
use crate::simd::Isa;
use crate::tree::{Kind, SetId, Sets, Shape, Tree};
use crate::util::heap::{self, TryVec};

/// In units.
const LONGEST: usize = 16;
pub(super) const MOST_BYTES: usize = LONGEST * MAX_CHAR_LEN;

pub(super) struct Prefix {
    sets: Vec<SetId>,
    prefilter: Prefilter,
}

impl Prefix {
    /// `None` unless the relaxed `tree` begins with a set.
    pub fn of(tree: &Tree, sets: &Sets, isa: Isa) -> Fallible<Option<Self>> {
        let (mut prefix, mut ids) = (Tree::default(), Vec::new());
        for part in heap::collect(tree.sequence_rev())?.into_iter().rev().take(LONGEST) {
            let Kind::Set(set) = tree[part].kind else { break };
            prefix.push_set(set)?;
            ids.try_push(set)?;
        }
        if ids.is_empty() {
            return Ok(None);
        }
        prefix.concat(ids.len() as u32)?;
        let shape = Shape::of(&prefix, sets);
        let starts = Starts::new(&prefix, sets, &shape);
        Ok(Some(Self {
            sets: ids,
            prefilter: Prefilter::quick(&prefix, sets, &shape, &starts, isa),
        }))
    }

    /// The first start of `query` at which it stands, unless its `stop` is too near to tell.
    pub fn next_start(&self, query: &Query) -> usize {
        let Query { text, first_start: mut from, stop, .. } = *query;
        let unsure = stop.saturating_sub(self.sets.len() * MAX_CHAR_LEN).max(from);
        while let Some(window) = self.prefilter.window(&text.bytes[..stop], from, unsure) {
            let mut end = window.first;
            let takes = |&set: &SetId| {
                let unit = (end < stop).then(|| text.unit_at(end));
                end += unit.map_or(0, |it| it.1);
                unit.is_none_or(|it| query.sets.contains(set, it.0))
            };
            if text.floor(window.first) == window.first && self.sets.iter().all(takes) {
                return window.first;
            }
            from = window.first + 1;
        }
        text.floor(unsure).max(query.first_start)
    }
}
