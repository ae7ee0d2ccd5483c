//! Running the parts of a program on one text.
//!
//! A part's scan tests the parts inside it, which scan in their turn. None is ever inside itself, so
//! the states of its DFA stay valid meanwhile.

use super::dfa::{DEAD, Header, MATCH, ROW, TEST, UNKNOWN, Verdict};
use super::marks::{Bits, Marked, Marks, Memory};
use super::step::{Position, Step};
use super::{Cache, Program};
use crate::engine::Query;
use crate::engine::alphabet::{Alphabet, Class, ClassId, DECODE};
use crate::error::{Exhausted, Fallible};
use crate::locale::Unit;
use crate::tree::{AroundId, Look, Side};
use crate::util::ByteSet;
use crate::util::heap::{self, TryVec};

/// A long scan reports to the caller's watch after so many bytes.
const STRETCH: usize = 1 << 16;
/// Scans that remember compare their threads with earlier ones at multiples of this.
const CHECKPOINT: usize = 128;

pub(crate) struct Scanner<'a> {
    program: &'a Program,
    cache: &'a mut Cache,
    memory: &'a mut Memory,
    query: &'a Query<'a>,
}

/// A scan by one part.
#[derive(Clone, Copy)]
struct Cursor {
    part: usize,
    state: u32,
    at: usize,
}

/// The side of a class, if every assertion takes it for just a word character or another one.
#[inline(always)]
fn ordinary_side(class: &Class) -> Option<Side> {
    let is_ordinary = class.unit.is_some_and(|unit| unit != Unit::byte(b'\n'));
    (is_ordinary && class.side & Side::WORD == class.side).then_some(class.side)
}

#[inline(always)]
fn dfa_index<const REVERSE: bool>(part: usize) -> usize {
    2 * part + usize::from(REVERSE)
}

impl<'a> Scanner<'a> {
    #[inline(always)]
    pub fn new(
        program: &'a Program,
        cache: &'a mut Cache,
        memory: &'a mut Memory,
        query: &'a Query<'a>,
    ) -> Fallible<Self> {
        while memory.marks.len() < program.parts.len() {
            memory.marks.try_push(Marks::default())?;
        }
        cache.alphabet.set_newline_anchor(query.anchors.newline());
        Ok(Self { program, cache, memory, query })
    }

    /// The number of the part that is the pattern itself.
    #[inline(always)]
    fn whole(&self) -> usize {
        self.program.parts.len() - 1
    }

    /// Where a match of the pattern that starts at `start` ends: the last such place if it
    /// `wants_longest`, and else the first.
    #[inline(always)]
    pub fn match_at(&mut self, start: usize, wants_longest: bool) -> Fallible<Option<usize>> {
        let whole = self.whole();
        if self.memory.marks[whole].get(start) == Some(false) {
            return Ok(None);
        }
        let (end, reach) = self.attempt::<false>(whole, start, wants_longest)?;
        self.charge(whole, start, if end.is_some() { start } else { reach })?;
        Ok(end)
    }

    /// The same for the longest match, where no later call starts before this match ends.
    ///
    /// Threads that an earlier scan has had at a checkpoint beyond its match lead to none.
    pub fn next_match_at(&mut self, start: usize) -> Fallible<Option<usize>> {
        let (whole, Query { text, stop, .. }) = (self.whole(), *self.query);
        if self.memory.marks[whole].get(start) == Some(false) {
            return Ok(None);
        }
        let (mut cursor, mut end) = (self.begin::<false>(whole, start, false)?, None);
        let mut on_match = |at| {
            end = Some(at);
            true
        };
        // Most scans end before that.
        let mut checkpoint = start / CHECKPOINT + 2;
        loop {
            let to = text.floor(checkpoint.saturating_mul(CHECKPOINT).min(stop));
            if !self.run::<false>(&mut cursor, to, &mut on_match)? {
                break;
            } else if to == stop {
                self.finish::<false>(cursor, &mut on_match)?;
                break;
            } else if !self.visit(cursor, checkpoint)? {
                break;
            }
            checkpoint += 1;
        }
        self.charge(whole, start, if end.is_some() { start } else { cursor.at })?;
        Ok(end)
    }

    /// Returns whether any thread is at `checkpoint` for the first time.
    #[cold]
    fn visit(&mut self, cursor: Cursor, checkpoint: usize) -> Fallible<bool> {
        let threads = &self.cache.dfas[dfa_index::<false>(cursor.part)].key(cursor.state)[1..];
        let (visits, mut is_new) = (&mut self.memory.visits, false);
        let has_room = visits.memory() < self.program.resources.memory / 4;
        for &thread in threads {
            let visit = [(checkpoint as u64 >> 32) as u32, checkpoint as u32, thread];
            is_new |=
                if has_room { visits.intern(&visit)?.1 } else { visits.find(&visit).is_none() };
        }
        self.query.spend(CHECKPOINT + threads.len())?;
        Ok(is_new)
    }

    /// The other end of the longest match of a body at `at`.
    pub fn extent(&mut self, id: AroundId, at: usize) -> Fallible<Option<usize>> {
        let (end, reach) = self.attempt_body(id.into(), at, true)?;
        self.memory.marks[usize::from(id)].cover(at, reach);
        Ok(end)
    }

    /// The furthest position that attempts from the query's starts up to `last_start` get to.
    pub fn reach(&mut self, last_start: usize) -> Fallible<usize> {
        let (whole, Query { text, first_start, stop, .. }) = (self.whole(), *self.query);
        let mut cursor = self.begin::<false>(whole, first_start, first_start < last_start)?;
        if first_start < last_start {
            self.run::<false>(&mut cursor, text.ceiling(stop.min(last_start + 1)), &mut |_| true)?;
            cursor.state =
                self.cache.dfas[dfa_index::<false>(whole)].without_seeds(cursor.state)?;
        }
        self.scan::<false>(cursor, stop, |_| true)
    }

    /// The furthest position that the bodies have got to so far.
    pub fn reach_of_bodies(&self) -> usize {
        self.memory.marks[..self.whole()].iter().map(|marks| marks.covered.1).max().unwrap_or(0)
    }

    /// The first position in `from..=last` that the bytes beside it allow as a start, or one more.
    #[inline(always)]
    pub fn next_start(&self, from: usize, last: usize) -> usize {
        let (bytes, [before, after]) = (self.query.text.bytes, &self.program.beside_starts);
        let allows =
            |set: &ByteSet, at: usize| bytes.get(at).is_none_or(|&byte| set.contains(byte));
        (from..last + 1)
            .find(|&at| allows(after, at) && allows(before, at.wrapping_sub(1)))
            .unwrap_or(from.max(last + 1))
    }

    #[inline(always)]
    pub fn holds(&mut self, look: Look, at: usize) -> Fallible<bool> {
        let Look::Around(id) = look else {
            return Ok(look.holds_at(&self.query.text, self.query.anchors, at));
        };
        let part = &self.program.parts[usize::from(id)];
        let matches = match self.query.text.bytes.get(at.wrapping_sub(part.kind.is_behind.into())) {
            Some(&byte) if part.refuting.contains(byte) => false,
            Some(&byte) if part.proving.contains(byte) => true,
            _ => self.test(id.into(), at)?,
        };
        Ok(matches != part.kind.is_negated)
    }

    /// Whether a body matches at `at`.
    #[inline(never)]
    fn test(&mut self, part: usize, at: usize) -> Fallible<bool> {
        if let Some(matches) = self.memory.marks[part].get(at) {
            return Ok(matches);
        }
        let (end, reach) = self.attempt_body(part, at, false)?;
        self.charge(part, at, reach)?;
        Ok(end.is_some())
    }

    #[inline(always)]
    fn attempt_body(
        &mut self,
        part: usize,
        at: usize,
        wants_longest: bool,
    ) -> Fallible<(Option<usize>, usize)> {
        match self.program.parts[part].kind.is_behind {
            true => self.attempt::<true>(part, at, wants_longest),
            false => self.attempt::<false>(part, at, wants_longest),
        }
    }

    /// The other end of a match at `at`, and how far the scan has read.
    #[inline(always)]
    fn attempt<const REVERSE: bool>(
        &mut self,
        part: usize,
        at: usize,
        wants_longest: bool,
    ) -> Fallible<(Option<usize>, usize)> {
        let (cursor, mut end) = (self.begin::<REVERSE>(part, at, false)?, None);
        let to = if REVERSE { 0 } else { self.limit(part) };
        let reach = self.scan::<REVERSE>(cursor, to, |at| {
            end = Some(at);
            wants_longest
        })?;
        Ok((end, reach))
    }

    /// Where a part must stop consuming. A body sees the whole text.
    #[inline(always)]
    fn limit(&self, part: usize) -> usize {
        if part == self.whole() { self.query.stop } else { self.query.text.bytes.len() }
    }

    #[inline(always)]
    fn charge(&mut self, part: usize, at: usize, reach: usize) -> Fallible<()> {
        if self.memory.marks[part].charge(at, reach) || self.program.marks_early {
            self.mark(part, (at.min(reach), at.max(reach)))?;
        }
        Ok(())
    }

    /// Marks all that the tests of `part` have covered, and as much again on either side. So the
    /// stretches grow geometrically. If that takes too much memory, it starts anew with the `latest`.
    #[cold]
    #[inline(never)]
    fn mark(&mut self, part: usize, latest: (usize, usize)) -> Fallible<()> {
        let (text, limit, program) = (self.query.text, self.limit(part), self.program);
        let is_behind = program.parts[part].kind.is_behind;
        let stretch = |(first, last): (usize, usize)| {
            let len = last - first;
            let (first, last) = (first.saturating_sub(len), last.saturating_add(len).min(limit));
            let (first, last) = (text.floor(first), text.ceiling(last));
            let is_open = if is_behind { first > 0 } else { last < limit };
            let bytes = (last - first) / 8 * (1 + usize::from(is_open));
            (bytes <= program.resources.memory / program.parts.len())
                .then_some((first, last, is_open))
        };
        let covered = std::mem::take(&mut self.memory.marks[part]).covered;
        let (first, last, is_open) =
            stretch(covered).or_else(|| stretch(latest)).ok_or(Exhausted::MemoryLimit)?;
        let mut pass = |supposes_all| match is_behind {
            true => self.mark_from::<false>(part, first, last, supposes_all),
            false => self.mark_from::<true>(part, last, first, supposes_all),
        };
        let (sure, possible) = (pass(false)?, if is_open { pass(true)? } else { Bits::default() });
        self.memory.marks[part].set(heap::boxed(Marked {
            positions: first..last + 1,
            sure,
            possible,
        })?);
        Ok(())
    }

    /// One pass against the direction of `part`. If it `supposes_all`, any thread may arrive from
    /// beyond the stretch; otherwise none does.
    fn mark_from<const REVERSE: bool>(
        &mut self,
        part: usize,
        from: usize,
        to: usize,
        supposes_all: bool,
    ) -> Fallible<Bits> {
        let mut cursor = self.begin::<REVERSE>(part, from, true)?;
        if supposes_all {
            let all = 0..self.program.parts[part].automaton(REVERSE)?.states.len() as u32;
            let dfa = &mut self.cache.dfas[dfa_index::<REVERSE>(part)];
            cursor.state = dfa.state_of(Header { side: None, seeds: true }, all)?;
        }
        let (mut bits, first) = (Bits::new(from.abs_diff(to) + 1)?, from.min(to));
        self.scan::<REVERSE>(cursor, to, |at| {
            bits.set(at - first);
            true
        })?;
        Ok(bits)
    }

    #[inline(always)]
    fn begin<const REVERSE: bool>(
        &mut self,
        part: usize,
        at: usize,
        seeds: bool,
    ) -> Fallible<Cursor> {
        let (alphabet, mut side) = (&self.cache.alphabet, None);
        if self.program.looks != Side::PLAIN
            && let Some(&byte) = self.query.text.bytes.get(at.wrapping_sub((!REVERSE).into()))
        {
            side =
                ordinary_side(&alphabet.classes()[usize::from(alphabet.lookup[usize::from(byte)])]);
        }
        let first = self.program.parts[part].automaton(REVERSE)?.start;
        let state =
            self.cache.dfas[dfa_index::<REVERSE>(part)].start(Header { side, seeds }, first)?;
        Ok(Cursor { part, state, at })
    }

    /// Reads towards `to`, and returns how far it got. `on_match` says whether to go on.
    #[inline(always)]
    fn scan<const REVERSE: bool>(
        &mut self,
        mut cursor: Cursor,
        to: usize,
        mut on_match: impl FnMut(usize) -> bool,
    ) -> Fallible<usize> {
        loop {
            let pause = match cursor.at {
                at if at.abs_diff(to) <= STRETCH => to,
                at if REVERSE => self.query.text.ceiling(at - STRETCH),
                at => self.query.text.floor(at + STRETCH),
            };
            if !self.run::<REVERSE>(&mut cursor, pause, &mut on_match)? {
                return Ok(cursor.at);
            } else if pause == to {
                return self.finish::<REVERSE>(cursor, &mut on_match).map(|()| to);
            }
            self.query.spend(STRETCH)?;
        }
    }

    /// Returns whether it has arrived at `to`. A match that ends there is not noticed yet.
    #[inline(always)]
    fn run<const REVERSE: bool>(
        &mut self,
        cursor: &mut Cursor,
        to: usize,
        on_match: &mut impl FnMut(usize) -> bool,
    ) -> Fallible<bool> {
        let (bytes, Cursor { part, mut state, mut at }) = (self.query.text.bytes, *cursor);
        let has_arrived = 'scan: loop {
            let Cache { alphabet, dfas, .. } = &*self.cache;
            let (lookup, table) = (&alphabet.lookup, &dfas[dfa_index::<REVERSE>(part)].table[..]);
            let (mut transition, mut len) = loop {
                if at == to {
                    break 'scan true;
                }
                let class = lookup[usize::from(bytes[at - usize::from(REVERSE)])];
                let transition = table[state as usize + usize::from(class)];
                if transition > ROW {
                    if transition > MATCH | ROW {
                        break (transition, 1);
                    } else if !on_match(at) {
                        break 'scan false;
                    }
                }
                (state, at) = (transition & ROW, if REVERSE { at - 1 } else { at + 1 });
            };
            if transition >= TEST {
                (transition, len) = self.cross::<REVERSE>(Cursor { part, state, at })?;
            }
            if transition & MATCH != 0 && !on_match(at) || transition & DEAD != 0 {
                break false;
            }
            (state, at) = (transition & ROW, if REVERSE { at - len } else { at + len });
        };
        *cursor = Cursor { part, state, at };
        Ok(has_arrived)
    }

    /// Notes a match that ends where `cursor` has arrived.
    #[inline(always)]
    fn finish<const REVERSE: bool>(
        &mut self,
        cursor: Cursor,
        on_match: &mut impl FnMut(usize) -> bool,
    ) -> Fallible<()> {
        if self.cross::<REVERSE>(cursor)?.0 & MATCH != 0 {
            on_match(cursor.at);
        }
        Ok(())
    }

    /// The transition over the next unit or the edge of the text, and the length of that.
    #[inline(never)]
    fn cross<const REVERSE: bool>(&mut self, mut cursor: Cursor) -> Fallible<(u32, usize)> {
        let (query, index) = (self.query, dfa_index::<REVERSE>(cursor.part));
        let byte_at = cursor.at.wrapping_sub(REVERSE.into());
        let known = |&byte: &u8| self.cache.alphabet.lookup[usize::from(byte)].into();
        let (class, len) = match query.text.bytes.get(byte_at).map(known) {
            None => (Alphabet::edge(false), 0),
            Some(DECODE) => {
                let Query { text, .. } = query;
                let (unit, len) =
                    if REVERSE { text.unit_before(cursor.at) } else { text.unit_at(cursor.at) };
                (self.cache.alphabet.class_of(unit, query, byte_at)?, len)
            }
            Some(class) => (class, 1),
        };
        let mut entry = self.cache.dfas[index].entry(cursor.state, class)?;
        let (mut verdict, mut may_flush) = (None, true);
        loop {
            let dfa = &mut self.cache.dfas[index];
            match dfa.table[entry as usize] {
                UNKNOWN if std::mem::take(&mut may_flush) && dfa.is_full() => {
                    cursor.state = dfa.flush(cursor.state)?;
                    (entry, verdict) = (dfa.entry(cursor.state, class)?, None);
                }
                UNKNOWN => {
                    let transition = self.compute::<REVERSE>(cursor, class, verdict)?;
                    self.cache.dfas[index].table[entry as usize] = transition;
                }
                transition if transition < TEST => return Ok((transition, len)),
                transition => {
                    let test = dfa.tests[(transition - TEST) as usize];
                    let holds = self.holds(test.look, cursor.at)?;
                    entry = test.entries + u32::from(holds);
                    verdict = Some((transition - TEST, holds));
                }
            }
        }
    }

    /// The transition over `class`, or the next test on the way to it, after `verdict`.
    #[cold]
    #[inline(never)]
    fn compute<const REVERSE: bool>(
        &mut self,
        cursor: Cursor,
        class: ClassId,
        verdict: Option<Verdict>,
    ) -> Fallible<u32> {
        let (Program { parts, looks, .. }, sets) = (self.program, self.query.sets);
        let Cache { alphabet, stepper, dfas } = &mut *self.cache;
        let (nfa, dfa) =
            (parts[cursor.part].automaton(REVERSE)?, &mut dfas[dfa_index::<REVERSE>(cursor.part)]);
        let verdicts = dfa.verdicts(verdict)?;
        let mut next = std::mem::take(&mut dfa.next);
        let (key, class) = (dfa.key(cursor.state), &alphabet.classes()[class as usize]);
        let (header, side) = (Header::unpack(key[0]), ordinary_side(class));
        let by_units = |look| match look {
            Look::Around(id) => {
                let part =
                    Some(&parts[usize::from(id)]).filter(|it| it.kind.is_behind == REVERSE)?;
                Some(part.matches_by(class.unit, sets)? != part.kind.is_negated)
            }
            _ if REVERSE => Some(look.holds(side?, header.side?)),
            _ => Some(look.holds(header.side?, side?)),
        };
        let decide = |look| verdicts.get(look).or_else(|| by_units(look));
        next.clear();
        next.try_push(Header { side: side.filter(|_| *looks != Side::PLAIN), ..header }.pack())?;
        let threads = key[1..].iter().copied().chain(header.seeds.then_some(nfa.start));
        let step =
            stepper.step(nfa, threads, &Position { unit: class.unit, sets, decide }, &mut next)?;
        self.query.spend(16 * (key.len() + next.len() + verdicts.len()))?;
        dfa.next = next;
        match step {
            Step::Test(look) => dfa.add_test(look, verdict),
            Step::Moved { matched } => {
                let flag = if matched { MATCH } else { 0 };
                Ok(flag | dfa.intern_threads()?.unwrap_or(DEAD))
            }
        }
    }
}
