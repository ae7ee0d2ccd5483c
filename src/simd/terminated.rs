//! C strings whose length is not known yet.
#![allow(unsafe_code)]

use std::ffi::c_char;
use std::marker::PhantomData;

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
        unsafe { self.prefix(libc::strnlen(self.start.cast(), most)) }
    }

    /// # Safety
    /// The terminator is not among the first `len` bytes.
    #[inline(always)]
    pub(super) unsafe fn prefix(self, len: usize) -> &'a [u8] {
        // SAFETY: the caller vouches for the length.
        unsafe { std::slice::from_raw_parts(self.start, len) }
    }
}
