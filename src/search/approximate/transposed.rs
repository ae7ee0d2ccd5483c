//! Wu and Manber's algorithm with the roles of text and pattern exchanged, for a literal whose parts
//! would be too short to be rare.
//!
//! Each bit of a word is a byte of the text, so one step takes one character of the literal through
//! 64 bytes. A *marker* stands on the last byte of the next character to read, and only that byte is
//! compared. Invalid bytes may be passed over unread, which makes no match dearer.

use super::prefilter::Byte;
use crate::error::Fallible;
use crate::locale::Encoding;
use crate::simd::{Isa, NOWHERE, Routine, Simd};
use crate::util::heap::{self, TryVec};

const MOST_EDITS: usize = 3;
/// How many characters more than it has edits the literal needs, and is worth having.
const LEAST_INTACT: usize = 2;
const MOST_INTACT: usize = 6;
const BLOCK: usize = u64::BITS as usize;
const LEAST_LANES: usize = 16;

pub(super) struct Transposed {
    /// The last byte of each character.
    literal: Vec<Byte>,
    edits: usize,
    is_utf8: bool,
}

impl Transposed {
    /// Takes the rarest run of `bytes`, if one is long enough.
    pub fn new(bytes: &[Byte], edits: usize, encoding: Encoding) -> Fallible<Option<Self>> {
        if !(1..=MOST_EDITS).contains(&edits) || encoding == Encoding::Legacy {
            return Ok(None);
        }
        let is_utf8 = encoding == Encoding::Utf8;
        let bits = |run: &[Byte]| run.iter().map(|byte| byte.bits).sum::<u32>();
        let (mut run, mut best) = (Vec::new(), Vec::new());
        for unit in bytes.split_inclusive(|byte| byte.ends_unit) {
            let may_be_invalid =
                matches!(unit, [only] if is_utf8 && !(only.value | !only.mask).is_ascii());
            if may_be_invalid || !unit[0].is_joined {
                run.clear();
            }
            if !may_be_invalid {
                run.try_push(unit[unit.len() - 1])?;
            }
            let newest = &run[run.len().saturating_sub(edits + MOST_INTACT)..];
            if newest.len() >= edits + LEAST_INTACT && bits(newest) > bits(&best) {
                best = heap::collect(newest.iter().copied())?;
            }
        }
        Ok((!best.is_empty()).then_some(Self { literal: best, edits, is_utf8 }))
    }

    /// A position from `at` on, before which no copy of the literal ends that starts from `at` on.
    #[inline(always)]
    pub fn find(&self, isa: Isa, text: &[u8], at: usize) -> usize {
        match self.edits {
            1 => isa.run(Find::<2>(self, text, at)),
            2 => isa.run(Find::<3>(self, text, at)),
            _ => isa.run(Find::<{ MOST_EDITS + 1 }>(self, text, at)),
        }
    }

    /// The markers after each copy in `block`. The bytes at `inner` end no character.
    #[inline(always)]
    fn ends<S: Simd, const ROWS: usize>(&self, block: &Block<S>, inner: u64) -> u64 {
        // The carry of an addition takes each marker to the end of a character.
        let advance = |markers: u64| (markers << 1).wrapping_add(inner) & !inner;
        // Each row has the markers that no more edits than its index reach.
        let mut rows = [!inner; ROWS];
        for &Byte { value, mask, .. } in &self.literal {
            let matching = block.equal(value, mask);
            // The row with one edit less, before and after this character.
            let (mut old, mut new) = (0, 0);
            for row in &mut rows {
                new = advance(*row & matching | old | new) | old;
                old = std::mem::replace(row, new);
            }
        }
        rows[ROWS - 1]
    }
}

/// The first bytes of a text, padded with zeros.
struct Block<S: Simd>(S, [S::Vector; BLOCK / LEAST_LANES]);

impl<S: Simd> Block<S> {
    #[inline(always)]
    fn load(simd: S, text: &[u8]) -> Self {
        let mut vectors = [simd.splat(0); _];
        for (index, vector) in vectors.iter_mut().enumerate().take(BLOCK / S::LANES) {
            *vector = simd.load_padded(&text[text.len().min(index * S::LANES)..]);
        }
        Self(simd, vectors)
    }

    /// The bytes that have `value` under `mask`.
    #[inline(always)]
    fn equal(&self, value: u8, mask: u8) -> u64 {
        let (simd, mut all) = (self.0, 0);
        for (index, &vector) in self.1.iter().enumerate().take(BLOCK / S::LANES) {
            let masked = simd.and(vector, simd.splat(mask));
            all |= simd.equal(masked, simd.splat(value)) << (index * S::LANES);
        }
        all
    }
}

struct Find<'a, const ROWS: usize>(&'a Transposed, &'a [u8], usize);

impl<const ROWS: usize> Routine for Find<'_, ROWS> {
    type Output = usize;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> usize {
        let Self(filter, text, mut at) = self;
        // The characters of the longest copy, and the one that its marker stands on.
        let longest = filter.literal.len() + ROWS;
        if S::LANES < LEAST_LANES {
            return at;
        }
        while at < text.len() {
            let block = Block::load(simd, &text[at..]);
            let leads = if filter.is_utf8 { block.equal(0xc0, 0xc0) } else { 0 };
            let (ends, inner) = if leads == 0 {
                (filter.ends::<S, ROWS>(&block, 0), 0)
            } else if block.equal(0xf0, 0xf0) == 0 {
                let inner = leads | block.equal(0xe0, 0xe0) << 1 & block.equal(0x80, 0xc0);
                (filter.ends::<S, ROWS>(&block, inner), inner)
            } else {
                // Longer characters are too rare to be worth a step of their own.
                return at;
            };
            if ends != 0 {
                let read = !inner & ((1 << ends.trailing_zeros()) - 1);
                return (text.len() - 1).min(at + (read | 1).ilog2() as usize);
            } else if text.len() - at < BLOCK {
                break;
            }
            // The next block begins before any copy that this one has cut off.
            let holds_longest =
                |overlap: usize| (!inner >> (BLOCK - overlap)).count_ones() as usize >= longest;
            match (1..=3).map(|len| len * longest).find(|&overlap| holds_longest(overlap)) {
                Some(overlap) => at += BLOCK - overlap,
                None => return at,
            }
        }
        NOWHERE
    }
}
