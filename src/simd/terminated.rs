//! C strings whose length is not known yet.
//!
//! Like the C library's `strlen`, a load may reach past the terminator within its page. Sparing that
//! call makes a line that misses a third cheaper.
#![allow(unsafe_code)]

use std::ffi::c_char;
use std::marker::PhantomData;

use super::filter::{REACH, ROUND, halves, join};
use super::{Filter, Haystack, MOST_OFFSET, NOWHERE, PAGE, Simd, Source};

/// A position in a string, which is not beyond the terminator.
#[derive(Clone, Copy)]
pub(crate) struct Terminated<'a> {
    start: *const u8,
    bytes: PhantomData<&'a [u8]>,
}

/// A round that lies in one page with a byte of a string, and whether its later half is meant.
#[derive(Clone, Copy)]
struct InPage(*const u8, bool);

impl<S: Simd> Source<S> for InPage {
    #[inline(always)]
    fn load(self, simd: S, offset: u8) -> S::Vector {
        // SAFETY: the page has room for every load of the round, and is mapped for the string.
        unsafe { simd.load_mapped(self.0, (offset & MOST_OFFSET).into(), self.1) }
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

    /// The same as `measure`, for loads that `may_overrun` the terminator.
    #[inline(always)]
    pub fn haystack(self, most: usize, may_overrun: bool) -> Haystack<'a> {
        let bytes = self.measure(most);
        let rest_of_page = !bytes.as_ptr_range().end.addr() % PAGE;
        // SAFETY: the byte after `bytes` belongs to the string, so its page is mapped.
        unsafe { Haystack::with_slack(bytes, rest_of_page * usize::from(may_overrun)) }
    }

    /// Its first bytes, if they can be loaded unmeasured. What follows the terminator is garbage.
    #[inline(always)]
    pub fn beginning<S: Simd>(self) -> Option<impl Source<S>> {
        (self.loadable::<S>() > 0).then_some(InPage(self.start, false))
    }

    /// The rounds that begin before this position lie in the page of its first byte.
    #[inline(always)]
    fn loadable<S: Simd>(self) -> usize {
        let len = (PAGE + 1 - REACH).saturating_sub(self.start.addr() % PAGE);
        if S::READS_UNMEASURED { len } else { 0 }
    }

    /// A position before which `filter` rules out all, or [`NOWHERE`] if it rules out every one.
    /// It stops short near the end of the page: `Err` has the rest of the string then.
    #[inline(always)]
    pub fn scan<S: Simd>(self, simd: S, filter: &impl Filter) -> Result<usize, Self> {
        let (mut round, end) = (self.start, self.start.wrapping_add(self.loadable::<S>()));
        while round < end {
            let sources = halves::<S>().map(|base| InPage(round, base > 0));
            let zeros = [
                simd.are_equal(sources[0].load(simd, 0), simd.splat(0)),
                simd.are_equal(sources[1].load(simd, 0), simd.splat(0)),
            ];
            let lanes = [filter.lanes(simd, sources[0]), filter.lanes(simd, sources[1])];
            let any_lane = simd.either(lanes[0], lanes[1]);
            if simd.bits(simd.either(any_lane, simd.either(zeros[0], zeros[1]))) != 0 {
                if simd.bits(any_lane) == 0 {
                    return Ok(NOWHERE);
                }
                let zeros = join::<S>(simd.bits(zeros[0]), simd.bits(zeros[1]));
                match filter.candidates(simd, sources, lanes) & zeros.wrapping_sub(1) & !zeros {
                    0 if zeros != 0 => return Ok(NOWHERE),
                    0 => {}
                    bits => {
                        return Ok(
                            round.addr() - self.start.addr() + bits.trailing_zeros() as usize
                        );
                    }
                }
            }
            round = round.wrapping_add(ROUND);
        }
        // No round so far has held the terminator.
        Err(Self { start: round, ..self })
    }

    /// How far it lies behind `earlier`, which is the same string.
    #[inline(always)]
    pub fn offset_from(self, earlier: Self) -> usize {
        self.start.addr().wrapping_sub(earlier.start.addr())
    }
}
