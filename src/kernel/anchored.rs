//! The driver for one start: that of `^...`, or the one that the caller names.

use std::marker::PhantomData;

use super::gate::Gate;
use super::matcher::Attempts;
use super::{Answer, Call, Kernel, Search, pass};
use crate::engine::Attempt;
use crate::input::Input;
use crate::simd::{Function, NOWHERE, Simd};

/// What a string costs that gets through the gate in vain, in steps.
const FAILURE_COST: usize = 16;

pub(super) struct Anchored<M>(PhantomData<M>);

impl<M: Attempts> Function<Search> for Anchored<M> {
    #[inline(always)]
    fn run<S: Simd>(
        simd: S,
        kernel: &Kernel,
        call: &Call,
        candidate: usize,
        slots: &mut [usize],
    ) -> Answer {
        let at = call.input.first_start;
        if !kernel.can_start(call, at) || lacks_factor(kernel, call.input, candidate) {
            return Answer::NoMatch;
        }
        match M::attempt(simd, kernel, call, at, slots) {
            Attempt::Matched { end } => {
                (slots[0], slots[1]) = (at, end);
                M::complete(kernel, call, slots)
            }
            Attempt::Failed { .. } if !call.meter.charge(FAILURE_COST) => Answer::NoMatch,
            _ => pass(at, slots),
        }
    }
}

/// Does for a short text of known length what the gate does for a string.
#[inline(always)]
fn lacks_factor(kernel: &Kernel, input: &Input, candidate: usize) -> bool {
    matches!(kernel.gate, Gate::Prefilter)
        && candidate == NOWHERE
        && input.text.len() <= kernel.gate_len
        && kernel.prefilter.candidate(input.text, input.first_start) == NOWHERE
}
