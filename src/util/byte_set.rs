//! A set of byte values.

use std::fmt;
use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, Not, RangeInclusive};

/// One bit per byte value. The vector code uses these 32 bytes directly as a lookup table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct ByteSet(pub [u64; 4]);

impl ByteSet {
    pub const EMPTY: Self = Self([0; 4]);
    pub const ALL: Self = Self([!0; 4]);
    pub const ASCII: Self = Self([!0, !0, 0, 0]);
    pub const HIGH: Self = Self([0, 0, !0, !0]);

    #[inline]
    pub const fn of(byte: u8) -> Self {
        let mut words = [0; 4];
        words[byte as usize / 64] = 1 << (byte % 64);
        Self(words)
    }

    pub const fn without(mut self, mut bytes: &[u8]) -> Self {
        while let [byte, rest @ ..] = bytes {
            self.0[*byte as usize / 64] &= !(1 << (*byte % 64));
            bytes = rest;
        }
        self
    }

    #[inline]
    pub fn range(bytes: RangeInclusive<u8>) -> Self {
        let (first, last) = (*bytes.start(), *bytes.end());
        if first <= last && first / 64 == last / 64 {
            let mut words = [0; 4];
            words[usize::from(first / 64)] = u64::MAX >> (63 - (last - first)) << (first % 64);
            return Self(words);
        }
        let below = |limit: usize| {
            Self([0, 64, 128, 192].map(|base: usize| match limit.saturating_sub(base) {
                bits @ 0..64 => (1 << bits) - 1,
                _ => !0,
            }))
        };
        below(usize::from(*bytes.end()) + 1) & !below(usize::from(*bytes.start()))
    }

    pub fn matching(mut is_member: impl FnMut(u8) -> bool) -> Self {
        (0..=255).filter(|&byte| is_member(byte)).collect()
    }

    #[inline(always)]
    pub fn contains(&self, byte: u8) -> bool {
        self.0[usize::from(byte >> 6)] >> (byte & 63) & 1 != 0
    }

    #[inline]
    pub fn insert(&mut self, byte: u8) {
        self.0[usize::from(byte >> 6)] |= 1 << (byte & 63);
    }

    #[inline]
    pub fn set(&mut self, byte: u8, is_member: bool) {
        let word = &mut self.0[usize::from(byte >> 6)];
        *word = *word & !(1 << (byte & 63)) | u64::from(is_member) << (byte & 63);
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }

    pub fn intersects(&self, other: &Self) -> bool {
        !(*self & *other).is_empty()
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// A value and a mask that select just the members: one byte, or two that differ in one bit.
    #[inline]
    pub fn as_masked_byte(&self) -> Option<(u8, u8)> {
        let index = self.0.iter().position(|&word| word != 0)?;
        let word = self.0[index];
        let [first, last] = [word.trailing_zeros(), word.ilog2()].map(|bit| bit as u8);
        let (differing, others) = (first ^ last, word & !(1 << first | 1 << last));
        let is_alone = self.0[index + 1..].iter().all(|&word| word == 0) && others == 0;
        (is_alone && differing & differing.wrapping_sub(1) == 0)
            .then_some((index as u8 * 64 + first, !differing))
    }

    pub fn iter(&self) -> impl Iterator<Item = u8> + use<> {
        let (mut words, mut index) = (self.0, 0);
        std::iter::from_fn(move || {
            while *words.get(index)? == 0 {
                index += 1;
            }
            let bit = words[index].trailing_zeros();
            words[index] &= words[index] - 1;
            Some(index as u8 * 64 + bit as u8)
        })
    }
}

impl FromIterator<u8> for ByteSet {
    fn from_iter<I: IntoIterator<Item = u8>>(bytes: I) -> Self {
        let mut set = Self::EMPTY;
        bytes.into_iter().for_each(|byte| set.insert(byte));
        set
    }
}

impl BitOr for ByteSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] | other.0[i]))
    }
}

impl BitOrAssign for ByteSet {
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

impl BitAnd for ByteSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] & other.0[i]))
    }
}

impl BitAndAssign for ByteSet {
    fn bitand_assign(&mut self, other: Self) {
        *self = *self & other;
    }
}

impl Not for ByteSet {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0.map(|word| !word))
    }
}

/// A small set byte by byte, and a larger one by its size.
impl fmt::Display for ByteSet {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.len() {
            len @ 13.. => return write!(f, "any of {len} bytes"),
            1 => f.write_str("\"")?,
            _ => f.write_str("any byte of \"")?,
        }
        self.iter().try_for_each(|byte| write!(f, "{}", byte.escape_ascii()))?;
        f.write_str("\"")
    }
}
