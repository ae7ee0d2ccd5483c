//! Ruling out a terminated string before it is measured, which is all that most lines get.

use std::marker::PhantomData;

use super::Kernel;
use super::driver::Start;
use super::matcher::Matcher;
use crate::prefilter::{Finder, Needle, View, Visitor};
use crate::simd::{Entry, Function, Isa, NOWHERE, Signature, Simd, Terminated};

/// A string is measured in pieces of this length, which stay in the cache for the scan.
const PIECE: usize = 4096;

#[repr(u8)]
pub(super) enum Gate {
    Open,
    /// One pass looks for the prefilter's candidates and for the terminator.
    Prefilter,
    /// One masked comparison of the first bytes.
    Prefix(Needle),
    /// The matcher's DFA, to which the terminator is one more byte.
    Dfa,
}

pub(super) struct Admit;

impl Signature for Admit {
    type Data = Kernel;
    type Text<'a> = Terminated<'a>;
    type Extra<'a> = ();
    type Output = usize;
}

impl Gate {
    pub fn entry(&self, finder: &Finder, isa: Isa) -> Entry<Admit> {
        struct EntryFor(Isa);

        impl Visitor for EntryFor {
            type Output = Entry<Admit>;

            fn visit<V: View>(self) -> Entry<Admit> {
                Entry::of::<Unmeasured<V>>(self.0)
            }
        }
        match self {
            Self::Open => Entry::scalar(|_, _, _, ()| 0),
            Self::Prefilter => {
                let fused = isa.reads_unmeasured().then(|| finder.visit(EntryFor(isa))).flatten();
                fused.unwrap_or(Entry::scalar(|kernel, string, _, ()| {
                    scan_measured(kernel, string, 0)
                }))
            }
            Self::Prefix(_) if isa.reads_unmeasured() => Entry::of::<Prefix>(isa),
            Self::Prefix(_) => {
                Entry::scalar(|kernel, string, _, ()| compare_measured(kernel, string))
            }
            Self::Dfa => Entry::<Admit>::scalar(|kernel, string, _, ()| match &kernel.matcher {
                Matcher::Forward(dfa) if dfa.rules_out(string, kernel.gate_len).is_some() => {
                    NOWHERE
                }
                _ => 0,
            }),
        }
    }
}

struct Unmeasured<V>(PhantomData<V>);

impl<V: View> Function<Admit> for Unmeasured<V> {
    #[inline(always)]
    fn run<S: Simd>(simd: S, kernel: &Kernel, string: Terminated, _: usize, (): ()) -> usize {
        let Some(filter) = V::of(&kernel.prefilter.finder).filter(|_| S::READS_UNMEASURED) else {
            return 0;
        };
        match string.scan(simd, &filter) {
            Ok(candidate) => candidate,
            Err(rest) => scan_measured(kernel, rest, rest.offset_from(string)),
        }
    }
}

/// Goes on with `rest`, which is the string from `at` on.
#[inline(never)]
fn scan_measured(kernel: &Kernel, mut rest: Terminated, mut at: usize) -> usize {
    let most = kernel.gate_len;
    while at < most {
        let len = PIECE.min(most + Needle::LONGEST - at);
        let piece = rest.measure(len);
        // The finder may need to see what follows a candidate.
        let settled = if piece.len() < len { NOWHERE } else { len - Needle::LONGEST };
        match kernel.prefilter.finder.find(piece, 0) {
            found if found < settled => return at + found,
            _ if settled == NOWHERE => return NOWHERE,
            _ => (rest, at) = (rest.skip(settled), at + settled),
        }
    }
    at
}

struct Prefix;

impl Function<Admit> for Prefix {
    #[inline(always)]
    fn run<S: Simd>(simd: S, kernel: &Kernel, string: Terminated, _: usize, (): ()) -> usize {
        let (Gate::Prefix(needle), Some(source)) = (&kernel.gate, string.beginning::<S>()) else {
            return compare_measured(kernel, string);
        };
        // One branch on both tests is mispredicted less often than two.
        if needle.is_in(simd, source) & allows_first(kernel, string) { 0 } else { NOWHERE }
    }
}

#[inline(never)]
fn compare_measured(kernel: &Kernel, string: Terminated) -> usize {
    let Gate::Prefix(needle) = &kernel.gate else { return 0 };
    let starts = || needle.starts_slowly(string.measure(Needle::LONGEST));
    if allows_first(kernel, string) && starts() { 0 } else { NOWHERE }
}

#[inline(always)]
fn allows_first(kernel: &Kernel, string: Terminated) -> bool {
    kernel.starts[usize::from(string.first())] != Start::Never
}
