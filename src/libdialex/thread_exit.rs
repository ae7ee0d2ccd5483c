//! Lets `pthread_cancel` and `pthread_exit` end a thread that is inside one of our calls.
//!
//! Both unwind the stack by force, from any instruction. Rust's personality routine would run
//! destructors there, which is unsound, and then abort in `catch_unwind`. Ours leaves every frame
//! as `longjmp` does, and hands panics on to Rust's. A call pays nothing for this.

use std::ffi::{c_int, c_void};
use std::sync::atomic::AtomicPtr;
use std::sync::atomic::Ordering::Relaxed;

/// The routine that the unwinder asks about each frame, as the Itanium C++ ABI defines it.
type Personality = unsafe extern "C" fn(c_int, c_int, u64, *mut c_void, *mut c_void) -> c_int;

const FORCE_UNWIND: c_int = 8;
const CONTINUE_UNWIND: c_int = 8;

unsafe extern "C" {
    /// The compiler's unwind tables name the routine through this word of writable data. It is
    /// hidden, so it serves this library's frames and no others.
    #[link_name = "DW.ref.rust_eh_personality"]
    static mut ROUTINE: Personality;
}

static RUSTS_ROUTINE: AtomicPtr<()> = AtomicPtr::new(std::ptr::null_mut());

dialex_core::on_load!(install);

extern "C" fn install() {
    // SAFETY: the word holds such a routine, and the loader runs this once.
    unsafe {
        RUSTS_ROUTINE.store(ROUTINE as *mut (), Relaxed);
        (&raw mut ROUTINE).write_volatile(pass_forced_unwinds);
    }
}

unsafe extern "C" fn pass_forced_unwinds(
    version: c_int,
    actions: c_int,
    class: u64,
    exception: *mut c_void,
    context: *mut c_void,
) -> c_int {
    if actions & FORCE_UNWIND != 0 {
        return CONTINUE_UNWIND;
    }
    // SAFETY: `install` stored Rust's routine before it made this one reachable, and the arguments
    // are the unwinder's.
    unsafe {
        let routine = std::mem::transmute::<*mut (), Personality>(RUSTS_ROUTINE.load(Relaxed));
        routine(version, actions, class, exception, context)
    }
}
