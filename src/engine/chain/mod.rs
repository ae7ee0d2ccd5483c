//! Patterns that are one line of runs, literals and assertions, on text that needs no decoding.
//!
//! Most patterns of sed, awk and bash are like that. For them the greedy parse is the answer under
//! both rules (see [`Greed`](crate::tree::Greed)), and each run has one choice to remember. So this
//! matcher is built in one pass over the tree, and runs without dispatch, stack or calls.

mod build;

use super::blocks::{Blocks, Starts};
use super::word::Word;
use crate::input::{Anchors, Input};
use crate::simd::{Isa, Kernel, Simd};
use crate::tree::{Look, Side};
use crate::util::ByteSet;

const MOST_LINKS: usize = 31;
const MOST_SLOTS: usize = 32;
/// How much work one start may spend on shorter runs.
const MOST_RETRIES: usize = 256;
const NO_LINK: u8 = u8::MAX;

/// A run, then literal bytes, then an assertion. Each may be absent.
#[derive(Clone, Copy)]
struct Link {
    members: ByteSet,
    /// The members before which a shorter run may do better.
    retry_bytes: ByteSet,
    literal: Word,
    min: usize,
    /// 0 if there is no run.
    max: usize,
    /// A high byte may be a member too, which only decoding could tell.
    decodes: bool,
    look: Option<Look>,
    /// The nearest link at or before this one that has `retry_bytes`.
    fallback: u8,
}

/// So many bytes after a mark.
#[derive(Clone, Copy, Default)]
struct Place {
    mark: u8,
    offset: u8,
}

pub(crate) struct Chain {
    links: Vec<Link>,
    slots: [Place; MOST_SLOTS],
    starts: Starts,
    word_bytes: ByteSet,
    is_multibyte: bool,
    /// The start of the match, then where the run of each link ends.
    marks: [usize; MOST_LINKS + 1],
    /// Where the first link's run ended before any of it was given back.
    first_run_end: usize,
    /// The work that the last search spent on starts that failed, and on all retries.
    pub wasted: usize,
    pub retried: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    NoMatch,
    Match,
    /// No match starts before this position.
    Declined(usize),
}

impl Chain {
    /// Searches an input whose `stop` is the end of its text. It declines once the starts that
    /// failed have cost more than `patience`.
    #[inline(always)]
    pub fn search(
        &mut self,
        isa: Isa,
        input: &Input,
        last_start: usize,
        patience: usize,
    ) -> Outcome {
        let Input { text, first_start, anchors, .. } = *input;
        isa.run(Search { chain: self, text, first_start, last_start, anchors, patience })
    }

    /// Fills in as many slots of the last match as `slots` has.
    #[inline(always)]
    pub fn report(&self, slots: &mut [usize]) {
        for (slot, place) in slots.iter_mut().zip(&self.slots) {
            *slot =
                self.marks[usize::from(place.mark) % self.marks.len()] + usize::from(place.offset);
        }
    }
}

struct Search<'a> {
    chain: &'a mut Chain,
    text: &'a [u8],
    first_start: usize,
    last_start: usize,
    anchors: Anchors,
    patience: usize,
}

/// Only decoding can tell, or it has taken too long.
struct GiveUp;

impl Kernel for Search<'_> {
    type Output = Outcome;

    #[inline(always)]
    fn run<S: Simd>(mut self, simd: S) -> Outcome {
        let mut blocks = Blocks::new(simd, self.text, self.first_start);
        let mut start = self.first_start;
        (self.chain.wasted, self.chain.retried) = (0, 0);
        loop {
            start = blocks.next_start(start, self.last_start, &self.chain.starts);
            if self.chain.is_multibyte && self.text.get(start).is_some_and(|byte| !byte.is_ascii())
            {
                return Outcome::Declined(start);
            }
            self.chain.marks[0] = start;
            let mut work = 0;
            match self.attempt(&mut blocks, start, &mut work) {
                Ok(true) => return Outcome::Match,
                Ok(false) => self.chain.wasted += 1 + work,
                Err(GiveUp) => return Outcome::Declined(start),
            }
            // Other starts inside an unbounded first run would only try the same ends again.
            let first = &self.chain.links[0];
            start =
                (start + 1).max(if first.max == usize::MAX { self.chain.first_run_end } else { 0 });
            if start > self.last_start {
                return Outcome::NoMatch;
            }
            if self.chain.wasted > self.patience {
                return Outcome::Declined(start);
            }
        }
    }
}

impl Search<'_> {
    #[inline(always)]
    fn attempt<S: Simd>(
        &mut self,
        blocks: &mut Blocks<S>,
        mut at: usize,
        work: &mut usize,
    ) -> Result<bool, GiveUp> {
        let (text, mut index) = (self.text, 0);
        while let Some(link) = self.chain.links.get(index) {
            let least = at + link.min;
            if link.max > 0 {
                let limit = at.saturating_add(link.max).min(text.len());
                at = blocks.span(at, limit, &link.members, work);
                if link.decodes && at < limit && !text[at].is_ascii() {
                    return Err(GiveUp);
                }
            }
            if index == 0 {
                self.chain.first_run_end = at;
            }
            let link = &self.chain.links[index];
            if at < least || !self.completes(link, at)? {
                let Some(resumed) = self.retry(blocks, index, at, work)? else { return Ok(false) };
                (index, at) = resumed;
            }
            self.chain.marks[(index + 1) % (MOST_LINKS + 1)] = at;
            at += usize::from(self.chain.links[index].literal.len);
            index += 1;
        }
        Ok(true)
    }

    /// Whether the rest of `link` matches if its run ends at `at`.
    #[inline(always)]
    fn completes(&self, link: &Link, at: usize) -> Result<bool, GiveUp> {
        if !link.literal.is_at(self.text, at) {
            return Ok(false);
        }
        let Some(look) = link.look else { return Ok(true) };
        let at = at + usize::from(link.literal.len);
        let [before, after] = [at.wrapping_sub(1), at].map(|at| self.text.get(at).copied());
        let is_edge = |byte: Option<u8>, mid_line: bool| {
            byte.map_or(!mid_line, |byte| byte == b'\n' && self.anchors.newline())
        };
        let side = |byte: Option<u8>| match byte {
            Some(0x80..) if self.chain.is_multibyte => Err(GiveUp),
            Some(byte) if self.chain.word_bytes.contains(byte) => Ok(Side::WORD),
            Some(_) => Ok(Side::PLAIN),
            None => Ok(Side::TEXT_EDGE),
        };
        Ok(match look {
            Look::LineStart => is_edge(before, self.anchors.not_bol()),
            Look::LineEnd => is_edge(after, self.anchors.not_eol()),
            _ => look.holds(side(before)?, side(after)?),
        })
    }

    /// Shortens the latest run that can be, up to link `failed`, whose run ended at `end`. Returns
    /// that link and its new end.
    #[inline(always)]
    fn retry<S: Simd>(
        &mut self,
        blocks: &mut Blocks<S>,
        failed: usize,
        end: usize,
        work: &mut usize,
    ) -> Result<Option<(usize, usize)>, GiveUp> {
        let Chain { links, marks, .. } = &*self.chain;
        let (mut index, before) = (usize::from(links[failed].fallback), *work);
        let resumed = 'links: loop {
            let Some(link) = links.get(index) else { break None };
            let previous = index.checked_sub(1).map(|previous| &links[previous]);
            let least =
                marks[index] + previous.map_or(0, |it| usize::from(it.literal.len)) + link.min;
            let mut base = if index == failed { end } else { marks[index + 1] };
            while base > least {
                let mut ends;
                (base, ends) = blocks.last_members(least..base, &link.retry_bytes);
                *work += usize::from(S::LANES > 1);
                while let Some(lane) = ends.checked_ilog2() {
                    (ends, *work) = (ends ^ 1 << lane, *work + 1);
                    if self.completes(link, base + lane as usize)? {
                        break 'links Some((index, base + lane as usize));
                    }
                }
            }
            index = previous.map_or(NO_LINK, |it| it.fallback).into();
        };
        self.chain.retried += *work - before;
        if *work > MOST_RETRIES && resumed.is_some() { Err(GiveUp) } else { Ok(resumed) }
    }
}
