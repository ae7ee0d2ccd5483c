//! Finding any of many strings by a hash of their first bytes. Unlike Teddy's buckets, its table
//! grows with their number.

use super::needle::Needle;
use super::strings::SetString;
use crate::error::Fallible;
use crate::simd::NOWHERE;
use crate::util::heap;

const BITS_PER_STRING: usize = 128;
const MOST_BITS: usize = 1 << 18;

pub(super) struct Hashed {
    /// The bits of eight bytes of text that each string fixes.
    mask: u64,
    /// A bit for each hash. Their number is a power of two.
    table: Vec<u64>,
    pub len: usize,
    pub strings: usize,
}

impl Hashed {
    pub fn new(strings: &[SetString]) -> Fallible<Self> {
        let word = |bytes: &[u8; Needle::LONGEST]| Self::load(bytes);
        let masks = strings.iter().map(|string| word(&Needle::of(string).masks));
        let mask = masks.fold(!0, |common, mask| common & mask);
        let bits = (strings.len() * BITS_PER_STRING).next_power_of_two().min(MOST_BITS);
        let len = mask.to_le_bytes().iter().filter(|&&byte| byte != 0).count();
        let table = heap::filled(0, bits / 64)?;
        let mut hashed = Self { mask, table, len, strings: strings.len() };
        for string in strings {
            let (index, bit) = hashed.place(word(&Needle::of(string).values));
            hashed.table[index] |= bit;
        }
        Ok(hashed)
    }

    /// The first eight bytes, padded with zeros.
    #[inline(always)]
    fn load(bytes: &[u8]) -> u64 {
        match bytes.first_chunk() {
            Some(&word) => u64::from_le_bytes(word),
            None => bytes.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)),
        }
    }

    #[inline(always)]
    fn place(&self, word: u64) -> (usize, u64) {
        let hash =
            (word & self.mask).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - MOST_BITS.ilog2());
        ((hash / 64) as usize & (self.table.len() - 1), 1 << (hash % 64))
    }

    /// The first candidate from `at` on, or [`NOWHERE`].
    #[inline]
    pub fn find(&self, text: &[u8], at: usize) -> usize {
        let is_candidate = |&at: &usize| {
            let (index, bit) = self.place(Self::load(&text[at..]));
            self.table[index] & bit != 0
        };
        (at..text.len()).find(is_candidate).unwrap_or(NOWHERE)
    }
}
