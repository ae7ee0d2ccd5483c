//! The matchers. None of them chooses among the others: that is left to [`crate::search`].
//!
//! | Question | Defines the answer | Gives it faster, or declines |
//! |---|---|---|
//! | Where is the match? | [`span`]'s threads | its DFAs; [`literal`]; [`chain`]; [`backtrack`] |
//! | Where are its groups? | [`groups`] | its cached form; [`chain`]; [`backtrack`] |
//! | Where does it end, with minimal repeats? | [`groups`] | its cached form; [`backtrack`] |
//! | Both, with back-references | [`memo`] | [`backtrack`] |
//! | Where is it, with look-around, and where does that hold? | [`around`] | |

mod alphabet;
pub(crate) mod around;
pub(crate) mod backtrack;
pub(crate) mod chain;
pub(crate) mod groups;
pub(crate) mod literal;
pub(crate) mod memo;
pub(crate) mod span;
mod stack;
mod watch;
mod wide;
mod word;

pub(crate) use watch::Watch;

use crate::config::Mapping;
use crate::error::Fallible;
use crate::input::{Anchors, UNSET, Want};
use crate::locale::Text;
use crate::simd::Haystack;
use crate::tree::{self, AroundId, Look, Sets, Side};
use crate::util::extensions;

/// What a fast path may spend before it gives up: `base` steps, and `per_byte` for each byte that
/// it has covered. A step takes about as long as a DFA does for one byte.
#[derive(Clone, Copy)]
pub(crate) struct Budget {
    /// Below 0 once earlier work has taken from the share of the bytes.
    pub base: isize,
    pub per_byte: usize,
}

impl Budget {
    pub const fn new(base: usize, per_byte: usize) -> Self {
        Self { base: 0_isize.saturating_add_unsigned(base), per_byte }
    }

    /// By how much `steps` on so many `bytes` exceed it.
    #[inline]
    pub fn overrun(self, steps: usize, bytes: usize) -> usize {
        let beyond_base = (steps as isize).saturating_sub(self.base).max(0) as usize;
        beyond_base.saturating_sub(self.per_byte.saturating_mul(bytes))
    }

    /// What is left after `steps`.
    #[inline]
    pub fn after(self, steps: usize) -> Self {
        Self { base: self.base.saturating_sub_unsigned(steps), ..self }
    }
}

/// A text that may be consumed to its end, as the engines that try one start see it.
#[derive(Clone, Copy)]
pub(crate) struct Subject<'a> {
    pub text: Haystack<'a>,
    pub sets: &'a Sets,
    pub anchors: Anchors,
    pub want: Want,
}

/// What came of trying one start. It is no enum, so that it is returned in two registers.
#[derive(Clone, Copy)]
pub(crate) struct Attempt {
    start: usize,
    end: usize,
}

impl Attempt {
    pub const DECLINED: Self = Self::failed(UNSET);

    #[inline(always)]
    pub fn matched(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// It has cost about as much as reading up to `reach`.
    #[inline(always)]
    pub const fn failed(reach: usize) -> Self {
        Self { start: UNSET, end: reach }
    }

    #[inline(always)]
    pub fn span(self) -> Option<[usize; 2]> {
        (self.start != UNSET).then_some([self.start, self.end])
    }

    /// For one without a span; `None` if it was declined.
    #[inline(always)]
    pub fn reach(self) -> Option<usize> {
        (self.end != UNSET).then_some(self.end)
    }
}

/// A search as the engines see it.
///
/// `first_start <= last_start <= stop <= text.bytes.len()`, and all three are unit boundaries.
#[derive(Clone, Copy)]
pub(crate) struct Query<'a> {
    pub text: Text<'a>,
    pub sets: &'a Sets,
    pub anchors: Anchors,
    pub first_start: usize,
    pub last_start: usize,
    pub stop: usize,
    pub watch: Option<&'a Watch<'a>>,
    /// Whether a look-around holds at a position. Without it they all do.
    pub arounds: Option<Arounds<'a>>,
}

pub(crate) type Arounds<'a> = &'a dyn Fn(AroundId, usize) -> bool;

impl<'a> Query<'a> {
    #[inline(always)]
    fn arounds(&self) -> Option<Arounds<'a>> {
        self.arounds.filter(|_| extensions::are_admitted())
    }

    #[inline(always)]
    pub fn watch(&self) -> Option<&'a Watch<'a>> {
        self.watch.filter(|_| extensions::are_admitted())
    }

    #[inline(always)]
    fn holds(&self, look: Look, at: usize) -> bool {
        match (look, self.arounds()) {
            (Look::Around(id), Some(holds)) => holds(id, at),
            _ => look.holds_at(&self.text, self.anchors, at),
        }
    }

    /// Notes slow work, and fails if the caller wants the search to end.
    #[inline(always)]
    pub fn spend(&self, steps: usize) -> Fallible<()> {
        self.watch().map_or(Ok(()), |watch| watch.spend(steps))
    }

    /// The same search with other bounds.
    #[inline(always)]
    pub fn narrowed(&self, first_start: usize, last_start: usize, stop: usize) -> Self {
        Self { first_start, last_start, stop, ..*self }
    }

    /// The same search among the matches that start at `start` and end by `stop`.
    #[inline(always)]
    pub fn within(&self, start: usize, stop: usize) -> Self {
        self.narrowed(start, start, stop)
    }

    #[inline(always)]
    fn side_before(&self, at: usize) -> Side {
        Side::before(&self.text, self.anchors, at) | self.pairing(at.wrapping_sub(1))
    }

    #[inline(always)]
    fn side_after(&self, at: usize) -> Side {
        Side::after(&self.text, self.anchors, at) | self.pairing(at)
    }

    #[inline(always)]
    fn pairing(&self, at: usize) -> Side {
        Side::pairing(&self.text, self.anchors, at)
    }

    /// Where a reference ends if it starts at `at`, and how many bytes were compared. It is given
    /// by its group, and by whether it ignores case of its own accord.
    #[inline(never)]
    fn back_reference(
        &self,
        slots: &[usize],
        reference: (u32, bool),
        at: usize,
    ) -> (Option<usize>, usize) {
        let mut work = 0;
        (self.copy_of_group(slots, reference, at, &mut work), work)
    }

    fn copy_of_group(
        &self,
        slots: &[usize],
        (group, ignore_case): (u32, bool),
        at: usize,
        work: &mut usize,
    ) -> Option<usize> {
        let (start, end) = (slots[2 * group as usize], slots[2 * group as usize + 1]);
        if end == UNSET {
            return None;
        }
        let (wanted, rest) = (&self.text.bytes[start..end], &self.text.bytes[at..self.stop]);
        if ignore_case || !self.sets.is_unmapped() {
            return self
                .mapped_prefix(wanted, rest, self.sets.mapping(ignore_case), work)
                .map(|len| at + len);
        }
        let found = rest.get(..wanted.len()).filter(|found| found.first() == wanted.first())?;
        // Blocks keep the charge close to the bytes really read.
        let same = wanted.len() <= 1
            || wanted.chunks(256).zip(found.chunks(256)).all(|(a, b)| {
                *work += a.len();
                a == b
            });
        same.then_some(at + wanted.len()).filter(|&end| self.text.floor(end) == end)
    }

    /// The length of the start of `text` that equals `wanted` once both are mapped.
    fn mapped_prefix(
        &self,
        mut wanted: &[u8],
        text: &[u8],
        mapping: Mapping,
        work: &mut usize,
    ) -> Option<usize> {
        let (mut rest, map) = (text, |unit| tree::map(unit, mapping, self.text.charset));
        while !wanted.is_empty() {
            if rest.is_empty() {
                return None;
            }
            let (expected, expected_len) = self.text.charset.decode(wanted);
            let (found, found_len) = self.text.charset.decode(rest);
            if expected != found && map(expected) != map(found) {
                return None;
            }
            (wanted, rest) = (&wanted[expected_len..], &rest[found_len..]);
            *work += BYTES_PER_STEP / 2;
        }
        Some(text.len() - rest.len())
    }
}

/// Scanning or comparing this many bytes counts as one step against a budget.
const BYTES_PER_STEP: usize = 32;
