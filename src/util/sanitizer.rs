//! Keeps a host's ThreadSanitizer from reporting races that our atomics rule out.
//!
//! It sees our calls of `malloc`, `free` and `memcpy`, but none of our own instructions. In a
//! process without it, each function here only tests a word.

use crate::platform::tsan;

/// Runs `work` hidden from the sanitizer. Data that is published through an atomic pointer and
/// never changed must be built in here, allocations and all. Its readers then need to do nothing.
///
/// `work` must not read the subject, since a fault is fatal while the sanitizer looks away.
#[inline(always)]
pub(crate) fn unobserved<T>(work: impl FnOnce() -> T) -> T {
    let _hidden = tsan::is_present().then(tsan::Hidden::new);
    work()
}

/// Goes before the store to `atomic` that gives up memory which the next thread will change.
#[inline(always)]
pub(crate) fn release<T>(atomic: &T) {
    if tsan::is_present() {
        tsan::release(std::ptr::from_ref(atomic).cast());
    }
}

/// Goes after the load from `atomic` that takes such memory over.
#[inline(always)]
pub(crate) fn acquire<T>(atomic: &T) {
    if tsan::is_present() {
        tsan::acquire(std::ptr::from_ref(atomic).cast());
    }
}
