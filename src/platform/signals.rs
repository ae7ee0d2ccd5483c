//! Holding signals back while the thread is in a state that no handler may see or jump out of.

use std::ptr::null_mut;

/// Blocks the calling thread's signals until it is dropped. A fault is fatal meanwhile.
pub(super) struct Blocked {
    previous: libc::sigset_t,
}

impl Blocked {
    pub fn new() -> Self {
        // SAFETY: zeros are a valid signal set.
        unsafe {
            let [mut all, mut previous]: [libc::sigset_t; 2] = std::mem::zeroed();
            libc::sigfillset(&mut all);
            libc::pthread_sigmask(libc::SIG_BLOCK, &all, &mut previous);
            Self { previous }
        }
    }
}

impl Drop for Blocked {
    fn drop(&mut self) {
        // SAFETY: the set is valid.
        unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, &self.previous, null_mut()) };
    }
}
