//! Finding any of a few strings of byte sets, after Hyperscan's Teddy.
//!
//! The strings are dealt into eight buckets. A *probe* looks at one offset from each position and
//! says, with a flag per bucket, which strings could have that byte there. The most telling probes
//! run on every block, the others only if some candidate is left.

use super::members::lanes_after;
use super::strings::SetString;
use crate::simd::{Filter, Isa, Simd, Source, Table};
use crate::util::ByteSet;

pub(super) const BUCKETS: usize = 8;

#[derive(Clone)]
pub(super) struct Probe {
    offset: u8,
    table: Table,
}

pub(super) struct Teddy {
    pub probes: Vec<Probe>,
    /// How many of them run on every block: from 2 to [`Self::MOST_FIRST_PROBES`].
    pub first_count: usize,
    /// The bytes that can come before a string; `None` stands for all.
    pub previous: Option<ByteSet>,
    pub strings: usize,
}

impl Teddy {
    pub const MOST_FIRST_PROBES: usize = 4;

    /// Puts strings that are alike side by side, since they blur each other least.
    pub fn sort(strings: &mut [SetString]) {
        strings.sort_unstable_by_key(|string| {
            let first = |at: usize| string.sets.get(at).and_then(|set| set.iter().next());
            (string.sets.len().min(Self::MOST_FIRST_PROBES), first(0), first(1), first(2))
        });
    }

    /// The bytes that each bucket of the sorted `strings` admits at `offset`.
    pub fn column(strings: &[SetString], offset: usize) -> [ByteSet; BUCKETS] {
        let start = |bucket: usize| (bucket * strings.len()).div_ceil(BUCKETS);
        let set = |string: &SetString| *string.sets.get(offset).unwrap_or(&ByteSet::ALL);
        std::array::from_fn(|bucket| {
            let members = &strings[start(bucket)..start(bucket + 1)];
            members.iter().fold(ByteSet::EMPTY, |union, string| union | set(string))
        })
    }
}

impl Probe {
    pub fn new(column: &[ByteSet; BUCKETS], offset: usize, isa: Isa) -> Self {
        let is_full = |bucket: &usize| column[*bucket] == ByteSet::ALL;
        let mut flags =
            [(0..BUCKETS).filter(is_full).fold(0, |all, bucket| all | 1 << bucket); 256];
        for bucket in (0..BUCKETS).filter(|bucket| !is_full(bucket)) {
            column[bucket].iter().for_each(|byte| flags[usize::from(byte)] |= 1 << bucket);
        }
        Self { offset: offset as u8, table: isa.table(&flags) }
    }

    #[inline(always)]
    fn flags<S: Simd>(&self, simd: S, source: impl Source<S>) -> S::Vector {
        simd.lookup(source.load(simd, self.offset), &self.table)
    }
}

pub(super) struct FirstProbes<'a, const COUNT: usize>(pub &'a [Probe; COUNT], pub &'a Teddy);

impl<const COUNT: usize> FirstProbes<'_, COUNT> {
    #[inline(always)]
    fn flags<S: Simd>(&self, simd: S, source: impl Source<S>) -> S::Vector {
        let mut flags = self.0[0].flags(simd, source);
        for probe in &self.0[1..] {
            flags = simd.and(flags, probe.flags(simd, source));
        }
        flags
    }
}

impl<const COUNT: usize> Filter for FirstProbes<'_, COUNT> {
    #[inline(always)]
    fn lanes<S: Simd>(&self, simd: S, source: impl Source<S>) -> S::Mask {
        simd.are_nonzero(self.flags(simd, source))
    }

    #[inline(always)]
    fn fewer_lanes<S: Simd>(&self, simd: S, source: impl Source<S>) -> u64 {
        let mut flags = self.flags(simd, source);
        for probe in self.1.probes.get(COUNT..).unwrap_or_default() {
            flags = simd.and(flags, probe.flags(simd, source));
        }
        simd.bits(simd.are_nonzero(flags)) & lanes_after(self.1.previous.as_ref(), simd, source)
    }
}
