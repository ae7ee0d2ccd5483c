//! Searching a text that lies in two pieces, as an editor's does on either side of its gap.
//!
//! Only what the answer depends on is read, and only what lies across the gap is copied.

use std::ops::Range;

use super::Searcher;
use super::searcher::CONTEXT;
use crate::error::Fallible;
use crate::input::{Anchors, Input, UNSET, Want};
use crate::locale::Encoding;
use crate::util::heap::TryVec;

/// The least text that is worth a try.
const LEAST_WINDOW: usize = 256;

/// An [`Input`] whose text is two, one after the other.
#[derive(Clone, Copy)]
pub(crate) struct Pieces<'t> {
    pub texts: [&'t [u8]; 2],
    pub first_start: usize,
    pub last_start: usize,
    pub stop: usize,
    pub anchors: Anchors,
}

impl<'t> From<Input<'t>> for Pieces<'t> {
    fn from(Input { text, first_start, last_start, stop, anchors }: Input<'t>) -> Self {
        Self { texts: [text, &[]], first_start, last_start, stop, anchors }
    }
}

impl<'t> Pieces<'t> {
    pub fn len(&self) -> usize {
        self.texts[0].len() + self.texts[1].len()
    }

    pub fn get(&self, at: usize) -> Option<u8> {
        let [head, tail] = self.texts;
        head.get(at).or_else(|| tail.get(at - head.len())).copied()
    }

    /// The same search in just `range` of the text, which is put in `copy` if it has to be.
    fn window<'w>(&self, range: Range<usize>, copy: &'w mut Vec<u8>) -> Fallible<Input<'w>>
    where
        't: 'w,
    {
        let ([head, tail], Range { start, end }) = (self.texts, range);
        let text = match start.checked_sub(head.len()) {
            _ if end <= head.len() => &head[start..end],
            Some(start) => &tail[start..end - head.len()],
            None => {
                copy.clear();
                copy.try_reserve_exact(end - start)?;
                copy.try_extend(&head[start..])?;
                copy.try_extend(&tail[..end - head.len()])?;
                copy
            }
        };
        let [first_start, last_start, stop] =
            [self.first_start, self.last_start, self.stop].map(|at| at.clamp(start, end) - start);
        Ok(Input { text, first_start, last_start, stop, anchors: self.anchors })
    }
}

impl Searcher<'_> {
    /// The same as `search`.
    pub fn search_pieces(&mut self, pieces: &Pieces, want: Want) -> Fallible<bool> {
        self.steps = 0;
        self.search_pieces_on(pieces, want)
    }

    pub(super) fn search_pieces_on(&mut self, pieces: &Pieces, want: Want) -> Fallible<bool> {
        let Pieces { texts: [head, tail], first_start, last_start, stop, anchors } = *pieces;
        if tail.is_empty() {
            return self
                .search_on(&Input { text: head, first_start, last_start, stop, anchors }, want);
        }
        let margins = self.pattern.margins();
        let mut start = first_start.saturating_sub(CONTEXT).saturating_sub(margins.behind);
        if self.pattern.locale().encoding() == Encoding::Legacy {
            // Anything from the digits up may be a trail byte.
            start = (0..start).rfind(|&at| pieces.get(at) < Some(b'0')).unwrap_or(0);
        }
        let needed =
            pieces.len().min((stop.max(last_start) + CONTEXT).saturating_add(margins.ahead));
        let mut end = match start < head.len() {
            true => head.len().max(first_start + LEAST_WINDOW),
            false => needed,
        };
        let mut copy = Vec::new();
        let found = loop {
            let input = pieces.window(start..end.min(needed), &mut copy)?;
            if end >= needed {
                break self.search_on(&input, want)?;
            }
            if let Some(found) = self.search_prefix(&input, want)? {
                break found;
            }
            end = end.saturating_add(end - start);
        };
        let wanted = match want {
            _ if !found => 0,
            Want::Existence => 1,
            Want::Span => 2,
            Want::Groups => self.slots.len(),
        };
        self.slots[..wanted]
            .iter_mut()
            .filter(|slot| **slot != UNSET)
            .for_each(|slot| *slot += start);
        Ok(found)
    }
}
