//! Fitting a prefilter to a pattern and to a sample of its text.

use super::candidates::{Prefilter, Target};
use super::extent::Extent;
use super::factor::{self, Factor, Form};
use super::needle::Needle;
use super::probes::{Priced, Trial};
use super::sample::Sample;
use super::starts::Starts;
use super::strings::{self, SetString, Speller};
use crate::config::{Forced, ForcedFinder};
use crate::error::Fallible;
use crate::tree::{Opening, Sets, Shape, Tree};
use crate::util::ByteSet;
use crate::util::heap::TryVec;

// In nanoseconds, as the costs of the finders are.
/// What it takes to rule out a candidate, without and with a lead to back up over.
const CANDIDATE_COST: f32 = 15.0;
const LEAD_CANDIDATE_COST: f32 = 50.0;
/// What it takes, for each byte, to look at one after the other, and to rule out a start then.
const STEP_COST: f32 = 0.5;
const START_COST: f32 = 8.0;

/// What a prefilter is expected to take for its scan, in nanoseconds, and to find, for each byte of text.
#[derive(Clone, Copy)]
pub(crate) struct Estimate {
    pub scan_cost: f32,
    pub rate: f32,
}

pub(crate) struct Fitting<'a> {
    /// The relaxed tree.
    pub tree: &'a Tree,
    pub sets: &'a Sets,
    pub shape: &'a Shape,
    pub starts: &'a Starts,
    pub sample: &'a Sample<'a>,
    pub forced: Forced,
}

impl Prefilter {
    /// The cheapest one. With `newline`, `^` also matches after one.
    pub fn fitted(fitting: &Fitting, newline: bool) -> Fallible<(Self, Estimate)> {
        let Fitting { tree, sets, shape, starts, sample, forced } = *fitting;
        let trial = |previous, candidate_cost| Trial { sample, previous, candidate_cost, forced };
        let at_start = trial(starts.previous(), CANDIDATE_COST);
        let density = sample.frequency(&starts.next);
        let mut best =
            (Self::none(shape, sample.isa), Estimate { scan_cost: STEP_COST, rate: density });
        if forced.finder == Some(ForcedFinder::Everywhere) {
            return Ok(best);
        }
        let mut least = STEP_COST + density * START_COST;
        let mut offer = |Priced { finder, cost, scan_cost, rate }: Priced, target, lead| {
            if cost <= least {
                let prefilter = Self::new(finder, target, lead, shape, sample.isa);
                (best, least) = ((prefilter, Estimate { scan_cost, rate }), cost);
            }
        };
        offer(at_start.members(starts.next, 0), Target::Starts, Extent::default());
        if newline && shape.opening == Opening::LineStart || shape.opening == Opening::AnyLineStart
        {
            let strings = fitting.beginnings(Some(ByteSet::of(b'\n')))?;
            if let Some(finder) = trial(None, CANDIDATE_COST).strings(strings)? {
                offer(finder, Target::Newlines, Extent::default());
            }
        }
        if let Some(Factor { form, lead, .. }) = factor::best(tree, sets, sample)? {
            // The lead is read too, for as far as its bytes are expected to go on.
            let others = sample.frequency(&!lead.bytes).max(1.0 / Sample::LEN as f32);
            let with_lead = LEAD_CANDIDATE_COST + others.recip().min(lead.max_len as f32);
            let trial = if lead.max_len == 0 { at_start } else { trial(None, with_lead) };
            let (least_len, finder) = match form {
                Form::Strings(strings) => {
                    (strings.iter().map(SetString::len).min().unwrap_or(0), trial.strings(strings)?)
                }
                Form::Run(run) => (run.len, Some(trial.run(run))),
            };
            finder.into_iter().for_each(|finder| offer(finder, Target::Factor, lead));
            if best.0.target == Target::Factor {
                best.0.least_len = least_len;
            }
        }
        Ok(best)
    }
}

impl Fitting<'_> {
    /// The strings with which a match can begin, each after `before`.
    fn beginnings(&self, before: Option<ByteSet>) -> Fallible<Vec<SetString>> {
        let mut speller = Speller::new(self.tree, self.sets);
        let mut strings = speller.start()?;
        before.map_or(Ok(()), |set| strings[0].sets.try_push(set))?;
        speller.append(&mut strings, self.tree.root(), 0)?;
        // A string stops short of a run that may be empty.
        for string in strings.iter_mut().filter(|it| it.sets.len() == usize::from(before.is_some()))
        {
            string.sets.try_push(self.starts.next | ByteSet::of(0))?;
            string.looks_ahead = true;
        }
        Ok(strings)
    }

    /// A needle with which every match begins.
    pub fn prefix(&self) -> Fallible<Needle> {
        let strings = self.beginnings(None)?;
        Ok(Needle::common_to(&strings, &strings::columns(&strings)?))
    }
}
