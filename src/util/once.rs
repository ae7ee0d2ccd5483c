//! A value that is built on first use, without a lock.
//!
//! `OnceLock` would hang in a child that was forked while another thread held it.
#![allow(unsafe_code)]

use std::marker::PhantomData;
use std::ptr::null_mut;
use std::sync::atomic::AtomicPtr;
use std::sync::atomic::Ordering::{AcqRel, Acquire, SeqCst};

use super::{heap, sanitizer};
use crate::error::Fallible;

/// Threads that race may each build the value; the first to finish wins.
pub(crate) struct RacyOnce<T: Send + Sync> {
    /// Null, or a `Box` that stays until `self` is dropped.
    value: AtomicPtr<T>,
    owns: PhantomData<Box<T>>,
}

impl<T: Send + Sync> RacyOnce<T> {
    pub const fn new() -> Self {
        Self { value: AtomicPtr::new(null_mut()), owns: PhantomData }
    }

    #[inline]
    pub fn get(&self) -> Option<&T> {
        // SAFETY: a pointer that is not null is a live box, which is never changed once published.
        unsafe { self.value.load(Acquire).as_ref() }
    }

    #[inline]
    pub fn get_or_build(&self, build: impl FnOnce() -> Fallible<T>) -> Fallible<&T> {
        match self.get() {
            Some(value) => Ok(value),
            None => self.build(build),
        }
    }

    /// Gives up the box, if there is one. It may still be borrowed.
    pub fn unlink(&self) -> *mut T {
        self.value.swap(null_mut(), SeqCst)
    }

    #[cold]
    fn build(&self, build: impl FnOnce() -> Fallible<T>) -> Fallible<&T> {
        let ours = Box::into_raw(sanitizer::unobserved(|| heap::boxed(build()?))?);
        let winner = match self.value.compare_exchange(null_mut(), ours, AcqRel, Acquire) {
            Ok(_) => ours,
            Err(theirs) => {
                // SAFETY: our box was never published, so we still own it.
                drop(unsafe { Box::from_raw(ours) });
                theirs
            }
        };
        // SAFETY: the published box lives as long as `self`.
        Ok(unsafe { &*winner })
    }
}

impl<T: Send + Sync> Drop for RacyOnce<T> {
    fn drop(&mut self) {
        let value = *self.value.get_mut();
        if !value.is_null() {
            // SAFETY: the box is ours, and no borrow of it outlives `self`.
            drop(unsafe { Box::from_raw(value) });
        }
    }
}
