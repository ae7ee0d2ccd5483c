//! A compiled pattern, and the way from a call to an engine.
//!
//! ```text
//! tree ─▶ plan ─▶ screen ─▶ backtracker, or automata ─▶ plain engine, if that gives up
//! ```
//!
//! [`plan`] is chosen once, from the pattern alone, and screens out most texts. For the others,
//! [`strategy`] runs one engine. [`engines`] holds what has been built, and [`rent`] says when to
//! build more. Any fast path gives up by one rule, that of its [`Budget`](crate::engine::Budget).

mod automata;
mod backward;
mod crlf;
mod direct;
mod engines;
mod minimal;
mod pieces;
mod plan;
mod references;
mod rent;
mod searcher;
mod strategy;

pub(crate) use pieces::Pieces;
pub(crate) use searcher::Searcher;

use crate::config::{Config, Limits, Mode, Tuning};
use crate::error::Fallible;
use crate::input::{Anchors, Input, Want};
use crate::locale::{Charset, Locale};
use crate::prefilter::{Line, Prefilter, Window};
use crate::simd::Sifted;
use crate::syntax::{self, Failure, Parsed, Syntax};
use crate::tree::Shape;
use crate::util::ByteSet;
use crlf::PairRisk;
use engines::Engines;
use plan::Plan;

pub(crate) struct Pattern {
    parsed: Parsed,
    shape: Shape,
    mode: Mode,
    limits: Limits,
    tuning: Tuning,
    pair_risk: PairRisk,
    plan: Plan,
    engines: Engines,
}

/// What one of a pattern's prefilters said of a line that may match.
#[derive(Clone, Copy)]
pub(crate) struct FirstLook<'a> {
    prefilter: &'a Prefilter,
    sifted: Sifted,
}

impl Pattern {
    #[inline]
    pub fn compile(
        pattern: &[u8],
        syntax: Syntax,
        config: &Config,
        locale: &Locale,
    ) -> Result<Self, Failure> {
        let parsed = syntax::parse(pattern, syntax, config, locale)?;
        let groups_opened = parsed.group_count;
        Self::new(parsed, config).map_err(|error| Failure { error: error.into(), groups_opened })
    }

    #[inline]
    fn new(parsed: Parsed, config: &Config) -> Fallible<Self> {
        let Config { mode, limits, tuning, .. } = *config;
        let shape = Shape::of(&parsed.tree, &parsed.sets);
        // Minimal repeats have one rule, which builds on POSIX's.
        let mode = if shape.has_minimal { Mode::Posix } else { mode };
        let plan = Plan::new(&parsed, &shape, &tuning)?;
        let engines = Engines::new(&parsed.tree, &tuning);
        let pair_risk = PairRisk::of(&parsed.tree, config);
        let pattern = Self { parsed, shape, mode, limits, tuning, pair_risk, plan, engines };
        if tuning.eager {
            pattern.buy_eagerly()?;
        }
        Ok(pattern)
    }

    #[inline]
    pub fn group_count(&self) -> usize {
        self.parsed.group_count
    }

    #[inline(always)]
    pub fn slot_count(&self) -> usize {
        2 * (self.group_count() + 1)
    }

    pub fn locale(&self) -> &Charset {
        self.parsed.sets.charset()
    }

    /// False only if no match is empty.
    pub fn can_be_empty(&self) -> bool {
        self.shape.min_len == 0
    }

    /// The bytes of a subject that a match can start before, or a few more.
    pub fn first_bytes(&self) -> ByteSet {
        if self.can_be_empty() { ByteSet::ALL } else { self.shape.first_bytes }
    }

    /// A first look at a whole text that starts with `first`, or is empty if that is 0.
    #[inline(always)]
    pub fn sift(&self, line: impl Line, first: u8, anchors: Anchors) -> Option<FirstLook<'_>> {
        if self.plan.rules_out(first, anchors) {
            return None;
        }
        let prefilter = self.prefilter();
        if self.plan.starts_at_zero(anchors) && !prefilter.has_factor() && first != 0 {
            return Some(FirstLook { prefilter, sifted: Sifted::Candidate(0) });
        }
        prefilter.sift(line).map(|sifted| FirstLook { prefilter, sifted })
    }

    /// Where the first match can start, if anywhere. No start of `input` lies beyond its `stop`.
    #[inline(always)]
    pub fn screen(&self, input: &Input, want: Want) -> Option<Window> {
        match self.plan.starts(input, &self.shape)? {
            Window { first, last, match_len: None } => {
                self.prefilter().window(&input.text[..input.stop], first, last, want)
            }
            found => Some(found),
        }
    }

    /// The same for a short text that has had its first look.
    #[inline(always)]
    pub fn screen_sifted(
        &self,
        input: &Input,
        FirstLook { prefilter, sifted }: FirstLook,
        want: Want,
    ) -> Option<Window> {
        match self.plan.starts(input, &self.shape)? {
            Window { first, last, match_len: None } => {
                prefilter.window_after(sifted, input.text, first, last, want)
            }
            found => Some(found),
        }
    }

    #[inline(always)]
    pub fn searcher(&self) -> Fallible<Searcher<'_>> {
        Searcher::new(self)
    }
}
