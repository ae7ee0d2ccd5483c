//! Running an eager DFA on wide characters where they lie.
//!
//! A Shift-And scan for what the first characters of a match can be picks the starts to try.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicI8, AtomicU8};

use super::wide::UNKNOWN;
use super::{DEAD, EagerDfa, FINAL, FIRST_STATE, FLAGS, MATCH, MISSING};
use crate::engine::alphabet::Alphabet;
use crate::error::Fallible;
use crate::input::{Anchors, Want};
use crate::simd::NOWHERE;
use crate::tree::Sets;
use crate::util::heap::{self, TryVec};

/// It declines the characters from here on, and surrogates.
const TABULATED: usize = 0x1_0000;
/// The scan looks at so many places of a match, and takes so many characters in a step.
const MOST_DEPTH: usize = 7;
const CHUNK: usize = u8::BITS as usize;

pub(crate) struct InPlaceDfa {
    dfa: EagerDfa<false>,
    /// By character.
    entries: Vec<Entry>,
    /// For each column, a bit for each of the first `depth` places of a match that it cannot have.
    misfits: [i8; 256],
    depth: usize,
}

/// It is filled when a search first meets its character.
struct Entry {
    column: AtomicU8,
    /// Those of the column, and negative without one.
    misfits: AtomicI8,
}

/// Wide characters, of which there may be more.
#[derive(Clone, Copy)]
pub(crate) struct WideSubject<'a, W> {
    pub text: &'a [W],
    pub is_whole: bool,
    pub sets: &'a Sets,
    pub anchors: Anchors,
    pub want: Want,
}

/// What is known of one start. No match starts before it.
pub(crate) enum Verdict {
    /// The match ends here.
    Match(usize),
    /// It has read this far.
    Miss(usize),
    /// The text has ended, or has to be longer.
    End,
    Declined,
}

impl InPlaceDfa {
    /// No match is shorter than `min_len`.
    pub fn new(dfa: EagerDfa<false>, min_len: usize) -> Fallible<Self> {
        let (stride, mut misfits, mut depth) = (dfa.table.len() / (dfa.states + 1), [0; 256], 0);
        let mut rows =
            heap::collect(dfa.table[..stride].iter().copied().filter(|&it| it != MISSING))?;
        while depth < min_len.min(MOST_DEPTH) && rows.iter().all(|&row| row >= FIRST_STATE) {
            let mut next_rows = Vec::new();
            for (column, misfit) in misfits.iter_mut().enumerate().take(stride).skip(1) {
                let known = next_rows.len();
                let nexts = rows.iter().map(|&row| dfa.table[usize::from(row & !FLAGS) + column]);
                nexts.filter(|&next| next != DEAD).try_for_each(|next| next_rows.try_push(next))?;
                *misfit |= i8::from(next_rows.len() == known) << depth;
            }
            next_rows.sort_unstable();
            next_rows.dedup();
            (rows, depth) = (next_rows, depth + 1);
        }
        let unknown = |_| Entry { column: UNKNOWN.into(), misfits: i8::MIN.into() };
        Ok(Self { dfa, entries: heap::collect((0..TABULATED).map(unknown))?, misfits, depth })
    }

    #[inline(always)]
    fn known_column(&self, character: u32) -> u8 {
        self.entries.get(character as usize).map_or(UNKNOWN, |entry| entry.column.load(Relaxed))
    }

    #[inline(always)]
    fn column(&self, character: impl Into<u32>, sets: &Sets) -> Option<u8> {
        let character = character.into();
        match self.known_column(character) {
            UNKNOWN => self.look_up(character, sets),
            column => Some(column),
        }
    }

    #[cold]
    fn look_up(&self, character: u32, sets: &Sets) -> Option<u8> {
        let (entry, mut room) = (self.entries.get(character as usize)?, [0; 4]);
        let bytes = char::from_u32(character)?.encode_utf8(&mut room).as_bytes();
        let column = match (self.dfa.columns[usize::from(bytes[0])], &self.dfa.wide) {
            (UNKNOWN, Some(wide)) if bytes.len() > 1 => wide.at_start(bytes, sets).0,
            (column, _) => column,
        };
        (column != UNKNOWN).then(|| {
            entry.column.store(column, Relaxed);
            entry.misfits.store(self.misfits[usize::from(column)], Relaxed);
            column
        })
    }

    /// Moves `start` on to one that the characters after it do not rule out, and tries that.
    #[inline(always)]
    pub fn try_next<W: Copy + Into<u32>>(
        &self,
        subject: &WideSubject<W>,
        start: &mut usize,
    ) -> Verdict {
        let Some(last) = self.depth.checked_sub(1) else { return self.attempt(subject, *start) };
        loop {
            let rest = &subject.text[*start..];
            let end = self.scan(rest, last);
            *start += end.saturating_sub(last);
            let Some(&character) = rest.get(end) else { return Verdict::End };
            if self.known_column(character.into()) != UNKNOWN {
                return self.attempt(subject, *start);
            } else if self.look_up(character.into(), subject.sets).is_none() {
                return Verdict::Declined;
            }
        }
    }

    /// The index of the first character that can have place `last` in a match, or has no column yet.
    #[inline(never)]
    fn scan<W: Copy + Into<u32>>(&self, text: &[W], last: usize) -> usize {
        let misfits = |&character: &W| {
            Some(i32::from(self.entries.get(character.into() as usize)?.misfits.load(Relaxed)))
        };
        // Each bit rules out a start, the latest first.
        let (mut state, mut at) = (!0_i32, 0);
        // The last chunk overlaps the one before it, and sets some bits a second time.
        while at < text.len()
            && let end = text.len().min(at + CHUNK)
            && let Some(chunk) = text[..end].last_chunk::<CHUNK>()
            && let Some(newest @ 0..) =
                chunk.iter().try_fold(0, |all, it| Some(all << 1 | misfits(it)?))
        {
            state = state << (end - at) | newest;
            match !(state >> last) as u8 {
                0 => at = end,
                fitting => return end - CHUNK + fitting.leading_zeros() as usize,
            }
        }
        let stops = |character: &W| {
            let Some(newest @ 0..) = misfits(character) else { return true };
            state = state << 1 | newest;
            state >> last & 1 == 0
        };
        text[at..].iter().position(stops).map_or(text.len(), |index| at + index)
    }

    /// The longest match from `at`; or any, if no more is wanted.
    #[inline(never)]
    pub fn attempt<W: Copy + Into<u32>>(&self, subject: &WideSubject<W>, mut at: usize) -> Verdict {
        let WideSubject { text, is_whole, sets, anchors, want } = *subject;
        let (dfa, mut end) = (&self.dfa, NOWHERE);
        let mut next = dfa.start.unwrap_or_else(|| match at.checked_sub(1) {
            None => dfa.next(0, Alphabet::edge(anchors.not_bol()) as u8),
            Some(before) => self.column(text[before], sets).map_or(MISSING, |it| dfa.next(0, it)),
        });
        while next >= FIRST_STATE {
            let column = match text.get(at).map(|&character| self.column(character, sets)) {
                Some(Some(column)) => column,
                Some(None) => return Verdict::Declined,
                None if is_whole => Alphabet::edge(anchors.not_eol()) as u8,
                None => return Verdict::End,
            };
            next = dfa.next(next & !FLAGS, column);
            if next & MATCH != 0 {
                end = at + usize::from(next == FINAL);
                if want == Want::Existence {
                    break;
                }
            }
            at += 1;
        }
        match end {
            _ if next == MISSING => Verdict::Declined,
            NOWHERE => Verdict::Miss(at),
            end => Verdict::Match(end),
        }
    }
}
