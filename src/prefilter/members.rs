//! Finding any byte of a set.

use crate::simd::{Filter, Simd, Source};
use crate::util::ByteSet;

#[derive(Clone, Copy)]
pub(super) struct Members {
    pub set: ByteSet,
    /// How far after the candidate the byte stands.
    pub offset: u8,
    /// The bytes that can come before the candidate; `None` stands for all.
    pub previous: Option<ByteSet>,
}

impl Filter for &Members {
    #[inline(always)]
    fn lanes<S: Simd>(&self, simd: S, source: impl Source<S>) -> S::Mask {
        simd.are_members(source.load(simd, self.offset), &self.set)
    }

    #[inline(always)]
    fn fewer_lanes<S: Simd>(&self, simd: S, source: impl Source<S>) -> u64 {
        lanes_after(self.previous.as_ref(), simd, source)
    }
}

/// A bit for the first lane of `source`, and for each that follows a member of `previous`.
#[inline(always)]
pub(super) fn lanes_after<S: Simd>(
    previous: Option<&ByteSet>,
    simd: S,
    source: impl Source<S>,
) -> u64 {
    match previous {
        Some(previous) if S::LANES > 1 => simd.members(source.load(simd, 0), previous) << 1 | 1,
        _ => !0,
    }
}
