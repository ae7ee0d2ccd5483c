//! Searching as a pattern buffer's fields say, for the POSIX and GNU calls.
//!
//! Callers may change the case folding, the `translate` table and the fastmap after compiling.
//! [`Search::forward`] is for those who do not, and [`Search::in_general`] for all.

use super::boundary::read_alone;
use super::compiled::Compiled;
use super::constants::RE_ICASE;
use super::fastmap::Table;
use super::fault::{Fault, Outcome};
use super::types::{Offset, PatternBuffer};
use crate::config::Mapping;
use crate::error::Fallible;
use crate::input::{Anchors, Input, UNSET, Want};
use crate::kernel::{Answer, Request};
use crate::locale::MAX_CHAR_LEN;
pub(super) use crate::search::Direction;
use crate::search::{Bounds, Measured, Searcher};
use crate::simd::Terminated;

/// Enough for fifteen groups.
const KERNEL_SLOTS: usize = 32;
pub(super) const TOO_LONG: usize = Offset::MAX as usize + 1;

/// A search of two texts, one after the other.
#[derive(Clone, Copy)]
pub(super) struct Joined<'t> {
    pub texts: [&'t [u8]; 2],
    pub bounds: Bounds,
}

impl<'t> From<Input<'t>> for Joined<'t> {
    fn from(input: Input<'t>) -> Self {
        Self { texts: [input.text, &[]], bounds: input.into() }
    }
}

impl Joined<'_> {
    fn get(&self, at: usize) -> Option<u8> {
        let [head, tail] = self.texts;
        head.get(at).or_else(|| tail.get(at - head.len())).copied()
    }

    fn search(
        mut self,
        searcher: &mut Searcher,
        direction: Direction,
        want: Want,
    ) -> Fallible<bool> {
        match (self.texts, direction) {
            ([text, []], Direction::Forward) => searcher.search(&self.bounds.within(0, text), want),
            ([text, []], _) => searcher.search_backward(&self.bounds.within(0, text), want),
            _ => searcher.search_pieces(&mut self.texts, self.bounds, direction, want),
        }
    }
}

/// Takes the slots of a match and gives the result of the call.
pub(super) trait Report: Sized {
    fn want(&self) -> Want;

    fn report(&mut self, slots: &[usize]) -> Outcome<Offset>;

    /// What the call returns after a search.
    fn conclude(outcome: Outcome<Option<Offset>>) -> Offset;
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
    pub fn is_as_compiled(self) -> bool {
        self.is_untranslated_and_as_compiled()
            || self.buffer.used != 0 && self.compiled.was_compiled_for(self.mapping())
    }

    #[inline(always)]
    pub fn is_untranslated_and_as_compiled(self) -> bool {
        let case = self.buffer.syntax as usize & RE_ICASE as usize;
        (case ^ self.compiled.untranslated_case | self.buffer.translate.addr()) == 0
            && self.buffer.used != 0
    }

    /// What the call returns. The buffer is as it was compiled.
    #[inline(always)]
    pub fn forward(self, request: Request, report: impl Report) -> Offset {
        match (report.want(), self.compiled.pattern.slot_count()) {
            (want @ (Want::Existence | Want::Span), _) => {
                self.by_kernel(request, want, &mut [UNSET; 2], report)
            }
            (_, count) => self.with_groups(request, count, report),
        }
    }

    #[inline(always)]
    fn with_groups<R: Report>(self, request: Request, count: usize, report: R) -> Offset {
        match [UNSET; KERNEL_SLOTS].get_mut(..count.max(2)) {
            Some(slots) => self.by_kernel(request, Want::Groups, slots, report),
            None => {
                R::conclude(self.in_general(request.input().into(), Direction::Forward, report))
            }
        }
    }

    #[inline(always)]
    fn by_kernel<R: Report>(
        self,
        request: Request,
        want: Want,
        slots: &mut [usize],
        mut report: R,
    ) -> Offset {
        match self.compiled.pattern.ask_kernel(request, want, slots) {
            Answer::NoMatch => R::conclude(Ok(None)),
            Answer::Match if self.surely_allows(request.text.bytes(), slots[0]) => {
                R::conclude(report.report(slots).map(Some))
            }
            answer => self.go_on(answer, [slots[0], slots[1]], &request.input(), report),
        }
    }

    #[inline(never)]
    fn go_on<R: Report>(
        self,
        answer: Answer,
        left: [usize; 2],
        input: &Input,
        mut report: R,
    ) -> Offset {
        let search = || {
            if answer != Answer::Match {
                let mut searcher = self.compiled.pattern.searcher()?;
                if !searcher.go_on(answer, left, input, report.want())? {
                    return Ok(None);
                } else if self.surely_allows(input.text, searcher.slots()[0]) {
                    return report.report(searcher.slots()).map(Some);
                }
            }
            self.in_general((*input).into(), Direction::Forward, report)
        };
        R::conclude(search())
    }

    /// What the call returns for a span in `string`, unless that takes measuring all of it.
    #[inline(never)]
    pub fn groups_in_string<R: Report>(
        self,
        span: [usize; 2],
        string: Terminated,
        anchors: Anchors,
        mut report: R,
    ) -> Option<Offset> {
        let (pattern, mut room) = (&self.compiled.pattern, [UNSET; KERNEL_SLOTS]);
        let slots = room.get_mut(..pattern.slot_count())?;
        slots.get_mut(..2)?.copy_from_slice(&span);
        if pattern.kernel(anchors)?.fill_groups(slots) {
            return Some(R::conclude(report.report(slots).map(Some)));
        }
        // The groups depend on no more than the character after the match.
        let input = Input::new(string.measure(span[1] + MAX_CHAR_LEN), 0, anchors);
        Some(self.go_on(Answer::SpanOnly, span, &input, report))
    }

    /// Whether the caller's fastmap allows a match that starts with `first`, which is translated.
    #[inline(always)]
    pub fn allows(self, first: u8) -> bool {
        !self
            .buffer
            .trusted_fastmap()
            .is_some_and(|it| self.compiled.fastmap.is_cleared_in(it, first))
    }

    /// The same as `forward`, whatever the caller has changed.
    #[inline(always)]
    pub fn forward_as_it_is<R: Report>(self, request: Request, report: R) -> Offset {
        match self.is_as_compiled() {
            true => self.forward(request, report),
            false => {
                R::conclude(self.in_general(request.input().into(), Direction::Forward, report))
            }
        }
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
        text: Joined,
        direction: Direction,
        mut report: impl Report,
    ) -> Outcome<Option<Offset>> {
        // To glibc, a buffer with nothing in use matches nothing.
        if self.buffer.used == 0 {
            return Ok(None);
        }
        let mut input = text.bounds;
        let fastmap =
            self.buffer.trusted_fastmap().filter(|_| input.first_start < input.last_start);
        let allows =
            |&start: &usize| !fastmap.is_some_and(|map| self.forbids(map, text.get(start)));
        let want = report.want().max(Want::Span);
        self.compiled.with_pattern(self.mapping(), |pattern| {
            let mut searcher = pattern.searcher()?;
            while (Joined { bounds: input, ..text }).search(&mut searcher, direction, want)? {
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

    /// What the call returns for a string that goes on beyond `known`.
    #[inline(never)]
    pub fn long_string<'t, R: Report>(
        self,
        (string, known): (Terminated<'t>, &'t [u8]),
        anchors: Anchors,
        mut report: R,
    ) -> Outcome<Offset> {
        let is_narrowed = |theirs| self.compiled.fastmap.may_be_narrowed_in(theirs);
        let mut searcher = self.compiled.pattern.searcher()?;
        let measured =
            if self.is_as_compiled() && !self.buffer.trusted_fastmap().is_some_and(is_narrowed) {
                searcher.search_beginnings((string, known), TOO_LONG, anchors, report.want())?
            } else {
                Measured::Text(string.measure(TOO_LONG))
            };
        match measured {
            Measured::Enough(found) => {
                Ok(R::conclude(found.then(|| report.report(searcher.slots())).transpose()))
            }
            Measured::Text(text) if text.len() == TOO_LONG => Err(Fault::SubjectTooLong),
            Measured::Text(text) => {
                Ok(self.forward_as_it_is(Request::new(text, 0, anchors), report))
            }
        }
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
