//! Finding the match in a terminated string without ever measuring it.
//!
//! The forward DFA stops at the terminator by itself. On a line, measuring and what it takes to
//! handle any text would cost more than the match.

use super::driver::{BUDGET, Driver, FAILURE_COST};
use super::groups::Groups;
use super::{Answer, Kernel, Unmeasured};
use crate::engine::Attempt;
use crate::input::{Anchors, Want};
use crate::simd::{Function, Signature, Simd, Terminated};
use crate::util::Meter;

/// Tries one start.
pub(super) struct Walk;

impl Signature for Walk {
    type Data = Kernel;
    type Text<'a> = Terminated<'a>;
    type Extra<'a> = (Anchors, Want);
    type Output<'a> = Attempt;
}

impl Function<'_, Walk> for Walk {
    #[inline(always)]
    fn run<S: Simd>(
        simd: S,
        kernel: &Kernel,
        string: Terminated,
        _: usize,
        (anchors, want): (Anchors, Want),
    ) -> Attempt {
        let Some(dfa) = &kernel.forward else { return Attempt::DECLINED };
        dfa.attempt_in_string(simd, string, anchors, want)
    }
}

impl Kernel {
    /// Whether `search_string` is the better way to what is wanted.
    #[inline(always)]
    pub fn searches_strings(&self, want: Want) -> bool {
        let has_groups = || !self.matcher.is_chain() || matches!(self.groups, Groups::Fixed(_));
        self.walk.is_some() && (want < Want::Groups || has_groups())
    }

    /// What `conclude` makes of the leftmost match in a string that `admit` has let through at
    /// `candidate`.
    #[inline(always)]
    pub fn search_string<T>(
        &self,
        candidate: Terminated,
        options: (Anchors, Want),
        meter: &Meter,
        conclude: impl FnOnce(Unmeasured) -> T,
    ) -> T {
        let Some(walk) = &self.walk else { return conclude(Unmeasured::Unknown) };
        let start = match self.driver {
            Driver::Anchored => candidate.rewound(),
            _ => self.next_start(candidate),
        };
        let attempt = walk.call(self, start, 0, options);
        match attempt.span() {
            Some(span) => conclude(Unmeasured::Match { span, first: start.first() }),
            None => conclude(self.search_rest(start, attempt, options, meter)),
        }
    }

    /// Fills in the groups of the span in `slots`, if it alone tells them.
    #[inline(always)]
    pub fn fill_groups(&self, slots: &mut [usize]) -> bool {
        self.groups.fill(slots) == Answer::Match
    }

    #[inline(always)]
    fn next_start<'a>(&self, mut string: Terminated<'a>) -> Terminated<'a> {
        while !self.allows_first(string)
            && let Some((_, rest)) = string.split_first()
        {
            string = rest;
        }
        string
    }

    /// Goes on after an attempt at `start` that has no span.
    #[inline(never)]
    fn search_rest(
        &self,
        start: Terminated,
        mut attempt: Attempt,
        options: (Anchors, Want),
        meter: &Meter,
    ) -> Unmeasured {
        let (mut start, mut wasted) = (start, 0);
        while let (Some(walk), Some(reach)) = (&self.walk, attempt.reach()) {
            wasted += reach - start.offset();
            if meter.charge(FAILURE_COST) || BUDGET.overrun(wasted, start.offset()) > 0 {
                break;
            }
            let rest = start.split_first().filter(|_| self.driver != Driver::Anchored);
            let Some(next) = rest.and_then(|(_, rest)| self.admit(rest)) else {
                return Unmeasured::NoMatch;
            };
            start = self.next_start(next);
            attempt = walk.call(self, start, 0, options);
            if let Some(span) = attempt.span() {
                return Unmeasured::Match { span, first: start.first() };
            }
        }
        Unmeasured::Unknown
    }
}
