//! Finding which of many literals a text has.
//!
//! Each literal is filed under the hash of one of its *grams*: 8, 4, 2 or 1 bytes in a row. A scan
//! hashes each gram of the text, and a sparse bitmap turns nearly all of them away. Unlike an
//! Aho-Corasick automaton, this costs one entry a literal to build, and no step waits for the last.

use super::Candidates;
use crate::error::{Exhausted, Fallible};
use crate::util::heap::{self, TryVec};

/// No literal is longer.
pub(super) const LONGEST: usize = 64;
/// The two cases of most letters differ in just this bit.
pub(super) const CASE_BIT: u8 = 0x20;
const WIDEST_GRAM: usize = 8;
/// Small sets get a sparser bitmap, since it costs them next to nothing.
const LEAST_BUCKETS: usize = 64;
/// Ends a chain of entries.
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) struct Literal<'a> {
    pub bytes: &'a [u8],
    /// Where the gram to file it under starts.
    pub gram_at: usize,
    /// It is compared without [`CASE_BIT`].
    pub is_blind: bool,
}

/// The width of the grams of a literal of `len` bytes, which is not 0.
#[inline]
pub(super) fn gram_width(len: usize) -> usize {
    1 << len.min(WIDEST_GRAM).ilog2()
}

/// The high bits are the best mixed. The `ignored` bits of each byte make no difference.
#[inline(always)]
pub(super) fn hash(gram: &[u8], ignored: u8) -> u64 {
    let word = match gram.first_chunk() {
        Some(&word) => u64::from_le_bytes(word),
        None => match gram.first_chunk() {
            Some(&half) => u32::from_le_bytes(half).into(),
            None => gram.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte)),
        },
    };
    (word | u64::from_le_bytes([ignored; 8])).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

struct Entry {
    member: u32,
    /// The next entry of its bucket.
    next: u32,
    start: u32,
    len: u8,
    gram_at: u8,
    is_blind: bool,
}

impl Entry {
    #[inline]
    fn literal<'a>(&self, literals: &'a [u8]) -> &'a [u8] {
        &literals[self.start as usize..][..self.len.into()]
    }

    #[inline]
    fn begins(&self, text: &[u8], literals: &[u8]) -> bool {
        let literal = self.literal(literals);
        if !self.is_blind {
            return text.starts_with(literal);
        }
        text.len() >= literal.len()
            && text.iter().zip(literal).all(|(a, b)| (a ^ b) & !CASE_BIT == 0)
    }
}

#[derive(Default)]
pub(super) struct IndexBuilder {
    literals: Vec<u8>,
    entries: Vec<Entry>,
}

impl IndexBuilder {
    pub fn add(&mut self, member: u32, literal: Literal) -> Fallible<()> {
        let Literal { bytes, gram_at, is_blind } = literal;
        let start = u32::try_from(self.literals.len()).ok().filter(|&start| start != NONE);
        let start = start.ok_or(Exhausted::MemoryLimit)?;
        self.literals.try_extend(bytes)?;
        let (len, gram_at) = (bytes.len() as u8, gram_at as u8);
        self.entries.try_push(Entry { member, next: NONE, start, len, gram_at, is_blind })
    }

    pub fn append(&mut self, other: &Self) -> Fallible<()> {
        other.entries.iter().try_for_each(|entry| {
            let (bytes, gram_at) = (entry.literal(&other.literals), entry.gram_at.into());
            self.add(entry.member, Literal { bytes, gram_at, is_blind: entry.is_blind })
        })
    }

    pub fn finish(self) -> Fallible<Index> {
        let Self { literals, mut entries } = self;
        let buckets = (2 * entries.len()).next_power_of_two().max(LEAST_BUCKETS);
        let (mut bitmap, mut heads) = (heap::filled(0, buckets)?, heap::filled(NONE, buckets)?);
        let (shift, mut widths) = (u64::BITS - buckets.ilog2() - u64::BITS.ilog2(), 0);
        let ignored = if entries.iter().any(|entry| entry.is_blind) { CASE_BIT } else { 0 };
        for (id, entry) in entries.iter_mut().enumerate() {
            let width = gram_width(entry.len.into());
            let gram = &entry.literal(&literals)[entry.gram_at.into()..][..width];
            let (bucket, bit) = place(gram, ignored, shift);
            bitmap[bucket] |= bit;
            entry.next = std::mem::replace(&mut heads[bucket], id as u32);
            widths |= width;
        }
        Ok(Index { literals, entries, bitmap, heads, ignored, shift, widths })
    }
}

/// The bucket of a gram, and its bit in that bucket's word of the bitmap.
#[inline(always)]
fn place(gram: &[u8], ignored: u8, shift: u32) -> (usize, u64) {
    let number = hash(gram, ignored) >> shift;
    ((number / 64) as usize, 1 << (number % 64))
}

pub(super) struct Index {
    /// All literals, end to end.
    literals: Vec<u8>,
    entries: Vec<Entry>,
    bitmap: Vec<u64>,
    /// The first entry of each bucket.
    heads: Vec<u32>,
    /// The bits of each byte that the hash leaves out.
    ignored: u8,
    shift: u32,
    /// The sum of the gram widths in use.
    widths: usize,
}

impl Index {
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// Adds each member that has a literal in `text`.
    pub fn scan(&self, text: &[u8], candidates: &mut Candidates) -> Fallible<()> {
        self.scan_grams::<WIDEST_GRAM>(text, candidates)?;
        self.scan_grams::<4>(text, candidates)?;
        self.scan_grams::<2>(text, candidates)?;
        self.scan_grams::<1>(text, candidates)
    }

    fn scan_grams<const WIDTH: usize>(
        &self,
        text: &[u8],
        candidates: &mut Candidates,
    ) -> Fallible<()> {
        if self.widths & WIDTH == 0 {
            return Ok(());
        }
        let (bitmap, ignored, shift) = (&self.bitmap[..], self.ignored, self.shift);
        for (at, gram) in text.array_windows::<WIDTH>().enumerate() {
            let (bucket, bit) = place(gram, ignored, shift);
            if bitmap[bucket] & bit != 0 {
                self.compare(bucket, text, at, candidates)?;
            }
        }
        Ok(())
    }

    /// Tries each literal of `bucket` with its gram at `at`.
    #[inline(never)]
    fn compare(
        &self,
        bucket: usize,
        text: &[u8],
        at: usize,
        candidates: &mut Candidates,
    ) -> Fallible<()> {
        let mut id = self.heads[bucket];
        while let Some(entry) = self.entries.get(id as usize) {
            if !candidates.contains(entry.member)
                && let Some(start) = at.checked_sub(entry.gram_at.into())
                && entry.begins(&text[start..], &self.literals)
            {
                candidates.insert(entry.member)?;
            }
            id = entry.next;
        }
        Ok(())
    }
}
