//! C strings whose length is not known yet.
#![allow(unsafe_code)]

use std::ffi::c_char;
use std::marker::PhantomData;

use super::{Simd, Source, low_bits};

/// A cheap test that rules out most positions of a text.
pub(crate) trait Sieve {
    /// A bit for each of the first lanes of `source` that it does not rule out.
    fn lanes<S: Simd>(&self, simd: S, source: impl Source<S>) -> u64;

    /// A position of `text` before which it rules out all, or `None` if it does so to the end.
    #[inline(always)]
    fn first_in<S: Simd>(&self, simd: S, text: &[u8]) -> Option<usize> {
        let mut rest = text;
        loop {
            let lanes = self.lanes(simd, rest) & low_bits(rest.len().min(S::LANES));
            if lanes != 0 {
                return Some(text.len() - rest.len() + lanes.trailing_zeros() as usize);
            }
            rest = rest.get(S::LANES..).filter(|rest| !rest.is_empty())?;
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Terminated<'a> {
    pub(super) start: *const u8,
    bytes: PhantomData<&'a [u8]>,
}

impl<'a> Terminated<'a> {
    /// # Safety
    /// `start` points to a terminated string that does not change during `'a`.
    #[inline(always)]
    pub unsafe fn new(start: *const c_char) -> Self {
        Self { start: start.cast(), bytes: PhantomData }
    }

    /// The first byte, which may be the terminator.
    #[inline(always)]
    pub fn first(self) -> u8 {
        // SAFETY: a string has at least its terminator.
        unsafe { self.start.read() }
    }

    /// Its bytes, or the first `most` of them.
    #[inline(always)]
    pub fn measure(self, most: usize) -> &'a [u8] {
        // SAFETY: the string is terminated, and has as many bytes as `strnlen` counts.
        unsafe { std::slice::from_raw_parts(self.start, libc::strnlen(self.start.cast(), most)) }
    }

    /// The same as [`Sieve::first_in`], but it reads only about `most` bytes.
    #[inline(always)]
    pub fn sift<S: Simd>(self, simd: S, sieve: &impl Sieve, most: usize) -> Option<usize> {
        if !S::READS_UNMEASURED {
            let text = self.measure(most);
            return if text.len() == most { Some(0) } else { sieve.first_in(simd, text) };
        }
        let mut at = 0;
        // SAFETY: each round goes on only if its lanes hold no terminator.
        while let Some(source) = unsafe { simd.unmeasured(self, at) }.filter(|_| at < most) {
            let zeros = simd.equal(source.load(simd, 0), simd.splat(0));
            let lanes = sieve.lanes(simd, source) & zeros.wrapping_sub(1) & !zeros;
            if lanes != 0 {
                return Some(at + lanes.trailing_zeros() as usize);
            }
            if zeros != 0 {
                return None;
            }
            at += S::LANES;
        }
        Some(at)
    }
}
