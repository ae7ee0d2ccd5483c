//! The search that a pattern gets once it has been used enough to deserve the best.
//!
//! A kernel is a few functions, each compiled for one shape of pattern and one instruction set, and
//! the data that they read. It tests no option, since [`choose`] has settled those.
//!
//! - Its [`gate`] rules out a terminated string without measuring it.
//! - [`unmeasured`] finds the match in one, if its DFA can.
//! - Its [`driver`] says where a match may start.
//! - Its [`matcher`] tries one start, and gives the spans.
//!
//! A kernel may always pass a search on to the general one. [`selector`] says when to choose anew.

mod backtrack;
mod choose;
mod driver;
mod explain;
mod gate;
mod groups;
mod in_place;
mod matcher;
mod selector;
mod unmeasured;

pub(crate) use choose::Facts;
pub(crate) use selector::Selector;

use crate::engine::Subject;
use crate::engine::backtrack::Backtracker;
use crate::engine::chain::Chain;
use crate::engine::span::EagerDfa;
use crate::input::{Anchors, Input};
use crate::prefilter::Prefilter;
use crate::simd::{Entry, Haystack};
use crate::util::ByteSet;
use driver::{Driver, Start};
use gate::{Admit, Gate};
use groups::Groups;
use matcher::{Matcher, Try};
use unmeasured::Walk;

pub(crate) struct Kernel {
    admit: Entry<Admit>,
    attempt: Entry<Try>,
    /// It takes over where `attempt` meets a character that it leaves out of its loop.
    decoding: Entry<Try>,
    /// `None` if strings are better measured.
    walk: Option<Entry<Walk>>,
    /// The most bytes that the gate measures.
    gate_len: usize,
    /// Whether loads may reach past the end of a terminated string.
    pub may_overrun: bool,
    pub prefilter: Prefilter,
    gate: Gate,
    driver: Driver,
    matcher: Matcher,
    chain: Option<Chain>,
    backtracker: Option<Box<Backtracker>>,
    forward: Option<EagerDfa<false>>,
    reverse: Option<Box<EagerDfa<true>>>,
    groups: Groups,
    /// What each byte says of a match that would start before it.
    starts: [Start; 256],
    /// If no match starts before these bytes, none starts before the byte that follows them.
    skipped: Option<ByteSet>,
}

/// An [`Input`] that may be consumed to its end, with what a kernel can use besides.
#[derive(Clone, Copy)]
pub(crate) struct Request<'t> {
    pub text: Haystack<'t>,
    pub first_start: usize,
    pub last_start: usize,
    pub anchors: Anchors,
    /// The kernel whose gate the text has passed, and its candidate. That means nothing to another
    /// kernel, which a thread may have put in its place since.
    pub admitted: Option<(&'t Kernel, usize)>,
}

impl<'t> Request<'t> {
    /// A search of `text` from `start`, which must not be past its end.
    #[inline(always)]
    pub fn new(text: impl Into<Haystack<'t>>, start: usize, anchors: Anchors) -> Self {
        let text = text.into();
        Self { text, first_start: start, last_start: text.bytes().len(), anchors, admitted: None }
    }

    #[inline(always)]
    pub fn input(self) -> Input<'t> {
        Input {
            last_start: self.last_start,
            ..Input::new(self.text.bytes(), self.first_start, self.anchors)
        }
    }
}

/// One search by a kernel.
pub(crate) struct Call<'a> {
    pub subject: Subject<'a>,
    pub first_start: usize,
    /// The first candidate as the gate has found it, or else `NOWHERE`.
    pub candidate: usize,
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

/// What a search of a string has found without measuring it.
#[derive(Clone, Copy)]
pub(crate) enum Unmeasured {
    NoMatch,
    /// `first` is the byte at its start, or the terminator.
    Match {
        span: [usize; 2],
        first: u8,
    },
    Unknown,
}
