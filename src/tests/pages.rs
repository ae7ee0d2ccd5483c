//! Memory that cannot be read past.
#![allow(unsafe_code)]

use std::cell::RefCell;

/// Pages between two that cannot be read. They stay mapped.
#[cfg(unix)]
pub fn guarded_pages(count: usize) -> &'static mut [u8] {
    // SAFETY: the mapping is fresh and checked, and the slice is all but its outer pages.
    unsafe {
        let size = libc::sysconf(libc::_SC_PAGESIZE) as usize;
        let (flags, len) = (libc::MAP_PRIVATE | libc::MAP_ANONYMOUS, count * size);
        let pages = libc::mmap(std::ptr::null_mut(), len + 2 * size, libc::PROT_NONE, flags, -1, 0);
        assert_ne!(pages, libc::MAP_FAILED);
        assert_eq!(libc::mprotect(pages.add(size), len, libc::PROT_READ | libc::PROT_WRITE), 0);
        std::slice::from_raw_parts_mut(pages.add(size).cast(), len)
    }
}

#[cfg(windows)]
pub fn guarded_pages(count: usize) -> &'static mut [u8] {
    const SIZE: usize = 4096;
    const MEM_COMMIT: u32 = 0x1000;
    const MEM_RESERVE: u32 = 0x2000;
    const PAGE_READWRITE: u32 = 4;
    unsafe extern "system" {
        fn VirtualAlloc(address: *mut u8, len: usize, kind: u32, access: u32) -> *mut u8;
    }
    // SAFETY: the reservation is fresh and checked, and the slice is the part that is committed.
    unsafe {
        let len = count * SIZE;
        let all = VirtualAlloc(std::ptr::null_mut(), len + 2 * SIZE, MEM_RESERVE, PAGE_READWRITE);
        assert!(!all.is_null());
        let pages = VirtualAlloc(all.add(SIZE), len, MEM_COMMIT, PAGE_READWRITE);
        assert!(!pages.is_null());
        std::slice::from_raw_parts_mut(pages, len)
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Place {
    /// So many bytes after the first guard.
    After(usize),
    /// With its end so many bytes before the last guard.
    Before(usize),
    /// With so many of its bytes before the edge between two pages that can be read.
    Across(usize),
}

/// Calls `check` with a copy of `text` at `place`. Where there is room, `text` follows it again, so
/// that whatever reads too far finds something.
pub fn with_copy<T>(text: &[u8], place: Place, check: impl FnOnce(&[u8]) -> T) -> T {
    thread_local!(static PAGES: RefCell<&'static mut [u8]> = RefCell::new(guarded_pages(16)));
    PAGES.with_borrow_mut(|pages| {
        let start = match place {
            Place::After(gap) => gap,
            Place::Before(gap) => pages.len() - gap - text.len(),
            Place::Across(len) => pages.len() / 2 - len,
        };
        pages[start..].iter_mut().zip(text.iter().chain(text)).for_each(|(to, &from)| *to = from);
        check(&pages[start..][..text.len()])
    })
}
