//! Stands in for `tsan` on targets where no ThreadSanitizer is looked for.

#[inline(always)]
pub(crate) fn is_present() -> bool {
    false
}

pub(crate) fn acquire(_: *const ()) {}

pub(crate) fn release(_: *const ()) {}

pub(crate) struct Hidden;

impl Hidden {
    pub fn new() -> Self {
        Self
    }
}
