//! Searching as a pattern buffer's fields say, for the POSIX and GNU calls.
//!
//! Most calls miss, so the screen is inlined into each entry point and all else is out of line.
//! Whatever [`Search::forward`] does not expect goes to [`Search::in_general`].

use std::ffi::c_char;

use super::boundary::{bytes, read_alone};
use super::compiled::Compiled;
use super::constants::RE_ICASE;
use super::fastmap::Table;
use super::fault::{Fault, Outcome};
use super::types::{Offset, PatternBuffer};
use crate::config::Mapping;
use crate::input::{Anchors, Input, UNSET, Want};
use crate::prefilter::{LONGEST_LINE, Window};
use crate::search::Pieces;

/// A terminated string is measured this far before the search begins.
pub(super) const FIRST_WINDOW: usize = 4096;
const WINDOW_GROWTH: usize = 4;
/// Each window is searched from the start. Measuring is far cheaper than that, so one that is not
/// small is only tried in a string this many times as long.
const LEAST_WINDOWS: usize = 16;
const SMALL_WINDOW: usize = FIRST_WINDOW * WINDOW_GROWTH;
/// Enough for nine groups.
const DIRECT_SLOTS: usize = 20;
const TOO_LONG: usize = Offset::MAX as usize + 1;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Forward,
    Backward,
}

/// Takes the slots of a match and gives the result of the call.
pub(super) trait Report {
    fn want(&self) -> Want;

    fn report(self, slots: &[usize]) -> Outcome<Offset>;
}

/// A buffer that holds a program. Its searches give `None` where nothing matches.
#[derive(Clone, Copy)]
pub(super) struct Search<'a> {
    pub buffer: &'a PatternBuffer,
    pub compiled: &'a Compiled,
}

impl<'a> Search<'a> {
    #[inline(always)]
    pub fn new(buffer: Option<&'a PatternBuffer>) -> Outcome<Self> {
        let buffer = buffer.ok_or(Fault::NullArgument)?;
        Ok(Self { buffer, compiled: buffer.compiled()? })
    }

    #[inline(always)]
    pub fn mapping(self) -> Mapping<'a> {
        let ignore_case = self.buffer.syntax & RE_ICASE != 0;
        Mapping { translate: self.buffer.translation(), ignore_case }
    }

    #[inline(always)]
    fn is_as_compiled(self) -> bool {
        self.buffer.used != 0 && self.compiled.was_compiled_for(self.mapping())
    }

    #[inline(always)]
    pub fn is_untranslated_and_as_compiled(self) -> bool {
        self.buffer.translate.is_null() && self.is_as_compiled()
    }

    /// The `stop` of `input` is the end of its text.
    #[inline(always)]
    pub fn forward(self, input: Input, report: impl Report) -> Outcome<Option<Offset>> {
        if !self.is_as_compiled() {
            return self.in_general(input.into(), Direction::Forward, report);
        }
        let (pattern, text) = (&self.compiled.pattern, input.text);
        let window = if input.first_start == 0 && text.len() <= LONGEST_LINE {
            let first = text.first().copied().unwrap_or(0);
            let Some(sifted) = pattern.sift(text, first, input.anchors) else { return Ok(None) };
            pattern.screen_sifted(&input, sifted, report.want())
        } else {
            pattern.screen(&input, report.want())
        };
        let Some(window) = window else { return Ok(None) };
        self.forward_from(&input, window, report)
    }

    /// The rest of `forward`, for a buffer that is as it was compiled.
    #[inline(always)]
    pub fn forward_from(
        self,
        input: &Input,
        window: Window,
        report: impl Report,
    ) -> Outcome<Option<Offset>> {
        let (pattern, mut room) = (&self.compiled.pattern, [UNSET; DIRECT_SLOTS]);
        let Some(slots) = room.get_mut(..pattern.slot_count()) else {
            return self.forward_with_searcher(input, window, report);
        };
        match pattern.search_directly(input, window, report.want(), slots) {
            Ok(false) => Ok(None),
            Ok(true) if self.surely_allows(input.text, slots[0]) => report.report(slots).map(Some),
            Ok(true) => self.in_general((*input).into(), Direction::Forward, report),
            Err(window) => self.forward_with_searcher(input, window, report),
        }
    }

    #[inline(never)]
    fn forward_with_searcher(
        self,
        input: &Input,
        window: Window,
        report: impl Report,
    ) -> Outcome<Option<Offset>> {
        let mut searcher = self.compiled.pattern.searcher()?;
        if !searcher.search_from(input, window, report.want())? {
            return Ok(None);
        }
        if self.surely_allows(input.text, searcher.slots()[0]) {
            return report.report(searcher.slots()).map(Some);
        }
        self.in_general((*input).into(), Direction::Forward, report)
    }

    /// Whether the caller's fastmap allows a match at `start`, which may be unknown.
    #[inline(always)]
    fn surely_allows(self, text: &[u8], start: usize) -> bool {
        match self.buffer.trusted_fastmap() {
            None => true,
            Some(theirs) if start == UNSET => !self.compiled.fastmap.may_be_narrowed_in(theirs),
            Some(theirs) => !self.forbids(theirs, text.get(start).copied()),
        }
    }

    /// Whether the caller's fastmap rules out a match before `next`.
    #[inline(always)]
    fn forbids(self, theirs: &Table, next: Option<u8>) -> bool {
        let byte = next.unwrap_or(0);
        let byte = self.buffer.translation().map_or(byte, |table| table[usize::from(byte)]);
        self.compiled.fastmap.is_cleared_in(theirs, byte)
    }

    #[inline(never)]
    pub fn in_general(
        self,
        mut input: Pieces,
        direction: Direction,
        report: impl Report,
    ) -> Outcome<Option<Offset>> {
        // To glibc, a buffer with nothing in use matches nothing.
        if self.buffer.used == 0 {
            return Ok(None);
        }
        let fastmap =
            self.buffer.trusted_fastmap().filter(|_| input.first_start < input.last_start);
        let text = input;
        let allows =
            |&start: &usize| !fastmap.is_some_and(|map| self.forbids(map, text.get(start)));
        let want = report.want().max(Want::Span);
        self.compiled.with_pattern(self.mapping(), |pattern| {
            let mut searcher = pattern.searcher()?;
            while match direction {
                Direction::Forward => searcher.search_pieces(&input, want)?,
                Direction::Backward => searcher.search_pieces_backward(&input, want)?,
            } {
                let start = searcher.slots()[0];
                if allows(&start) {
                    return report.report(searcher.slots()).map(Some);
                }
                let (bound, next) = match direction {
                    Direction::Forward => {
                        (&mut input.first_start, (start..=input.last_start).find(allows))
                    }
                    Direction::Backward => {
                        (&mut input.last_start, (input.first_start..start).rfind(allows))
                    }
                };
                let Some(next) = next else { break };
                *bound = next;
            }
            Ok(None)
        })
    }

    /// Searches a string, and measures it only a constant factor further than the answer depends on.
    ///
    /// # Safety
    /// `string` is terminated, but not within its first [`FIRST_WINDOW`] bytes.
    #[inline(never)]
    pub unsafe fn long_string(
        self,
        string: *const c_char,
        anchors: Anchors,
        report: impl Report,
    ) -> Outcome<Option<Offset>> {
        let is_narrowed = |theirs| self.compiled.fastmap.may_be_narrowed_in(theirs);
        let is_plain =
            self.is_as_compiled() && !self.buffer.trusted_fastmap().is_some_and(is_narrowed);
        let (mut window, mut measured) = (FIRST_WINDOW, FIRST_WINDOW);
        // SAFETY: no more bytes are asked for than have been measured.
        let input = |len| unsafe { bytes(string, len) }.map(|text| Input::new(text, 0, anchors));
        while window < TOO_LONG {
            if is_plain {
                let mut searcher = self.compiled.pattern.searcher()?;
                if let Some(found) = searcher.search_prefix(&input(window)?, report.want())? {
                    return found.then(|| report.report(searcher.slots())).transpose();
                }
            }
            window = window.saturating_mul(WINDOW_GROWTH);
            let windows = if window <= SMALL_WINDOW { 1 } else { LEAST_WINDOWS };
            let wanted = window.saturating_mul(windows).min(TOO_LONG);
            // SAFETY: the string goes on at `measured`, if only with its terminator.
            measured += unsafe { libc::strnlen(string.add(measured), wanted - measured) };
            if measured < wanted {
                return self.forward(input(measured)?, report);
            }
        }
        Err(Fault::SubjectTooLong)
    }
}

/// What it takes to fill `count` spans.
#[inline(always)]
pub(super) fn want_for(count: usize) -> Want {
    match count {
        0 => Want::Existence,
        1 => Want::Span,
        _ => Want::Groups,
    }
}

/// The spans of a match as offsets, for as many groups as the buffer claims. Unset ones are -1.
#[inline(always)]
pub(super) fn offsets<'a>(
    buffer: &PatternBuffer,
    slots: &'a [usize],
) -> impl ExactSizeIterator<Item = [Offset; 2]> + use<'a> {
    const { assert!(UNSET as Offset == -1) };
    let spans = slots.as_chunks::<2>().0;
    let spans = &spans[..spans.len().min(buffer.re_nsub.saturating_add(1))];
    spans.iter().map(|span| span.each_ref().map(|slot| read_alone(slot) as Offset))
}
