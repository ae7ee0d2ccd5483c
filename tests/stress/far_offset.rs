//! The native API on a text longer than 32 bits can count.
#![allow(unsafe_code)]

use std::ffi::{c_int, c_void};
use std::io;
use std::path::Path;
use std::ptr::null_mut;

use anyhow::{Result, ensure};
use dialex::Mode;

use crate::support::dynamic::Library;
use crate::support::posix::{Buffer, Calls, prefix};

pub const NAME: &str = "far-offset";

const LIMIT: usize = 1 << 32;

/// `dialex_find`: the pattern, text, length, start, eflags, spans, their number and the error.
type Find = unsafe extern "C" fn(
    *const Buffer,
    *const u8,
    usize,
    usize,
    c_int,
    *mut [usize; 2],
    usize,
    *mut c_void,
) -> c_int;

/// Only the answers count: most of the time goes into the kernel's page faults.
pub fn check(library: &Path) -> Result<()> {
    let library = Library::open(library)?;
    // SAFETY: this is the signature in dialex.h.
    let find: Find = unsafe { library.function("dialex_find") }?;
    let calls = Calls::load(library, prefix(Mode::Posix))?;
    let mut regex = calls.compile(c"(key)=([0-9]+)", libc::REG_EXTENDED)?;

    // One match lies across the limit, and one beyond it.
    let (across, beyond) = (LIMIT - 5, LIMIT + 1_000);
    let text = zeros(LIMIT + 4_096)?;
    for at in [across, beyond] {
        text[at..][..8].copy_from_slice(b"key=1234");
    }
    for (start, at) in [(0, across), (across + 1, beyond), (LIMIT + 500, beyond)] {
        let mut spans = [[0; 2]; 3];
        let (buffer, first, count) = (regex.buffer(), spans.as_mut_ptr(), spans.len());
        // SAFETY: the buffer is compiled, both lengths are true, and the error may be null.
        let code =
            unsafe { find(buffer, text.as_ptr(), text.len(), start, 0, first, count, null_mut()) };
        let expected = [[at, at + 8], [at, at + 3], [at + 4, at + 8]];
        ensure!(code == 0, "code {code} from offset {start}");
        ensure!(spans == expected, "{spans:?} instead of {expected:?} from offset {start}");
    }
    Ok(())
}

/// Zeros that take no memory until they are written. They stay mapped until the process ends.
fn zeros(length: usize) -> io::Result<&'static mut [u8]> {
    let access = libc::PROT_READ | libc::PROT_WRITE;
    let kind = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE;
    // SAFETY: a new anonymous mapping aliases nothing, and is checked before it becomes a slice.
    unsafe {
        let start = libc::mmap(null_mut(), length, access, kind, -1, 0);
        if start == libc::MAP_FAILED {
            return Err(io::Error::last_os_error());
        }
        // Huge pages, where the kernel has them, save a million faults.
        libc::madvise(start, length, libc::MADV_HUGEPAGE);
        Ok(std::slice::from_raw_parts_mut(start.cast(), length))
    }
}
