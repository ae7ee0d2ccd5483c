//! A locale of one thread, on Windows. UTF-8 needs the Universal C Runtime.
#![allow(dead_code, unsafe_code)]

use std::ffi::{CStr, CString, c_int};

const ENABLE_PER_THREAD_LOCALE: c_int = 1;

unsafe extern "C" {
    safe fn _configthreadlocale(setting: c_int) -> c_int;
}

/// Makes a locale the calling thread's own until it is dropped.
pub struct ThreadLocale {
    previous: CString,
}

impl ThreadLocale {
    pub fn new(name: &str) -> Self {
        _configthreadlocale(ENABLE_PER_THREAD_LOCALE);
        let previous = set_ctype(None);
        set_ctype(Some(&CString::new(name.replace("C.", ".")).unwrap()));
        Self { previous }
    }

    /// dialex reads no collation rules here.
    pub fn mixed(ctype: &str, _collate: &str) -> Self {
        Self::new(ctype)
    }
}

impl Drop for ThreadLocale {
    fn drop(&mut self) {
        set_ctype(Some(&self.previous));
    }
}

/// Returns the name of the locale that the thread then has.
fn set_ctype(name: Option<&CStr>) -> CString {
    // SAFETY: the name is null or terminated. The result is this thread's, and is copied at once.
    unsafe {
        let set = libc::setlocale(libc::LC_CTYPE, name.map_or(std::ptr::null(), CStr::as_ptr));
        assert!(!set.is_null(), "locale {name:?} does not load");
        CStr::from_ptr(set).into()
    }
}
