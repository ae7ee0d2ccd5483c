//! Choosing the finder for some strings, and its probes, by trying them on a sample of the text.

use std::ops::RangeInclusive;

use super::bytes::Bytes;
use super::finder::{Finder, Method};
use super::hashed::Hashed;
use super::members::Members;
use super::needle::Needle;
use super::run::Run;
use super::sample::Sample;
use super::strings::{self, MOST_PROBES, SetString};
use super::teddy::{Probe, Teddy};
use crate::config::Forced;
use crate::error::Fallible;
use crate::util::ByteSet;
use crate::util::heap::{self, TryVec};

// In nanoseconds on a recent x86 core. Only their ratios matter.
/// For each byte of text: a scan, and each of its probes by comparison or by table.
const SCAN_COST: f32 = 0.015;
const BYTE_PROBE_COST: f32 = 0.005;
const TABLE_PROBE_COST: f32 = 0.02;
const HASH_COST: f32 = 0.6;
/// For each candidate that the finder's own second test rules out.
const SECOND_TEST_COST: f32 = 7.0;

/// With more strings than this, every bucket admits nearly everything.
const MOST_BUCKETED: usize = 256;

/// A finder, and what it is expected to cost for each byte of text.
pub(super) struct Priced {
    pub finder: Finder,
    pub cost: f32,
    /// The part of that which does not depend on its candidates.
    pub scan_cost: f32,
    /// Its candidates for each byte.
    pub rate: f32,
}

impl Priced {
    pub fn or_cheaper(self, other: Self) -> Self {
        if other.cost < self.cost { other } else { self }
    }
}

pub(super) struct Trial<'a> {
    pub sample: &'a Sample<'a>,
    /// The bytes that can come before a candidate; `None` stands for all.
    pub previous: Option<ByteSet>,
    /// What it takes to rule out a candidate.
    pub candidate_cost: f32,
    pub forced: Forced,
}

impl Trial<'_> {
    /// The cheapest finder of `strings`, unless one is empty or there is none.
    pub fn strings(&self, mut strings: Vec<SetString>) -> Fallible<Option<Priced>> {
        let columns = strings::columns(&strings)?;
        let chances = columns.iter().map(|set| self.sample.frequency(set)).enumerate();
        let Some((rarest, _)) = chances.min_by(|a, b| a.1.total_cmp(&b.1)) else { return Ok(None) };
        let mut best = self.members(columns[rarest], rarest);
        best = best.or_cheaper(self.bytes(&Needle::common_to(&strings, &columns))?);
        let may_pay = |best: &Priced, cost: f32| best.cost > cost || self.forced.finder.is_some();
        if may_pay(&best, SCAN_COST + 2.0 * TABLE_PROBE_COST) && strings.len() <= MOST_BUCKETED {
            Teddy::sort(&mut strings);
            best = self.teddy(&strings)?.into_iter().fold(best, Priced::or_cheaper);
        }
        if may_pay(&best, HASH_COST) {
            best = best.or_cheaper(self.price(Method::Hashed(Hashed::new(&strings)?), HASH_COST));
        }
        Ok(Some(best))
    }

    pub fn members(&self, set: ByteSet, offset: usize) -> Priced {
        let members = Members { set, offset: offset as u8, previous: self.previous };
        self.price(Method::Members(members), SCAN_COST + TABLE_PROBE_COST)
    }

    pub fn run(&self, run: Run) -> Priced {
        self.price(Method::Run(run), SCAN_COST + 4.0 * TABLE_PROBE_COST)
    }

    fn price(&self, method: Method, scan_cost: f32) -> Priced {
        let is_forced = self.forced.finder == Some(method.kind());
        let finder = Finder::new(method, self.sample.isa);
        let rate = finder.rate_in(self.sample);
        let cost = if is_forced { -1.0 } else { scan_cost + rate * self.candidate_cost };
        Priced { finder, cost, scan_cost, rate }
    }

    /// The cheapest of `counts`, unless there is none.
    fn probe_count(
        &self,
        counts: RangeInclusive<usize>,
        cost: impl Fn(usize) -> f32,
    ) -> Option<usize> {
        match self.forced.probes {
            Some(forced) => counts.min_by_key(|count| count.abs_diff(forced.into())),
            None => counts.min_by(|&a, &b| cost(a).total_cmp(&cost(b))),
        }
    }

    fn rate(&self, method: Method) -> f32 {
        Finder::new(method, self.sample.isa).rate_in(self.sample)
    }

    fn bytes(&self, needle: &Needle) -> Fallible<Priced> {
        let chances = (0..needle.width()).map(|at| [self.sample.frequency(&needle.set(at))]);
        let with = |offsets: &[usize]| Bytes::new(needle.clone(), offsets);
        let rate = |offsets: &[usize]| Ok(self.rate(Method::Bytes(with(offsets).unconfirmed())));
        let (offsets, rates) = choose_offsets(&heap::collect(chances)?, Bytes::MOST_PROBES, rate)?;
        let cost =
            |count: usize| BYTE_PROBE_COST * count as f32 + rates[count - 1] * SECOND_TEST_COST;
        let count = self.probe_count(1..=offsets.len(), cost).unwrap_or(1);
        Ok(self.price(Method::Bytes(with(&offsets[..count])), SCAN_COST + cost(count)))
    }

    fn teddy(&self, strings: &[SetString]) -> Fallible<Option<Priced>> {
        let longest = strings.iter().map(|string| string.sets.len()).max().unwrap_or(0);
        let (mut probes, mut chances) = (Vec::new(), Vec::new());
        for offset in 0..longest.min(2 * MOST_PROBES) {
            let column = Teddy::column(strings, offset);
            probes.try_push(Probe::new(&column, offset, self.sample.isa))?;
            chances.try_push(column.map(|set| self.sample.frequency(&set)))?;
        }
        let with = |offsets: &[usize], first_count: usize, previous| -> Fallible<Method> {
            let padded = offsets.iter().cycle().take(offsets.len().max(first_count));
            let probes = heap::collect(padded.map(|&offset| probes[offset].clone()))?;
            Ok(Method::Teddy(Teddy { probes, first_count, previous, strings: strings.len() }))
        };
        let rate = |offsets: &[usize]| {
            let first_count = offsets.len().clamp(2, Teddy::MOST_FIRST_PROBES);
            Ok(self.rate(with(offsets, first_count, None)?))
        };
        let (offsets, rates) = choose_offsets(&chances, MOST_PROBES, rate)?;
        // The second test runs once for all the candidates of a round.
        let cost = |count: usize| {
            let second_tests = rates[count - 1].min(1.0 / 64.0);
            TABLE_PROBE_COST * count as f32 + second_tests * 2.0 * SECOND_TEST_COST
        };
        let counts = 2..=offsets.len().min(Teddy::MOST_FIRST_PROBES);
        let Some(count) = self.probe_count(counts, cost) else {
            return Ok(None);
        };
        // A later probe stays only if it rules out something.
        let is_telling = |&index: &usize| rates[index] < 0.9 * rates[index - 1];
        let used = (count..offsets.len()).rfind(is_telling).map_or(count, |index| index + 1);
        Ok(Some(self.price(with(&offsets[..used], count, self.previous)?, SCAN_COST + cost(count))))
    }
}

/// Picks up to `most` offsets, each time the one that leaves the fewest candidates, and returns
/// them with the rate after each. `chances` has those of each bucket at each offset; they decide
/// where the sample is too short to tell.
fn choose_offsets<const N: usize>(
    chances: &[[f32; N]],
    most: usize,
    observe: impl Fn(&[usize]) -> Fallible<f32>,
) -> Fallible<(Vec<usize>, Vec<f32>)> {
    /// Only so many of the offsets that promise most are tried on the sample.
    const MOST_TRIED: usize = 8;
    let (mut chosen, mut rates) = (Vec::<usize>::new(), Vec::new());
    let (mut surviving, mut observed) = ([1.0; N], 1.0);
    while chosen.len() < most.min(chances.len()) {
        let after = |offset: usize| -> [f32; N] {
            // Neighbouring bytes go together in real text, so they tell less.
            let is_neighbour = chosen.iter().any(|other| other.abs_diff(offset) == 1);
            let factor = if is_neighbour { 2.0 } else { 1.0 };
            std::array::from_fn(|b| surviving[b] * (factor * chances[offset][b]).min(1.0))
        };
        let unused = (0..chances.len()).filter(|offset| !chosen.contains(offset));
        let mut options = heap::collect(unused.map(|offset| (offset, after(offset), 0.0)))?;
        let rate = |(_, left, seen): &(usize, [f32; N], f32)| seen + left.iter().sum::<f32>() / 2.0;
        options.sort_unstable_by(|a, b| rate(a).total_cmp(&rate(b)));
        let tried = match chosen.len() {
            _ if observed == 0.0 => 0,
            0 | Teddy::MOST_FIRST_PROBES.. => 1,
            _ => MOST_TRIED,
        };
        options.truncate(tried.max(1));
        chosen.try_push(0)?;
        for (offset, _, seen) in options.iter_mut().take(tried) {
            chosen.pop();
            chosen.push(*offset);
            *seen = observe(&chosen)?;
        }
        let best = options.iter().min_by(|a, b| rate(a).total_cmp(&rate(b))).unwrap_or(&options[0]);
        chosen.pop();
        chosen.push(best.0);
        (surviving, observed) = (best.1, best.2);
        rates.try_push(rate(best))?;
    }
    Ok((chosen, rates))
}
