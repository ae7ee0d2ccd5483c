//! A small DFA that is built whole, for matches that start at a given position.
//!
//! It never changes, so a search needs no cache, and one step is two loads. It may lack the states
//! that lie far from the start, and the columns of unforeseen characters. It then declines.

mod build;
mod wide;

pub(crate) use build::Blueprint;

use crate::engine::Attempt;
use crate::engine::alphabet::{Alphabet, DECODE};
use crate::input::Anchors;
use crate::simd::{NOWHERE, Simd, Terminated};
use crate::tree::Sets;
use crate::util::ByteSet;
use wide::WideColumns;

// A transition is the offset of the next state's row, which is a multiple of four, and two flags.
/// A match ended before the character that was read.
const MATCH: u16 = 1;
/// It leads to a state with a [`Loop`], or is one of the two below.
const SPECIAL: u16 = 2;
const FLAGS: u16 = MATCH | SPECIAL;
/// No match ends later.
const DEAD: u16 = SPECIAL;
const MISSING: u16 = 4 | SPECIAL;
/// The first row has no state, so no transition below this leads to one.
const FIRST_STATE: u16 = 8;

/// The bytes on which a state stays as it is, which vector code can pass over.
struct Loop {
    bytes: ByteSet,
    matches: bool,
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
    pub states: usize,
    pub is_complete: bool,
}

impl<const REVERSE: bool> EagerDfa<REVERSE> {
    /// How many transitions it has.
    pub fn size(&self) -> usize {
        self.table.len()
    }

    /// The longest match from `at`, which is a boundary, or with `any` the shortest.
    #[inline(always)]
    pub fn attempt<S: Simd>(
        &self,
        simd: S,
        (text, anchors): (&[u8], Anchors),
        sets: &Sets,
        mut at: usize,
        any: bool,
    ) -> Attempt {
        let [behind, ahead] = match REVERSE {
            false => [anchors.not_bol(), anchors.not_eol()],
            true => [anchors.not_eol(), anchors.not_bol()],
        };
        let mut row = match self.start {
            Some(start) => start,
            None => self.start_after(text, at, behind, sets),
        };
        if row < FIRST_STATE {
            return Attempt::Declined;
        }
        let (table, stops) = (&self.table[..], SPECIAL | u16::from(any));
        let advance = |at: usize, len: usize| if REVERSE { at - len } else { at + len };
        let mut end = NOWHERE;
        let last = loop {
            let cell = |column: u8| table[usize::from(row & !FLAGS) + usize::from(column)];
            let Some(&byte) = text.get(at.wrapping_sub(usize::from(REVERSE))) else {
                break cell(Alphabet::edge(ahead) as u8);
            };
            let column = self.columns[usize::from(byte)];
            let (mut next, mut len) = (cell(column), 1);
            if next & stops != 0 {
                if u32::from(column) == DECODE {
                    let column;
                    (column, len) = self.decode::<REVERSE>(text, at, sets);
                    next = if column == wide::UNKNOWN { MISSING } else { cell(column) };
                }
                if next < FIRST_STATE || next & stops & MATCH != 0 {
                    break next;
                }
                if next & SPECIAL != 0 {
                    let Loop { bytes, matches } = self.loop_of(next);
                    end = if next & MATCH != 0 { at } else { end };
                    (row, at) = (next, advance(at, len));
                    let skipped = match REVERSE {
                        false => simd.find::<false>(&text[at..], bytes),
                        true => at - simd.rfind::<false>(&text[..at], bytes),
                    };
                    at = advance(at, skipped);
                    let inside = if REVERSE { at + 1 } else { at - 1 };
                    end = std::hint::select_unpredictable(*matches && skipped > 0, inside, end);
                    continue;
                }
            }
            end = std::hint::select_unpredictable(next & MATCH != 0, at, end);
            (row, at) = (next, advance(at, len));
        };
        match if last & MATCH != 0 { at } else { end } {
            _ if last == MISSING => Attempt::Declined,
            NOWHERE => Attempt::Failed { reach: at },
            end => Attempt::Matched { end },
        }
    }

    #[inline(always)]
    fn loop_of(&self, transition: u16) -> &Loop {
        &self.loops[usize::from(self.table[usize::from(transition & !FLAGS)] / 4)]
    }

    /// The start state at `at`, or [`MISSING`].
    #[inline(always)]
    fn start_after(&self, text: &[u8], at: usize, mid_line: bool, sets: &Sets) -> u16 {
        let column = match text.get(at.wrapping_sub(usize::from(!REVERSE))) {
            None => Alphabet::edge(mid_line) as u8,
            Some(&byte) => match self.columns[usize::from(byte)] {
                0 if REVERSE => self.decode::<false>(text, at, sets).0,
                0 => self.decode::<true>(text, at, sets).0,
                column => column,
            },
        };
        self.table[usize::from(column)]
    }

    /// The column and the length of the character at `at`, or before it.
    #[inline(always)]
    fn decode<const BEFORE: bool>(&self, text: &[u8], at: usize, sets: &Sets) -> (u8, usize) {
        match &self.wide {
            Some(wide) if BEFORE => wide.at_end(&text[..at], sets),
            Some(wide) => wide.at_start(&text[at..], sets),
            None => (wide::UNKNOWN, 1),
        }
    }
}

impl EagerDfa<false> {
    /// How many bytes of `string` show that no match starts it, unless that takes more than `most`.
    #[inline(always)]
    pub fn rules_out(&self, mut string: Terminated, most: usize) -> Option<usize> {
        let edge = Alphabet::edge(false) as usize;
        let mut row = self.start.unwrap_or(self.table[edge]);
        for read in 0..most {
            let cell = |column: usize| self.table[usize::from(row & !FLAGS) + column];
            let Some((byte, rest)) = string.split_first() else {
                return (cell(edge) == DEAD).then_some(read);
            };
            let column = self.columns[usize::from(byte)];
            (row, string) = (cell(column.into()), rest);
            if row < FIRST_STATE || row & MATCH != 0 || u32::from(column) == DECODE {
                return (row == DEAD && u32::from(column) != DECODE).then_some(read);
            }
        }
        None
    }
}
