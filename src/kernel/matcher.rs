//! What tries one start.

use super::{Kernel, backtrack};
use crate::engine::{Attempt, Subject};
use crate::simd::{Entry, Function, Isa, Signature, Simd};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Matcher {
    /// It declines every start.
    General,
    Chain,
    /// One that may have to go back.
    RetryingChain,
    Backtracker,
    Forward,
    /// It takes the end of a match, not its start.
    Reverse,
}

/// Takes the start, and two slots or all of the pattern's.
pub(super) struct Try;

impl Signature for Try {
    type Data = Kernel;
    type Text<'a> = &'a Subject<'a>;
    type Extra<'a> = &'a mut [usize];
    type Output<'a> = Attempt;
}

impl Matcher {
    #[inline(always)]
    pub fn sets_groups(self) -> bool {
        self.is_chain() || self == Self::Backtracker
    }

    #[inline(always)]
    pub fn is_chain(self) -> bool {
        matches!(self, Self::Chain | Self::RetryingChain)
    }

    /// Its function. Unless it `is_wide`, that declines where it would have to decode.
    pub fn entry(self, is_wide: bool, isa: Isa) -> Entry<Try> {
        match self {
            Self::General => Entry::scalar(|_, _, _, _| Attempt::DECLINED),
            Self::Backtracker => Entry::<Try>::scalar(|kernel, subject, at, slots| {
                backtrack::attempt(kernel, subject, at, slots)
            }),
            Self::Chain | Self::RetryingChain if is_wide => Entry::of::<ByChain<true, true>>(isa),
            Self::RetryingChain => Entry::of::<ByChain<true, false>>(isa),
            Self::Chain => Entry::of::<ByChain<false, false>>(isa),
            Self::Forward if is_wide => Entry::of::<Forward<true>>(isa),
            Self::Forward => Entry::of::<Forward<false>>(isa),
            Self::Reverse if is_wide => Entry::of::<Reverse<true>>(isa),
            Self::Reverse => Entry::of::<Reverse<false>>(isa),
        }
    }

    /// The function that may still answer where that one has declined.
    pub fn decoding_entry(self, is_wide: bool, isa: Isa) -> Entry<Try> {
        if is_wide || self == Self::Backtracker { Self::General } else { self }.entry(true, isa)
    }
}

struct ByChain<const RETRIES: bool, const WIDE: bool>;
struct Forward<const WIDE: bool>;
struct Reverse<const WIDE: bool>;

impl<const RETRIES: bool, const WIDE: bool> Function<'_, Try> for ByChain<RETRIES, WIDE> {
    #[inline(always)]
    fn run<S: Simd>(
        simd: S,
        kernel: &Kernel,
        subject: &Subject,
        at: usize,
        slots: &mut [usize],
    ) -> Attempt {
        let Some(chain) = &kernel.chain else { return Attempt::DECLINED };
        chain.attempt::<S, RETRIES, WIDE>(simd, subject, at, slots)
    }
}

impl<const WIDE: bool> Function<'_, Try> for Forward<WIDE> {
    #[inline(always)]
    fn run<S: Simd>(
        simd: S,
        kernel: &Kernel,
        subject: &Subject,
        at: usize,
        _: &mut [usize],
    ) -> Attempt {
        let Some(dfa) = &kernel.forward else { return Attempt::DECLINED };
        dfa.attempt::<S, WIDE>(simd, subject, at)
    }
}

impl<const WIDE: bool> Function<'_, Try> for Reverse<WIDE> {
    #[inline(always)]
    fn run<S: Simd>(
        simd: S,
        kernel: &Kernel,
        subject: &Subject,
        at: usize,
        _: &mut [usize],
    ) -> Attempt {
        let Some(dfa) = &kernel.reverse else { return Attempt::DECLINED };
        dfa.attempt::<S, WIDE>(simd, subject, at)
    }
}
