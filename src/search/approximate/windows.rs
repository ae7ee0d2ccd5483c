//! From the text to the few starts that the threads have to try.

use std::cell::Cell;
use std::ops::Range;

use super::positions::Positions;
use super::prefilter::Prefilter;
use super::scan::Closest;
use super::threads::{Run, Threads};
use super::tolerance::Allowance;
use super::{Found, Matcher};
use crate::config::Limits;
use crate::engine::Query;
use crate::error::Fallible;
use crate::locale::MAX_CHAR_LEN;
use crate::search::Pattern;
use crate::search::crlf::PairRisk;
use crate::util::heap::get_or_build;

/// Up to this many units, the longest match is a good bound on what lies around a candidate, and on
/// how far before its end a match starts.
const LONGEST_AROUND_CANDIDATE: usize = 256;
const LONGEST_BEFORE_END: usize = 32;
/// Otherwise the start is sought this many bytes before the end, and then twice as many.
const FIRST_DISTANCE: usize = 12;

/// A search for a match with edits. Where every edit costs something, there is no exact one.
pub(super) struct Search<'a> {
    pub pattern: &'a Pattern,
    pub matcher: &'a Matcher,
    pub query: &'a Query<'a>,
    /// What is left of the step limit, which all windows share.
    pub steps: Cell<usize>,
}

impl Search<'_> {
    #[inline]
    pub fn find(&self, allowance: &Allowance) -> Fallible<Option<Found>> {
        let (query, most) = (self.query, allowance.most_edits());
        let Some(positions) = &self.matcher.positions else {
            return Ok(self.try_starts(query.first_start, query.stop, allowance)?.0);
        };
        if let Some(prefilter) = self.prefilter(most)?
            && self.longest(most) > LONGEST_AROUND_CANDIDATE
            && prefilter.find(self.pattern.isa, query, query.first_start)?.is_none()
        {
            return Ok(None);
        }
        let Some(cost) = allowance.uniform_cost().filter(|_| positions.is_exact) else {
            return self.find_in_windows(positions, *allowance);
        };
        // The scan knows the cost, so only the window of the best match needs a closer look.
        let Closest { end, distance, .. } = self.scan(positions, query.first_start, most, 1)?;
        let Some(end) = end else { return Ok(None) };
        if positions.is_sequence() {
            return Ok(Some(positions.align(query, end, distance, cost)));
        }
        let first = self.earliest_start(positions, query.first_start..end, distance as u32)?;
        Ok(self.try_starts(first, end, &allowance.up_to(distance as u32 * cost))?.0)
    }

    /// Tries each window that may have a cheaper match than the best so far.
    fn find_in_windows(
        &self,
        positions: &Positions,
        mut allowance: Allowance,
    ) -> Fallible<Option<Found>> {
        let Query { text, first_start: mut from, stop, .. } = *self.query;
        let (mut best, mut least_last) = (None, from);
        loop {
            let most = allowance.most_edits();
            let Some(end) = self.scan(positions, from, most, most)?.end else { return Ok(best) };
            let (first, last) =
                (self.earliest_start(positions, from..end, most)?, end.max(least_last));
            let (found, reach) = self.try_starts(first, last, &allowance)?;
            if let Some(Found { tally, .. }) = found {
                best = found;
                if Some(tally.cost) <= allowance.cheapest() {
                    return Ok(best);
                }
                allowance = allowance.up_to(tally.cost - 1);
            }
            if last == stop {
                return Ok(best);
            }
            // What the threads have read beyond one window lies well within the next, which keeps
            // the search linear.
            from = last + text.unit_at(last).1;
            least_last = text.ceiling(stop.min(reach.saturating_add(reach.saturating_sub(last))));
        }
    }

    /// The best match that starts in `first..=last`, and how far the threads have read.
    fn try_starts(
        &self,
        first: usize,
        last: usize,
        allowance: &Allowance,
    ) -> Fallible<(Option<Found>, usize)> {
        let mut run = Run {
            nfa: &self.matcher.nfa,
            query: self.query.narrowed(first, last, self.query.stop),
            allowance: allowance.without_counts(),
            keeps_pairs: self.pattern.pair_risk != PairRisk::None,
            best: None,
        };
        self.matcher.pool.with(|scratch| {
            let threads = get_or_build(&mut scratch.threads, || Threads::new(run.nfa))?;
            // Limits on counts multiply the threads, and the cheapest match mostly keeps them anyway.
            let mut reach = threads.run(&mut run)?;
            if run.best.is_some_and(|best| !allowance.allows(&best.tally)) {
                threads.visits.begin(&Limits { steps: self.steps.get(), ..self.pattern.limits });
                (run.allowance, run.best) = (*allowance, None);
                reach = reach.max(threads.run(&mut run)?);
                self.steps.set(threads.visits.steps_left());
            }
            Ok((run.best, reach))
        })
    }

    /// The most units in a match with `most` edits.
    fn longest(&self, most: u32) -> usize {
        self.pattern.shape.max_len.saturating_add(most) as usize
    }

    #[inline]
    fn prefilter(&self, most: u32) -> Fallible<Option<&Prefilter>> {
        let Some(slot) = self.matcher.prefilters.get(most as usize) else { return Ok(None) };
        slot.get_or_build(|| Prefilter::new(self.pattern, most as usize)).map(Option::as_ref)
    }

    /// The closest match from `from` on with up to `most` edits, or the first with `enough`.
    #[inline]
    fn scan(
        &self,
        positions: &Positions,
        from: usize,
        most: u32,
        enough: u32,
    ) -> Fallible<Closest> {
        let (query, longest, mut closest) =
            (self.query, self.longest(most), Closest::new(most, enough));
        let Some(prefilter) = self.prefilter(most)?.filter(|_| longest <= LONGEST_AROUND_CANDIDATE)
        else {
            return positions.scan(query, from..query.stop, &mut closest).map(|()| closest);
        };
        let (mut at, mut scanned, mut margin) = (from, from, 0);
        while !closest.is_final()
            && let Some(candidate) = prefilter.find(self.pattern.isa, query, at)?
        {
            let start = self.before(from..candidate, longest);
            // Where candidates come close together, ever more of them share a scan.
            margin = if start < scanned { 2 * margin + longest } else { 0 };
            at = query.stop.min(candidate + margin) + 1;
            scanned = self.after(at - 1, longest);
            positions.scan(query, start..scanned, &mut closest)?;
            if scanned == query.stop {
                break;
            }
        }
        Ok(closest)
    }

    /// A boundary in `range` before which no match with `most` edits starts that reaches its end.
    fn earliest_start(
        &self,
        positions: &Positions,
        range: Range<usize>,
        most: u32,
    ) -> Fallible<usize> {
        if positions.is_sequence() {
            return Ok(self.before(range, positions.len.saturating_add(most as usize)));
        } else if self.longest(most) <= LONGEST_BEFORE_END {
            return Ok(self.before(range, self.longest(most)));
        }
        let mut distance = FIRST_DISTANCE;
        while distance < range.len() {
            let start = self.query.text.floor(range.end - distance);
            if positions.dies_within(self.query, start..range.end, most)? {
                return Ok(start);
            }
            distance *= 2;
        }
        Ok(range.start)
    }

    /// A boundary at least so many `units` before the end of `range`, or else its start.
    #[inline]
    fn before(&self, range: Range<usize>, units: usize) -> usize {
        let back = |bytes| range.end.saturating_sub(bytes).max(range.start);
        let bytes = self.most_bytes(back(units)..range.end, units);
        self.query.text.floor(back(bytes))
    }

    /// The same after `at`.
    #[inline]
    fn after(&self, at: usize, units: usize) -> usize {
        let on = |bytes| self.query.stop.min(at + bytes);
        self.query.text.ceiling(on(self.most_bytes(at..on(units), units)))
    }

    /// What so many `units` can take, given the `nearest` bytes, which are as many.
    #[inline]
    fn most_bytes(&self, nearest: Range<usize>, units: usize) -> usize {
        let text = &self.query.text;
        let are_bytes = !text.charset.is_multibyte() || text.bytes[nearest].is_ascii();
        if are_bytes { units } else { units.saturating_mul(MAX_CHAR_LEN) }
    }
}
