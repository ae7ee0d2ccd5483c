//! `DIALEX_MODE=posix` in the environment switches the drop-in from glibc's answers to POSIX's.

use std::ffi::{CStr, c_char};
use std::sync::atomic::AtomicU8;
use std::sync::atomic::Ordering::Relaxed;

use dialex_core::Mode;

unsafe extern "C" {
    /// Like `getenv`, but a set-uid program sees nothing.
    fn secure_getenv(name: *const c_char) -> *const c_char;
}

const UNREAD: u8 = 0;
const COMPAT: u8 = 1;
const POSIX: u8 = 2;

/// The environment is read when the first pattern is compiled, and never again.
pub fn mode() -> Mode {
    static CHOICE: AtomicU8 = AtomicU8::new(UNREAD);
    if CHOICE.load(Relaxed) == UNREAD {
        // SAFETY: the name is terminated, and so is a value that is not null.
        let is_posix = unsafe {
            let value = secure_getenv(c"DIALEX_MODE".as_ptr());
            !value.is_null() && CStr::from_ptr(value) == c"posix"
        };
        CHOICE.store(if is_posix { POSIX } else { COMPAT }, Relaxed);
    }
    if CHOICE.load(Relaxed) == POSIX { Mode::Posix } else { Mode::Compat }
}
