//! Searching a text that lies in pieces, as an editor's does in a rope or on either side of a gap.
//!
//! A *window* moves through the text, and is searched as one that [may go on](super::partial). It
//! lies in a piece where it can. Only what an attempt reads across a joint is copied.

use super::references::STEPS_PER_BYTE;
use super::searcher::CONTEXT;
use super::{Partial, Searcher};
use crate::engine::Watch;
use crate::error::{Exhausted, Fallible};
use crate::input::{Anchors, Input, UNSET, Want};
use crate::locale::Encoding;
use crate::util::ByteSet;
use crate::util::heap::TryVec;

/// The least new text that is worth a window.
const LEAST_NEW: usize = 192;
/// Pieces up to the first size are quicker to search when they are joined, up to the second.
const JOINED: (usize, usize) = (1 << 10, 16 << 10);

/// A text that is not in one place. Arrays of strings or slices are such texts.
pub trait Pieces {
    /// The length of the whole text in bytes.
    fn text_len(&self) -> usize;

    /// A piece that holds the byte at `offset`, after the offset at which it starts. Pieces may be
    /// cut anywhere, inside a character too. `None` ends the search with an error.
    fn piece_at(&mut self, offset: usize) -> Option<(usize, &[u8])>;
}

impl<T: AsRef<[u8]>, const N: usize> Pieces for [T; N] {
    fn text_len(&self) -> usize {
        self.iter().map(|piece| piece.as_ref().len()).sum()
    }

    fn piece_at(&mut self, offset: usize) -> Option<(usize, &[u8])> {
        let mut end = 0;
        self.iter().map(T::as_ref).find_map(|piece| {
            end += piece.len();
            (offset < end).then(|| (end - piece.len(), piece))
        })
    }
}

/// Which match is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    /// The one that starts first.
    Forward,
    /// The one that starts last.
    Backward,
}

/// An [`Input`] without its text.
#[derive(Clone, Copy)]
pub(crate) struct Bounds {
    pub first_start: usize,
    pub last_start: usize,
    pub stop: usize,
    pub anchors: Anchors,
}

impl Bounds {
    /// Those for a search from `start` in a text of `len` bytes, unless that leaves no start.
    pub fn new(len: usize, start: usize, direction: Direction, anchors: Anchors) -> Option<Self> {
        let (first_start, last_start) = match direction {
            Direction::Forward => (start, len),
            Direction::Backward => (0, start.min(len)),
        };
        (first_start <= len).then_some(Self { first_start, last_start, stop: len, anchors })
    }

    /// The same search in just `text`, which lies at `base` and holds the first start.
    #[inline(always)]
    pub fn within(self, base: usize, text: &[u8]) -> Input<'_> {
        let [first_start, last_start, stop] = [self.first_start, self.last_start, self.stop]
            .map(|at| at.saturating_sub(base).min(text.len()));
        Input { text, first_start, last_start, stop, anchors: self.anchors }
    }
}

impl From<Input<'_>> for Bounds {
    fn from(Input { first_start, last_start, stop, anchors, .. }: Input) -> Self {
        Self { first_start, last_start, stop, anchors }
    }
}

/// The piece that holds the byte at `at`, cut in two before that byte.
#[inline(always)]
fn piece_around(text: &mut dyn Pieces, at: usize) -> Fallible<(&[u8], &[u8])> {
    let (start, piece) = text.piece_at(at).ok_or(Exhausted::PieceUnread)?;
    let inside = at.checked_sub(start).filter(|&inside| inside < piece.len());
    Ok(piece.split_at(inside.ok_or(Exhausted::PieceMisplaced)?))
}

impl Searcher<'_> {
    /// The same as `search` or `search_backward`.
    #[inline]
    pub fn search_pieces(
        &mut self,
        text: &mut dyn Pieces,
        bounds: Bounds,
        direction: Direction,
        want: Want,
    ) -> Fallible<bool> {
        self.steps = 0;
        if direction == Direction::Forward {
            return self.search_pieces_on(text, bounds, want);
        }
        let starts = [bounds.first_start, bounds.last_start];
        self.search_backward_by(starts, want, &mut |searcher, [first_start, last_start], want| {
            searcher.search_pieces_on(text, Bounds { first_start, last_start, ..bounds }, want)
        })
    }

    fn search_pieces_on(
        &mut self,
        text: &mut dyn Pieces,
        bounds: Bounds,
        want: Want,
    ) -> Fallible<bool> {
        let ahead = self.pattern.margins().ahead.saturating_add(CONTEXT);
        let needed = text.text_len().min(bounds.stop.max(bounds.last_start).saturating_add(ahead));
        let (mut rest, mut copy) = (bounds, Vec::new());
        // The last window was `base..end`.
        let (mut base, mut end) =
            (self.context_in_pieces(text, rest.first_start)?, rest.first_start);
        loop {
            // Only the last window may pass the `stop`.
            let widened = |end: usize| if end > bounds.stop { needed } else { end.min(needed) };
            let least = widened(end.saturating_add(self.least_window(0).max(end - base)));
            let covered = end - bounds.first_start;
            let piece = if base < needed { piece_around(text, base)?.1 } else { &[] };
            let window = match base + piece.len() {
                reach if reach >= needed => &piece[..needed - base],
                reach if reach >= least => &piece[..reach.min(bounds.stop) - base],
                _ => {
                    copy.clear();
                    copy.try_reserve(least - base)?;
                    copy.try_extend(&piece[..piece.len().min(Watch::STRIDE)])?;
                    let most = least.max(bounds.stop.min(end + covered.min(JOINED.1)));
                    self.join(text, base, [least, most], &mut copy)?;
                    &copy[..]
                }
            };
            let mut input = rest.within(base, window);
            let least = least.max(end.saturating_add(self.least_window(covered)));
            let answer = match base + window.len() == needed {
                true if self.search_on(&input, want)? => Partial::Match(()),
                true => Partial::NoMatch,
                false => self.search_window(&mut input, least - base, want)?,
            };
            let open = match answer {
                Partial::More(open) if base + open <= bounds.last_start => open,
                Partial::More(_) | Partial::NoMatch => return Ok(false),
                Partial::Match(()) => break,
            };
            // Each window has its own share of the step limit.
            let passed = open - input.first_start;
            self.steps = self.steps.saturating_sub(passed.saturating_mul(STEPS_PER_BYTE));
            (rest.first_start, end) = (base + open, base + input.stop);
            base += open - self.pattern.context_len(input.text, open)?;
        }
        let wanted = match want {
            Want::Existence => 1,
            Want::Span => 2,
            Want::Groups => self.slots.len(),
        };
        let set = self.slots[..wanted].iter_mut().filter(|slot| **slot != UNSET);
        set.for_each(|slot| *slot += base);
        Ok(true)
    }

    /// How far a window is to reach beyond the last, after so many bytes. Searching it may take
    /// time by its length, so that must stay in proportion to the way to the match.
    #[inline(always)]
    pub(super) fn least_window(&self, covered: usize) -> usize {
        covered.saturating_mul(3).max(if self.pattern.tuning.tiny_caches { 1 } else { LEAST_NEW })
    }

    /// Makes `copy`, which starts at `base`, reach `least`, and with small pieces up to `most`.
    #[inline(never)]
    fn join(
        &self,
        text: &mut dyn Pieces,
        base: usize,
        [least, most]: [usize; 2],
        copy: &mut Vec<u8>,
    ) -> Fallible<()> {
        let mut end = most;
        while base + copy.len() < end {
            let at = base + copy.len();
            let piece = piece_around(text, at)?.1;
            if piece.len() > JOINED.0 {
                end = least.max(at);
            }
            let taken = &piece[..piece.len().min(end - at).min(Watch::STRIDE)];
            copy.try_extend(taken)?;
            self.watch().map_or(Ok(()), |watch| watch.spend(taken.len()))?;
        }
        Ok(())
    }

    /// Where a window can begin for a search from `start`.
    #[inline(always)]
    fn context_in_pieces(&self, text: &mut dyn Pieces, mut start: usize) -> Fallible<usize> {
        let pattern = self.pattern;
        if pattern.shape.has_arounds() {
            let outlook = pattern.outlook()?;
            let earliest = start.saturating_sub(outlook.most_behind);
            start = self.start_of_run(text, [earliest, start], &outlook.behind)?;
        }
        start = start.saturating_sub(CONTEXT);
        if pattern.locale().encoding() == Encoding::Legacy {
            // Any other byte ends a character.
            let inner = ByteSet::range(b'0'..=b'9') | ByteSet::range(0x80..=0xff);
            start = self.start_of_run(text, [0, start], &inner)?;
        }
        Ok(start)
    }

    /// Where the run of `bytes` starts that ends at `end`, or `earliest` if that is later.
    #[inline(never)]
    fn start_of_run(
        &self,
        text: &mut dyn Pieces,
        [earliest, mut end]: [usize; 2],
        bytes: &ByteSet,
    ) -> Fallible<usize> {
        while end > earliest {
            let (before, rest) = piece_around(text, end - 1)?;
            if !bytes.contains(rest[0]) {
                break;
            }
            let before =
                &before[before.len().saturating_sub((end - 1 - earliest).min(Watch::STRIDE))..];
            let passed = 1 + self.pattern.isa.span::<true>(before, bytes);
            self.watch().map_or(Ok(()), |watch| watch.spend(passed))?;
            end -= passed;
        }
        Ok(end)
    }
}
