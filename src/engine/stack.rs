//! The choices that backtracking may come back to, in memory that the caller provides.
#![allow(unsafe_code)]

use std::mem::MaybeUninit;

pub(super) struct Stack<'a, T> {
    /// The first `len` are initialised.
    room: &'a mut [MaybeUninit<T>],
    len: usize,
}

impl<'a, T: Copy> Stack<'a, T> {
    #[inline(always)]
    pub fn new(room: &'a mut [MaybeUninit<T>]) -> Self {
        Self { room, len: 0 }
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Returns whether there was room.
    #[inline(always)]
    #[must_use]
    pub fn push(&mut self, frame: T) -> bool {
        let Some(place) = self.room.get_mut(self.len) else { return false };
        place.write(frame);
        self.len += 1;
        true
    }

    #[inline(always)]
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = T> {
        // SAFETY: `push` wrote these frames.
        self.room[..self.len].iter().map(|frame| unsafe { frame.assume_init() })
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        self.len = self.len.checked_sub(1)?;
        // SAFETY: `push` wrote this frame.
        Some(unsafe { self.room.get_unchecked(self.len).assume_init() })
    }
}
