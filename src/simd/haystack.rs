//! Text from which a vector can mostly be loaded at any position, whatever its length.
#![allow(unsafe_code)]

use super::{Simd, low_bits};
use crate::util::ByteSet;

#[derive(Clone, Copy)]
pub(crate) struct Haystack<'a> {
    bytes: &'a [u8],
    /// So many bytes from its start can be read. Only a terminated string has more than its own.
    mapped: usize,
}

impl<'a> From<&'a [u8]> for Haystack<'a> {
    #[inline(always)]
    fn from(bytes: &'a [u8]) -> Self {
        Self { bytes, mapped: bytes.len() }
    }
}

impl<'a> Haystack<'a> {
    /// # Safety
    /// The `slack` bytes after `bytes` are mapped for reading.
    #[inline(always)]
    pub(super) unsafe fn with_slack(bytes: &'a [u8], slack: usize) -> Self {
        Self { bytes, mapped: bytes.len() + slack }
    }

    #[inline(always)]
    pub fn bytes(self) -> &'a [u8] {
        self.bytes
    }

    /// The bytes from `at` on. Lanes beyond the text are arbitrary.
    #[inline(always)]
    pub fn load<S: Simd>(self, simd: S, at: usize) -> S::Vector {
        if S::READS_UNMEASURED && at.min(self.mapped) + S::LANES <= self.mapped {
            // SAFETY: those bytes are mapped.
            return unsafe { simd.load_mapped(self.bytes.as_ptr(), at, false) };
        }
        if S::READS_UNMEASURED {
            std::hint::cold_path();
        }
        simd.load_padded(self.bytes.get(at..).unwrap_or_default())
    }

    /// Where the members of `set` from `at` on end, but not beyond `limit`.
    #[inline(always)]
    pub fn span<S: Simd>(self, simd: S, mut at: usize, limit: usize, set: &ByteSet) -> usize {
        loop {
            let len = simd.members(self.load(simd, at), set).trailing_ones() as usize;
            at += len;
            if len < S::LANES || at >= limit {
                return at.min(limit);
            }
        }
    }

    /// The same to the end of the text, for a set of ASCII that also has every wide character of
    /// UTF-8. It stops at a boundary, which may be before a character of a rare form.
    #[inline(always)]
    pub fn span_utf8<S: Simd>(self, simd: S, mut at: usize, set: &ByteSet) -> usize {
        /// The first bytes of three that any two continuation bytes complete.
        const LEADS_OF_THREE: ByteSet = ByteSet([0, 0, 0, 0xdffe << 32]);
        const LEADS: ByteSet = ByteSet([0, 0, 0, 0xdffe << 32 | 0xffff_fffc]);
        if S::LANES == 1 {
            return self.span(simd, at, self.bytes.len(), set);
        }
        loop {
            let (bytes, within) = (self.load(simd, at), low_bits(self.bytes.len() - at));
            let trails = simd.equal(simd.and(bytes, simd.splat(0xc0)), simd.splat(0x80)) & within;
            let (leads, longer) =
                (simd.members(bytes, &LEADS), simd.members(bytes, &LEADS_OF_THREE));
            let whole = leads & trails >> 1 & (!longer | trails >> 2);
            let covered = simd.members(bytes, set) | whole | whole << 1 | (whole & longer) << 2;
            let len = (covered & within).trailing_ones() as usize;
            at += len;
            // A character that the vector cuts short comes first in the next.
            if len + 2 < S::LANES {
                return at;
            }
        }
    }
}
