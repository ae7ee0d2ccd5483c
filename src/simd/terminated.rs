//! C strings whose length is not known yet.
//!
//! Like the C library's `strlen`, a load may reach past the terminator within its page. Sparing that
//! call makes a line that misses a third cheaper.
#![allow(unsafe_code)]

use std::ffi::c_char;
use std::marker::PhantomData;
use std::ptr::NonNull;

use super::filter::{REACH, ROUND, halves, join};
use super::{Filter, Haystack, MOST_OFFSET, PAGE, Simd, Source, low_bits};
use crate::util::ByteSet;

/// A position in a string, which is not beyond the terminator.
#[derive(Clone, Copy)]
pub(crate) struct Terminated<'a> {
    /// The string's first byte.
    origin: NonNull<u8>,
    here: *const u8,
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
    /// `None` if `start` is null.
    ///
    /// # Safety
    /// If not, it points to a terminated string that does not change during `'a`.
    #[inline(always)]
    pub unsafe fn new(start: *const c_char) -> Option<Self> {
        let origin = NonNull::new(start.cast_mut().cast())?;
        Some(Self { origin, here: start.cast(), bytes: PhantomData })
    }

    /// The strings in `bytes`, each of which ends at a 0.
    pub fn all_in(bytes: &'a [u8]) -> impl Iterator<Item = Self> {
        let strings = bytes.split_inclusive(|&byte| byte == 0).filter(|it| it.ends_with(&[0]));
        // SAFETY: each is terminated, and borrowed for `'a`.
        strings.filter_map(|string| unsafe { Self::new(string.as_ptr().cast()) })
    }

    /// How many bytes lie before it.
    #[inline(always)]
    pub fn offset(self) -> usize {
        self.here.addr() - self.origin.addr().get()
    }

    #[inline(always)]
    pub fn rewound(self) -> Self {
        Self { here: self.origin.as_ptr(), ..self }
    }

    /// The byte here, which may be the terminator.
    #[inline(always)]
    pub fn first(self) -> u8 {
        // SAFETY: a string has at least its terminator.
        unsafe { self.here.read() }
    }

    #[inline(always)]
    pub fn previous(self) -> Option<u8> {
        // SAFETY: that byte lies between the origin and here.
        (self.offset() > 0).then(|| unsafe { self.here.sub(1).read() })
    }

    /// The byte here and the position after it, unless that is the terminator.
    #[inline(always)]
    pub fn split_first(self) -> Option<(u8, Self)> {
        let first = self.first();
        (first != 0).then(|| (first, self.after(1)))
    }

    /// None of the next `len` bytes is the terminator.
    #[inline(always)]
    fn after(self, len: usize) -> Self {
        Self { here: self.here.wrapping_add(len), ..self }
    }

    /// The bytes from here on, or the first `most` of them.
    #[inline(always)]
    pub fn measure(self, most: usize) -> &'a [u8] {
        // SAFETY: the string is terminated, and has as many bytes as `strnlen` counts.
        unsafe { std::slice::from_raw_parts(self.here, libc::strnlen(self.here.cast(), most)) }
    }

    /// The same, for loads that `may_overrun` the terminator.
    #[inline(always)]
    pub fn haystack(self, most: usize, may_overrun: bool) -> Haystack<'a> {
        let bytes = self.measure(most);
        let rest_of_page = !bytes.as_ptr_range().end.addr() % PAGE;
        // SAFETY: the byte after `bytes` belongs to the string, so its page is mapped.
        unsafe { Haystack::with_slack(bytes, rest_of_page * usize::from(may_overrun)) }
    }

    /// Measures up to `most` bytes, and moves on by as many of them as `choose` says.
    #[inline(always)]
    pub fn advance(self, most: usize, choose: impl FnOnce(&[u8]) -> usize) -> Self {
        let bytes = self.measure(most);
        self.after(choose(bytes).min(bytes.len()))
    }

    /// The next bytes, if they can be loaded unmeasured. What follows the terminator is garbage.
    #[inline(always)]
    pub fn beginning<S: Simd>(self) -> Option<impl Source<S>> {
        (self.loadable::<S>() > 0).then_some(InPage(self.here, false))
    }

    /// The rounds that begin within so many bytes lie in this page.
    #[inline(always)]
    fn loadable<S: Simd>(self) -> usize {
        let len = (PAGE + 1 - REACH).saturating_sub(self.here.addr() % PAGE);
        if S::READS_UNMEASURED { len } else { 0 }
    }

    /// Moves over members of `set`: all that there are, unless they reach the end of a page.
    #[inline(always)]
    pub fn skip<S: Simd>(mut self, simd: S, set: &ByteSet) -> Self {
        while S::READS_UNMEASURED && self.here.addr() % PAGE <= PAGE - S::LANES {
            let bytes = InPage(self.here, false).load(simd, 0);
            let skipped = simd.members(bytes, set) & !simd.equal(bytes, simd.splat(0));
            self = self.after(skipped.trailing_ones() as usize);
            if skipped != low_bits(S::LANES) {
                break;
            }
        }
        self
    }

    /// The first position that `filter` does not rule out, if any. Near the end of the page it
    /// stops short: `Err` then has the position that it has reached.
    #[inline(always)]
    pub fn scan<S: Simd>(mut self, simd: S, filter: &impl Filter) -> Result<Option<Self>, Self> {
        let end = self.here.wrapping_add(self.loadable::<S>());
        while self.here < end {
            let sources = halves::<S>().map(|base| InPage(self.here, base > 0));
            let zeros = [
                simd.are_equal(sources[0].load(simd, 0), simd.splat(0)),
                simd.are_equal(sources[1].load(simd, 0), simd.splat(0)),
            ];
            let lanes = [filter.lanes(simd, sources[0]), filter.lanes(simd, sources[1])];
            let any_lane = simd.either(lanes[0], lanes[1]);
            if simd.bits(simd.either(any_lane, simd.either(zeros[0], zeros[1]))) != 0 {
                if simd.bits(any_lane) == 0 {
                    return Ok(None);
                }
                let zeros = join::<S>(simd.bits(zeros[0]), simd.bits(zeros[1]));
                let mut bits = join::<S>(simd.bits(lanes[0]), simd.bits(lanes[1]));
                bits &= zeros.wrapping_sub(1) & !zeros;
                if bits != 0 {
                    bits &= filter.candidates(simd, sources, lanes);
                }
                match (bits, zeros) {
                    (0, 0) => {}
                    (0, _) => return Ok(None),
                    _ => return Ok(Some(self.after(bits.trailing_zeros() as usize))),
                }
            }
            self = self.after(ROUND);
        }
        Err(self)
    }
}
