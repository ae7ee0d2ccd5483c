//! The driver for a match anywhere: an attempt at each start that the prefilter leaves.

use std::marker::PhantomData;

use super::matcher::Attempts;
use super::{Answer, Call, Kernel, Search, pass};
use crate::engine::{Attempt, Budget};
use crate::input::Input;
use crate::prefilter::Window;
use crate::simd::{Function, NOWHERE, Simd};

/// What failed attempts may read, which keeps the search linear.
const BUDGET: Budget = Budget::new(256, 8);
/// What a candidate costs that has no match, in steps.
const FAILURE_COST: usize = 16;
/// Where matches are too dense for a prefilter, so many starts count as one candidate.
const DENSE_WINDOW: usize = 32;

pub(super) struct Scanning<M, const DENSE: bool>(PhantomData<M>);

impl<M: Attempts, const DENSE: bool> Function<Search> for Scanning<M, DENSE> {
    #[inline(always)]
    fn run<S: Simd>(
        simd: S,
        kernel: &Kernel,
        call: &Call,
        mut candidate: usize,
        slots: &mut [usize],
    ) -> Answer {
        let (Input { text, first_start, .. }, prefilter) = (*call.input, &kernel.prefilter);
        let (mut at, mut wasted) = (first_start, 0);
        loop {
            let Window { first, last } = if DENSE {
                Window { first: at, last: text.len().min(at + DENSE_WINDOW) }
            } else {
                if candidate == NOWHERE || !prefilter.has_room_before(candidate) {
                    candidate = prefilter.candidate(text, at);
                }
                match std::mem::replace(&mut candidate, NOWHERE) {
                    NOWHERE => return Answer::NoMatch,
                    found => prefilter.starts_for(found, text, at),
                }
            };
            at = first;
            while at <= last {
                if kernel.can_start(call, at) {
                    match M::attempt(simd, kernel, call, at, slots) {
                        Attempt::Matched { end } => {
                            (slots[0], slots[1]) = (at, end);
                            return M::complete(kernel, call, slots);
                        }
                        Attempt::Failed { reach }
                            if BUDGET.overrun(wasted, at - first_start) == 0 =>
                        {
                            wasted += reach - at;
                        }
                        _ => return pass(at, slots),
                    }
                    if let Some(skipped) = &kernel.skipped {
                        at += simd.find::<false>(&text[at..], skipped);
                    }
                }
                at += 1;
            }
            if at > text.len() {
                return Answer::NoMatch;
            }
            if call.meter.charge(FAILURE_COST) {
                return pass(at, slots);
            }
        }
    }
}
