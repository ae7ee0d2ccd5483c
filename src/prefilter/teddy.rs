//! Finding any of a few strings of byte sets, after Hyperscan's Teddy.
//!
//! The strings are dealt into eight buckets. A *probe* looks at one offset from each candidate
//! position and says, with a flag per bucket, which strings could have that byte there. The most
//! telling probes run on every block, the others only if some candidate is left.

use super::needle::Needle;
use super::pair::Probes;
use super::starts::sift_after;
use super::strings::{MOST_PROBES, SetString};
use super::{Hit, frequency};
use crate::error::Fallible;
use crate::simd::{Isa, Sieve, Simd, Source, Table};
use crate::util::ByteSet;
use crate::util::heap::{self, TryVec};

const BUCKETS: usize = 8;
const FIRST_PROBES: usize = 3;
/// Probes that leave fewer candidates than this, per byte, need no other to run on every block.
const RARE: f32 = 2e-4;
/// Checking this many strings in vain takes as long as a DFA takes for a block.
const MOST_FAILURES: usize = 64;

struct Probe {
    offset: u8,
    table: Table,
}

/// What runs on every block, before the first probes have all had their say.
enum Gate {
    CommonBytes,
    TwoProbes,
    Open,
}

pub(super) struct Teddy {
    gate: Gate,
    common: Probes,
    first_probes: [Probe; FIRST_PROBES],
    later_probes: Vec<Probe>,
    /// The bytes that can come before a string; `None` stands for all.
    previous: Option<ByteSet>,
    /// The length of the shortest string.
    shortest: usize,
    /// Empty if checking them would tell little more than the probes do.
    needles: Vec<Needle>,
    /// For each byte, the buckets with a string that may have it at the offset of a first probe.
    buckets: [[u8; 256]; 2],
    /// Bucket `b` holds the needles from `bucket_starts[b]` to the next start.
    bucket_starts: [u8; BUCKETS + 1],
}

impl Teddy {
    pub fn new(
        mut strings: Vec<SetString>,
        (common, is_selective): (Probes, bool),
        previous: Option<ByteSet>,
        isa: Isa,
    ) -> Fallible<Self> {
        // Strings that are alike blur each other least.
        strings.sort_unstable_by_key(|string| {
            let first_byte =
                |index| string.sets.get(index).and_then(|set: &ByteSet| set.iter().next());
            (string.sets.len().min(FIRST_PROBES), first_byte(0), first_byte(1))
        });
        let bucket_starts = std::array::from_fn(|b| (b * strings.len()).div_ceil(BUCKETS) as u8);
        let column = |offset: usize| -> [ByteSet; BUCKETS] {
            let set_at = |string: &SetString| *string.sets.get(offset).unwrap_or(&ByteSet::ALL);
            std::array::from_fn(|bucket| {
                let members =
                    &strings[bucket_starts[bucket].into()..bucket_starts[bucket + 1].into()];
                members.iter().fold(ByteSet::EMPTY, |union, string| union | set_at(string))
            })
        };
        let longest = strings.iter().map(|string| string.sets.len()).max().unwrap_or(0);
        let chances =
            (0..longest.clamp(1, Needle::LONGEST)).map(|at| column(at).map(|set| frequency(&set)));
        let chances = heap::collect(chances)?;
        let offsets = choose_offsets(&chances)?;
        let flags = |index: usize| {
            let mut flags = [0; 256];
            for (bucket, set) in column(offsets[index % offsets.len()]).iter().enumerate() {
                set.iter().for_each(|byte| flags[usize::from(byte)] |= 1 << bucket);
            }
            flags
        };
        let probe = |index: usize| Probe {
            offset: offsets[index % offsets.len()] as u8,
            table: isa.table(&flags(index)),
        };
        let left_by_two =
            |b: usize| offsets.iter().take(2).map(|&at| chances[at][b]).product::<f32>();
        let needs_needles = strings.len() > BUCKETS
            || longest > MOST_PROBES
            || strings.iter().any(|string| string.is_match);
        Ok(Self {
            first_probes: std::array::from_fn(probe),
            gate: if is_selective {
                Gate::CommonBytes
            } else if offsets.len() <= 2 || (0..BUCKETS).map(left_by_two).sum::<f32>() < RARE {
                Gate::TwoProbes
            } else {
                Gate::Open
            },
            common,
            later_probes: heap::collect((FIRST_PROBES..offsets.len()).map(probe))?,
            previous,
            shortest: strings.iter().map(SetString::len).min().unwrap_or(0),
            needles: heap::collect(strings.iter().filter(|_| needs_needles).map(Needle::of))?,
            buckets: [flags(0), flags(1)],
            bucket_starts,
        })
    }

    /// How much text a candidate needs, if there is nothing else to check.
    pub fn unchecked_len(&self) -> Option<usize> {
        (!self.has_needles()).then_some(self.shortest)
    }

    fn has_needles(&self) -> bool {
        !self.needles.is_empty()
    }

    #[inline(always)]
    pub fn find<S: Simd>(&self, simd: S, text: &[u8], from: usize) -> Option<Hit> {
        let mut failures = 0;
        self.find_map(
            simd,
            text,
            from,
            #[inline(always)]
            |at| {
                let rest = text.get(at..).filter(|rest| rest.len() >= self.shortest)?;
                let unsure = Some(Hit { at, match_len: None });
                if !self.has_needles() {
                    return unsure;
                }
                let flags = |index: usize| {
                    let byte = rest.get(usize::from(self.first_probes[index].offset));
                    self.buckets[index][usize::from(byte.copied().unwrap_or(0))]
                };
                // The length is known only if every needle that stands here is a whole match.
                let (mut buckets, mut longest) = (flags(0) & flags(1), None);
                while buckets != 0 {
                    let bucket = buckets.trailing_zeros() as usize;
                    let range =
                        self.bucket_starts[bucket].into()..self.bucket_starts[bucket + 1].into();
                    for needle in self.needles.get(range)? {
                        failures += 1;
                        if needle.starts(simd, rest) {
                            if needle.match_len.is_none() {
                                return unsure;
                            }
                            longest = longest.max(needle.match_len);
                        }
                    }
                    buckets &= buckets - 1;
                }
                // Passing a false candidate on lets the caller see that the search does not pay.
                (longest.is_some() || failures > MOST_FAILURES + at - from)
                    .then_some(Hit { at, match_len: longest })
            },
        )
    }
}

impl Sieve for Teddy {
    #[inline(always)]
    fn lanes<S: Simd>(&self, simd: S, source: impl Source<S>) -> u64 {
        if matches!(self.gate, Gate::CommonBytes) && self.common.lanes(simd, source) == 0 {
            return 0;
        }
        let [first, second, third] = &self.first_probes;
        let mut flags = simd.and(first.flags(simd, source), second.flags(simd, source));
        if matches!(self.gate, Gate::TwoProbes) && simd.nonzero(flags) == 0 {
            return 0;
        }
        flags = simd.and(flags, third.flags(simd, source));
        let after = sift_after(self.previous.as_ref(), simd, source.load(simd, 0));
        if simd.nonzero(flags) & after == 0 {
            return 0;
        }
        for probe in &self.later_probes {
            flags = simd.and(flags, probe.flags(simd, source));
        }
        simd.nonzero(flags) & after
    }

    #[inline(always)]
    fn required_byte(&self) -> Option<(u8, u8)> {
        self.common.required_byte()
    }
}

impl Probe {
    #[inline(always)]
    fn flags<S: Simd>(&self, simd: S, source: impl Source<S>) -> S::Vector {
        simd.lookup(source.load(simd, self.offset), &self.table)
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
