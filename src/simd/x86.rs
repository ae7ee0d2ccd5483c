//! AVX2 and AVX-512.
//!
//! Every `unsafe` block here rests on the same fact: `self` exists only if `detect` found the
//! instructions. Those that touch memory say why they stay in bounds.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::entry::Pointer;
use super::{Function, PAGE, Routine, Signature, Simd, Table};
use crate::util::ByteSet;

/// Each byte `i` has bit `i` set.
const BIT_OF_INDEX: i64 = 0x8040_2010_0804_0201_u64 as i64;

/// Asks by Valgrind's client request, which on a real CPU changes nothing.
pub(super) fn is_under_valgrind() -> bool {
    const RUNNING_ON_VALGRIND: usize = 0x1001;
    let (request, mut layers) = ([RUNNING_ON_VALGRIND, 0, 0, 0, 0, 0], 0_usize);
    // SAFETY: the rotations add up to two full turns, and Valgrind only reads the request.
    unsafe {
        std::arch::asm!(
            "rol rdi, 3", "rol rdi, 13", "rol rdi, 61", "rol rdi, 51", "xchg rbx, rbx",
            in("rax") request.as_ptr(), inout("rdx") layers, out("rdi") _,
            options(nostack, readonly),
        );
    }
    layers != 0
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx2(());

impl Avx2 {
    pub(super) fn detect() -> Option<Self> {
        let found = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("lzcnt")
            && is_x86_feature_detected!("popcnt");
        found.then_some(Self(()))
    }

    #[inline(always)]
    pub(super) fn run<R: Routine>(self, routine: R) -> R::Output {
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
        fn run<R: Routine>(simd: Avx2, routine: R) -> R::Output {
            routine.run(simd)
        }
        // SAFETY: the CPU has these features.
        unsafe { run(self, routine) }
    }

    #[inline(always)]
    pub(super) fn pointer<F: Signature, B: for<'b> Function<'b, F>>(self) -> Pointer<F> {
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
        fn run<'a, F: Signature, B: for<'b> Function<'b, F>>(
            data: &'a F::Data,
            text: F::Text<'a>,
            at: usize,
            extra: F::Extra<'a>,
        ) -> F::Output<'a> {
            B::run(Avx2(()), data, text, at, extra)
        }
        run::<F, B>
    }

    #[inline(always)]
    fn broadcast<T>(self, sixteen_bytes: &[T]) -> __m256i {
        assert!(size_of_val(sixteen_bytes) == 16);
        // SAFETY: the slice has the 16 bytes that are read.
        unsafe { _mm256_broadcastsi128_si256(_mm_loadu_si128(sixteen_bytes.as_ptr().cast())) }
    }
}

#[inline(never)]
fn padded_copy(bytes: &[u8]) -> [u8; 32] {
    let mut copy = [0; 32];
    copy[..bytes.len()].copy_from_slice(bytes);
    copy
}

impl Simd for Avx2 {
    const LANES: usize = 32;
    const READS_UNMEASURED: bool = true;
    type Vector = __m256i;
    /// Only the top bit of each lane counts.
    type Mask = __m256i;

    #[inline(always)]
    fn load(self, bytes: &[u8]) -> __m256i {
        // SAFETY: the slice has the 32 bytes that are read.
        unsafe { _mm256_loadu_si256(bytes[..32].as_ptr().cast()) }
    }

    #[inline(always)]
    fn load_padded(self, bytes: &[u8]) -> __m256i {
        if bytes.len() >= 32 {
            return self.load(bytes);
        }
        let Some(&last) = bytes.last_chunk() else {
            let word = bytes.iter().rev().fold(0, |word, &byte| word << 8 | i32::from(byte));
            // SAFETY: the CPU has AVX2.
            return unsafe { _mm256_setr_epi32(word, 0, 0, 0, 0, 0, 0, 0) };
        };
        // qemu faults on the lanes that are masked off, so they must not reach into another page.
        if bytes.as_ptr().addr() % PAGE > PAGE - 32 {
            std::hint::cold_path();
            return self.load(&padded_copy(bytes));
        }
        // A masked load takes whole words. The up to three bytes left over go in by hand.
        let leftover = u64::from(u32::from_le_bytes(last)) >> (32 - bytes.len() % 4 * 8);
        // SAFETY: only the words that lie wholly inside the slice are read.
        unsafe {
            let indices = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
            let count = _mm256_set1_epi32(bytes.len() as i32 / 4);
            let words =
                _mm256_maskload_epi32(bytes.as_ptr().cast(), _mm256_cmpgt_epi32(count, indices));
            let next_word = _mm256_cmpeq_epi32(count, indices);
            _mm256_or_si256(words, _mm256_and_si256(_mm256_set1_epi32(leftover as i32), next_word))
        }
    }

    #[inline(always)]
    unsafe fn load_mapped(self, start: *const u8, offset: usize, is_later: bool) -> __m256i {
        /// It is assembly, since the bytes need not belong to one Rust object.
        #[inline]
        #[target_feature(enable = "avx")]
        unsafe fn load<const MORE: usize>(start: *const u8, offset: usize) -> __m256i {
            let bytes;
            // SAFETY: the caller vouches for the bytes, which are only read.
            unsafe {
                std::arch::asm!(
                    "vmovdqu {bytes}, [{start} + {offset} + {more}]",
                    bytes = out(ymm_reg) bytes,
                    start = in(reg) start,
                    offset = in(reg) offset,
                    more = const MORE,
                    options(pure, readonly, nostack, preserves_flags),
                );
            }
            bytes
        }
        // SAFETY: the CPU has the instruction, and the caller vouches for the bytes.
        unsafe {
            if is_later { load::<{ Self::LANES }>(start, offset) } else { load::<0>(start, offset) }
        }
    }

    #[inline(always)]
    fn are_members(self, bytes: __m256i, set: &ByteSet) -> __m256i {
        // SAFETY: the CPU has AVX2.
        unsafe {
            let index = _mm256_and_si256(_mm256_srli_epi16::<3>(bytes), _mm256_set1_epi8(15));
            let ascii = _mm256_shuffle_epi8(self.broadcast(&set.0[..2]), index);
            let high = _mm256_shuffle_epi8(self.broadcast(&set.0[2..]), index);
            let low_three = _mm256_and_si256(bytes, _mm256_set1_epi8(7));
            let bit = _mm256_shuffle_epi8(_mm256_set1_epi64x(BIT_OF_INDEX), low_three);
            _mm256_cmpeq_epi8(_mm256_and_si256(_mm256_blendv_epi8(ascii, high, bytes), bit), bit)
        }
    }

    fn table(self, flags: &[u8; 256]) -> Table {
        Table::by_halves(flags)
    }

    #[inline(always)]
    fn lookup(self, bytes: __m256i, table: &Table) -> __m256i {
        // SAFETY: the CPU has AVX2.
        unsafe {
            let low = _mm256_and_si256(bytes, _mm256_set1_epi8(15));
            let high = _mm256_and_si256(_mm256_srli_epi16::<4>(bytes), _mm256_set1_epi8(15));
            _mm256_and_si256(
                _mm256_shuffle_epi8(self.broadcast(&table.0[..16]), low),
                _mm256_shuffle_epi8(self.broadcast(&table.0[16..32]), high),
            )
        }
    }

    #[inline(always)]
    fn and(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: the CPU has AVX2.
        unsafe { _mm256_and_si256(a, b) }
    }

    #[inline(always)]
    fn are_nonzero(self, vector: __m256i) -> __m256i {
        // SAFETY: the CPU has AVX2.
        unsafe { _mm256_adds_epu8(vector, _mm256_set1_epi8(127)) }
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> __m256i {
        // SAFETY: the CPU has AVX2.
        unsafe { _mm256_set1_epi8(byte as i8) }
    }

    #[inline(always)]
    fn are_equal(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: the CPU has AVX2.
        unsafe { _mm256_cmpeq_epi8(a, b) }
    }

    #[inline(always)]
    fn both(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: the CPU has AVX2.
        unsafe { _mm256_and_si256(a, b) }
    }

    #[inline(always)]
    fn either(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: the CPU has AVX2.
        unsafe { _mm256_or_si256(a, b) }
    }

    #[inline(always)]
    fn bits(self, mask: __m256i) -> u64 {
        // SAFETY: the CPU has AVX2.
        u64::from(unsafe { _mm256_movemask_epi8(mask) } as u32)
    }
}

/// Requiring VBMI also leaves out the early CPUs that slow down for 512-bit instructions.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx512(());

impl Avx512 {
    pub(super) fn detect() -> Option<Self> {
        let found = is_x86_feature_detected!("avx512bw") && is_x86_feature_detected!("avx512vbmi");
        Avx2::detect().filter(|_| found).map(|_| Self(()))
    }

    #[inline(always)]
    pub(super) fn run<R: Routine>(self, routine: R) -> R::Output {
        #[target_feature(enable = "avx512bw,avx512vbmi,bmi1,bmi2,lzcnt,popcnt")]
        fn run<R: Routine>(simd: Avx512, routine: R) -> R::Output {
            routine.run(simd)
        }
        // SAFETY: the CPU has these features.
        unsafe { run(self, routine) }
    }

    #[inline(always)]
    pub(super) fn pointer<F: Signature, B: for<'b> Function<'b, F>>(self) -> Pointer<F> {
        #[target_feature(enable = "avx512bw,avx512vbmi,bmi1,bmi2,lzcnt,popcnt")]
        fn run<'a, F: Signature, B: for<'b> Function<'b, F>>(
            data: &'a F::Data,
            text: F::Text<'a>,
            at: usize,
            extra: F::Extra<'a>,
        ) -> F::Output<'a> {
            B::run(Avx512(()), data, text, at, extra)
        }
        run::<F, B>
    }
}

impl Simd for Avx512 {
    const LANES: usize = 64;
    const READS_UNMEASURED: bool = true;
    type Vector = __m512i;
    type Mask = u64;

    #[inline(always)]
    fn load(self, bytes: &[u8]) -> __m512i {
        // SAFETY: the slice has the 64 bytes that are read.
        unsafe { _mm512_loadu_si512(bytes[..64].as_ptr().cast()) }
    }

    #[inline(always)]
    fn load_padded(self, bytes: &[u8]) -> __m512i {
        // SAFETY: lanes outside the slice are masked off, and so not read.
        unsafe {
            _mm512_maskz_loadu_epi8(
                _bzhi_u64(!0, bytes.len().min(64) as u32),
                bytes.as_ptr().cast(),
            )
        }
    }

    #[inline(always)]
    fn are_members(self, bytes: __m512i, set: &ByteSet) -> u64 {
        // SAFETY: the set has the 32 bytes that are read.
        unsafe {
            // The shift leaves a stray bit in each index, which picks one of two equal halves.
            let rows = _mm512_broadcast_i64x4(_mm256_loadu_si256(set.0.as_ptr().cast()));
            let row = _mm512_permutexvar_epi8(_mm512_srli_epi16::<3>(bytes), rows);
            let bit = _mm512_permutexvar_epi8(bytes, _mm512_set1_epi64(BIT_OF_INDEX));
            _mm512_test_epi8_mask(row, bit)
        }
    }

    fn table(self, flags: &[u8; 256]) -> Table {
        Table(*flags)
    }

    #[inline(always)]
    fn lookup(self, bytes: __m512i, table: &Table) -> __m512i {
        // SAFETY: the CPU has AVX-512 with VBMI.
        unsafe {
            let ascii =
                _mm512_permutex2var_epi8(self.load(&table.0), bytes, self.load(&table.0[64..]));
            let high = _mm512_permutex2var_epi8(
                self.load(&table.0[128..]),
                bytes,
                self.load(&table.0[192..]),
            );
            _mm512_mask_blend_epi8(_mm512_movepi8_mask(bytes), ascii, high)
        }
    }

    #[inline(always)]
    fn and(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: the CPU has AVX-512.
        unsafe { _mm512_and_si512(a, b) }
    }

    #[inline(always)]
    fn are_nonzero(self, vector: __m512i) -> u64 {
        // SAFETY: the CPU has AVX-512 for bytes.
        unsafe { _mm512_test_epi8_mask(vector, vector) }
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> __m512i {
        // SAFETY: the CPU has AVX-512.
        unsafe { _mm512_set1_epi8(byte as i8) }
    }

    #[inline(always)]
    fn are_equal(self, a: __m512i, b: __m512i) -> u64 {
        // SAFETY: the CPU has AVX-512 for bytes.
        unsafe { _mm512_cmpeq_epi8_mask(a, b) }
    }

    #[inline(always)]
    unsafe fn load_mapped(self, start: *const u8, offset: usize, is_later: bool) -> __m512i {
        /// It is assembly, since the bytes need not belong to one Rust object.
        #[inline]
        #[target_feature(enable = "avx512f")]
        unsafe fn load<const MORE: usize>(start: *const u8, offset: usize) -> __m512i {
            let bytes;
            // SAFETY: the caller vouches for the bytes, which are only read.
            unsafe {
                std::arch::asm!(
                    "vmovdqu64 {bytes}, [{start} + {offset} + {more}]",
                    bytes = out(zmm_reg) bytes,
                    start = in(reg) start,
                    offset = in(reg) offset,
                    more = const MORE,
                    options(pure, readonly, nostack, preserves_flags),
                );
            }
            bytes
        }
        // SAFETY: the CPU has the instruction, and the caller vouches for the bytes.
        unsafe {
            if is_later { load::<{ Self::LANES }>(start, offset) } else { load::<0>(start, offset) }
        }
    }

    #[inline(always)]
    fn both(self, a: u64, b: u64) -> u64 {
        a & b
    }

    #[inline(always)]
    fn either(self, a: u64, b: u64) -> u64 {
        a | b
    }

    #[inline(always)]
    fn bits(self, mask: u64) -> u64 {
        mask
    }
}
