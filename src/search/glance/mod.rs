//! Answers that need no scratch and no engine.
//!
//! Most calls are on a short line that does not match, or are for a literal or a run of one set.
//! Those take a few nanoseconds, so the way to the engines would cost more than the work.

mod literal;
mod stretch;

use super::Program;
use crate::input::{Anchors, Input, Want};
use crate::prefilter::LINE;
use crate::syntax::Parsed;
use crate::tree::Goal;
use literal::Literal;
use stretch::Stretch;

/// A pattern so simple that it needs no preparation.
pub(super) enum Simple {
    Literal(Literal),
    Stretch(Stretch),
}

impl Simple {
    pub fn new(parsed: &Parsed) -> Option<Self> {
        let Parsed { tree, sets, split: false, .. } = parsed else { return None };
        Stretch::new(tree, sets)
            .map(Self::Stretch)
            .or_else(|| Literal::new(tree, sets).map(Self::Literal))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Glance {
    NoMatch,
    /// The pattern has no groups, or they are not wanted.
    Match([usize; 2]),
    /// No match starts before this position, which may lie inside a character.
    Unsure(usize),
}

impl Program {
    /// Whether a text that starts with `byte` is sure to have no match.
    #[inline(always)]
    pub(super) fn rules_out(&self, byte: u8, anchors: Anchors) -> bool {
        self.starts_at_zero(anchors) && !self.shape.next_bytes.contains(byte)
    }

    #[inline(always)]
    pub(super) fn glance(&self, input: &Input, want: Want) -> Glance {
        let Input { text, first_start, .. } = *input;
        if input.last_start != text.len() || input.stop != text.len() {
            return Glance::Unsure(first_start);
        }
        match &self.simple {
            Some(Simple::Stretch(stretch)) => {
                return stretch.glance(text, first_start, self.isa);
            }
            Some(Simple::Literal(literal)) if text.len() - first_start <= literal::LONGEST_TEXT => {
                let found = self.isa.run(literal::Search { literal, text: &text[first_start..] });
                return found
                    .map_or(Glance::NoMatch, |at| Glance::Match(literal.span(first_start + at)));
            }
            _ => {}
        }
        let is_ruled_out = |&byte: &u8| self.rules_out(byte, input.anchors);
        if self.starts_at_zero(input.anchors)
            && (first_start > 0 || text.first().is_some_and(is_ruled_out))
        {
            return Glance::NoMatch;
        }
        let has_back_refs = self.shape.has_back_refs;
        let goal =
            if want == Want::Existence && !has_back_refs { Goal::Existence } else { Goal::Spans };
        let Some(prefilter) = self.prefilters[goal as usize].get().and_then(Option::as_ref) else {
            return Glance::Unsure(first_start);
        };
        let may_settle = prefilter.finds_matches()
            && !has_back_refs
            && (want < Want::Groups || self.parsed.group_count == 0);
        if !may_settle && !prefilter.screens(text.len() - first_start) {
            return Glance::Unsure(first_start);
        }
        let unsure = |at: usize| Glance::Unsure(first_start.max(prefilter.earliest_start(at)));
        let mut from = first_start;
        if text.len() - from <= LINE {
            let Some(candidate) = prefilter.quick_look(text, from) else { return Glance::NoMatch };
            if !may_settle {
                return unsure(candidate);
            }
            from = candidate;
        }
        match prefilter.find(text, from) {
            None => Glance::NoMatch,
            Some((start, len @ 1..)) if may_settle => Glance::Match([start, start + len]),
            Some((at, _)) => unsure(at),
        }
    }
}
