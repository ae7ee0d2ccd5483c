//! The open starts of a text that grows, and the search for matches that nothing can change.

use super::attempt::LongAttempt;
use super::probe::Probe;
use crate::engine::span::Goal;
use crate::error::Fallible;
use crate::input::{Input, Want};
use crate::search::Searcher;
use crate::util::heap::TryVec;

/// So many bytes are scanned again without ado, and so many more for each new one.
const RESCANNED: (usize, usize) = (32, 4);

/// What is known of the open starts of one text. Searches of it start ever later.
#[derive(Default)]
pub(crate) struct OpenStarts {
    /// The text up to here reads the same whatever follows. Later starts count as open.
    settled: usize,
    /// The first start that may be open, from that of the last search on.
    first: usize,
    /// `first` comes from the pattern's prefix, and no match starts before it. That lasts until a
    /// probe fails.
    is_guessed: bool,
    /// Probing `first` again would cost too much, or tell nothing.
    skips_probe: bool,
    /// A bit for each start, from `settled` back, that is set if it is open. Or else it is empty.
    marks: Vec<u64>,
    attempt: LongAttempt,
}

/// Looks for the first match of `input` if it starts before `open`, as no open attempt does.
/// `search` is the usual one for a range.
#[inline(always)]
pub(super) fn search_before<'a>(
    open: usize,
    searcher: &mut Searcher<'a>,
    input: &Input,
    search: impl FnOnce(&mut Searcher<'a>, &Input) -> Fallible<bool>,
) -> Fallible<bool> {
    // A kernel takes all starts or none. These patterns get little from one, and an open start can
    // be slow to fail.
    let last = if !searcher.pattern.shape.is_regular() { open - 1 } else { usize::MAX };
    let range = Input { last_start: input.last_start.min(last), ..*input };
    Ok(search(searcher, &range)? && searcher.slots[0] < open)
}

impl OpenStarts {
    /// Those of a text that will not be extended.
    pub(super) fn new(searcher: &Searcher, input: &Input) -> Fallible<Self> {
        let settled = searcher.pattern.settled_len(input.text, input.anchors)?;
        let mut starts = Self { settled, ..Self::default() };
        starts.find_first(searcher, &Input { stop: settled, ..*input })?;
        Ok(starts)
    }

    /// Where to go on, once the text has grown, after a search from `start` has found nothing.
    pub fn resume(&self, start: usize) -> usize {
        self.needed().max(start)
    }

    /// The first position that it still has to read.
    pub fn needed(&self) -> usize {
        self.first.min(self.settled)
    }

    /// The text has lost its first `len` bytes, which were not needed.
    pub fn cut(&mut self, len: usize) {
        (self.settled, self.first) = (self.settled - len, self.first - len);
    }

    /// The text has grown into that of `input`. After an error, this can be called again.
    pub fn extend(&mut self, searcher: &Searcher, input: &Input) -> Fallible<()> {
        let grown = searcher.pattern.settled_len(&input.text[self.settled..], input.anchors)?;
        let known = Input { stop: self.settled + grown, ..*input };
        let is_long = self.first == input.first_start
            && known.stop.saturating_sub(self.first)
                > RESCANNED.1.saturating_mul(grown).saturating_add(RESCANNED.0);
        if is_long && self.attempt.is_open(searcher, &known)? {
            (self.skips_probe, self.is_guessed) = (!self.attempt.deserves_probe(searcher)?, false);
        } else {
            self.find_first(searcher, &known)?;
        }
        self.settled = known.stop;
        self.marks.clear();
        Ok(())
    }

    /// Looks for the first match of `input`, if it is final. `search` is the usual one for a range.
    #[inline(always)]
    pub fn search<'a>(
        &mut self,
        searcher: &mut Searcher<'a>,
        input: &Input,
        want: Want,
        mut search: impl FnMut(&mut Searcher<'a>, &Input) -> Fallible<bool>,
    ) -> Fallible<bool> {
        let mut rest = *input;
        loop {
            if rest.first_start > self.first {
                self.catch_up(searcher, &Input { stop: self.settled, ..rest })?;
            }
            if rest.first_start < self.first
                && !self.is_guessed
                && search_before(self.first, searcher, &rest, &mut search)?
            {
                return Ok(true);
            }
            let (stop, last_start) = (self.settled, rest.last_start.min(self.settled));
            if self.skips_probe || self.first > last_start {
                return Ok(false);
            }
            let starts = Input { first_start: self.first, last_start, stop, ..rest };
            match searcher.probe(&starts, want)? {
                Probe::Match => return Ok(true),
                Probe::NotFirst => rest.first_start = self.first + 1,
                Probe::OpenFrom(_) if self.is_guessed => {
                    rest.first_start = self.first;
                    self.move_to(searcher.first_open_start(&starts)?);
                    self.is_guessed = false;
                }
                Probe::OpenFrom(first) => {
                    self.move_to(first);
                    return Ok(false);
                }
            }
        }
    }

    fn find_first(&mut self, searcher: &Searcher, known: &Input) -> Fallible<()> {
        // Read as greedy, minimal repeats can make every start with the prefix seem open.
        let guess =
            if searcher.pattern.shape.has_minimal() { searcher.next_prefix(known)? } else { None };
        self.move_to(guess.map_or_else(|| searcher.first_open_start(known), Ok)?);
        self.is_guessed = guess.is_some();
        Ok(())
    }

    fn move_to(&mut self, first: usize) {
        if first != self.first {
            self.attempt.forget();
        }
        (self.first, self.skips_probe) = (first, false);
    }

    /// A match has passed the first open start. Many may, so one scan marks all the others.
    #[inline(never)]
    fn catch_up(&mut self, searcher: &Searcher, known: &Input) -> Fallible<()> {
        if self.is_guessed {
            return self.find_first(searcher, known);
        }
        let left = known.stop.saturating_sub(known.first_start);
        let first = match searcher.pattern.open_starts()? {
            Some(reverse) if left > RESCANNED.0 => {
                if self.marks.is_empty() {
                    let mut marks = std::mem::take(&mut self.marks);
                    marks.try_resize(left / 64 + 1, 0)?;
                    searcher.visit_open_starts(reverse, known, Goal::AnyMatch, &mut |at| {
                        marks[(known.stop - at) / 64] |= 1 << ((known.stop - at) % 64);
                    })?;
                    self.marks = marks;
                }
                self.last_mark(left).map_or(known.stop + 1, |back| known.stop - back)
            }
            Some(_) => searcher.first_open_start(known)?,
            None => known.first_start,
        };
        self.move_to(first);
        Ok(())
    }

    /// The highest bit that is set, up to `most`.
    fn last_mark(&self, most: usize) -> Option<usize> {
        let own = (most / 64, self.marks[most / 64] & u64::MAX >> (63 - most % 64));
        let lower = self.marks[..most / 64].iter().copied().enumerate().rev();
        let (index, word) = [own].into_iter().chain(lower).find(|&(_, word)| word != 0)?;
        Some(64 * index + word.ilog2() as usize)
    }
}
