//! A compiled pattern, and the choice of engines for each search.
//!
//! Compiling only parses. Whatever an engine needs is built when a search first needs it, and
//! lives in the searching thread's scratch. Only the prefilters, which never change, are shared.

mod automata;
mod bounds;
mod contender;
mod glance;
mod locate;
mod strategy;

use crate::config::{Config, Limits, Mode, Tuning};
use crate::engine::span::Resources;
use crate::error::Fallible;
use crate::input::{Anchors, Input, Want};
use crate::locale::{Boundaries, Charset, Locale};
use crate::prefilter::Prefilter;
use crate::simd::Isa;
use crate::syntax::{self, Failure, Parsed, Syntax};
use crate::tree::Shape;
use crate::util::{ByteSet, Loan, Pool, RacyOnce};
use glance::Simple;
use strategy::Engines;

pub(crate) use glance::Glance;

/// Each cache may have this share of the memory limit.
const CACHE_SHARE: usize = 16;
const TINY_CACHE: usize = 600;

/// What all searches of a pattern share.
struct Program {
    parsed: Parsed,
    shape: Shape,
    mode: Mode,
    limits: Limits,
    tuning: Tuning,
    isa: Isa,
    simple: Option<Simple>,
    /// For each [`Goal`](crate::tree::Goal), once some thread has found the pattern hot.
    prefilters: [RacyOnce<Option<Prefilter>>; 2],
}

impl Program {
    /// Whether a match can only start at the start of the text.
    #[inline(always)]
    fn starts_at_zero(&self, anchors: Anchors) -> bool {
        self.shape.starts_line && !anchors.newline
    }

    fn cache_capacity(&self) -> usize {
        if self.tuning.tiny_caches { TINY_CACHE } else { self.limits.memory / CACHE_SHARE }
    }

    fn resources(&self, cached: bool) -> Resources {
        Resources {
            isa: self.isa,
            memory: self.limits.memory,
            cache: cached.then(|| self.cache_capacity()),
        }
    }

    fn first_bytes(&self) -> ByteSet {
        if self.shape.min_len == 0 { ByteSet::ALL } else { self.shape.first_bytes }
    }
}

struct Scratch {
    engines: Engines,
    boundaries: Boundaries,
}

pub(crate) struct Pattern {
    program: Program,
    pool: Pool<Scratch>,
}

impl Pattern {
    pub fn compile(
        pattern: &[u8],
        syntax: Syntax,
        config: &Config,
        locale: &Locale,
    ) -> Result<Self, Failure> {
        let parsed = syntax::parse(pattern, syntax, config, locale)?;
        let shape = Shape::of(&parsed.tree, &parsed.sets)
            .map_err(|error| Failure { error: error.into(), groups_opened: parsed.group_count })?;
        let Config { mode, limits, tuning, .. } = *config;
        let simple = Simple::new(&parsed).filter(|_| tuning.prefilter);
        let (isa, prefilters) =
            (Isa::detect(tuning.vector_bits), [RacyOnce::new(), RacyOnce::new()]);
        Ok(Self {
            program: Program { parsed, shape, mode, limits, tuning, isa, simple, prefilters },
            pool: Pool::new(),
        })
    }

    #[inline]
    pub fn group_count(&self) -> usize {
        self.program.parsed.group_count
    }

    pub fn locale(&self) -> &Charset {
        self.program.parsed.sets.charset()
    }

    /// False only if no match is empty.
    pub fn can_be_empty(&self) -> bool {
        self.program.shape.min_len == 0
    }

    /// The bytes of a subject that a match can start before, or a few more.
    pub fn first_bytes(&self) -> ByteSet {
        self.program.first_bytes()
    }

    /// Whether a text that starts with `byte` is sure to have no match.
    #[inline(always)]
    pub fn rules_out(&self, byte: u8, anchors: Anchors) -> bool {
        self.program.rules_out(byte, anchors)
    }

    /// The answer, if it can be had without a searcher.
    #[inline(always)]
    pub fn glance(&self, input: &Input, want: Want) -> Glance {
        self.program.glance(input, want)
    }

    #[inline(always)]
    pub fn searcher(&self) -> Fallible<Searcher<'_>> {
        let program = &self.program;
        let scratch =
            || Ok(Scratch { engines: Engines::new(program)?, boundaries: Boundaries::default() });
        Ok(Searcher { program, scratch: self.pool.lend(scratch)? })
    }
}

/// One thread's use of a pattern, for one search or several.
pub(crate) struct Searcher<'a> {
    program: &'a Program,
    scratch: Loan<'a, Scratch>,
}

impl Searcher<'_> {
    /// Looks for the leftmost-longest match. If there is one, `slots` then has what was wanted.
    pub fn search(&mut self, input: &Input, want: Want) -> Fallible<bool> {
        match self.program.glance(input, want) {
            Glance::NoMatch => Ok(false),
            Glance::Match(span) => {
                self.scratch.engines.slots[..2].copy_from_slice(&span);
                Ok(true)
            }
            Glance::Unsure => self.search_closely(input, want),
        }
    }

    /// The same, for a caller whose own glance was unsure.
    #[inline(always)]
    pub fn search_closely(&mut self, input: &Input, want: Want) -> Fallible<bool> {
        let Scratch { engines, boundaries } = &mut *self.scratch;
        bounds::search(self.program, engines, boundaries, input, want)
    }

    /// Like `search`, for the match that starts last.
    pub fn search_backward(&mut self, input: &Input, want: Want) -> Fallible<bool> {
        let Scratch { engines, boundaries } = &mut *self.scratch;
        bounds::search_backward(self.program, engines, boundaries, input, want)
    }

    /// Like `search`, where the text goes on beyond `input.text`; `None` if the rest matters.
    pub fn search_prefix(&mut self, input: &Input, want: Want) -> Fallible<Option<bool>> {
        let Scratch { engines, boundaries } = &mut *self.scratch;
        bounds::search_prefix(self.program, engines, boundaries, input, want)
    }

    /// The start and end of the last match found, then of each group: see [`crate::input::UNSET`].
    #[inline(always)]
    pub fn slots(&self) -> &[usize] {
        &self.scratch.engines.slots
    }
}
