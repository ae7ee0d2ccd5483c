//! Finding strings by two rare bytes that they share, which is quicker than any table lookup.

use std::hint::select_unpredictable;

use super::strings::SetString;
use super::teddy::Teddy;
use super::{Hit, frequency};
use crate::simd::{Kernel, Simd};
use crate::util::ByteSet;

/// A pair that is expected more often than this, per byte, would stop the search too often.
const USEFUL_RATE: f32 = 1.2e-3;

/// The bytes at `offset` whose bits in `mask` are as in `value`. A mask can ignore case.
#[derive(Clone, Copy)]
struct Probe {
    offset: usize,
    value: u8,
    mask: u8,
    frequency: f32,
}

pub(super) struct Pair {
    /// The second has the larger offset.
    probes: [Probe; 2],
}

impl Pair {
    pub fn new(strings: &[SetString]) -> Option<Self> {
        let shortest = strings.iter().map(|string| string.sets.len()).min()?;
        let probe = |offset: usize| {
            let set = strings.iter().fold(ByteSet::EMPTY, |all, string| all | string.sets[offset]);
            let first = set.iter().next().unwrap_or(0);
            let mask = !set.iter().fold(0, |differing, byte| differing | (byte ^ first));
            let value = first & mask;
            Probe {
                offset,
                value,
                mask,
                frequency: frequency(&ByteSet::matching(|byte| byte & mask == value)),
            }
        };
        let rarest = |cost: &dyn Fn(&Probe) -> f32| {
            (0..shortest).map(probe).min_by(|a, b| cost(a).total_cmp(&cost(b)))
        };
        let first = rarest(&|probe| probe.frequency)?;
        // Neighbouring bytes go together in real text, so they tell less.
        let chance = |probe: &Probe| match probe.offset.abs_diff(first.offset) {
            0 => 1.0,
            1 => 2.0 * probe.frequency,
            _ => probe.frequency,
        };
        let second = rarest(&chance)?;
        let probes = if first.offset < second.offset { [first, second] } else { [second, first] };
        (shortest == 1 && strings.len() == 1 && first.mask == 0xff
            || first.frequency * chance(&second) <= USEFUL_RATE)
            .then_some(Self { probes })
    }
}

pub(super) struct Search<'a> {
    pub pair: &'a Pair,
    pub teddy: &'a Teddy,
    pub text: &'a [u8],
}

impl Kernel for Search<'_> {
    type Output = Hit;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Hit {
        let Self { pair: &Pair { probes: [near, far] }, teddy, text } = self;
        let mut fars = text.get(far.offset..)?;
        let mut nears = &text[near.offset..][..fars.len()];
        loop {
            let candidates = loop {
                if fars.len() < 2 * S::LANES || nears.len() < 2 * S::LANES {
                    break near.hits(simd, simd.load_padded(nears))
                        & far.hits(simd, simd.load_padded(fars));
                }
                let (nears_on, fars_on) = (&nears[S::LANES..], &fars[S::LANES..]);
                let first = near.hits(simd, simd.load(nears)) & far.hits(simd, simd.load(fars));
                let second =
                    near.hits(simd, simd.load(nears_on)) & far.hits(simd, simd.load(fars_on));
                if first | second != 0 {
                    let skipped = select_unpredictable(first == 0, S::LANES, 0);
                    (nears, fars) = (&nears[skipped..], &fars[skipped..]);
                    break select_unpredictable(first == 0, second, first);
                }
                (nears, fars) = (&nears_on[S::LANES..], &fars_on[S::LANES..]);
            };
            if candidates != 0 {
                let at = text.len() - far.offset - fars.len();
                if let Some((lane, match_len)) = teddy.confirm(simd, &text[at..], candidates) {
                    return Some((at + lane, match_len));
                }
            }
            (nears, fars) =
                (nears.get(S::LANES..)?, fars.get(S::LANES..).filter(|rest| !rest.is_empty())?);
        }
    }
}

impl Probe {
    #[inline(always)]
    fn hits<S: Simd>(&self, simd: S, bytes: S::Vector) -> u64 {
        simd.equal(simd.and(bytes, simd.splat(self.mask)), simd.splat(self.value))
    }
}

/// Finds where the search must begin, if anywhere.
pub(super) struct QuickLook<'a> {
    pub pair: &'a Pair,
    pub text: &'a [u8],
}

impl Kernel for QuickLook<'_> {
    type Output = Option<usize>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Option<usize> {
        let Self { pair: Pair { probes: [near, far] }, text } = self;
        let mut at = 0;
        loop {
            let fars = text.get(at + far.offset..).filter(|fars| !fars.is_empty())?;
            let nears = &text[at + near.offset..];
            let candidates =
                near.hits(simd, simd.load_padded(nears)) & far.hits(simd, simd.load_padded(fars));
            if candidates != 0 {
                return Some(at + candidates.trailing_zeros() as usize);
            }
            at += S::LANES;
        }
    }
}
