//! Bytes that another thread may be writing.

use std::sync::atomic::AtomicU8;

/// Whether any of the entries that the bits of `chosen` stand for is zero.
#[inline(always)]
#[allow(unsafe_code)]
pub(crate) fn has_zero_among(entries: &[AtomicU8; 64], chosen: u64) -> bool {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    {
        use std::arch::x86_64::*;
        // SAFETY: SSE2 is enabled, and each load stays within `entries`. In assembly it counts as a
        // relaxed load of each byte, for which Rust has no vector form.
        unsafe {
            let (a, b, c, d);
            std::arch::asm!(
                "movups {0}, [{at:r}]",
                "movups {1}, [{at:r} + 16]",
                "movups {2}, [{at:r} + 32]",
                "movups {3}, [{at:r} + 48]",
                out(xmm_reg) a, out(xmm_reg) b, out(xmm_reg) c, out(xmm_reg) d,
                at = in(reg) entries.as_ptr(),
                options(nostack, readonly, preserves_flags),
            );
            let zeros = |part| _mm_movemask_epi8(_mm_cmpeq_epi8(part, _mm_setzero_si128())) as u64;
            if chosen == u64::MAX {
                return zeros(_mm_min_epu8(_mm_min_epu8(a, b), _mm_min_epu8(c, d))) != 0;
            }
            (zeros(a) | zeros(b) << 16 | zeros(c) << 32 | zeros(d) << 48) & chosen != 0
        }
    }
    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
    {
        use std::sync::atomic::Ordering::Relaxed;
        let mut rest = chosen;
        while rest != 0 && entries[rest.trailing_zeros() as usize].load(Relaxed) != 0 {
            rest &= rest - 1;
        }
        rest != 0
    }
}
