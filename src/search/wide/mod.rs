//! Searching wide characters, with a pattern in UTF-8.
//!
//! The text is measured and written out as UTF-8 only a constant factor further than the answer
//! depends on, so a loop from match to match stays linear. A pattern in heavy use is first tried
//! [`in_place`].

mod in_place;
mod transcript;

pub(crate) use in_place::InPlace;
pub use transcript::WideChar;
pub(crate) use transcript::{BEYOND_UNICODE, Transcript};

use super::{Approximation, Edits, Pattern, Searcher, Tolerance};
use crate::error::{Fallible, Result};
use crate::input::{Anchors, Input, Want};
use transcript::{ceiling, splits_pair};

/// A text shorter than this is searched whole, as is one that is not twice as long as the window.
const SHORT_TEXT: usize = 256;
const FIRST_WINDOW: usize = 48;
const GROWTH: usize = 4;

/// A search of wide characters from `start`, which is not past their end.
pub(crate) struct WideInput<M> {
    /// Gives the beginning of the text: as many wide characters as it is asked for, or all.
    pub measure: M,
    pub start: usize,
    pub anchors: Anchors,
}

/// Where a transcript begins in the text, and where the search begins in the transcript.
#[derive(Clone, Copy)]
struct Origin {
    base: usize,
    first_start: usize,
}

impl Pattern {
    /// What `conclude` makes of the slots of the leftmost match, which count wide characters. `built`
    /// is always the same for one pattern.
    #[inline(always)]
    pub fn search_wide<'t, W: WideChar + 't, T>(
        &self,
        built: &InPlace,
        mut input: WideInput<impl FnMut(usize) -> &'t [W]>,
        want: Want,
        conclude: impl FnOnce(Option<&[usize]>) -> T,
    ) -> Fallible<T> {
        if let Some(span) = built.search(self, &mut input, want) {
            return Ok(conclude(span.as_ref().map(|span| &span[..])));
        }
        let mut searcher = self.searcher()?;
        let found = searcher.search_transcript(built, input, want)?;
        Ok(conclude(found.then(|| searcher.slots())))
    }
}

impl Searcher<'_> {
    #[inline(never)]
    fn search_transcript<'t, W: WideChar + 't>(
        &mut self,
        built: &InPlace,
        mut input: WideInput<impl FnMut(usize) -> &'t [W]>,
        want: Want,
    ) -> Fallible<bool> {
        let (mut transcript, mut window) = (Transcript::new(self.pattern.isa), FIRST_WINDOW);
        let Origin { base, first_start } = self.transcribe_context(&mut input, &mut transcript)?;
        let found = loop {
            let wanted = input.start.saturating_add(window.saturating_mul(2).max(SHORT_TEXT));
            let known = (input.measure)(wanted);
            let end = if known.len() < wanted {
                known.len()
            } else {
                ceiling(known, input.start + window)
            };
            transcript.grow_to(&known[base..end])?;
            let narrow = Input::new(transcript.bytes(), first_start, input.anchors);
            if known.len() < wanted {
                break self.search(&narrow, want)?;
            } else if let Some(found) = self.search_prefix(&narrow, want)? {
                break found;
            }
            window = window.saturating_mul(GROWTH);
        };
        built.note(self.pattern, input.anchors, transcript.bytes());
        if found {
            self.widen_slots::<W>(&transcript, base, want);
        }
        Ok(found)
    }

    /// Like `search_approximately`, which has to see all of the text.
    pub fn search_wide_approximately<'t, W: WideChar + 't>(
        &mut self,
        built: &Approximation,
        mut input: WideInput<impl FnMut(usize) -> &'t [W]>,
        tolerance: &Tolerance,
        want: Want,
    ) -> Result<Option<Edits>> {
        let mut transcript = Transcript::new(self.pattern.isa);
        let Origin { base, first_start } = self.transcribe_context(&mut input, &mut transcript)?;
        transcript.grow_to(&(input.measure)(usize::MAX)[base..])?;
        let narrow = Input::new(transcript.bytes(), first_start, input.anchors);
        if !built.admits(self.pattern, &narrow, tolerance) {
            return Ok(None);
        }
        let edits = self.search_approximately(built, &narrow, tolerance, want)?;
        Ok(edits.inspect(|_| self.widen_slots::<W>(&transcript, base, want)))
    }

    /// Begins a transcript with what assertions can see of the text before the start.
    #[inline(always)]
    fn transcribe_context<'t, W: WideChar + 't>(
        &self,
        input: &mut WideInput<impl FnMut(usize) -> &'t [W]>,
        transcript: &mut Transcript,
    ) -> Fallible<Origin> {
        if input.start == 0 {
            return Ok(Origin { base: 0, first_start: 0 });
        }
        let known = (input.measure)(input.start + 1);
        // No character takes more wide characters than bytes.
        let base = (input.start - 1).saturating_sub(self.pattern.margins().behind);
        let base = base - usize::from(splits_pair(known, base));
        transcript.grow_to(&known[base..ceiling(known, input.start)])?;
        Ok(Origin { base, first_start: transcript.bytes().len() })
    }

    #[inline(always)]
    fn widen_slots<W: WideChar>(&mut self, transcript: &Transcript, base: usize, want: Want) {
        match want {
            Want::Existence => {}
            Want::Span => transcript.locate::<W>(&mut self.slots[..2], base),
            Want::Groups => transcript.locate::<W>(&mut self.slots, base),
        }
    }
}
