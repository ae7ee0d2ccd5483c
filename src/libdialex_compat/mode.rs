//! `DIALEX_MODE` in the environment chooses between glibc's answers and POSIX's.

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
const NEITHER: u8 = 3;

/// The environment is read when the first pattern is compiled, and never again.
pub fn chosen() -> Option<Mode> {
    static CHOICE: AtomicU8 = AtomicU8::new(UNREAD);
    if CHOICE.load(Relaxed) == UNREAD {
        // SAFETY: the name is terminated, and so is a value that is not null.
        let value = unsafe {
            let value = secure_getenv(c"DIALEX_MODE".as_ptr());
            if value.is_null() { c"" } else { CStr::from_ptr(value) }
        };
        let choice = match value.to_bytes() {
            b"compat" => COMPAT,
            b"posix" => POSIX,
            _ => NEITHER,
        };
        CHOICE.store(choice, Relaxed);
    }
    match CHOICE.load(Relaxed) {
        COMPAT => Some(Mode::Compat),
        POSIX => Some(Mode::Posix),
        _ => None,
    }
}
