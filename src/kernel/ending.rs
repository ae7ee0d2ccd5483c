//! The driver for `...$`: a reverse DFA from the end of the text, which mostly dies at once.

use super::matcher::{Attempts, ByDfa, Matcher};
use super::{Answer, Call, Kernel, Search, pass};
use crate::engine::Attempt;
use crate::input::{Input, Want};
use crate::simd::{Function, Simd};

pub(super) struct Ending;

impl Function<Search> for Ending {
    #[inline(always)]
    fn run<S: Simd>(
        simd: S,
        kernel: &Kernel,
        call: &Call,
        _: usize,
        slots: &mut [usize],
    ) -> Answer {
        let Input { text, first_start, anchors, .. } = *call.input;
        let Matcher::Reverse(dfa, _) = &kernel.matcher else { return pass(first_start, slots) };
        match dfa.attempt(
            simd,
            (text, anchors),
            call.sets,
            text.len(),
            call.want == Want::Existence,
        ) {
            Attempt::Matched { end: start } if start >= first_start => {
                (slots[0], slots[1]) = (start, text.len());
                ByDfa::complete(kernel, call, slots)
            }
            Attempt::Failed { .. } => Answer::NoMatch,
            _ => pass(first_start, slots),
        }
    }
}
