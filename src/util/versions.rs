//! A value that can be replaced while other threads read it, without a lock.
//!
//! Nothing tells when the last reader of an old version is done, so all are kept until the end.
//! The owner bounds their number.
#![allow(unsafe_code)]

use std::marker::PhantomData;
use std::ptr::null_mut;
use std::sync::atomic::AtomicPtr;
use std::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed, Release};

use super::{heap, sanitizer};
use crate::error::Fallible;

/// Each pointer is null, or a `Box` that stays until `self` is dropped.
pub(crate) struct Versions<T: Send + Sync> {
    active: AtomicPtr<Version<T>>,
    newest: AtomicPtr<Version<T>>,
    owns: PhantomData<Box<T>>,
}

#[repr(C)]
struct Version<T> {
    value: T,
    /// Only `drop` reads it.
    older: AtomicPtr<Version<T>>,
}

impl<T: Send + Sync> Versions<T> {
    #[inline]
    pub fn new() -> Self {
        let null = || AtomicPtr::new(null_mut());
        Self { active: null(), newest: null(), owns: PhantomData }
    }

    /// The newest version, unless it is suspended.
    #[inline(always)]
    pub fn active(&self) -> Option<&T> {
        // SAFETY: a version lives as long as `self`, and its value never changes once published.
        unsafe { self.active.load(Acquire).as_ref() }.map(|version| &version.value)
    }

    #[inline(always)]
    pub fn newest(&self) -> Option<&T> {
        // SAFETY: as in `active`.
        unsafe { self.newest.load(Acquire).as_ref() }.map(|version| &version.value)
    }

    pub fn suspend(&self) {
        self.active.store(null_mut(), Relaxed);
    }

    pub fn resume(&self) {
        self.active.store(self.newest.load(Acquire), Release);
    }

    /// Resumes with the version that `build` makes from the newest, or else with that.
    pub fn replace(&self, build: impl FnOnce(Option<&T>) -> Fallible<Option<T>>) -> Fallible<()> {
        let boxed = |value| heap::boxed(Version { value, older: AtomicPtr::default() });
        if let Some(version) =
            sanitizer::unobserved(|| build(self.newest())?.map(boxed).transpose())?
        {
            let version = Box::into_raw(version);
            let older = self.newest.swap(version, AcqRel);
            // SAFETY: the box lives as long as `self`.
            unsafe { &*version }.older.store(older, Relaxed);
        }
        self.resume();
        Ok(())
    }
}

impl<T: Send + Sync> Drop for Versions<T> {
    fn drop(&mut self) {
        let mut next = *self.newest.get_mut();
        while !next.is_null() {
            // SAFETY: each box is on the list once, and no borrow of it outlives `self`.
            next = unsafe { Box::from_raw(next) }.older.into_inner();
        }
    }
}
