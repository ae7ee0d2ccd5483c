//! Vectors of 64 lanes in plain code, so that every machine tests the logic that AVX-512 runs.
#![allow(unsafe_code)]

use std::array::from_fn;

use super::{Simd, Table};
use crate::util::ByteSet;

#[derive(Clone, Copy)]
pub(super) struct Emulated;

fn mask(holds: impl Fn(usize) -> bool) -> u64 {
    (0..64).fold(0, |mask, lane| mask | u64::from(holds(lane)) << lane)
}

impl Simd for Emulated {
    const LANES: usize = 64;
    const READS_UNMEASURED: bool = cfg!(target_arch = "x86_64");
    type Vector = [u8; 64];
    type Mask = u64;

    #[inline(never)]
    fn load(self, bytes: &[u8]) -> [u8; 64] {
        *bytes.first_chunk().unwrap()
    }

    #[inline(never)]
    fn load_padded(self, bytes: &[u8]) -> [u8; 64] {
        let (mut vector, len) = ([0; 64], bytes.len().min(64));
        vector[..len].copy_from_slice(&bytes[..len]);
        vector
    }

    #[cfg(target_arch = "x86_64")]
    #[inline(never)]
    unsafe fn load_mapped(self, start: *const u8, offset: usize, _: bool) -> [u8; 64] {
        let mut vector = [0; 64];
        // SAFETY: the caller vouches for the source, and the vector has room.
        unsafe {
            std::arch::asm!(
                "rep movsb",
                inout("rsi") start.wrapping_add(offset) => _, inout("rdi") vector.as_mut_ptr() => _,
                inout("rcx") 64_usize => _,
                options(nostack, preserves_flags),
            );
        }
        vector
    }

    #[inline(never)]
    fn are_members(self, bytes: [u8; 64], set: &ByteSet) -> u64 {
        mask(|lane| set.contains(bytes[lane]))
    }

    fn table(self, flags: &[u8; 256]) -> Table {
        Table(*flags)
    }

    #[inline(never)]
    fn lookup(self, bytes: [u8; 64], table: &Table) -> [u8; 64] {
        bytes.map(|byte| table.0[usize::from(byte)])
    }

    #[inline(never)]
    fn and(self, a: [u8; 64], b: [u8; 64]) -> [u8; 64] {
        from_fn(|lane| a[lane] & b[lane])
    }

    #[inline(never)]
    fn are_nonzero(self, vector: [u8; 64]) -> u64 {
        mask(|lane| vector[lane] != 0)
    }

    #[inline(never)]
    fn splat(self, byte: u8) -> [u8; 64] {
        [byte; 64]
    }

    #[inline(never)]
    fn are_equal(self, a: [u8; 64], b: [u8; 64]) -> u64 {
        mask(|lane| a[lane] == b[lane])
    }

    #[inline]
    fn both(self, a: u64, b: u64) -> u64 {
        a & b
    }

    #[inline]
    fn either(self, a: u64, b: u64) -> u64 {
        a | b
    }

    #[inline]
    fn bits(self, mask: u64) -> u64 {
        mask
    }
}
