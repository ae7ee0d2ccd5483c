//! Finding any of a few strings of byte sets, after Hyperscan's Teddy.
//!
//! The strings are dealt into eight buckets. A *probe* looks at one offset from each candidate
//! position and says, with a flag per bucket, which strings could have that byte there. The most
//! telling probes run on every block, the others only if some candidate is left.

use super::needle::Needle;
use super::starts::{lanes_after, sift_after};
use super::strings::SetString;
use super::{Hit, frequency};
use crate::error::Fallible;
use crate::simd::{Isa, Sieve, Simd, Source, Table, low_bits};
use crate::util::ByteSet;
use crate::util::heap::{self, TryVec};

const BUCKETS: usize = 8;
const FIRST_PROBES: usize = 3;
const MOST_PROBES: usize = 8;
/// Checking this many strings in vain takes as long as a DFA takes for the block.
const MOST_FAILURES_PER_BLOCK: usize = 24;

#[derive(Clone)]
struct Probe {
    offset: usize,
    table: Table,
}

pub(super) struct Teddy {
    first_probes: [Probe; FIRST_PROBES],
    later_probes: Vec<Probe>,
    /// The largest offset of a probe.
    reach: usize,
    /// The length of the shortest string.
    shortest: usize,
    /// The bytes that can come before a string; `None` stands for all.
    previous: Option<ByteSet>,
    needles: Vec<Needle>,
    /// Bucket `b` holds the needles from `bucket_starts[b]` to the next start.
    bucket_starts: [usize; BUCKETS + 1],
}

impl Teddy {
    pub fn new(mut strings: Vec<SetString>, previous: Option<ByteSet>, isa: Isa) -> Fallible<Self> {
        // Strings that are alike blur each other least.
        strings.sort_unstable_by_key(|string| {
            let first_byte =
                |index| string.sets.get(index).and_then(|set: &ByteSet| set.iter().next());
            (string.sets.len().min(FIRST_PROBES), first_byte(0), first_byte(1))
        });
        let bucket_starts = std::array::from_fn(|b| (b * strings.len()).div_ceil(BUCKETS));
        let column = |offset: usize| -> [ByteSet; BUCKETS] {
            let set_at = |string: &SetString| *string.sets.get(offset).unwrap_or(&ByteSet::ALL);
            std::array::from_fn(|bucket| {
                let members = &strings[bucket_starts[bucket]..bucket_starts[bucket + 1]];
                members.iter().fold(ByteSet::EMPTY, |union, string| union | set_at(string))
            })
        };
        let longest = strings
            .iter()
            .map(|string| string.sets.len())
            .max()
            .unwrap_or(0)
            .clamp(1, Needle::LONGEST);
        let chances = (0..longest).map(|offset| column(offset).map(|set| frequency(&set)));
        let offsets = choose_offsets(&heap::collect(chances)?)?;
        let probe = |&offset: &usize| {
            let mut flags = [0; 256];
            for (bucket, set) in column(offset).iter().enumerate() {
                set.iter().for_each(|byte| flags[usize::from(byte)] |= 1 << bucket);
            }
            Probe { offset, table: isa.table(&flags) }
        };
        Ok(Self {
            first_probes: std::array::from_fn(|index| probe(&offsets[index % offsets.len()])),
            later_probes: heap::collect(offsets.iter().skip(FIRST_PROBES).map(probe))?,
            reach: offsets.iter().copied().max().unwrap_or(0),
            shortest: strings.iter().map(SetString::len).min().unwrap_or(1).max(1),
            previous,
            needles: heap::collect(strings.iter().map(Needle::of))?,
            bucket_starts,
        })
    }

    /// Whether any of the strings is a whole match.
    pub fn finds_matches(&self) -> bool {
        self.needles.iter().any(|needle| needle.match_len > 0)
    }

    #[inline(always)]
    pub fn find<S: Simd>(&self, simd: S, text: &[u8], mut at: usize) -> Option<Hit> {
        loop {
            let rest = text.get(at..).filter(|rest| rest.len() >= self.shortest)?;
            let (flags, block) = match rest.len() >= self.reach + S::LANES {
                true => (self.first_flags::<S, true>(simd, rest), simd.load(rest)),
                false => (self.first_flags::<S, false>(simd, rest), simd.load_padded(rest)),
            };
            let mut candidates = simd.nonzero(flags);
            if let Some(previous) = &self.previous {
                candidates &= lanes_after(previous, simd, block, text, at);
            }
            if candidates != 0
                && let Some(hit) = self.confirm(simd, rest, flags, candidates)
            {
                return Some(Hit { at: at + hit.at, ..hit });
            }
            at += S::LANES;
        }
    }

    #[inline(always)]
    fn first_flags<S: Simd, const FULL: bool>(&self, simd: S, rest: &[u8]) -> S::Vector {
        let [first, second, third] = &self.first_probes;
        let two = simd.and(first.flags::<S, FULL>(simd, rest), second.flags::<S, FULL>(simd, rest));
        simd.and(two, third.flags::<S, FULL>(simd, rest))
    }

    /// The first of the `candidates`, in the block at the front of `rest`, that a string starts at.
    #[inline(always)]
    fn confirm<S: Simd>(
        &self,
        simd: S,
        rest: &[u8],
        mut flags: S::Vector,
        mut candidates: u64,
    ) -> Option<Hit> {
        for probe in &self.later_probes {
            flags = simd.and(flags, probe.flags::<S, false>(simd, rest));
        }
        candidates &= simd.nonzero(flags) & low_bits(rest.len());
        let flags = simd.to_array(flags);
        let mut failures = 0;
        while candidates != 0 {
            let at = candidates.trailing_zeros() as usize;
            let first = self.bucket_starts[flags[at].trailing_zeros() as usize];
            let end = self.bucket_starts[BUCKETS - flags[at].leading_zeros() as usize];
            // The length is known only if every needle that stands here is a whole match.
            let mut longest = 0;
            for needle in &self.needles[first..end] {
                if needle.starts(simd, &rest[at..]) {
                    if needle.match_len == 0 {
                        return Some(Hit { at, match_len: 0 });
                    }
                    longest = longest.max(needle.match_len);
                }
            }
            // Passing a false candidate on lets the caller see that the search does not pay.
            failures += end - first;
            if longest > 0 || failures > MOST_FAILURES_PER_BLOCK {
                return Some(Hit { at, match_len: longest });
            }
            candidates &= candidates - 1;
        }
        None
    }
}

impl Sieve for Teddy {
    #[inline(always)]
    fn lanes<S: Simd>(&self, simd: S, source: impl Source<S>) -> u64 {
        let flags =
            |probe: &Probe| simd.lookup(source.load(simd, probe.offset as u8), &probe.table);
        let [first, second, third] = &self.first_probes;
        let mut all = simd.and(simd.and(flags(first), flags(second)), flags(third));
        let after = sift_after(self.previous.as_ref(), simd, source.load(simd, 0));
        if simd.nonzero(all) & after == 0 {
            return 0;
        }
        for probe in &self.later_probes {
            all = simd.and(all, flags(probe));
        }
        simd.nonzero(all) & after
    }
}

impl Probe {
    #[inline(always)]
    fn flags<S: Simd, const FULL: bool>(&self, simd: S, rest: &[u8]) -> S::Vector {
        let bytes = match FULL {
            true => simd.load(&rest[self.offset..]),
            false => simd.load_padded(&rest[self.offset.min(rest.len())..]),
        };
        simd.lookup(bytes, &self.table)
    }
}

/// Picks offsets one by one, each time the one that leaves the fewest false candidates.
fn choose_offsets(chances: &[[f32; BUCKETS]]) -> Fallible<Vec<usize>> {
    let mut chosen: Vec<usize> = Vec::new();
    let mut surviving = [1.0; BUCKETS];
    while chosen.len() < MOST_PROBES.min(chances.len()) {
        let after = |offset: usize| std::array::from_fn(|b| surviving[b] * chances[offset][b]);
        let cost = |&offset: &usize| {
            // Neighbouring bytes go together in real text, so they tell less.
            let is_neighbour = chosen.iter().any(|other| other.abs_diff(offset) == 1);
            let left: [f32; BUCKETS] = after(offset);
            left.iter().sum::<f32>() * if is_neighbour { 2.0 } else { 1.0 }
        };
        let unused = (0..chances.len()).filter(|offset| !chosen.contains(offset));
        let Some(best) = unused.min_by(|a, b| cost(a).total_cmp(&cost(b))) else { break };
        surviving = after(best);
        chosen.try_push(best)?;
    }
    Ok(chosen)
}
