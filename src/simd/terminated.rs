//! C strings whose length is not known yet.
//!
//! Like the C library's `strlen`, a load may reach past the terminator within its page. Sparing that
//! call makes a line that misses a third cheaper.
#![allow(unsafe_code)]

use std::ffi::c_char;
use std::marker::PhantomData;

use super::filter::{REACH, ROUND, for_round};
use super::{Filter, MOST_OFFSET, NOWHERE, PAGE, Simd, Source};

/// A position in a string, which is not beyond the terminator.
#[derive(Clone, Copy)]
pub(crate) struct Terminated<'a> {
    start: *const u8,
    bytes: PhantomData<&'a [u8]>,
}

/// A position in a round that lies in one page with a byte of a string.
#[derive(Clone, Copy)]
struct InPage(*const u8);

impl<S: Simd> Source<S> for InPage {
    #[inline(always)]
    fn load(self, simd: S, offset: u8) -> S::Vector {
        // SAFETY: the page has room for every load of the round, and is mapped for the string.
        unsafe { simd.load_mapped(self.0.wrapping_add((offset & MOST_OFFSET).into())) }
    }
}

impl<'a> Terminated<'a> {
    /// # Safety
    /// `start` points to a terminated string that does not change during `'a`.
    #[inline(always)]
    pub unsafe fn new(start: *const c_char) -> Self {
        Self { start: start.cast(), bytes: PhantomData }
    }

    /// The strings in `bytes`, each of which ends at a 0.
    pub fn all_in(bytes: &'a [u8]) -> impl Iterator<Item = Self> {
        let strings = bytes.split_inclusive(|&byte| byte == 0).filter(|it| it.ends_with(&[0]));
        strings.map(|string| Self { start: string.as_ptr(), bytes: PhantomData })
    }

    /// The first byte, which may be the terminator.
    #[inline(always)]
    pub fn first(self) -> u8 {
        // SAFETY: a string has at least its terminator.
        unsafe { self.start.read() }
    }

    /// The first byte and the rest, unless the string is empty.
    #[inline(always)]
    pub fn split_first(self) -> Option<(u8, Self)> {
        let first = self.first();
        (first != 0).then(|| (first, Self { start: self.start.wrapping_add(1), ..self }))
    }

    /// Its bytes, or the first `most` of them.
    #[inline(always)]
    pub fn measure(self, most: usize) -> &'a [u8] {
        // SAFETY: the string is terminated, and has as many bytes as `strnlen` counts.
        unsafe { std::slice::from_raw_parts(self.start, libc::strnlen(self.start.cast(), most)) }
    }

    /// The string without its first `len` bytes, or without all.
    #[inline(always)]
    pub fn skip(self, len: usize) -> Self {
        Self { start: self.start.wrapping_add(self.measure(len).len()), ..self }
    }

    /// Its first bytes, if they can be loaded unmeasured. What follows the terminator is garbage.
    #[inline(always)]
    pub fn beginning<S: Simd>(self) -> Option<impl Source<S>> {
        self.round_at::<S>(0).map(InPage)
    }

    #[inline(always)]
    fn round_at<S: Simd>(self, at: usize) -> Option<*const u8> {
        let start = self.start.wrapping_add(at);
        (S::READS_UNMEASURED && start.addr() % PAGE <= PAGE - REACH).then_some(start)
    }

    /// A position before which `filter` rules out all, or [`NOWHERE`] if it rules out every one.
    /// It reads about `most` bytes, and stops short near the end of a page: `Err` then has the rest
    /// of the string, and where that is.
    #[inline(always)]
    pub fn scan<S: Simd>(
        self,
        simd: S,
        filter: &impl Filter,
        most: usize,
    ) -> Result<usize, (Self, usize)> {
        let mut at = 0;
        while at < most {
            let Some(round) = self.round_at::<S>(at) else {
                // No round before this one held the terminator.
                return Err((Self { start: self.start.wrapping_add(at), ..self }, at));
            };
            let source = |base| InPage(round.wrapping_add(base));
            let zeros = for_round::<S>(
                #[inline(always)]
                |base| simd.equal(source(base).load(simd, 0), simd.splat(0)),
            );
            let mut lanes = for_round::<S>(
                #[inline(always)]
                |base| filter.lanes(simd, source(base)),
            );
            lanes &= zeros.wrapping_sub(1) & !zeros;
            if lanes != 0 {
                lanes &= for_round::<S>(
                    #[inline(always)]
                    |base| filter.fewer_lanes(simd, source(base)),
                );
                if lanes != 0 {
                    return Ok(at + lanes.trailing_zeros() as usize);
                }
            }
            if zeros != 0 {
                return Ok(NOWHERE);
            }
            at += ROUND;
        }
        Ok(at)
    }
}
