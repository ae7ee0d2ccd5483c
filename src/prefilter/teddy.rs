//! Finding any of a few strings of byte sets, after Hyperscan's Teddy.
//!
//! The strings are dealt into eight buckets. A *probe* looks at one offset from each candidate
//! position and says, with a flag per bucket, which strings could have that byte there. The most
//! telling probes run on every block, the others only if some candidate is left.

use super::strings::SetString;
use super::{Hit, frequency};
use crate::error::Fallible;
use crate::simd::{Isa, Kernel, Simd, Table, low_bits};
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
    strings: Vec<SetString>,
    /// Bucket `b` holds the strings from `bucket_starts[b]` to the next start.
    bucket_starts: [usize; BUCKETS + 1],
}

impl Teddy {
    pub fn new(mut strings: Vec<SetString>, isa: Isa) -> Fallible<Self> {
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
        let longest = strings.iter().map(|string| string.sets.len()).max().unwrap_or(0).max(1);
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
            shortest: strings.iter().map(|string| string.sets.len()).min().unwrap_or(1),
            strings,
            bucket_starts,
        })
    }

    /// Whether any of the strings is a whole match.
    pub fn finds_matches(&self) -> bool {
        self.strings.iter().any(|string| string.is_match)
    }

    /// The first string that starts in the block at the front of `rest`, among the `candidates`.
    ///
    /// With its place comes the length of the longest one there, if all those are whole matches.
    #[inline(always)]
    pub fn confirm<S: Simd>(&self, simd: S, rest: &[u8], candidates: u64) -> Hit {
        if candidates.is_power_of_two() && self.strings.len() <= 2 {
            let lane = candidates.trailing_zeros() as usize;
            return Some((lane, verify(&self.strings, rest.get(lane..)?)?));
        }
        self.sift(simd, rest, self.first_flags::<S, false>(simd, rest))
    }

    #[inline(always)]
    fn first_flags<S: Simd, const FULL: bool>(&self, simd: S, rest: &[u8]) -> S::Vector {
        let [first, second, third] = &self.first_probes;
        let two = simd.and(first.flags::<S, FULL>(simd, rest), second.flags::<S, FULL>(simd, rest));
        simd.and(two, third.flags::<S, FULL>(simd, rest))
    }

    #[inline(always)]
    fn sift<S: Simd>(&self, simd: S, rest: &[u8], mut flags: S::Vector) -> Hit {
        // A lone candidate of a few strings is checked sooner than it is probed.
        let is_lone = simd.nonzero(flags).is_power_of_two() && self.strings.len() <= 2;
        for probe in if is_lone { &[] } else { &self.later_probes[..] } {
            flags = simd.and(flags, probe.flags::<S, false>(simd, rest));
        }
        let mut candidates = simd.nonzero(flags) & low_bits(rest.len());
        let flags = if self.strings.len() > 2 { simd.to_array(flags) } else { [u8::MAX; 64] };
        let mut failures = 0;
        while candidates != 0 {
            let lane = candidates.trailing_zeros() as usize;
            let first = self.bucket_starts[flags[lane].trailing_zeros() as usize];
            let end = self.bucket_starts[BUCKETS - flags[lane].leading_zeros() as usize];
            if let Some(match_len) = verify(&self.strings[first..end], &rest[lane..]) {
                return Some((lane, match_len));
            }
            // Passing a false candidate on lets the caller see that the search does not pay.
            failures += end - first;
            if failures > MOST_FAILURES_PER_BLOCK {
                return Some((lane, 0));
            }
            candidates &= candidates - 1;
        }
        None
    }
}

/// Whether one of `strings` starts `text`: the length of the longest if all are matches, or else 0.
#[inline(always)]
fn verify(strings: &[SetString], text: &[u8]) -> Option<usize> {
    let mut longest = None;
    for string in strings.iter().filter(|string| string.starts(text)) {
        if !string.is_match {
            return Some(0);
        }
        longest = longest.max(Some(string.sets.len()));
    }
    longest
}

pub(super) struct Search<'a> {
    pub teddy: &'a Teddy,
    pub text: &'a [u8],
}

impl Kernel for Search<'_> {
    type Output = Hit;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Hit {
        let Self { teddy, text } = self;
        let mut rest = text;
        loop {
            let flags = match rest.len() >= teddy.reach + S::LANES {
                true => teddy.first_flags::<S, true>(simd, rest),
                false => teddy.first_flags::<S, false>(simd, rest),
            };
            if simd.nonzero(flags) != 0
                && let Some((lane, match_len)) = teddy.sift(simd, rest, flags)
            {
                return Some((text.len() - rest.len() + lane, match_len));
            }
            rest = rest.get(S::LANES..).filter(|rest| rest.len() >= teddy.shortest)?;
        }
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

/// Finds where the search must begin, if anywhere.
pub(super) struct QuickLook<'a> {
    pub teddy: &'a Teddy,
    pub text: &'a [u8],
}

impl Kernel for QuickLook<'_> {
    type Output = Option<usize>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Option<usize> {
        let Self { teddy, text } = self;
        let mut at = 0;
        loop {
            let rest = text.get(at..).filter(|rest| rest.len() >= teddy.shortest)?;
            let candidates = simd.nonzero(teddy.first_flags::<S, false>(simd, rest));
            if candidates != 0 {
                return Some(at + candidates.trailing_zeros() as usize);
            }
            at += S::LANES;
        }
    }
}
