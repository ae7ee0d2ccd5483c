//! Looking at many bytes at once.
//!
//! Scan loops are written once, against [`Simd`], and compiled for each instruction set. The
//! portable one has a single lane, so the same loops become plain table lookups. No load touches a
//! byte outside the slice that it is given. Only those of a [`Terminated`] string read further.

mod atomic;
#[cfg(test)]
mod emulated;
mod entry;
mod filter;
mod haystack;
#[cfg(neon)]
mod neon;
mod terminated;
#[cfg(target_arch = "x86_64")]
mod x86;

pub(crate) use atomic::has_zero_among;
pub(crate) use entry::{Entry, Function, Signature};
pub(crate) use filter::{Filter, MOST_OFFSET, Source};
pub(crate) use haystack::Haystack;
pub(crate) use terminated::Terminated;

use crate::util::ByteSet;

/// What a scan returns if it finds nothing.
pub(crate) const NOWHERE: usize = usize::MAX;

/// Memory is mapped in multiples of this.
const PAGE: usize = 4096;

/// Maps each byte to eight flags, in the layout of one instruction set.
///
/// It is not aligned for vectors: the allocator would then need `posix_memalign`, which a host that
/// brings its own `malloc` need not have.
#[derive(Clone)]
pub(crate) struct Table([u8; 256]);

#[cfg(any(target_arch = "x86_64", neon))]
impl Table {
    /// Two tables of 16 entries, by the low and by the high half of a byte.
    fn by_halves(flags: &[u8; 256]) -> Self {
        let mut table = [0; 256];
        for (byte, &flags) in flags.iter().enumerate() {
            table[byte % 16] |= flags;
            table[16 + byte / 16] |= flags;
        }
        Self(table)
    }
}

/// An instruction set. Holding a value proves that the CPU has it.
pub(crate) trait Simd: Copy {
    const LANES: usize;
    /// Whether it has `load_mapped`.
    const READS_UNMEASURED: bool = false;
    type Vector: Copy;
    /// A yes or no for each lane, in the form that is cheapest to combine.
    type Mask: Copy;

    /// The first `LANES` bytes. Panics if there are fewer.
    fn load(self, bytes: &[u8]) -> Self::Vector;

    /// Up to `LANES` bytes, padded with zeros.
    fn load_padded(self, bytes: &[u8]) -> Self::Vector;

    fn are_members(self, bytes: Self::Vector, set: &ByteSet) -> Self::Mask;

    /// A table for `lookup`, which may then set more flags than `flags` has, but never fewer.
    fn table(self, flags: &[u8; 256]) -> Table;

    fn lookup(self, bytes: Self::Vector, table: &Table) -> Self::Vector;

    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    fn are_nonzero(self, vector: Self::Vector) -> Self::Mask;

    fn splat(self, byte: u8) -> Self::Vector;

    fn are_equal(self, a: Self::Vector, b: Self::Vector) -> Self::Mask;

    fn both(self, a: Self::Mask, b: Self::Mask) -> Self::Mask;

    fn either(self, a: Self::Mask, b: Self::Mask) -> Self::Mask;

    /// One bit for each lane that says yes.
    fn bits(self, mask: Self::Mask) -> u64;

    /// The `LANES` bytes that lie `offset` after `start`, or if `is_later`, `LANES` more. They need
    /// not belong to one object.
    ///
    /// # Safety
    /// They lie in memory that is mapped for reading.
    #[allow(unsafe_code)]
    unsafe fn load_mapped(
        self,
        _start: *const u8,
        _offset: usize,
        _is_later: bool,
    ) -> Self::Vector {
        unreachable!("callers check READS_UNMEASURED")
    }

    #[inline(always)]
    fn members(self, bytes: Self::Vector, set: &ByteSet) -> u64 {
        self.bits(self.are_members(bytes, set))
    }

    #[inline(always)]
    fn equal(self, a: Self::Vector, b: Self::Vector) -> u64 {
        self.bits(self.are_equal(a, b))
    }

    /// One bit for each of the first `LANES` bytes whose membership in `set` is `MEMBER`.
    #[inline(always)]
    fn select<const MEMBER: bool>(self, bytes: &[u8], set: &ByteSet) -> u64 {
        let members = self.members(self.load_padded(bytes), set);
        (if MEMBER { members } else { !members }) & low_bits(bytes.len().min(Self::LANES))
    }

    /// The index of the first byte whose membership in `set` is `MEMBER`, or else the length.
    #[inline(always)]
    fn find<const MEMBER: bool>(self, bytes: &[u8], set: &ByteSet) -> usize {
        let mut rest = bytes;
        loop {
            let members = self.members(self.load_padded(rest), set);
            let found = (if MEMBER { members } else { !members }) & low_bits(Self::LANES);
            if found != 0 || rest.len() <= Self::LANES {
                return bytes.len() - rest.len() + rest.len().min(found.trailing_zeros() as usize);
            }
            rest = &rest[Self::LANES..];
        }
    }

    /// The index after the last byte whose membership in `set` is `MEMBER`, or else 0.
    #[inline(always)]
    fn rfind<const MEMBER: bool>(self, mut bytes: &[u8], set: &ByteSet) -> usize {
        loop {
            let start = bytes.len().saturating_sub(Self::LANES);
            let found = self.select::<MEMBER>(&bytes[start..], set);
            if found != 0 || start == 0 {
                return start + (u64::BITS - found.leading_zeros()) as usize;
            }
            bytes = &bytes[..start];
        }
    }
}

/// A word with its lowest `count` bits set; all of them from 64 on.
#[inline(always)]
pub(crate) fn low_bits(count: usize) -> u64 {
    if count >= 64 { !0 } else { (1 << count) - 1 }
}

/// Work that uses vectors. `run` and all that it calls with them must be `#[inline(always)]`, so
/// that they are compiled for the instruction set.
pub(crate) trait Routine {
    type Output;

    fn run<S: Simd>(self, simd: S) -> Self::Output;
}

/// The instruction set chosen for this CPU.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Isa {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(x86::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(x86::Avx512),
    #[cfg(neon)]
    Neon,
    #[cfg(test)]
    Emulated,
}

impl Isa {
    /// The best one with vectors of at most `bits`.
    pub fn detect(bits: u16) -> Self {
        #[cfg(test)]
        if bits > 512 {
            return Self::Emulated;
        }
        #[cfg(target_arch = "x86_64")]
        match (x86::Avx512::detect(), x86::Avx2::detect()) {
            // `make bench AVX2=1` sets the variable at compile time.
            (Some(avx512), _) if bits >= 512 && option_env!("DIALEX_NO_AVX512").is_none() => {
                return Self::Avx512(avx512);
            }
            (_, Some(avx2)) if bits >= 256 => return Self::Avx2(avx2),
            _ => {}
        }
        #[cfg(neon)]
        if bits >= 128 {
            return Self::Neon;
        }
        let _ = bits;
        Self::Portable
    }

    #[inline(always)]
    pub fn run<R: Routine>(self, routine: R) -> R::Output {
        #[inline(never)]
        fn out_of_line<R: Routine>(simd: impl Simd, routine: R) -> R::Output {
            routine.run(simd)
        }
        match self {
            Self::Portable => out_of_line(Portable, routine),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(simd) => simd.run(routine),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(simd) => simd.run(routine),
            #[cfg(neon)]
            Self::Neon => out_of_line(neon::Neon, routine),
            #[cfg(test)]
            Self::Emulated => out_of_line(emulated::Emulated, routine),
        }
    }

    /// Whether a string may be scanned before it is measured. Valgrind would report that, and ARM's
    /// memory tags would fault.
    pub fn reads_unmeasured(self) -> bool {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) | Self::Avx512(_) => !x86::is_under_valgrind(),
            #[cfg(test)]
            Self::Emulated => emulated::Emulated::READS_UNMEASURED,
            _ => false,
        }
    }

    /// Itself, or the portable code if it may not read a string that is not measured.
    pub fn for_unmeasured(self) -> Self {
        if self.reads_unmeasured() { self } else { Self::Portable }
    }

    /// How many bytes at the start of `bytes`, or with `REVERSE` at its end, are members of `set`.
    #[inline(always)]
    pub fn span<const REVERSE: bool>(self, bytes: &[u8], set: &ByteSet) -> usize {
        struct Span<'a, const REVERSE: bool>(&'a [u8], &'a ByteSet);

        impl<const REVERSE: bool> Routine for Span<'_, REVERSE> {
            type Output = usize;

            #[inline(always)]
            fn run<S: Simd>(self, simd: S) -> usize {
                let Self(bytes, set) = self;
                match REVERSE {
                    true => bytes.len() - simd.rfind::<false>(bytes, set),
                    false => simd.find::<false>(bytes, set),
                }
            }
        }
        self.run(Span::<REVERSE>(bytes, set))
    }

    /// See [`Simd::table`].
    pub fn table(self, flags: &[u8; 256]) -> Table {
        struct Layout<'a>(&'a [u8; 256]);

        impl Routine for Layout<'_> {
            type Output = Table;

            fn run<S: Simd>(self, simd: S) -> Table {
                simd.table(self.0)
            }
        }
        self.run(Layout(flags))
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Portable;

impl Simd for Portable {
    const LANES: usize = 1;
    type Vector = u8;
    type Mask = bool;

    #[inline(always)]
    fn load(self, bytes: &[u8]) -> u8 {
        bytes[0]
    }

    #[inline(always)]
    fn load_padded(self, bytes: &[u8]) -> u8 {
        bytes.first().copied().unwrap_or(0)
    }

    #[inline(always)]
    fn are_members(self, byte: u8, set: &ByteSet) -> bool {
        set.contains(byte)
    }

    fn table(self, flags: &[u8; 256]) -> Table {
        Table(*flags)
    }

    #[inline(always)]
    fn lookup(self, byte: u8, table: &Table) -> u8 {
        table.0[usize::from(byte)]
    }

    #[inline(always)]
    fn and(self, a: u8, b: u8) -> u8 {
        a & b
    }

    #[inline(always)]
    fn are_nonzero(self, byte: u8) -> bool {
        byte != 0
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> u8 {
        byte
    }

    #[inline(always)]
    fn are_equal(self, a: u8, b: u8) -> bool {
        a == b
    }

    #[inline(always)]
    fn both(self, a: bool, b: bool) -> bool {
        a & b
    }

    #[inline(always)]
    fn either(self, a: bool, b: bool) -> bool {
        a | b
    }

    #[inline(always)]
    fn bits(self, mask: bool) -> u64 {
        mask.into()
    }
}
