//! A locale of one thread.
#![allow(unsafe_code)]

use std::ffi::{CStr, CString};
use std::ptr::null_mut;

/// Makes a locale the calling thread's own until it is dropped, and then frees it.
pub struct ThreadLocale {
    ours: libc::locale_t,
    previous: libc::locale_t,
}

impl ThreadLocale {
    /// Takes `LC_CTYPE` and `LC_COLLATE` from one locale.
    pub fn new(name: &str) -> Self {
        Self::mixed(name, name)
    }

    /// Takes `LC_CTYPE` and `LC_COLLATE` from a locale each.
    pub fn mixed(ctype: &str, collate: &str) -> Self {
        let add = |mask, name: &CStr, base| {
            // SAFETY: the name is terminated, and `base` is null or ours to give away.
            let locale = unsafe { libc::newlocale(mask, name.as_ptr(), base) };
            assert!(!locale.is_null(), "locale {name:?} does not load");
            locale
        };
        let base = add(libc::LC_CTYPE_MASK, &CString::new(ctype).unwrap(), null_mut());
        let ours = add(libc::LC_COLLATE_MASK, &CString::new(collate).unwrap(), base);
        // SAFETY: the locale stays live until `drop` has put the previous one back.
        Self { ours, previous: unsafe { libc::uselocale(ours) } }
    }
}

impl Drop for ThreadLocale {
    fn drop(&mut self) {
        // SAFETY: guards nest, so the previous locale is live; ours is then no longer in use.
        unsafe {
            libc::uselocale(self.previous);
            libc::freelocale(self.ours);
        }
    }
}
