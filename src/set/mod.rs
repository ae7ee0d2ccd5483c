//! Many patterns searched as one.
//!
//! ```text
//! text ─▶ index of required literals, joint automaton ─▶ candidates ─▶ each one's own search
//! ```
//!
//! [`required`] picks literals of which every match of a pattern has one, and [`index`] finds those
//! of all patterns at once. The patterns whose literals are too common run together in [`joint`].
//! Both only rule patterns out, so the answers are those of a loop.
//! Of a pattern that has never been a candidate, the set holds just the source and the literals.

mod error;
mod fold;
mod index;
mod joint;
mod literals;
mod required;
mod spellings;

pub use error::SetError;

use std::ops::{ControlFlow, Range};

use crate::config::Config;
use crate::engine::Watch;
use crate::error::{Error, Exhausted, Fallible};
use crate::input::{Anchors, Input, Want};
use crate::locale::Locale;
use crate::search::Pattern;
use crate::syntax::{self, Parsed, Source, Syntax};
use crate::util::heap::{self, TryVec};
use crate::util::{Pool, RacyOnce};
use crate::warning::{Habits, Warning};
use joint::{Dfa, Piece, Union, UnionBuilder};
use literals::{Literals, LiteralsBuilder};
use required::{Chooser, Required};

/// Fewer leftovers are as quickly searched for one by one.
const FEWEST_LEFTOVERS: usize = 16;
/// The DFA of the leftovers may have this share of the memory limit.
const CACHE_SHARE: usize = 4;
const TINY_CACHE: usize = 2000;
/// A scan reports to the caller's watch after so many bytes.
const POLLED_LEN: usize = 1 << 16;

pub(crate) struct PatternSet {
    /// The sources of all members, end to end.
    sources: Vec<u8>,
    members: Vec<Member>,
    literals: Literals,
    leftovers: Option<Leftovers>,
    syntax: Syntax,
    config: Config<'static>,
    locale: Locale,
    scratch: Pool<Scratch>,
}

struct Member {
    source: Range<usize>,
    pattern: RacyOnce<Pattern>,
}

/// The members whose literals, if they have any, are too common to rule much out.
struct Leftovers {
    members: Vec<u32>,
    /// Built by the first search.
    union: RacyOnce<Union>,
    /// For the texts that the DFA declines.
    literals: Literals,
}

#[derive(Default)]
struct Scratch {
    candidates: Candidates,
    dfa: Option<Box<Dfa>>,
}

/// The members that one text may match.
#[derive(Default)]
struct Candidates {
    list: Vec<u32>,
    is_listed: Vec<bool>,
}

impl PatternSet {
    pub fn compile(
        patterns: impl IntoIterator<Item = impl AsRef<[u8]>>,
        syntax: Syntax,
        config: &Config<'static>,
        locale: Locale,
    ) -> Result<Self, SetError> {
        debug_assert!(config.translate.is_none() && config.subject_mapping.is_none());
        let (mut sources, mut members) = (Vec::new(), Vec::new());
        for pattern in patterns {
            let start = sources.len();
            sources.try_extend(pattern.as_ref())?;
            members.try_push(Member { source: start..sources.len(), pattern: RacyOnce::new() })?;
        }
        let count = u32::try_from(members.len()).or(Err(Exhausted::MemoryLimit))?;
        let mut chooser = Chooser::new(sources.len())?;
        let (mut literals, mut poor) = (LiteralsBuilder::default(), LiteralsBuilder::default());
        let mut left = Vec::new();
        for (id, member) in (0..count).zip(&members) {
            let parsed = syntax::parse(&sources[member.source.clone()], syntax, config, &locale)
                .map_err(|failure| SetError::in_pattern(id as usize, failure.error))?;
            let required = chooser.choose(&parsed)?;
            if required.as_ref().is_none_or(Required::is_poor) && Piece::of(&parsed)?.is_some() {
                left.try_push(id)?;
                poor.add(id, required)?;
            } else {
                literals.add(id, required)?;
            }
        }
        let fewest = if config.tuning.eager { 1 } else { FEWEST_LEFTOVERS };
        let leftovers = if config.tuning.dfa && left.len() >= fewest {
            Some(Leftovers { members: left, union: RacyOnce::new(), literals: poor.finish()? })
        } else {
            literals.append(&poor)?;
            None
        };
        let (literals, config, scratch) = (literals.finish()?, *config, Pool::new());
        Ok(Self { sources, members, literals, leftovers, syntax, config, locale, scratch })
    }

    pub fn len(&self) -> usize {
        self.members.len()
    }

    pub fn warnings(&self, id: usize, habits: Habits) -> Result<Vec<Warning>, Error> {
        let Self { syntax, ref config, ref locale, .. } = *self;
        Source { pattern: self.source(id), syntax, config, charset: locale }.warnings(habits)
    }

    pub fn source(&self, id: usize) -> &[u8] {
        &self.sources[self.members[id].source.clone()]
    }

    /// Calls `on_match` with the number of each pattern that matches, lowest first, until it breaks.
    pub fn search(
        &self,
        text: &[u8],
        anchors: Anchors,
        watch: Option<&Watch>,
        mut on_match: impl FnMut(usize) -> Fallible<ControlFlow<()>>,
    ) -> Result<(), SetError> {
        let input = Input::new(text, 0, anchors);
        self.scratch.with(|scratch| {
            self.find_candidates(text, watch, scratch)?;
            for id in scratch.candidates.list.iter().map(|&id| id as usize) {
                match self.is_match(id, &input, watch) {
                    Ok(true) if on_match(id)?.is_break() => break,
                    Ok(_) => {}
                    // No pattern is to blame for that.
                    Err(Exhausted::Cancelled) => return Err(Exhausted::Cancelled),
                    Err(error) => return Ok(Err(SetError::in_pattern(id, error.into()))),
                }
            }
            Ok(Ok(()))
        })?
    }

    fn find_candidates(
        &self,
        text: &[u8],
        watch: Option<&Watch>,
        scratch: &mut Scratch,
    ) -> Fallible<()> {
        scratch.candidates.reset(self.len())?;
        self.literals.scan(text, &self.locale, watch, &mut scratch.candidates)?;
        if let Some(leftovers) = &self.leftovers {
            self.find_leftovers(leftovers, text, watch, scratch)?;
        }
        scratch.candidates.list.sort_unstable();
        Ok(())
    }

    #[inline(never)]
    fn find_leftovers(
        &self,
        left: &Leftovers,
        text: &[u8],
        watch: Option<&Watch>,
        scratch: &mut Scratch,
    ) -> Fallible<()> {
        let (Scratch { candidates, dfa }, Config { limits, tuning, .. }) = (scratch, &self.config);
        let union = left.union.get_or_build(|| self.unite(&left.members))?;
        let capacity = if tuning.tiny_caches { TINY_CACHE } else { limits.memory / CACHE_SHARE };
        let dfa = heap::get_or_build(dfa, || Dfa::new(union, left.members.len(), capacity))?;
        if !dfa.scan(union, text, &self.locale, watch, candidates)? {
            let found = candidates.list.len();
            left.literals.scan(text, &self.locale, watch, candidates)?;
            dfa.could_have_spared(candidates.list.len() - found);
        }
        Ok(())
    }

    fn unite(&self, members: &[u32]) -> Fallible<Union> {
        let mut union = UnionBuilder::new()?;
        for &id in members {
            let parsed = self.parse_again(id as usize)?;
            union.add(id, &parsed, &Piece::of(&parsed)?.expect("each leftover has a piece"))?;
        }
        union.finish(&self.locale)
    }

    /// The source has parsed before, so only memory can be lacking.
    fn parse_again(&self, id: usize) -> Fallible<Parsed> {
        syntax::parse(self.source(id), self.syntax, &self.config, &self.locale)
            .or(Err(Exhausted::Heap))
    }

    fn is_match(&self, id: usize, input: &Input, watch: Option<&Watch>) -> Fallible<bool> {
        // The source has parsed before, so only memory can be lacking.
        let compile = || {
            Pattern::compile(self.source(id), self.syntax, &self.config, &self.locale)
                .or(Err(Exhausted::Heap))
        };
        let pattern = self.members[id].pattern.get_or_build(compile)?;
        let mut searcher = pattern.searcher()?;
        searcher.watch = watch;
        searcher.search(input, Want::Existence)
    }
}

impl Candidates {
    /// Takes time by the candidates of the last text, not by `member_count`.
    fn reset(&mut self, member_count: usize) -> Fallible<()> {
        if self.is_listed.len() != member_count {
            self.is_listed = heap::filled(false, member_count)?;
        }
        self.list.drain(..).for_each(|id| self.is_listed[id as usize] = false);
        Ok(())
    }

    #[inline]
    fn contains(&self, id: u32) -> bool {
        self.is_listed[id as usize]
    }

    fn insert(&mut self, id: u32) -> Fallible<()> {
        if !self.contains(id) {
            self.list.try_push(id)?;
            self.is_listed[id as usize] = true;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests;
