//! A small DFA that is built whole, for matches that start at a given position.
//!
//! It never changes, so a search needs no cache, and one step is two loads. It may lack the states
//! that lie far from the start, and the columns of unforeseen characters. It then declines.

mod build;
mod in_place;
mod wide;

pub(crate) use build::Blueprint;
pub(crate) use in_place::{InPlaceDfa, Verdict, WideSubject};

use std::hint::select_unpredictable;

use crate::engine::alphabet::{Alphabet, DECODE};
use crate::engine::{Attempt, Subject};
use crate::input::{Anchors, Want};
use crate::simd::{NOWHERE, Simd, Terminated};
use crate::tree::Sets;
use crate::util::ByteSet;
use wide::WideColumns;

// A transition is the offset of the next state's row, which is a multiple of four, and two flags.
/// A match ended before the character that was read.
const MATCH: u16 = 1;
/// It leads to a state with a [`Loop`], or is one of those below.
const SPECIAL: u16 = 2;
const FLAGS: u16 = MATCH | SPECIAL;
/// No match ends later.
const DEAD: u16 = SPECIAL;
const MISSING: u16 = 4 | SPECIAL;
/// The longest match ends after the character that was read.
const FINAL: u16 = 8 | FLAGS;
/// The first row has no state, so no transition below this leads to one.
const FIRST_STATE: u16 = 12;

/// The bytes on which a state stays as it is, which vector code can pass over.
struct Loop {
    bytes: ByteSet,
    /// A match ends wherever it is in the state.
    matches: bool,
    /// It also stays on every wide character.
    is_wide: bool,
}

pub(crate) struct EagerDfa<const REVERSE: bool> {
    /// The column of each byte, or [`DECODE`].
    columns: [u8; 256],
    /// The first row has the start state for what lies before the start. In the others, the column
    /// of [`DECODE`] is [`SPECIAL`] plus four times the index of the state's loop.
    table: Vec<u16>,
    /// The start state, if what lies before the start does not matter.
    start: Option<u16>,
    loops: Vec<Loop>,
    wide: Option<Box<WideColumns>>,
    /// If it matters which newline ends the text: the column of the others, and of that one.
    newlines: Option<[u8; 2]>,
    pub states: usize,
    pub is_complete: bool,
}

impl<const REVERSE: bool> EagerDfa<REVERSE> {
    /// How many transitions it has.
    pub fn size(&self) -> usize {
        self.table.len()
    }

    /// The longest match from `from`, which is a boundary; or any, if no more is wanted.
    ///
    /// Without `WIDE` it makes no calls, and declines where it would have to decode.
    #[inline(always)]
    pub fn attempt<S: Simd, const WIDE: bool>(
        &self,
        simd: S,
        subject: &Subject,
        from: usize,
    ) -> Attempt {
        let (text, mut at, mut end) = (subject.text.bytes(), from, NOWHERE);
        let advance = |at: usize, len: usize| if REVERSE { at - len } else { at + len };
        let mut row = self.start.unwrap_or_else(|| self.start_after::<WIDE>(subject, at));
        if row < FIRST_STATE {
            return Attempt::DECLINED;
        }
        let last = 'walk: loop {
            if row & SPECIAL != 0 {
                let (Loop { bytes, matches, is_wide }, entered) = (self.loop_of(row & !FLAGS), at);
                at = match REVERSE {
                    false if WIDE && *is_wide => subject.text.span_utf8(simd, at, bytes),
                    false => subject.text.span(simd, at, text.len(), bytes),
                    true if text[..at].last().is_some_and(|&byte| bytes.contains(byte)) => {
                        simd.rfind::<false>(&text[..at], bytes)
                    }
                    true => at,
                };
                end = select_unpredictable(*matches & (at != entered), at, end);
            }
            row &= !FLAGS;
            let (column, mut next) = loop {
                let Some(&byte) = text.get(at.wrapping_sub(usize::from(REVERSE))) else {
                    let anchors = subject.anchors;
                    let mid_line = if REVERSE { anchors.not_bol() } else { anchors.not_eol() };
                    break 'walk self.next(row, Alphabet::edge(mid_line) as u8);
                };
                let column = self.columns[usize::from(byte)];
                match self.next(row, column) {
                    next if next & FLAGS == 0 => (row, at) = (next, advance(at, 1)),
                    next => break (column, next),
                }
            };
            let mut len = 1;
            if u32::from(column) == DECODE {
                let column;
                (column, len) = self.decode::<REVERSE, WIDE>(text, at, subject.sets);
                next = if column == wide::UNKNOWN { MISSING } else { self.next(row, column) };
            }
            if next < FIRST_STATE {
                at = advance(at, if next == FINAL { len } else { 0 });
                break next;
            }
            if next & MATCH != 0 {
                end = at;
                if subject.want == Want::Existence {
                    break DEAD;
                }
            }
            (row, at) = (next, advance(at, len));
        };
        match if last & MATCH != 0 { at } else { end } {
            _ if last == MISSING => Attempt::DECLINED,
            NOWHERE => Attempt::failed(at),
            start if REVERSE => Attempt::matched(start, from),
            end => Attempt::matched(from, end),
        }
    }

    /// `row` is that of a state, and `column` comes from `columns`, `wide` or the alphabet.
    #[inline(always)]
    #[allow(unsafe_code)]
    fn next(&self, row: u16, column: u8) -> u16 {
        let index = usize::from(row) + usize::from(column);
        debug_assert!(index < self.table.len());
        // SAFETY: the builder leaves only transitions to whole rows, which have every such column.
        unsafe { *self.table.get_unchecked(index) }
    }

    #[inline(always)]
    fn loop_of(&self, row: u16) -> &Loop {
        &self.loops[usize::from(self.next(row, DECODE as u8) / 4)]
    }

    /// The start state at `at`, or [`MISSING`].
    #[inline(always)]
    fn start_after<const WIDE: bool>(&self, subject: &Subject, at: usize) -> u16 {
        let (text, Subject { sets, anchors, .. }) = (subject.text.bytes(), *subject);
        let column = match text.get(at.wrapping_sub(usize::from(!REVERSE))) {
            None => {
                Alphabet::edge(if REVERSE { anchors.not_eol() } else { anchors.not_bol() }) as u8
            }
            Some(&byte) => match self.columns[usize::from(byte)] {
                0 if REVERSE => self.decode::<false, WIDE>(text, at, sets).0,
                0 => self.decode::<true, WIDE>(text, at, sets).0,
                column => column,
            },
        };
        self.next(0, column)
    }

    /// The column and the length of the character at `at`, or before it.
    #[inline(always)]
    fn decode<const BEFORE: bool, const WIDE: bool>(
        &self,
        text: &[u8],
        at: usize,
        sets: &Sets,
    ) -> (u8, usize) {
        let next = at - usize::from(BEFORE);
        match &self.wide {
            _ if WIDE
                && let Some(columns) = self.newlines
                && text[next] == b'\n' =>
            {
                (columns[usize::from(next + 1 == text.len())], 1)
            }
            Some(wide) if WIDE && BEFORE => wide.at_end(&text[..at], sets),
            Some(wide) if WIDE => wide.at_start(&text[at..], sets),
            _ => (wide::UNKNOWN, 1),
        }
    }
}

impl EagerDfa<false> {
    /// The first position from `at` on, or about `limit`, whose character does not rule out a match.
    #[inline]
    pub fn next_start(&self, subject: &Subject, mut at: usize, limit: usize) -> usize {
        let text = subject.text.bytes();
        let mut row = self.start.unwrap_or_else(|| self.start_after::<true>(subject, at));
        while let Some(&byte) = text.get(at).filter(|_| at < limit && row >= FIRST_STATE) {
            let (column, len) = match self.columns[usize::from(byte)] {
                0 => self.decode::<false, true>(text, at, subject.sets),
                column => (column, 1),
            };
            if column == wide::UNKNOWN || self.next(row, column) != DEAD {
                break;
            }
            (row, at) = (self.next(0, column), at + len);
        }
        at
    }

    /// The same as `attempt` for a string that is not measured. It declines any wide character.
    #[inline(always)]
    pub fn attempt_in_string<S: Simd>(
        &self,
        simd: S,
        start: Terminated,
        anchors: Anchors,
        want: Want,
    ) -> Attempt {
        let (mut string, mut end) = (start, NOWHERE);
        let mut row = self.start.unwrap_or_else(|| {
            let edge = Alphabet::edge(anchors.not_bol()) as u8;
            self.next(0, start.previous().map_or(edge, |byte| self.columns[usize::from(byte)]))
        });
        if row < FIRST_STATE {
            return Attempt::DECLINED;
        }
        let last = 'walk: loop {
            if row & SPECIAL != 0 {
                let (Loop { bytes, matches, .. }, entered) = (self.loop_of(row & !FLAGS), string);
                if *matches && want == Want::Existence {
                    break MATCH;
                }
                string = string.skip(simd, bytes);
                let has_moved = string.offset() != entered.offset();
                end = select_unpredictable(*matches & has_moved, string.offset(), end);
            }
            row &= !FLAGS;
            let (column, next, rest) = loop {
                let Some((byte, rest)) = string.split_first() else {
                    break 'walk self.next(row, Alphabet::edge(anchors.not_eol()) as u8);
                };
                let column = self.columns[usize::from(byte)];
                match self.next(row, column) {
                    next if next & FLAGS == 0 => (row, string) = (next, rest),
                    next => break (column, next, rest),
                }
            };
            if u32::from(column) == DECODE {
                return Attempt::DECLINED;
            } else if next == FINAL {
                return Attempt::matched(start.offset(), rest.offset());
            } else if next < FIRST_STATE || next & MATCH != 0 && want == Want::Existence {
                break next;
            }
            end = if next & MATCH != 0 { string.offset() } else { end };
            (row, string) = (next, rest);
        };
        match if last & MATCH != 0 { string.offset() } else { end } {
            _ if last == MISSING => Attempt::DECLINED,
            NOWHERE => Attempt::failed(string.offset()),
            end => Attempt::matched(start.offset(), end),
        }
    }
}

impl EagerDfa<true> {
    /// The bytes with which a text can end that has a match at its end, or a few more.
    pub fn last_bytes(&self) -> ByteSet {
        let row = self.next(0, Alphabet::edge(false) as u8);
        let is_dead = |column| u32::from(column) != DECODE && self.next(row, column) == DEAD;
        ByteSet::matching(|byte| row < FIRST_STATE || !is_dead(self.columns[usize::from(byte)]))
    }
}
