//! NEON, on little-endian AArch64.
//!
//! A vector is two registers. NEON has no instruction that takes a bit from each lane, and the sums
//! that stand in for it cost about as much for two registers as for one.
//!
//! Every `unsafe` block here rests on the same fact: this module is compiled only for targets that
//! have NEON. Those that touch memory say why they stay in bounds.
#![allow(unsafe_code)]

use std::arch::aarch64::*;

use super::{Simd, Table};
use crate::util::ByteSet;

type Register = uint8x16_t;

#[derive(Clone, Copy)]
pub(super) struct Neon;

#[inline(always)]
fn register(bytes: &[u8]) -> Register {
    // SAFETY: the slice has the 16 bytes that are read.
    unsafe { vld1q_u8(bytes[..16].as_ptr()) }
}

#[inline(always)]
fn from_words(low: u64, high: u64) -> Register {
    // SAFETY: the CPU has NEON.
    unsafe { vcombine_u8(vcreate_u8(low), vcreate_u8(high)) }
}

/// Each lane `i` has bit `i % 8` set.
#[inline(always)]
fn bit_of_index() -> Register {
    from_words(0x8040_2010_0804_0201, 0x8040_2010_0804_0201)
}

/// A bit for each lane, all of which are 0 or 255.
#[inline(always)]
fn bits(low: Register, high: Register) -> u64 {
    // SAFETY: the CPU has NEON.
    unsafe {
        let twos = vpaddq_u8(vandq_u8(low, bit_of_index()), vandq_u8(high, bit_of_index()));
        let fours = vpaddq_u8(twos, twos);
        vgetq_lane_u32::<0>(vreinterpretq_u32_u8(vpaddq_u8(fours, fours))).into()
    }
}

/// Fewer than 16 bytes, padded with zeros. The two loads of each case overlap.
#[inline(always)]
fn short_register(bytes: &[u8]) -> Register {
    let len = bytes.len() as u32;
    if let (Some(&first), Some(&last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        let rest = u64::from_le_bytes(last).unbounded_shr(8 * (16 - len));
        return from_words(u64::from_le_bytes(first), rest);
    }
    if let (Some(&first), Some(&last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        let word = |bytes| u64::from(u32::from_le_bytes(bytes));
        return from_words(word(first) | word(last) << (8 * (len - 4)), 0);
    }
    from_words(bytes.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)), 0)
}

impl Simd for Neon {
    const LANES: usize = 32;
    type Vector = [Register; 2];
    type Mask = [Register; 2];

    #[inline(always)]
    fn load(self, bytes: &[u8]) -> Self::Vector {
        let bytes = &bytes[..32];
        [register(bytes), register(&bytes[16..])]
    }

    #[inline(always)]
    fn load_padded(self, bytes: &[u8]) -> Self::Vector {
        match bytes.len() {
            32.. => self.load(bytes),
            // The last 16 bytes move down into place. An index beyond the register gives 0.
            // SAFETY: the CPU has NEON.
            len @ 16.. => unsafe {
                let lanes = from_words(0x0706_0504_0302_0100, 0x0f0e_0d0c_0b0a_0908);
                let indices = vaddq_u8(lanes, vdupq_n_u8(32 - len as u8));
                [register(bytes), vqtbl1q_u8(register(&bytes[len - 16..]), indices)]
            },
            _ => [short_register(bytes), from_words(0, 0)],
        }
    }

    #[inline(always)]
    fn are_members(self, [low, high]: Self::Vector, set: &ByteSet) -> Self::Mask {
        // SAFETY: the set has the 32 bytes that are read.
        unsafe {
            let rows = vld1q_u8_x2(set.0.as_ptr().cast());
            let test = |bytes| {
                let bit = vqtbl1q_u8(bit_of_index(), vandq_u8(bytes, vdupq_n_u8(7)));
                vtstq_u8(vqtbl2q_u8(rows, vshrq_n_u8::<3>(bytes)), bit)
            };
            [test(low), test(high)]
        }
    }

    fn table(self, flags: &[u8; 256]) -> Table {
        Table::by_halves(flags)
    }

    #[inline(always)]
    fn lookup(self, [low, high]: Self::Vector, table: &Table) -> Self::Vector {
        // SAFETY: the CPU has NEON.
        let flags = |bytes| unsafe {
            vandq_u8(
                vqtbl1q_u8(register(&table.0), vandq_u8(bytes, vdupq_n_u8(15))),
                vqtbl1q_u8(register(&table.0[16..]), vshrq_n_u8::<4>(bytes)),
            )
        };
        [flags(low), flags(high)]
    }

    #[inline(always)]
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        // SAFETY: the CPU has NEON.
        unsafe { [vandq_u8(a[0], b[0]), vandq_u8(a[1], b[1])] }
    }

    #[inline(always)]
    fn are_nonzero(self, [low, high]: Self::Vector) -> Self::Mask {
        // SAFETY: the CPU has NEON.
        unsafe { [vtstq_u8(low, low), vtstq_u8(high, high)] }
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> Self::Vector {
        // SAFETY: the CPU has NEON.
        [unsafe { vdupq_n_u8(byte) }; 2]
    }

    #[inline(always)]
    fn are_equal(self, a: Self::Vector, b: Self::Vector) -> Self::Mask {
        // SAFETY: the CPU has NEON.
        unsafe { [vceqq_u8(a[0], b[0]), vceqq_u8(a[1], b[1])] }
    }

    #[inline(always)]
    fn both(self, a: Self::Mask, b: Self::Mask) -> Self::Mask {
        // SAFETY: the CPU has NEON.
        unsafe { [vandq_u8(a[0], b[0]), vandq_u8(a[1], b[1])] }
    }

    #[inline(always)]
    fn either(self, a: Self::Mask, b: Self::Mask) -> Self::Mask {
        // SAFETY: the CPU has NEON.
        unsafe { [vorrq_u8(a[0], b[0]), vorrq_u8(a[1], b[1])] }
    }

    #[inline(always)]
    fn bits(self, mask: Self::Mask) -> u64 {
        bits(mask[0], mask[1])
    }
}
