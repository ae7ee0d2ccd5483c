//! Keeping the searches for all matches of one text linear together.
//!
//! A search may read far beyond its match, as `a|a*b` does in a run of `a`, and the fast engines do
//! not say how far. So each round of searches is followed by an audit, which finds a horizon that
//! none of them has passed. If the next round gets beyond it, no byte was read by more than two
//! rounds. If not, searches up to the horizon go to the slower engine that remembers: [`Doomed`].
//!
//! The engines for minimal repeats do say how far they read. Once that is too much in all, the rest
//! of the text goes to one backward pass: [`Parses`].

use std::fmt;

use crate::engine::around::Memory;
use crate::engine::groups::Parses;
use crate::engine::span::Doomed;
use crate::error::{Exhausted, Fallible};
use crate::input::{Input, Want};
use crate::search::Searcher;

/// Longer rounds make audits rarer, but let more searches read the same text.
const LONG_ROUND: usize = 128;
const SHORT_ROUND: usize = 8;
/// Rounds are short where each search may read so many bytes, beside which an audit is cheap.
const FAR: usize = 1 << 16;
/// What searches may read beyond their matches: for each byte of the text, and each that is passed.
const OVERREAD: (usize, usize) = (8, 64);

/// What the searches for all matches of one pattern in one text have learnt.
///
/// Each search must start no earlier than the last match ended.
pub(super) struct Series {
    /// The searches left in this round. It stays 0 while they remember.
    left: usize,
    is_first_round: bool,
    /// Where the last audit was.
    audited: usize,
    horizon: usize,
    doomed: Option<Box<Doomed>>,
    remembers: bool,
    /// With look-around there are no audits: all searches after the first round share this.
    memory: Memory,
    /// With minimal repeats: the bytes that were read beyond the matches.
    overread: usize,
    parses: Option<Box<Parses>>,
}

impl Series {
    /// For searches from `start` on.
    pub(super) fn starting_at(start: usize) -> Self {
        Self { audited: start, ..Self::default() }
    }

    /// Like [`Searcher::search`], for an `input` that goes to the end of its text.
    #[inline(always)]
    pub(super) fn search(
        &mut self,
        searcher: &mut Searcher,
        input: &Input,
        want: Want,
    ) -> Fallible<bool> {
        if self.left == 0 {
            return self.search_after_round(searcher, input, want);
        }
        self.left -= 1;
        searcher.search(input, want)
    }

    #[cold]
    #[inline(never)]
    fn search_after_round(
        &mut self,
        searcher: &mut Searcher,
        input: &Input,
        want: Want,
    ) -> Fallible<bool> {
        if let Some(found) = searcher.search_next_around(&mut self.memory, input, want) {
            return found;
        } else if searcher.has_parses() {
            return self.search_minimal(searcher, input, want);
        }
        let at = input.first_start;
        if at < self.horizon
            && let Some(doomed) = &mut self.doomed
        {
            self.remembers = true;
            return searcher.search_remembering(doomed, input, want);
        }
        if std::mem::take(&mut self.is_first_round) && input.text.len() - at < FAR {
            self.left = LONG_ROUND;
            return searcher.search(input, want);
        }
        let round = Input { first_start: self.audited, last_start: at, ..*input };
        (self.left, self.audited) = (LONG_ROUND, at);
        if std::mem::take(&mut self.remembers) {
            self.doomed = None;
        } else {
            self.horizon = match searcher.horizon(&mut self.doomed, &round) {
                // The automaton is too large, but the searches may need none.
                Err(Exhausted::MemoryLimit) => {
                    self.left = usize::MAX;
                    0
                }
                horizon => horizon?,
            };
            if self.horizon.saturating_sub(at) >= FAR {
                self.left = SHORT_ROUND;
            }
        }
        searcher.search(input, want)
    }

    fn search_minimal(
        &mut self,
        searcher: &mut Searcher,
        input: &Input,
        want: Want,
    ) -> Fallible<bool> {
        let allowed = OVERREAD.0.saturating_mul(input.text.len());
        if self.overread > allowed.saturating_add(OVERREAD.1.saturating_mul(input.first_start)) {
            self.overread = 0;
            match searcher.parses() {
                // The automaton is too large, but the searches may need none.
                Err(Exhausted::MemoryLimit) => self.left = usize::MAX,
                parses => self.parses = Some(parses?),
            }
        }
        if let Some(parses) = &mut self.parses {
            return searcher.search_parses(parses, input);
        }
        let found = searcher.search(input, want)?;
        let overread = searcher.take_reach().saturating_sub(searcher.slots()[1]);
        self.overread = self.overread.saturating_add(overread);
        Ok(found)
    }
}

impl Default for Series {
    #[inline]
    fn default() -> Self {
        Self {
            left: SHORT_ROUND,
            is_first_round: true,
            audited: 0,
            horizon: 0,
            doomed: None,
            remembers: false,
            memory: Memory::default(),
            overread: 0,
            parses: None,
        }
    }
}

/// A copy learns anew, since cloning cannot report a lack of memory.
impl Clone for Series {
    fn clone(&self) -> Self {
        Self::starting_at(self.audited)
    }
}

impl fmt::Debug for Series {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Series").finish_non_exhaustive()
    }
}
