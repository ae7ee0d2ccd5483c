//! The search that a pattern gets once it has been used enough to deserve the best.
//!
//! A kernel is a few functions, each compiled for one shape of pattern and one instruction set, and
//! the data that they read. It tests no option, since [`choose`] has settled those.
//!
//! - Its [`gate`] rules out a terminated string without measuring it.
//! - Its driver says where to try: [`anchored`], [`ending`] or [`scanning`].
//! - Its [`matcher`] tries one start, and writes the spans.
//!
//! A kernel may always pass a search on to the general one. [`selector`] says when to choose anew.

mod anchored;
mod choose;
mod ending;
mod explain;
mod gate;
mod matcher;
mod scanning;
mod selector;

pub(crate) use choose::Subject;
pub(crate) use selector::Selector;

use crate::input::{Input, Want};
use crate::prefilter::Prefilter;
use crate::simd::{Entry, Signature, Terminated};
use crate::tree::Sets;
use crate::util::{ByteSet, Meter};
use gate::{Admit, Gate};
use matcher::Matcher;

pub(crate) struct Kernel {
    admit: Entry<Admit>,
    search: Entry<Search>,
    /// The same for a search with one start.
    attempt: Entry<Search>,
    /// The most bytes that the gate reads.
    gate_len: usize,
    pub prefilter: Prefilter,
    gate: Gate,
    driver: Driver,
    matcher: Matcher,
    /// What each byte says of a match that would start before it.
    starts: [Start; 256],
    /// If no match starts before these bytes, none starts before the byte that follows them.
    skipped: Option<ByteSet>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Driver {
    Anchored,
    Ending,
    Scanning,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Start {
    Never,
    Possible,
    /// An empty match can start there, unless that is inside a character.
    AtBoundary,
}

/// One search, to the end of its text.
pub(crate) struct Call<'a> {
    pub input: &'a Input<'a>,
    pub want: Want,
    pub sets: &'a Sets,
    /// It is charged for candidates that fail.
    pub meter: &'a Meter,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Answer {
    NoMatch,
    /// The slots hold all that was wanted.
    Match,
    /// The slots hold the span, but not the groups that were wanted.
    SpanOnly,
    /// No match starts before the first slot. The rest is left to the general search.
    Pass,
}

/// Takes the first candidate, if the gate has found it, and two slots or all of the pattern's.
struct Search;

impl Signature for Search {
    type Data = Kernel;
    type Text<'a> = &'a Call<'a>;
    type Extra<'a> = &'a mut [usize];
    type Output = Answer;
}

impl Kernel {
    /// The first candidate in `string`, or an earlier position. `NOWHERE` means that it has no match.
    #[inline(always)]
    pub fn admit(&self, string: Terminated) -> usize {
        self.admit.call(self, string, self.gate_len, ())
    }

    /// Tries every start from the first on. `candidate` is what `admit` said, or else `NOWHERE`.
    #[inline(always)]
    pub fn search(&self, call: &Call, candidate: usize, slots: &mut [usize]) -> Answer {
        self.search.call(self, call, candidate, slots)
    }

    /// Tries only the first start.
    #[inline(always)]
    pub fn attempt(&self, call: &Call, slots: &mut [usize]) -> Answer {
        self.attempt.call(self, call, call.input.first_start, slots)
    }

    #[inline(always)]
    fn can_start(&self, call: &Call, at: usize) -> bool {
        let text = call.input.text;
        match text.get(at).map_or(Start::Possible, |&byte| self.starts[usize::from(byte)]) {
            Start::Never => false,
            Start::Possible => true,
            Start::AtBoundary => matcher::is_boundary(text, call.sets, at),
        }
    }
}

#[inline(always)]
fn pass(at: usize, slots: &mut [usize]) -> Answer {
    slots[0] = at;
    Answer::Pass
}
