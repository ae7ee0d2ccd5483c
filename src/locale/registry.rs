//! The locales that this process has compiled patterns in.
//!
//! Tabulating a locale costs more than compiling most patterns, so each is done once and kept in a
//! list that needs no lock. The list is freed when the library is unloaded.
#![allow(unsafe_code)]

use std::ffi::CStr;
use std::ptr::null_mut;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicPtr, AtomicUsize, fence};

use super::{Charset, builtin};
use crate::error::{Cause, Exhausted, Fallible, Result};
use crate::platform::{self, Encoding, Handle, Identity};
use crate::util::RacyOnce;
use crate::util::heap::{self, TryVec};
use crate::util::sanitizer::unobserved;

struct Entry {
    identity: Identity,
    charset: Charset,
    next: *mut Entry,
}

static ENTRIES: AtomicPtr<Entry> = AtomicPtr::new(null_mut());
/// The two locales that need nothing from the C library. They count as entries.
static BUILTIN_C: RacyOnce<Charset> = RacyOnce::new();
static BUILTIN_UTF8: RacyOnce<Charset> = RacyOnce::new();
/// How many [`Claim`]s exist. Entries are freed only while there is none.
static CLAIMS: AtomicUsize = AtomicUsize::new(0);

/// Keeps every entry alive that is reached from `ENTRIES` after the claim was made.
struct Claim;

impl Claim {
    fn new() -> Self {
        CLAIMS.fetch_add(1, SeqCst);
        Self
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        CLAIMS.fetch_sub(1, SeqCst);
    }
}

/// A captured locale, which stays valid whatever the caller does to its own.
pub(crate) struct Locale {
    /// Lent out for no longer than the claim lives.
    charset: &'static Charset,
    _claim: Claim,
}

impl Locale {
    /// The calling thread's `LC_CTYPE` and `LC_COLLATE`.
    pub fn current() -> Fallible<Self> {
        if let Some(encoding) = platform::builtin_for(None) {
            return Self::builtin(encoding);
        }
        match Self::find(Identity::of_current()) {
            Some(locale) => Ok(locale),
            None => Self::capture(),
        }
    }

    #[cold]
    fn capture() -> Fallible<Self> {
        match unobserved(Handle::of_current) {
            Some(handle) => Self::register(handle),
            None if platform::COPIES_NEED_FILES => Self::stand_in(),
            None => Err(Exhausted::Heap),
        }
    }

    /// What serves for the calling thread's locale if that cannot be copied.
    fn stand_in() -> Fallible<Self> {
        if platform::is_in_utf8() { Self::builtin_utf8() } else { Err(Exhausted::Heap) }
    }

    pub fn named(name: &[u8]) -> Result<Self> {
        let mut terminated = heap::with_capacity(name.len() + 1)?;
        terminated.try_extend(name)?;
        terminated.try_push(0)?;
        let name = CStr::from_bytes_with_nul(&terminated).or(Err(Cause::UnknownLocale))?;
        if let Some(encoding) = platform::builtin_for(Some(name)) {
            return Ok(Self::builtin(encoding)?);
        }
        let handle = unobserved(|| Handle::named(name))?;
        Ok(Self::find(handle.identity()).map_or_else(|| Self::register(handle), Ok)?)
    }

    fn builtin(encoding: Encoding) -> Fallible<Self> {
        if encoding == Encoding::Utf8 { Self::builtin_utf8() } else { Self::builtin_c() }
    }

    pub fn builtin_c() -> Fallible<Self> {
        Self::kept_in(&BUILTIN_C, builtin::c)
    }

    pub fn builtin_utf8() -> Fallible<Self> {
        Self::kept_in(&BUILTIN_UTF8, builtin::utf8)
    }

    pub(super) fn kept_in(
        slot: &'static RacyOnce<Charset>,
        tabulate: fn() -> Charset,
    ) -> Fallible<Self> {
        let claim = Claim::new();
        // Either `free_unused` sees the claim, or we see that it has emptied the slot.
        fence(SeqCst);
        Ok(Self { charset: slot.get_or_build(|| Ok(tabulate()))?, _claim: claim })
    }

    fn find(identity: Identity) -> Option<Self> {
        let claim = Claim::new();
        let mut next = ENTRIES.load(SeqCst);
        // SAFETY: published entries never change, and our claim keeps them alive.
        while let Some(entry) = unsafe { next.as_ref() } {
            if entry.identity == identity {
                return Some(Self { charset: &entry.charset, _claim: claim });
            }
            next = entry.next;
        }
        None
    }

    /// Threads that race may register a locale twice, which only costs memory.
    #[cold]
    fn register(handle: Handle) -> Fallible<Self> {
        let claim = Claim::new();
        let identity = handle.identity();
        let entry = Box::into_raw(unobserved(|| {
            heap::boxed(Entry { identity, charset: Charset::new(handle)?, next: null_mut() })
        })?);
        let _ = ENTRIES.fetch_update(SeqCst, SeqCst, |head| {
            // SAFETY: the entry is not published yet, so it is ours to change.
            unsafe { (*entry).next = head };
            Some(entry)
        });
        // SAFETY: our claim keeps the entry alive.
        Ok(Self { charset: unsafe { &(*entry).charset }, _claim: claim })
    }
}

impl Clone for Locale {
    fn clone(&self) -> Self {
        Self { charset: self.charset, _claim: Claim::new() }
    }
}

impl std::ops::Deref for Locale {
    type Target = Charset;

    #[inline(always)]
    fn deref(&self) -> &Charset {
        self.charset
    }
}

// The priority puts this after the plain hooks, which may still drop patterns.
crate::on_unload!(free_unused, ".fini_array.00101");

/// Runs at `dlclose`, but also at exit, when other threads may still be searching.
pub(crate) extern "C" fn free_unused() {
    if CLAIMS.load(SeqCst) != 0 {
        return;
    }
    let mut next = ENTRIES.swap(null_mut(), SeqCst);
    let builtins = [&BUILTIN_C, &BUILTIN_UTF8].map(RacyOnce::unlink);
    if CLAIMS.load(SeqCst) != 0 {
        return;
    }
    for charset in builtins.into_iter().filter(|charset| !charset.is_null()) {
        // SAFETY: no claim existed after the box was unlinked, so nobody can reach it.
        unobserved(|| drop(unsafe { Box::from_raw(charset) }));
    }
    while !next.is_null() {
        // SAFETY: no claim existed after the list was unlinked, so nobody can reach its boxes.
        next = unobserved(|| unsafe { Box::from_raw(next) }.next);
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn only_utf8_has_a_stand_in() {
        for (name, expected) in [(c"C.UTF-8", Ok(Encoding::Utf8)), (c"C", Err(Exhausted::Heap))] {
            // SAFETY: the name is terminated, and the locale is freed once it is out of use.
            let found = unsafe {
                let ours = libc::newlocale(libc::LC_CTYPE_MASK, name.as_ptr(), null_mut());
                let previous = libc::uselocale(ours);
                let found = Locale::stand_in().map(|locale| locale.encoding());
                libc::freelocale(libc::uselocale(previous));
                found
            };
            assert_eq!(found, expected);
        }
    }
}
