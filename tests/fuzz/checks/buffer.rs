//! A pattern buffer and registers as a C caller holds them, behind safe calls.
#![allow(unsafe_code)]

use std::ffi::{CStr, c_ulong, c_void};
use std::ptr::{from_mut, null_mut};
use std::slice;

use dialex::Mode;
use dialex::capi::gnu::{self, Piece, Starts};
use dialex::capi::{posix, types};

use super::thread_locale::ThreadLocale;

pub type Table = [u8; 256];

pub const CAN_BE_NULL: u8 = 0x01;
pub const REGS_REALLOCATE: u8 = 0x02;
pub const REGS_FIXED: u8 = 0x04;
pub const NO_SUB: u8 = 0x10;
pub const NOT_BOL: u8 = 0x20;
pub const NOT_EOL: u8 = 0x40;
pub const NEWLINE_ANCHOR: u8 = 0x80;

/// `struct re_pattern_buffer`. The tables are boxes that `regfree` never gets to see.
#[repr(C)]
pub struct Buffer {
    program: *mut c_void,
    allocated: usize,
    used: usize,
    pub syntax: c_ulong,
    pub fastmap: Option<Box<Table>>,
    pub translate: Option<Box<Table>>,
    pub re_nsub: usize,
    pub flags: u8,
}

const _: () = assert!(size_of::<Buffer>() == size_of::<types::PatternBuffer>());

impl Buffer {
    /// A buffer that comes with a block of `allocated` bytes of garbage, unless that is 0.
    pub fn new(allocated: usize, translate: Option<Box<Table>>) -> Self {
        let program = garbage(allocated);
        Self {
            program,
            allocated,
            used: 7,
            syntax: 7,
            fastmap: None,
            translate,
            re_nsub: 7,
            flags: 7,
        }
    }

    fn as_c(&mut self) -> *mut types::PatternBuffer {
        from_mut(self).cast()
    }

    pub fn compile(
        &mut self,
        pattern: &[u8],
        syntax: c_ulong,
        mode: Mode,
        locale: &str,
    ) -> Result<(), &'static CStr> {
        let _locale = ThreadLocale::new(locale);
        // SAFETY: the buffer and the pattern are valid, and a message is static and terminated.
        unsafe {
            let (start, length) = (pattern.as_ptr().cast(), pattern.len());
            let message = gnu::compile_pattern(start, length, self.as_c(), syntax, mode);
            if message.is_null() { Ok(()) } else { Err(CStr::from_ptr(message)) }
        }
    }

    pub fn compile_fastmap(&mut self) -> i32 {
        // SAFETY: the buffer is valid.
        unsafe { gnu::compile_fastmap(self.as_c()) }
    }

    /// `re_search` or `re_match`; with a cut and a stop, their `_2` forms.
    pub fn search(
        &mut self,
        text: &[u8],
        cut_and_stop: Option<(usize, i32)>,
        starts: Starts,
        registers: Option<&mut Registers>,
    ) -> i32 {
        let registers = registers.map_or(null_mut(), |registers| from_mut(&mut registers.0));
        // Each piece gets a block of its exact size, so that a sanitizer sees any overrun.
        let (first, second) = text.split_at(cut_and_stop.map_or(0, |(cut, _)| cut));
        let blocks: [Box<[u8]>; 2] = [first.into(), second.into()];
        let pieces: [Piece; 2] = blocks.each_ref().map(|b| (b.as_ptr().cast(), b.len() as i32));
        let (buffer, whole) = (self.as_c(), pieces[1]);
        // SAFETY: the buffer, the pieces and the registers are valid.
        unsafe {
            match (cut_and_stop, starts) {
                (Some((_, stop)), _) => gnu::search_joined(buffer, pieces, starts, registers, stop),
                (None, Starts::At(at)) => gnu::match_at(buffer, whole, at, registers),
                (None, Starts::Over(at, range)) => gnu::search(buffer, whole, at, range, registers),
            }
        }
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        (self.fastmap, self.translate) = (None, None);
        // SAFETY: the buffer is valid, and what it points to comes from `malloc`.
        unsafe { posix::regfree(self.as_c()) }
    }
}

pub struct Registers(types::Registers);

impl Registers {
    pub fn new(count: usize) -> Self {
        let [start, end] = [(); 2].map(|()| garbage(count * size_of::<i32>()).cast());
        Self(types::Registers { num_regs: count as u32, start, end })
    }

    pub fn spans(&self) -> Vec<(i32, i32)> {
        let [starts, ends] = [self.0.start, self.0.end].map(|array| match self.0.num_regs {
            0 => &[][..],
            // SAFETY: each array has `num_regs` initialised entries.
            count => unsafe { slice::from_raw_parts(array, count as usize) },
        });
        starts.iter().copied().zip(ends.iter().copied()).collect()
    }
}

impl Drop for Registers {
    fn drop(&mut self) {
        for array in [self.0.start, self.0.end] {
            // SAFETY: the array is null or comes from `malloc`.
            unsafe { libc::free(array.cast()) }
        }
    }
}

fn garbage(size: usize) -> *mut c_void {
    if size == 0 {
        return null_mut();
    }
    // SAFETY: the block is checked, and has `size` bytes.
    unsafe {
        let block = libc::malloc(size);
        assert!(!block.is_null());
        libc::memset(block, 0x5a, size)
    }
}
