//! Where a kernel tries to match.
//!
//! The first start that it tries is mostly the last. So that much is inlined into the callers, and
//! the loop over the later ones is not.

use super::gate::Gate;
use super::{Answer, Call, Kernel};
use crate::engine::{Attempt, Budget, Subject};
use crate::input::Want;
use crate::locale::Text;
use crate::prefilter::Window;
use crate::simd::NOWHERE;
use crate::util::Meter;

/// What failed attempts may read, which keeps a search linear.
pub(super) const BUDGET: Budget = Budget::new(256, 8);
/// What a candidate costs that has no match, in steps.
pub(super) const FAILURE_COST: usize = 16;
/// Where matches are too dense for a prefilter, so many starts count as one candidate.
const DENSE_WINDOW: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Driver {
    /// At the first start, for `^...`.
    Anchored,
    /// Backwards from the end of the text, for `...$`. That mostly fails on the last byte.
    Ending,
    /// The same, and also from before a final newline, for `...\Z`.
    Endings,
    /// Before each byte that can start a match, for a tokenizer.
    Dense,
    /// At each candidate of the prefilter.
    Candidates,
    /// In the stretch before each candidate that the prefilter's lead can cover.
    Leads,
    /// Nowhere: its prefilter is for what lies before a match, which the general search allows for.
    General,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Start {
    Never,
    Possible,
    /// An empty match can start there, unless that is inside a character.
    AtBoundary,
}

impl Kernel {
    /// Looks for the leftmost match from the first start on. `meter` is charged for failures.
    #[inline(always)]
    pub fn search(&self, call: &Call, meter: &Meter, slots: &mut [usize]) -> Answer {
        let (text, mut at) = (call.subject.text.bytes(), call.first_start);
        match self.driver {
            Driver::Dense => {
                while self.start_at(text, at) == Start::Never
                    && at < call.first_start + DENSE_WINDOW
                {
                    at += 1;
                }
                if self.start_at(text, at) != Start::Possible {
                    return self.scan(call, at, meter, slots);
                }
            }
            Driver::Candidates => {
                at = match call.candidate {
                    NOWHERE => self.prefilter.finder.find(text, at),
                    candidate => candidate,
                };
                if at == NOWHERE {
                    return Answer::NoMatch;
                } else if self.start_at(text, at) != Start::Possible {
                    return self.scan(call, at, meter, slots);
                }
            }
            Driver::Anchored if at == 0 && !self.is_ruled_out(call) => {}
            Driver::Anchored => return Answer::NoMatch,
            Driver::Ending if at == 0 => at = text.len(),
            Driver::Endings if at == 0 => return self.search_endings(&call.subject, slots),
            Driver::Ending | Driver::Endings | Driver::Leads | Driver::General => {
                return self.scan(call, at, meter, slots);
            }
        }
        let attempt = self.attempt.call(self, &call.subject, at, slots);
        match attempt.span() {
            Some(span) => self.complete(span, call.subject.want, slots),
            None => self.go_on(call, at, attempt, meter, slots),
        }
    }

    #[inline(never)]
    fn search_endings(&self, subject: &Subject, slots: &mut [usize]) -> Answer {
        let (text, mut best) = (subject.text.bytes(), None::<[usize; 2]>);
        for end in text.len() - usize::from(text.ends_with(b"\n"))..=text.len() {
            let attempt = self.try_at(subject, end, slots);
            match attempt.span() {
                Some(span) if best.is_none_or(|[start, _]| span[0] <= start) => best = Some(span),
                None if attempt.reach().is_none() => return pass(0, slots),
                _ => {}
            }
        }
        best.map_or(Answer::NoMatch, |span| self.complete(span, subject.want, slots))
    }

    /// Looks for a match at the first start only.
    #[inline(never)]
    pub fn search_at(&self, call: &Call, slots: &mut [usize]) -> Answer {
        let (subject, at) = (&call.subject, call.first_start);
        if !self.can_start(subject, at) {
            return Answer::NoMatch;
        } else if matches!(self.driver, Driver::Ending | Driver::Endings) {
            return pass(at, slots);
        }
        let attempt = self.try_at(subject, at, slots);
        match (attempt.span(), attempt.reach()) {
            (Some(span), _) => self.complete(span, subject.want, slots),
            (None, Some(_)) => Answer::NoMatch,
            (None, None) => pass(at, slots),
        }
    }

    #[inline(always)]
    fn complete(&self, span: [usize; 2], want: Want, slots: &mut [usize]) -> Answer {
        slots[..2].copy_from_slice(&span);
        if want < Want::Groups || self.matcher.sets_groups() {
            Answer::Match
        } else {
            self.groups.fill(slots)
        }
    }

    /// Goes on after the first attempt, which was at `at` and has no span.
    #[inline(never)]
    fn go_on(
        &self,
        call: &Call,
        at: usize,
        attempt: Attempt,
        meter: &Meter,
        slots: &mut [usize],
    ) -> Answer {
        let subject = &call.subject;
        let attempt = self.decode_if_declined(attempt, subject, at, slots);
        let is_last = matches!(self.driver, Driver::Anchored | Driver::Ending);
        match (attempt.span(), attempt.reach()) {
            (Some(span), _) => self.complete(span, subject.want, slots),
            (None, Some(reach)) if meter.charge(FAILURE_COST + reach.abs_diff(at)) => {
                pass(call.first_start, slots)
            }
            (None, Some(_)) if is_last => Answer::NoMatch,
            (None, Some(_)) => {
                let call = Call { candidate: NOWHERE, ..*call };
                self.scan(&call, self.after_failure(subject, at), meter, slots)
            }
            (None, None) => pass(if is_last { call.first_start } else { at }, slots),
        }
    }

    /// Tries the starts from `from` on.
    #[inline(never)]
    fn scan(&self, call: &Call, from: usize, meter: &Meter, slots: &mut [usize]) -> Answer {
        let (subject, prefilter, text) =
            (&call.subject, &self.prefilter, call.subject.text.bytes());
        let (mut at, mut wasted) = (from, 0);
        let mut known = Some(call.candidate)
            .filter(|&it| it != NOWHERE && prefilter.can_stand_at(it, text, from));
        while at <= text.len() {
            let Window { first, last } = match self.driver {
                Driver::Anchored | Driver::Ending | Driver::Endings | Driver::General => {
                    return pass(at, slots);
                }
                Driver::Dense => self.dense_window(subject, at),
                _ => match known.take().unwrap_or_else(|| prefilter.candidate(text, at)) {
                    NOWHERE => break,
                    candidate => prefilter.starts_for(candidate, text, at),
                },
            };
            let wasted_before = wasted;
            // After an optional beginning, as in `.*word`, the rest may be a match by itself.
            let is_worth_trying = subject.want == Want::Existence && self.driver == Driver::Leads;
            if is_worth_trying && first < last && self.can_start(subject, last) {
                let attempt = self.try_at(subject, last, slots);
                if let Some(span) = attempt.span() {
                    return self.complete(span, subject.want, slots);
                }
                wasted += attempt.reach().map_or(text.len(), |reach| reach - last);
                if BUDGET.overrun(wasted, last - from) > 0 {
                    return pass(first, slots);
                }
            }
            at = first;
            while at <= last {
                if !self.can_start(subject, at) {
                    at += 1;
                    continue;
                }
                let attempt = self.try_at(subject, at, slots);
                if let Some(span) = attempt.span() {
                    return self.complete(span, subject.want, slots);
                }
                match attempt.reach().filter(|_| BUDGET.overrun(wasted, at - from) == 0) {
                    Some(reach) => wasted += reach - at,
                    None => return pass(at, slots),
                }
                at = self.after_failure(subject, at);
            }
            if at <= text.len() && meter.charge(FAILURE_COST + wasted - wasted_before) {
                return pass(at, slots);
            }
        }
        Answer::NoMatch
    }

    /// Bytes say little of wide characters, so a DFA passes over those.
    #[inline(always)]
    fn dense_window(&self, subject: &Subject, mut at: usize) -> Window {
        let text = subject.text.bytes();
        let Some(dfa) = self.forward.as_ref().filter(|_| self.walk.is_none()) else {
            return Window { first: at, last: text.len().min(at + DENSE_WINDOW) };
        };
        while !self.can_start(subject, at) {
            at += 1;
        }
        at = dfa.next_start(subject, at, at + 8 * DENSE_WINDOW);
        Window { first: at, last: at }
    }

    #[inline(always)]
    fn try_at(&self, subject: &Subject, at: usize, slots: &mut [usize]) -> Attempt {
        let attempt = self.attempt.call(self, subject, at, slots);
        self.decode_if_declined(attempt, subject, at, slots)
    }

    #[inline(always)]
    fn decode_if_declined(
        &self,
        attempt: Attempt,
        subject: &Subject,
        at: usize,
        slots: &mut [usize],
    ) -> Attempt {
        if attempt.reach().is_some() {
            attempt
        } else {
            self.decoding.call(self, subject, at, slots)
        }
    }

    /// The next start that can succeed if `at` has failed.
    #[inline(always)]
    fn after_failure(&self, subject: &Subject, at: usize) -> usize {
        let rest = &subject.text.bytes()[at..];
        let skipped =
            self.skipped.as_ref().filter(|set| rest.first().is_some_and(|&it| set.contains(it)));
        at + skipped.map_or(0, |set| self.prefilter.isa.span::<false>(rest, set)) + 1
    }

    #[inline(always)]
    fn start_at(&self, text: &[u8], at: usize) -> Start {
        text.get(at).map_or(Start::Possible, |&byte| self.starts[usize::from(byte)])
    }

    #[inline(always)]
    fn can_start(&self, subject: &Subject, at: usize) -> bool {
        let text = subject.text.bytes();
        match self.start_at(text, at) {
            Start::AtBoundary => {
                Text::new(text, subject.sets.charset(), false, None).floor(at) == at
            }
            start => start == Start::Possible,
        }
    }

    /// Does for an anchored pattern and a text of known length what the gate does for a string.
    #[inline(always)]
    fn is_ruled_out(&self, call: &Call) -> bool {
        let text = call.subject.text.bytes();
        call.candidate == NOWHERE
            && (self.start_at(text, 0) == Start::Never
                || matches!(self.gate, Gate::Prefilter)
                    && text.len() <= self.gate_len
                    && self.prefilter.finder.find(text, 0) == NOWHERE)
    }
}

#[inline(always)]
fn pass(at: usize, slots: &mut [usize]) -> Answer {
    slots[0] = at;
    Answer::Pass
}
