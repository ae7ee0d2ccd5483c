//! What to search, and what to report.

use std::ops::{Deref, DerefMut};

use crate::error::Fallible;
use crate::util::heap;

/// One search: a text, where a match may start and end, and how anchors read the text.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Input<'t> {
    /// All of it is context for anchors, whatever part is searched.
    pub text: &'t [u8],
    /// A match starts in `first_start..=last_start`. Neither is past the end of the text.
    pub first_start: usize,
    pub last_start: usize,
    /// A match consumes nothing from here on. It is not past the end of the text.
    pub stop: usize,
    pub anchors: Anchors,
}

/// Where `^` and `$` match.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Anchors(u8);

impl Anchors {
    /// With `newline`, they also match beside a newline.
    #[inline(always)]
    pub fn new(not_bol: bool, not_eol: bool, newline: bool) -> Self {
        Self(u8::from(not_bol) | u8::from(not_eol) << 1 | u8::from(newline) << 7)
    }

    #[inline(always)]
    pub fn not_bol(self) -> bool {
        self.0 & 1 != 0
    }

    #[inline(always)]
    pub fn not_eol(self) -> bool {
        self.0 & 1 << 1 != 0
    }

    #[inline(always)]
    pub fn newline(self) -> bool {
        self.0 >> 7 != 0
    }

    /// Whether a CR LF that can end a line begins at `at`.
    #[inline(always)]
    pub fn is_crlf(self, text: &[u8], at: usize) -> bool {
        self.newline() && text.get(at) == Some(&b'\r') && text.get(at + 1) == Some(&b'\n')
    }
}

impl<'t> Input<'t> {
    /// A search of `text` from `start`, which must not be past its end.
    #[inline]
    pub fn new(text: &'t [u8], start: usize, anchors: Anchors) -> Self {
        Self { text, first_start: start, last_start: text.len(), stop: text.len(), anchors }
    }

    /// The same search if the text ended at `end`, which is not past the `stop`.
    #[inline(always)]
    pub fn up_to(&self, end: usize) -> Self {
        Self { text: &self.text[..end], last_start: self.last_start.min(end), stop: end, ..*self }
    }
}

/// How much a caller needs to know about a match. Less is faster.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Want {
    Existence,
    Span,
    Groups,
}

/// The value of a slot whose group took no part in the match.
///
/// Group `g` has its start in slot `2 * g` and its end in slot `2 * g + 1`.
pub(crate) const UNSET: usize = usize::MAX;

/// Patterns with up to 15 groups need no allocation for their slots.
const INLINE_SLOTS: usize = 32;

/// Room for the slots of one match, all [`UNSET`] at first.
pub(crate) struct Slots {
    inline: [usize; INLINE_SLOTS],
    spilled: Vec<usize>,
    len: usize,
}

impl Slots {
    #[inline(always)]
    pub fn new(len: usize) -> Fallible<Self> {
        let spilled = if len > INLINE_SLOTS { heap::filled(UNSET, len)? } else { Vec::new() };
        Ok(Self { inline: [UNSET; _], spilled, len })
    }
}

impl Deref for Slots {
    type Target = [usize];

    #[inline(always)]
    fn deref(&self) -> &[usize] {
        self.inline.get(..self.len).unwrap_or(&self.spilled)
    }
}

impl DerefMut for Slots {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [usize] {
        self.inline.get_mut(..self.len).unwrap_or(&mut self.spilled)
    }
}
