//! A short string that one vector comparison recognises.

use std::fmt;

use crate::simd::{MOST_OFFSET, Simd, Source, low_bits};
use crate::util::ByteSet;

/// The bits of each byte that are in its mask must be as in its value. A mask can ignore case, or
/// stand roughly for a set.
#[derive(Clone)]
pub(crate) struct Needle {
    pub(super) values: [u8; Self::LONGEST],
    pub(super) masks: [u8; Self::LONGEST],
    /// How many bytes of text it takes. One more may be asked of what follows, which at the end of
    /// the text counts as 0.
    pub(super) len: usize,
}

impl Needle {
    pub const LONGEST: usize = MOST_OFFSET as usize + 1;
    pub const EMPTY: Self = Self { values: [0; _], masks: [0; _], len: 0 };

    pub(super) fn covering(len: usize, sets: &[ByteSet]) -> Self {
        let mut needle = Self { len: len.min(Self::LONGEST), ..Self::EMPTY };
        for (offset, set) in sets.iter().enumerate().take(Self::LONGEST) {
            let first = set.iter().next().unwrap_or(0);
            let mask = !set.iter().fold(0, |differing, byte| differing | (byte ^ first));
            (needle.values[offset], needle.masks[offset]) = (first & mask, mask);
        }
        needle
    }

    /// How many offsets it looks at; at least 1.
    pub(super) fn width(&self) -> usize {
        self.masks.iter().rposition(|&mask| mask != 0).unwrap_or(0) + 1
    }

    /// The bytes that it admits at `offset`.
    pub(super) fn set(&self, offset: usize) -> ByteSet {
        match (self.values[offset], self.masks[offset]) {
            (value, 0xff) => ByteSet::of(value),
            (_, 0) => ByteSet::ALL,
            (value, mask) => ByteSet::matching(|byte| byte & mask == value),
        }
    }

    /// Whether `source` starts with it, if what lies beyond the text may count.
    #[inline(always)]
    pub fn is_in<S: Simd>(&self, simd: S, source: impl Source<S>) -> bool {
        let mut at = 0;
        while at < Self::LONGEST && at <= self.len {
            let masked = simd.and(source.load(simd, at as u8), simd.load_padded(&self.masks[at..]));
            if simd.equal(masked, simd.load_padded(&self.values[at..])) != low_bits(S::LANES) {
                return false;
            }
            at += S::LANES;
        }
        true
    }

    #[inline(always)]
    pub fn starts<S: Simd>(&self, simd: S, text: &[u8]) -> bool {
        self.is_in(simd, text) && self.len <= text.len()
    }

    /// The same without vectors.
    pub fn starts_slowly(&self, text: &[u8]) -> bool {
        let bytes = text.iter().chain(&[0]).zip(&self.masks).map(|(byte, mask)| byte & mask);
        self.len <= text.len() && bytes.zip(&self.values).all(|(byte, &value)| byte == value)
    }
}

/// `?` stands for a byte that is neither fixed nor a letter in either case.
impl fmt::Display for Needle {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut shown = self.values;
        for (byte, &mask) in shown.iter_mut().zip(&self.masks) {
            *byte = if mask == 0xff || mask == !0x20 && byte.is_ascii_uppercase() {
                *byte
            } else {
                b'?'
            };
        }
        f.write_str("\"")?;
        for chunk in shown[..self.len].utf8_chunks() {
            write!(f, "{}{}", chunk.valid().escape_debug(), chunk.invalid().escape_ascii())?;
        }
        let has = |is_meant: fn(u8, u8) -> bool| {
            shown.iter().zip(self.masks).take(self.len).any(|(&byte, mask)| is_meant(byte, mask))
        };
        let case =
            if has(|byte, mask| mask != 0xff && byte != b'?') { " in either case" } else { "" };
        let gaps = if has(|byte, mask| mask != 0xff && byte == b'?') { " (? varies)" } else { "" };
        write!(f, "\"{case}{gaps}")
    }
}
