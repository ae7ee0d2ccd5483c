//! C strings whose length is not known yet.
#![allow(unsafe_code)]

use std::ffi::c_char;
use std::marker::PhantomData;

use super::{Sieve, Simd, Source};

/// A position before which a sieve rules out all.
#[derive(Clone, Copy)]
pub(crate) enum Sifted {
    Candidate(usize),
    Unfinished(usize),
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
    pub fn sift<S: Simd>(self, simd: S, sieve: &impl Sieve, most: usize) -> Option<Sifted> {
        if !S::READS_UNMEASURED {
            let text = self.measure(most);
            return if text.len() == most {
                Some(Sifted::Unfinished(0))
            } else {
                sieve.first_in(simd, text).map(Sifted::Candidate)
            };
        }
        let mut at = 0;
        // SAFETY: each round goes on only if its lanes hold no terminator.
        while let Some(source) = unsafe { simd.unmeasured(self, at) }.filter(|_| at < most) {
            let zeros = simd.equal(source.load(simd, 0), simd.splat(0));
            let lanes = sieve.lanes(simd, source) & zeros.wrapping_sub(1) & !zeros;
            if lanes != 0 {
                return Some(Sifted::Candidate(at + lanes.trailing_zeros() as usize));
            }
            if zeros != 0 {
                return None;
            }
            at += S::LANES;
        }
        Some(Sifted::Unfinished(at))
    }
}
