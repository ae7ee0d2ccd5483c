//! Many patterns searched as one.
//!
//! ```text
//! text ─▶ fold case ─▶ index of required literals ─▶ candidates ─▶ each one's own search
//! ```
//!
//! [`required`] picks literals of which every match of a pattern has one, and [`index`] finds those
//! of all patterns at once. That only rules patterns out, so the answers are those of a loop.
//! Of a pattern that has never been a candidate, the set holds just the source and the literals.

mod error;
mod fold;
mod index;
mod required;

pub use error::SetError;

use std::ops::{ControlFlow, Range};

use crate::config::Config;
use crate::error::{Error, Exhausted, Fallible};
use crate::input::{Anchors, Input, Want};
use crate::locale::Locale;
use crate::search::Pattern;
use crate::syntax::{self, Syntax};
use crate::util::heap::{self, TryVec};
use crate::util::{Pool, RacyOnce};
use index::{Index, IndexBuilder};
use required::Chooser;

pub(crate) struct PatternSet {
    /// The sources of all members, end to end.
    sources: Vec<u8>,
    members: Vec<Member>,
    /// The members that need no literal, and so are candidates in every text.
    unindexed: Vec<u32>,
    /// The literals of the members that heed case, and of those that ignore it, as `(?i)` may ask.
    exact: Index,
    folded: Index,
    syntax: Syntax,
    config: Config<'static>,
    locale: Locale,
    candidates: Pool<Candidates>,
}

struct Member {
    source: Range<usize>,
    pattern: RacyOnce<Pattern>,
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
        let (mut exact, mut folded) = (IndexBuilder::default(), IndexBuilder::default());
        let mut unindexed = Vec::new();
        for (id, member) in (0..count).zip(&members) {
            let parsed = syntax::parse(&sources[member.source.clone()], syntax, config, &locale)
                .map_err(|failure| SetError::in_pattern(id as usize, failure.error))?;
            let index = if parsed.sets.is_unmapped() { &mut exact } else { &mut folded };
            match chooser.choose(&parsed)? {
                Some(mut literals) => literals.try_for_each(|literal| index.add(id, literal))?,
                None => unindexed.try_push(id)?,
            }
        }
        let (exact, folded) = (exact.finish()?, folded.finish()?);
        let (config, candidates) = (*config, Pool::new());
        Ok(Self { sources, members, unindexed, exact, folded, syntax, config, locale, candidates })
    }

    pub fn len(&self) -> usize {
        self.members.len()
    }

    pub fn source(&self, id: usize) -> &[u8] {
        &self.sources[self.members[id].source.clone()]
    }

    /// Calls `on_match` with the number of each pattern that matches, lowest first, until it breaks.
    pub fn search(
        &self,
        text: &[u8],
        anchors: Anchors,
        mut on_match: impl FnMut(usize) -> Fallible<ControlFlow<()>>,
    ) -> Result<(), SetError> {
        let input = Input::new(text, 0, anchors);
        self.candidates.with(|candidates| {
            self.find_candidates(text, candidates)?;
            for id in candidates.list.iter().map(|&id| id as usize) {
                match self.is_match(id, &input) {
                    Ok(true) if on_match(id)?.is_break() => break,
                    Ok(_) => {}
                    Err(error) => return Ok(Err(SetError::in_pattern(id, error))),
                }
            }
            Ok(Ok(()))
        })?
    }

    fn find_candidates(&self, text: &[u8], candidates: &mut Candidates) -> Fallible<()> {
        candidates.reset(self.len())?;
        self.exact.scan(text, candidates)?;
        if !self.folded.is_empty() {
            fold::in_pieces(text, &self.locale, |piece| self.folded.scan(piece, candidates))?;
        }
        candidates.list.try_extend(&self.unindexed)?;
        candidates.list.sort_unstable();
        Ok(())
    }

    fn is_match(&self, id: usize, input: &Input) -> Result<bool, Error> {
        // The source has parsed before, so only memory can be lacking.
        let compile = || {
            Pattern::compile(self.source(id), self.syntax, &self.config, &self.locale)
                .or(Err(Exhausted::Heap))
        };
        let pattern = self.members[id].pattern.get_or_build(compile)?;
        Ok(pattern.searcher()?.search(input, Want::Existence)?)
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
        self.list.try_push(id)?;
        self.is_listed[id as usize] = true;
        Ok(())
    }
}

#[cfg(test)]
mod tests;
