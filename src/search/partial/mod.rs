//! Searching a text that may go on.
//!
//! An attempt is *open* if it has come to the end of the text and needs to know what follows. One
//! reverse scan from the end finds the first start whose attempt is open, mostly within a few bytes.
//! No attempt before that start can tell that the text is cut, so the usual search answers for them.
//!
//! That scan reads minimal repeats as greedy and lets all look-around hold, so such patterns may
//! seem open when they are not. They are then [probed](probe).

mod attempt;
mod context;
mod open;
mod outlook;
mod prefix;
mod probe;

pub(crate) use open::OpenStarts;
pub(super) use outlook::Outlook;

use super::Searcher;
use super::searcher::CONTEXT;
use crate::error::Fallible;
use crate::input::{Input, Want};
use crate::locale::MAX_CHAR_LEN;
use probe::Probe;

/// The answer for a text that may go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Partial<T> {
    /// This is the match, whatever follows.
    Match(T),
    /// There is none, whatever follows.
    NoMatch,
    /// That depends on what follows. No match starts before this offset.
    More(usize),
}

impl Searcher<'_> {
    /// Like `search`, where the text goes on beyond `input.text`, whose end is the `stop`.
    #[inline(never)]
    pub fn search_partial(&mut self, input: &Input, want: Want) -> Fallible<Partial<()>> {
        let (mut open, want) = (OpenStarts::new(self, input)?, want.max(Want::Span));
        let found = open.search(self, input, want, |it, range| it.search_on(range, want))?;
        Ok(self.partial_answer(found, input, open.resume(input.first_start)))
    }

    /// The same for a caller who has the rest of the text at hand, and so can take a `More` that is
    /// early. Where finding the open starts may take long, it cuts the text of `input` at `least`.
    #[inline(always)]
    pub(super) fn search_window(
        &mut self,
        input: &mut Input,
        least: usize,
        want: Want,
    ) -> Fallible<Partial<()>> {
        let (pattern, want) = (self.pattern, want.max(Want::Span));
        let known = Input { stop: input.stop.saturating_sub(CONTEXT), ..*input };
        if known.stop > known.first_start && pattern.shape.is_regular() {
            let found = self.search_on(input, want)?;
            let span = if found { [self.slots[0], self.slots[1]] } else { [input.last_start; 2] };
            if found && pattern.is_plainly_closed(&known, span)? {
                return Ok(Partial::Match(()));
            }
            let open = self.open_start_beyond(&known, span)?;
            return Ok(self.partial_answer(found && span[0] < open, input, open));
        }
        if let Some(open) = pattern.near_open_bound(&known)? {
            let found =
                open::search_before(open, self, input, |it, range| it.search_on(range, want))?;
            return Ok(self.partial_answer(found, input, open));
        }
        if pattern.shape.has_minimal()
            && known.last_start >= known.stop
            && let Some(start) = self.next_prefix(&known)?
        {
            let starts = Input { first_start: start, last_start: known.stop, ..known };
            if known.stop - start <= prefix::MOST_BYTES + MAX_CHAR_LEN {
                return Ok(Partial::More(start));
            } else if let Probe::Match = self.probe(&starts, want)? {
                return Ok(Partial::Match(()));
            }
        }
        *input = input.up_to(least.min(input.stop));
        self.search_partial(input, want)
    }

    /// No start of `known` before the result is open, and if one up to `start` is, that is near
    /// the first. It looks from ever further beyond `end`, so that it costs what those attempts read.
    #[inline(never)]
    fn open_start_beyond(&self, known: &Input, [start, end]: [usize; 2]) -> Fallible<usize> {
        let mut len = MAX_CHAR_LEN;
        // This spares a single search the automaton, and a miss the scan.
        if (end >= known.stop || !self.pattern.outlook()?.has_automaton())
            && let Some(open) = self.pattern.near_open_bound(known)?
            && (open > start || end >= known.stop)
        {
            return Ok(open);
        }
        loop {
            let stop = end.saturating_add(len).min(known.stop);
            let open = self.first_open_start(&Input { stop, ..*known })?;
            if open > start || stop == known.stop {
                return Ok(open);
            }
            len = (stop - known.first_start).saturating_mul(4);
        }
    }

    #[inline(always)]
    fn partial_answer(&self, found: bool, input: &Input, resumed: usize) -> Partial<()> {
        match found {
            true => Partial::Match(()),
            false if resumed > 0 && self.pattern.anchor.starts_at_zero(input.anchors) => {
                Partial::NoMatch
            }
            false => Partial::More(resumed),
        }
    }
}
