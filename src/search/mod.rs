//! A compiled pattern, and the choice of engines for each search.
//!
//! Compiling only parses. Whatever an engine needs is built when a search first needs it, and
//! lives in the searching thread's scratch. Only the prefilters, which never change, are shared.

mod automata;
mod contender;
mod glance;
mod locate;
mod program;
mod searcher;
mod sprint;
mod strategy;

pub(crate) use glance::Glance;
pub(crate) use searcher::Searcher;

use crate::config::Config;
use crate::error::Fallible;
use crate::input::{Anchors, Input, Want};
use crate::locale::{Charset, Locale};
use crate::syntax::{self, Failure, Syntax};
use crate::util::{ByteSet, Pool};
use program::Program;
use searcher::Scratch;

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
        let groups_opened = parsed.group_count;
        match Program::new(parsed, config) {
            Ok(program) => Ok(Self { program, pool: Pool::new() }),
            Err(error) => Err(Failure { error: error.into(), groups_opened }),
        }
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
        Searcher::new(&self.program, &self.pool)
    }
}
