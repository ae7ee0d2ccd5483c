//! The text as vectors, one block at a time.
//!
//! Loading a vector at the start of each run would make every run wait for the end of the last.
//! Keeping the block, and shifting its bit mask instead, lets the CPU work on several runs at once.

use std::ops::Range;

use crate::locale::Encoding;
use crate::simd::{Simd, low_bits};
use crate::tree::{Look, Sets, Shape};
use crate::util::ByteSet;

/// The bytes between which a match can start.
pub(super) struct Starts {
    pub next: ByteSet,
    /// `None` stands for all.
    previous: Option<ByteSet>,
    /// The members of `next` that come in crowds, so that a look for one beats a vector search.
    common: ByteSet,
    echo: Option<Echo>,
}

/// Two offsets from the start of a match at which a back-reference forces the same byte.
#[derive(Clone, Copy)]
pub(super) struct Echo {
    pub offsets: [usize; 2],
    /// They are only right where no wide character comes first.
    pub needs_ascii: bool,
}

impl Starts {
    /// `look` is the assertion with which every match begins, if any.
    pub fn new(
        next: ByteSet,
        look: Option<Look>,
        echo: Option<Echo>,
        sets: &Sets,
        shape: &Shape,
    ) -> Self {
        let words = *sets.charset().word_bytes() & sets.charset().self_contained_bytes();
        let previous = match look {
            _ if shape.starts_line => Some(ByteSet::of(b'\n')),
            // There a letter may be the trail byte of something else.
            _ if sets.charset().encoding() == Encoding::Legacy => None,
            Some(Look::WordStart) => Some(!words),
            Some(Look::WordBoundary) if !next.intersects(&!words) => Some(!words),
            _ => None,
        };
        let common = match (previous, echo) {
            (None, None) if next.contains(b'e') && next.contains(b't') => next,
            (None, _) => next & ByteSet::HIGH,
            _ => ByteSet::EMPTY,
        };
        Self { next, previous, common, echo }
    }
}

pub(super) struct Blocks<'a, S: Simd> {
    simd: S,
    text: &'a [u8],
    base: usize,
    /// Lanes beyond the text hold zeros, which a set may well contain.
    bytes: S::Vector,
}

impl<'a, S: Simd> Blocks<'a, S> {
    #[inline(always)]
    pub fn new(simd: S, text: &'a [u8], base: usize) -> Self {
        Self { simd, text, base, bytes: simd.load_padded(&text[base..]) }
    }

    #[inline(always)]
    fn seek(&mut self, base: usize) {
        *self = Self::new(self.simd, self.text, base);
    }

    #[inline(always)]
    fn cover(&mut self, at: usize) {
        if at.wrapping_sub(self.base) >= S::LANES {
            self.seek(at);
        }
    }

    #[inline(always)]
    fn members(&self, set: &ByteSet) -> u64 {
        self.simd.members(self.bytes, set)
    }

    /// The last block of `range`, which is not empty: its base, and a bit for each member in it.
    #[inline(always)]
    pub fn last_members(&mut self, range: Range<usize>, set: &ByteSet) -> (usize, u64) {
        if (range.end - 1).wrapping_sub(self.base) >= S::LANES {
            self.seek(range.end.saturating_sub(S::LANES));
        }
        let base = self.base.max(range.start);
        (base, self.members(set) >> (base - self.base) & low_bits(range.end - base))
    }

    /// Where the members of `set` from `at` on end, but not beyond `limit`. Each block is a step.
    #[inline(always)]
    pub fn span(&mut self, at: usize, limit: usize, set: &ByteSet, steps: &mut usize) -> usize {
        self.cover(at);
        let mut end = at + (self.members(set) >> (at - self.base)).trailing_ones() as usize;
        while end == self.base + S::LANES && end < limit {
            self.seek(self.base + S::LANES);
            end = self.base + self.members(set).trailing_ones() as usize;
            *steps += usize::from(S::LANES > 1 || end.is_multiple_of(32));
        }
        end.min(limit)
    }

    /// A bit for each position of the block that `echo` does not rule out.
    #[inline(always)]
    fn echoes(&self, echo: &Echo) -> u64 {
        let first =
            self.simd.load_padded(self.text.get(self.base + echo.offsets[0]..).unwrap_or_default());
        let second =
            self.simd.load_padded(self.text.get(self.base + echo.offsets[1]..).unwrap_or_default());
        let high = self.members(&ByteSet::HIGH) | self.simd.members(second, &ByteSet::HIGH);
        // Only if the two blocks meet have all the bytes between the offsets been seen.
        let is_unsure = echo.needs_ascii && (high != 0 || echo.offsets[1] > S::LANES);
        if is_unsure { !0 } else { self.simd.equal(first, second) }
    }

    /// The first position from `at` on at which a match may start, but at most `last`.
    #[inline(always)]
    pub fn next_start(&mut self, mut at: usize, last: usize, starts: &Starts) -> usize {
        while at < last {
            if starts.common.contains(self.text[at]) {
                return at;
            }
            self.cover(at);
            let mut lanes = self.members(&starts.next);
            if let Some(previous) = &starts.previous {
                let first = self.base == 0 || previous.contains(self.text[self.base - 1]);
                lanes &= self.members(previous) << 1 | u64::from(first);
            }
            if let Some(echo) = &starts.echo {
                lanes &= self.echoes(echo);
            }
            match lanes >> (at - self.base) {
                0 => at = self.base + S::LANES,
                later => return last.min(at + later.trailing_zeros() as usize),
            }
        }
        last
    }
}
