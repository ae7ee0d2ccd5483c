//! What a pattern in heavy use on wide characters gets, to spare short searches their conversion.

use super::Facts;
use crate::engine::span::{Blueprint, EagerDfa, InPlaceDfa};
use crate::error::Fallible;
use crate::tree::Side;

impl Facts<'_> {
    /// `None` unless a DFA can take the pattern, which is in UTF-8. `budget` is in steps.
    pub(crate) fn in_place_dfa(
        &self,
        sample: &[u8],
        budget: usize,
    ) -> Fallible<Option<InPlaceDfa>> {
        let Facts { parsed, shape, tuning, newline_anchor, .. } = *self;
        if !self.is_regular() || !tuning.dfa || shape.looks.has(Side::PAIRED_CR) {
            return Ok(None);
        }
        let (tree, sets, looks) = (&parsed.relaxed()?, &parsed.sets, shape.looks);
        let dfa = EagerDfa::new(Blueprint { tree, sets, looks, newline_anchor, sample, budget })?;
        dfa.map(|dfa| InPlaceDfa::new(dfa, shape.min_len as usize)).transpose()
    }
}
