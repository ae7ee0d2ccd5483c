//! Keeping the engines' code for options that glibc lacks out of the drop-in.
//!
//! The drop-in never calls [`admit`]. Link-time optimisation then sees that [`are_admitted`] is always
//! false, and drops all that it guards. Elsewhere it is asked only where a pattern has such an option.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

static ARE_ADMITTED: AtomicBool = AtomicBool::new(false);

/// Must precede the parsing of a pattern that may have any. Whatever hands that pattern to another
/// thread also makes this visible there.
#[inline]
pub(crate) fn admit() {
    // Writing each time would make threads that compile contend.
    if !are_admitted() {
        ARE_ADMITTED.store(true, Relaxed);
    }
}

#[inline(always)]
pub(crate) fn are_admitted() -> bool {
    ARE_ADMITTED.load(Relaxed)
}
