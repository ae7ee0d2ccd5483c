//! How a pattern is searched for. It is decided once, from the pattern alone.

use crate::config::Tuning;
use crate::error::Fallible;
use crate::input::{Anchors, Input};
use crate::prefilter::{Prefilter, Suffix, Window};
use crate::simd::Isa;
use crate::syntax::Parsed;
use crate::tree::{Opening, Shape, Side, UNBOUNDED};
use crate::util::{ByteSet, heap};

/// A DFA has a column for each multibyte literal. With more than this, most of its table would
/// stay empty and each step through a list of words would be a new one.
const MOST_WIDE_LITERALS: usize = 192;
/// A text up to this long is checked for being one line.
const LONGEST_LINE: usize = 4096;

pub(super) struct Plan {
    anchor: Anchor,
    /// The bytes but 0 that a text cannot start with if `^` only matches there.
    hopeless: ByteSet,
    /// It serves until a thorough one has paid for itself.
    pub prefilter: Prefilter,
    pub matcher: Matcher,
    /// It may be a few literals, which a thorough prefilter matches without an engine.
    pub is_finite: bool,
    pub isa: Isa,
}

/// Which end of a line every match touches.
#[repr(u8)]
enum Anchor {
    Neither,
    Start,
    End(Box<Suffix>),
}

/// What takes over from the backtracker, if that turns out slow or cannot take the pattern.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Matcher {
    /// Lazy DFAs find the span.
    Dfa,
    /// NFA threads find the span.
    Threads,
    /// The memoiser takes each search on which the backtracker gives up.
    Memoiser,
}

impl Matcher {
    #[inline(always)]
    pub fn steps_per_byte(self) -> usize {
        if self == Self::Dfa { 1 } else { 12 }
    }
}

impl Plan {
    #[inline]
    pub fn new(parsed: &Parsed, shape: &Shape, tuning: &Tuning) -> Fallible<Self> {
        let isa = Isa::detect(tuning.vector_bits);
        let anchor = if shape.opening == Opening::LineStart {
            Anchor::Start
        } else if shape.ends_line && tuning.prefilter {
            Anchor::End(heap::boxed(Suffix::new(parsed)?)?)
        } else {
            Anchor::Neither
        };
        let prefilter = match tuning.prefilter {
            true => Prefilter::quick(parsed, shape, isa),
            false => Prefilter::none(isa),
        };
        let matcher = if shape.has_back_refs {
            Matcher::Memoiser
        } else if tuning.dfa && suits_dfa(parsed) {
            Matcher::Dfa
        } else {
            Matcher::Threads
        };
        let hopeless = match anchor {
            Anchor::Start => (!shape.next_bytes).without(&[0]),
            _ => ByteSet::EMPTY,
        };
        let is_finite = shape.max_len != UNBOUNDED && shape.looks == Side::PLAIN;
        Ok(Self { anchor, hopeless, prefilter, matcher, is_finite, isa })
    }

    /// Whether a text that starts with `byte` is sure to have no match.
    #[inline(always)]
    pub fn rules_out(&self, byte: u8, anchors: Anchors) -> bool {
        self.hopeless.contains(byte) && !anchors.newline()
    }

    /// Whether a match can only start at the start of the text.
    #[inline(always)]
    pub fn starts_at_zero(&self, anchors: Anchors) -> bool {
        matches!(self.anchor, Anchor::Start) && !anchors.newline()
    }

    /// The last start of `input` that the anchors allow.
    #[inline(always)]
    pub fn last_start(&self, input: &Input) -> usize {
        if self.starts_at_zero(input.anchors) { 0 } else { input.last_start }
    }

    /// The starts of `input` that the anchors allow, unless there is none.
    #[inline(always)]
    pub fn starts(&self, input: &Input, shape: &Shape) -> Option<Window> {
        let Input { text, mut first_start, mut last_start, anchors, .. } = *input;
        let mut match_len = None;
        match &self.anchor {
            Anchor::Start if !anchors.newline() => {
                if first_start > 0 || text.first().is_some_and(|&byte| self.hopeless.contains(byte))
                {
                    return None;
                }
                last_start = 0;
            }
            Anchor::End(suffix)
                if last_start == text.len() && is_one_line(&text[first_start..], anchors) =>
            {
                let rest = &text[first_start..];
                let len = suffix.match_len(rest, self.isa).filter(|_| !anchors.not_eol());
                first_start +=
                    len.map_or_else(|| suffix.earliest(rest, self.isa), |len| rest.len() - len);
                match_len = len.and_then(|len| u32::try_from(len).ok());
            }
            _ => {}
        }
        let has_room = input.stop - first_start >= shape.min_len as usize;
        has_room.then_some(Window { first: first_start, last: last_start, match_len })
    }
}

#[inline(always)]
fn is_one_line(text: &[u8], anchors: Anchors) -> bool {
    !anchors.newline() || text.len() <= LONGEST_LINE && memchr::memchr(b'\n', text).is_none()
}

#[inline]
pub(super) fn suits_dfa(parsed: &Parsed) -> bool {
    let sets = &parsed.sets;
    let is_wide = |&set: &_| sets.names_wide_character(set);
    sets.own_ids().len() <= MOST_WIDE_LITERALS
        || sets.own_ids().filter(is_wide).count() <= MOST_WIDE_LITERALS
}
