//! Ruling out a terminated string before it is measured, which is all that most lines get.

use super::Kernel;
use super::driver::Start;
use crate::input::{Anchors, Want};
use crate::prefilter::Needle;
use crate::simd::{Entry, Function, Isa, Signature, Simd, Terminated};
use crate::util::ByteSet;

#[repr(u8)]
pub(super) enum Gate {
    /// One pass looks for the prefilter's candidates and for the terminator.
    Prefilter,
    Open,
    /// One masked comparison of the first bytes.
    Prefix(Needle),
    /// `strlen`, and then one of these as the last byte.
    Suffix(ByteSet),
    /// The forward DFA, to which the terminator is one more byte.
    Dfa,
}

/// Says whether a match may start the string.
pub(super) struct Admit;

impl Signature for Admit {
    type Data = Kernel;
    type Text<'a> = Terminated<'a>;
    type Extra<'a> = ();
    type Output<'a> = bool;
}

impl Kernel {
    /// The first candidate in `string`, or an earlier position. `None` means that it has no match.
    #[inline(always)]
    pub fn admit<'a>(&'a self, string: Terminated<'a>) -> Option<Terminated<'a>> {
        match self.gate {
            Gate::Prefilter => self.prefilter.finder.scan(string, self.gate_len),
            _ => self.admit.call(self, string, 0, ()).then_some(string),
        }
    }

    #[inline(always)]
    pub(super) fn allows_first(&self, string: Terminated) -> bool {
        self.starts[usize::from(string.first())] != Start::Never
    }
}

impl Gate {
    pub fn entry(&self, isa: Isa) -> Entry<Admit> {
        match self {
            Self::Open | Self::Prefilter => Entry::scalar(|_, _, _, ()| true),
            Self::Prefix(_) if isa.reads_unmeasured() => Entry::of::<Prefix>(isa),
            Self::Prefix(_) => Entry::scalar(|kernel, string, _, ()| has_prefix(kernel, string)),
            Self::Suffix(_) => Entry::scalar(|kernel, string, _, ()| has_suffix(kernel, string)),
            Self::Dfa => Entry::of::<Dfa>(isa.for_unmeasured()),
        }
    }
}

struct Dfa;

impl Function<'_, Admit> for Dfa {
    #[inline(always)]
    fn run<S: Simd>(simd: S, kernel: &Kernel, string: Terminated, _: usize, (): ()) -> bool {
        let Some(dfa) = &kernel.forward else { return true };
        // No assertion holds in fewer places for a line that has both its ends.
        let attempt = dfa.attempt_in_string(simd, string, Anchors::default(), Want::Existence);
        attempt.span().is_some() || attempt.reach().is_none()
    }
}

struct Prefix;

impl Function<'_, Admit> for Prefix {
    #[inline(always)]
    fn run<S: Simd>(simd: S, kernel: &Kernel, string: Terminated, _: usize, (): ()) -> bool {
        let (Gate::Prefix(needle), Some(source)) = (&kernel.gate, string.beginning::<S>()) else {
            return has_prefix(kernel, string);
        };
        // One branch on both tests is mispredicted less often than two.
        needle.is_in(simd, source) & kernel.allows_first(string)
    }
}

#[inline(never)]
fn has_prefix(kernel: &Kernel, string: Terminated) -> bool {
    let Gate::Prefix(needle) = &kernel.gate else { return true };
    kernel.allows_first(string) && needle.starts_slowly(string.measure(Needle::LONGEST))
}

fn has_suffix(kernel: &Kernel, string: Terminated) -> bool {
    let Gate::Suffix(bytes) = &kernel.gate else { return true };
    let text = string.measure(kernel.gate_len);
    text.len() == kernel.gate_len || text.last().is_none_or(|&last| bytes.contains(last))
}
