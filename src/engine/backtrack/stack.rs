//! The choices that the backtracker may come back to, in memory that the caller provides.
#![allow(unsafe_code)]

use std::mem::MaybeUninit;

use super::program::Address;

#[derive(Clone, Copy)]
pub(crate) enum Frame {
    /// The other way of a split.
    Branch {
        address: Address,
        only_accepts: bool,
        at: usize,
    },
    /// A run may also end at `base` plus a bit of `ends`, or from `least` up to `base`.
    Retry {
        address: Address,
        least: usize,
        base: usize,
        ends: u64,
    },
    Restore {
        slots: [u32; 2],
        values: [usize; 2],
    },
}

pub(super) struct Stack<'a> {
    /// The first `len` are initialised.
    room: &'a mut [MaybeUninit<Frame>],
    len: usize,
}

impl<'a> Stack<'a> {
    #[inline(always)]
    pub fn new(room: &'a mut [MaybeUninit<Frame>]) -> Self {
        Self { room, len: 0 }
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Returns whether there was room.
    #[inline(always)]
    #[must_use]
    pub fn push(&mut self, frame: Frame) -> bool {
        let Some(place) = self.room.get_mut(self.len) else { return false };
        place.write(frame);
        self.len += 1;
        true
    }

    #[inline(always)]
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Frame> {
        // SAFETY: `push` wrote these frames.
        self.room[..self.len].iter().map(|frame| unsafe { frame.assume_init() })
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<Frame> {
        self.len = self.len.checked_sub(1)?;
        // SAFETY: `push` wrote this frame.
        Some(unsafe { self.room.get_unchecked(self.len).assume_init() })
    }
}
