//! Finding the match in a terminated string without ever measuring it.
//!
//! The forward DFA stops at the terminator by itself. On a line, measuring and what it takes to
//! handle any text would cost more than the match.

use super::driver::{BUDGET, Driver, FAILURE_COST};
use super::groups::Groups;
use super::{Answer, Kernel, Unmeasured};
use crate::engine::Attempt;
use crate::input::{Anchors, Want};
use crate::simd::{Entry, Function, Isa, Signature, Simd, Terminated};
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

impl Walk {
    pub fn entry(isa: Isa) -> Entry<Self> {
        Entry::of::<Self>(if isa.reads_unmeasured() { isa } else { Isa::Portable })
    }
}

impl Kernel {
    /// The leftmost match in a string that `admit` has let through at `candidate`.
    #[inline(always)]
    pub fn search_string(
        &self,
        candidate: Terminated,
        anchors: Anchors,
        want: Want,
        meter: &Meter,
    ) -> Unmeasured {
        let Some(walk) = self.walk.as_ref().filter(|_| {
            want < Want::Groups
                || matches!(self.groups, Groups::Fixed(_))
                || !self.matcher.is_chain()
        }) else {
            return Unmeasured::Unknown;
        };
        let start = if self.driver == Driver::Anchored {
            candidate.rewound()
        } else {
            self.next_start(candidate)
        };
        let attempt = walk.call(self, start, 0, (anchors, want));
        match attempt.span() {
            Some(span) => Unmeasured::Match { span, first: start.first() },
            None => self.search_rest(start, attempt, (anchors, want), meter),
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
