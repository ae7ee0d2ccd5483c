//! From a finder's candidates to the windows in which a match can start.

use std::fmt;

use super::bytes::Bytes;
use super::extent::Extent;
use super::finder::{Finder, Method};
use super::literal;
use super::members::Members;
use super::needle::Needle;
use super::starts::Starts;
use crate::simd::{Isa, NOWHERE};
use crate::tree::{Sets, Shape, Tree};

/// A factor is looked for this far beyond the last start, or as far again as the starts go.
const LEAST_OVERRUN: usize = 512;
/// Without a factor, an engine finds the next starts itself, for so many bytes.
const STARTS_WINDOW: usize = 1024;

pub(crate) struct Prefilter {
    pub finder: Finder,
    pub target: Target,
    pub(super) lead: Extent,
    /// The end of the text is a candidate too.
    pub may_be_empty: bool,
    /// How much text a candidate needs. A finder may take the end of the text for a byte of 0.
    pub(super) least_len: usize,
    /// What the finder looks for is the whole pattern: a literal, or one byte of a set.
    pub(super) is_whole: bool,
    pub isa: Isa,
}

/// What a finder's candidates are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Target {
    /// Bytes that can start a match.
    Starts,
    Factor,
    /// Newlines that are followed by the beginning of a match.
    Newlines,
}

/// Where the next match can start.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Window {
    /// No match starts before this. It may lie inside a character.
    pub first: usize,
    /// A match that starts after this needs a later occurrence of the factor.
    pub last: usize,
}

impl Prefilter {
    #[inline(always)]
    pub(super) fn new(
        finder: Finder,
        target: Target,
        lead: Extent,
        shape: &Shape,
        isa: Isa,
    ) -> Self {
        Self {
            finder,
            target,
            lead,
            may_be_empty: shape.min_len == 0,
            least_len: 0,
            is_whole: false,
            isa,
        }
    }

    /// One that skips nothing.
    pub fn none(shape: &Shape, isa: Isa) -> Self {
        Self::new(
            Finder::new(Method::Everywhere, isa),
            Target::Starts,
            Extent::default(),
            shape,
            isa,
        )
    }

    #[inline]
    pub fn quick(tree: &Tree, sets: &Sets, shape: &Shape, starts: &Starts, isa: Isa) -> Self {
        let (method, target, lead) = match literal::rarest(tree, sets, shape) {
            Some((needle, lead)) => {
                // Where one byte opens the pattern, an engine finds the next as quickly.
                let is_start = needle.len == 1 && lead.max_len == 0;
                let target = if is_start { Target::Starts } else { Target::Factor };
                (Method::Bytes(Bytes::by_guess(needle)), target, lead)
            }
            None if shape.min_len == 0 => return Self::none(shape, isa),
            None if let Some((set, lead)) = literal::rarest_set(tree, sets, shape) => {
                (Method::Members(Members { set, offset: 0, previous: None }), Target::Factor, lead)
            }
            None => {
                let members = Members { set: starts.next, offset: 0, previous: starts.previous() };
                (Method::Members(members), Target::Starts, Extent::default())
            }
        };
        let is_whole = literal::is_whole(tree, sets, shape, &method);
        Self { is_whole, ..Self::new(Finder::new(method, isa), target, lead, shape, isa) }
    }

    /// The length of the match that starts `text`, if there is one and no engine is needed to tell.
    #[inline]
    pub fn match_len(&self, text: &[u8]) -> Option<usize> {
        self.is_whole.then(|| self.finder.found_len(text))?
    }

    #[inline(always)]
    pub fn has_lead(&self) -> bool {
        self.lead.max_len > 0
    }

    /// Whether a match can start at the finder's candidates, and only there.
    pub fn is_at_start(&self) -> bool {
        !self.has_lead() && self.can_rule_out()
    }

    /// Whether a text in which the finder has no candidate has no match.
    #[inline(always)]
    pub fn can_rule_out(&self) -> bool {
        !self.may_be_empty && self.target != Target::Newlines
    }

    /// The first place of the factor for matches that start from `from` on, or [`NOWHERE`].
    #[inline(always)]
    pub fn candidate(&self, text: &[u8], from: usize) -> usize {
        let at = match (self.target, from.checked_sub(1)) {
            (Target::Newlines, None) => 0,
            (Target::Newlines, Some(before)) => self.finder.find(text, before).saturating_add(1),
            _ => self.finder.find(text, from + self.lead.min_len),
        };
        match self.may_be_empty && from <= text.len() {
            true => at.min(text.len()),
            false if text.len().saturating_sub(at) < self.least_len => NOWHERE,
            false => at,
        }
    }

    /// Whether a candidate at `at` leaves room for the factor, and for a lead from `from` on.
    #[inline(always)]
    pub fn can_stand_at(&self, at: usize, text: &[u8], from: usize) -> bool {
        at >= from + self.lead.min_len && at + self.least_len <= text.len()
    }

    /// The starts from `from` on that the candidate at `at` stands for. There may be none.
    #[inline(always)]
    pub fn starts_for(&self, at: usize, text: &[u8], from: usize) -> Window {
        if !self.has_lead() {
            return Window { first: at, last: at };
        }
        let first = from + self.lead.earliest(&text[from..at], self.isa);
        Window { first, last: at.saturating_sub(self.lead.min_len) }
    }

    /// The first window of starts in `from..=last_start` for matches that lie within `text`.
    ///
    /// It reads only a bounded way beyond those starts, so that a search costs what its range does.
    #[inline(always)]
    pub fn window(&self, text: &[u8], mut from: usize, last_start: usize) -> Option<Window> {
        let overrun = LEAST_OVERRUN.max(last_start.checked_sub(from)?);
        let horizon = last_start.saturating_add(overrun.min(self.lead.most_bytes()) + 1);
        let seen = &text[..text.len().min(horizon.saturating_add(Needle::LONGEST))];
        loop {
            let window = match self.candidate(seen, from) {
                NOWHERE if seen.len() == text.len() => return None,
                at if self.target == Target::Starts => {
                    Window { first: at, last: at.saturating_add(STARTS_WINDOW) }
                }
                // With one start, backing up would only do the engine's work twice.
                at if from == last_start => {
                    let first = at.min(horizon).saturating_sub(self.lead.most_bytes());
                    Window { first: first.max(from), last: from }
                }
                // Beyond the horizon the factor may stand anywhere.
                at if at >= horizon => {
                    let reached = self.starts_for(horizon.min(seen.len()), seen, from);
                    Window { last: last_start, ..reached }
                }
                at => self.starts_for(at, seen, from),
            };
            if window.first > last_start {
                return None;
            }
            if window.first <= window.last {
                return Some(Window { last: window.last.min(last_start), ..window });
            }
            from = window.first;
        }
    }
}

impl fmt::Display for Prefilter {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let role = match self.target {
            _ if self.finder.skips_nothing() => "since matches may start at many",
            Target::Starts => "with which a match can start",
            Target::Factor if self.has_lead() => "which every match contains",
            Target::Factor => "with which every match starts",
            Target::Newlines => "which is the end of a line and the start of a match",
        };
        write!(f, "{}, {role}", self.finder)
    }
}
