//! The calls of ThreadSanitizer's runtime, which the host may have brought along.

use super::signals::Blocked;

/// The function of this name, if the process has one. Only assembly can name a weak symbol.
macro_rules! weak {
    ($name:literal as $type:ty) => {{
        let address: *const ();
        // SAFETY: this reads an entry of the global offset table. The loader has set it to null, or
        // to the sanitizer's function, which has this type and accepts any address.
        unsafe {
            std::arch::asm!(
                concat!(".weak ", $name),
                #[cfg(target_arch = "x86_64")]
                concat!("mov {0}, [rip + ", $name, "@GOTPCREL]"),
                #[cfg(target_arch = "aarch64")]
                concat!("adrp {0}, :got:", $name, "\nldr {0}, [{0}, :got_lo12:", $name, "]"),
                out(reg) address,
                options(pure, nomem, nostack, preserves_flags),
            );
            std::mem::transmute::<*const (), Option<$type>>(address)
        }
    }};
}

#[inline(always)]
pub(crate) fn is_present() -> bool {
    weak!("__tsan_acquire" as extern "C" fn(*const ())).is_some()
}

#[cold]
#[inline(never)]
pub(crate) fn acquire(address: *const ()) {
    weak!("__tsan_acquire" as extern "C" fn(*const ())).inspect(|call| call(address));
}

#[cold]
#[inline(never)]
pub(crate) fn release(address: *const ()) {
    weak!("__tsan_release" as extern "C" fn(*const ())).inspect(|call| call(address));
}

/// While this lives, the sanitizer ignores what the thread does to memory.
pub(crate) struct Hidden {
    /// A `longjmp` from a handler would leave the thread ignored, which the sanitizer finds fatal.
    _signals: Blocked,
}

impl Hidden {
    #[cold]
    #[inline(never)]
    pub fn new() -> Self {
        let _signals = Blocked::new();
        weak!("__tsan_ignore_thread_begin" as extern "C" fn()).inspect(|call| call());
        Self { _signals }
    }
}

impl Drop for Hidden {
    #[cold]
    #[inline(never)]
    fn drop(&mut self) {
        weak!("__tsan_ignore_thread_end" as extern "C" fn()).inspect(|call| call());
    }
}
