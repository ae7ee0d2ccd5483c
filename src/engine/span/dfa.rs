//! A lazy DFA: a capped cache of the steps of [`Threads`].

use super::threads::{self, Header, Key, Threads};
use super::{Course, Goal, Halt, Scan, mid_line, unit_ahead};
use crate::engine::alphabet::{Alphabet, ClassId, DECODE};
use crate::engine::{Budget, Query};
use crate::error::Fallible;
use crate::locale::{Text, Unit, utf8};
use crate::nfa::Nfa;
use crate::prefilter::frequency;
use crate::simd::Isa;
use crate::tree::{Sets, Side};
use crate::util::heap::{self, TryVec};
use crate::util::{ByteSet, Interner};

// A transition is the offset of the next state's row, and flags.
const ROW: u32 = MATCH - 1;
/// A match ended before the unit that was read.
const MATCH: u32 = 1 << 27;
const DEAD: u32 = 1 << 28;
/// The state loops on most bytes, so vector code can find the next one that it does not loop on.
const SKIP: u32 = 1 << 30;
/// Not a transition: one that is [`UNKNOWN`], or the word in the [`DECODE`] column.
const NEEDS_WORK: u32 = 1 << 31;
const UNKNOWN: u32 = u32::MAX;

const FIRST_STATES: usize = 16;
/// A state is worth skipping in if it is expected to loop on this share of the bytes.
const SKIP_FREQUENCY: f32 = 0.9;
/// A full cache is emptied if it has served a few bytes for each of its states. If not, the DFA
/// costs more than it saves, and gives up.
const STEPS_PER_STATE: usize = 4;
const STATES_BUDGET: Budget = Budget::new(0, 1);

/// Further wide classes get no column. A list of words has thousands, few of which any state meets.
const MOST_WIDE_COLUMNS: usize = 128;

/// The bytes on which a state loops, and the flags of those transitions.
struct Loop {
    bytes: ByteSet,
    flags: u32,
}

pub(super) struct Dfa {
    alphabet: Alphabet,
    /// A row of `stride` transitions for each state. The first word of a row, in the column of
    /// [`DECODE`], is [`UNKNOWN`], or [`NEEDS_WORK`] plus the index of the state's loop. The last
    /// leads to the same threads without seeding.
    table: Vec<u32>,
    stride: usize,
    /// The pairs of a state and a class without a column, and the transition for each.
    sparse: (Interner, Vec<u32>),
    keys: Interner,
    starts: [u32; Header::COUNT],
    loops: Vec<Loop>,
    capacity: usize,
    isa: Isa,
    /// The bytes that scans have been asked to read since the last flush, as far as is known.
    served: usize,
    from: Key,
    to: Key,
}

impl Dfa {
    pub fn new(
        sets: &Sets,
        looks: Side,
        reverse: bool,
        isa: Isa,
        capacity: usize,
    ) -> Fallible<Self> {
        let alphabet = Alphabet::new(sets, looks, reverse)?;
        let stride = alphabet.stride(sets) + 1;
        Ok(Self {
            stride,
            alphabet,
            table: heap::with_capacity(FIRST_STATES * stride.min(64))?,
            sparse: Default::default(),
            keys: Interner::with_capacity(FIRST_STATES, FIRST_STATES * 4)?,
            starts: [UNKNOWN; _],
            loops: Vec::new(),
            capacity: capacity.min(ROW as usize),
            isa,
            served: 0,
            from: heap::with_capacity(FIRST_STATES)?,
            to: heap::with_capacity(FIRST_STATES)?,
        })
    }

    pub fn key(&self, state: u32) -> &[u32] {
        self.keys.key(state / self.stride as u32)
    }

    #[inline(always)]
    pub fn start(&mut self, header: Header, newline_anchor: bool, nfa: &Nfa) -> Fallible<u32> {
        self.alphabet.set_newline_anchor(newline_anchor);
        match self.starts[header.pack() as usize] {
            UNKNOWN => self.add_start(header, nfa),
            state => Ok(state),
        }
    }

    #[cold]
    fn add_start(&mut self, header: Header, nfa: &Nfa) -> Fallible<u32> {
        threads::start(nfa, header, &mut self.to)?;
        let state = self.intern_target()?;
        self.starts[header.pack() as usize] = state;
        Ok(state)
    }

    /// The state with the same threads, in which no more are started.
    #[inline(always)]
    pub fn without_seeding(&mut self, state: u32) -> Fallible<u32> {
        let entry = state as usize + self.stride - 1;
        if self.table[entry] == UNKNOWN {
            std::hint::cold_path();
            self.to.clear();
            self.to.try_extend(self.keys.key(state / self.stride as u32))?;
            threads::stop_seeding(&mut self.to);
            self.table[entry] = self.intern_target()?;
        }
        Ok(self.table[entry])
    }

    /// Walks the table. If it gives up, `scan` can go on without it.
    #[inline(always)]
    pub fn run<const REVERSE: bool>(
        &mut self,
        query: &Query,
        scan: &mut Scan,
        course: Course,
        nfa: &Nfa,
        threads: &mut Threads,
    ) -> Fallible<Halt> {
        let bytes = query.text.bytes;
        let (mut state, mut counted) = (scan.state.unwrap_or_default(), scan.at);
        let ahead = |at: usize, len: usize| if REVERSE { at - len } else { at + len };
        let halt = loop {
            let Some((mut transition, mut len)) =
                self.walk::<REVERSE>(&query.text, scan, &mut state, course)
            else {
                break Halt::Arrived;
            };
            let at = scan.at;
            if transition >= NEEDS_WORK {
                self.served = self.served.saturating_add(at.abs_diff(counted));
                counted = at;
                let Some(found) = self.look_up::<REVERSE>(query, at, state, nfa, threads)? else {
                    break Halt::GaveUp;
                };
                (transition, len) = found;
            }
            state = transition & ROW;
            if transition & MATCH != 0 {
                scan.last_match = Some(at);
                if course.goal == Goal::AnyMatch {
                    break Halt::Matched;
                }
            }
            let at = ahead(at, len);
            scan.at = at;
            if transition & DEAD != 0 {
                break Halt::Dead;
            }
            if transition & SKIP != 0 {
                let rest = if REVERSE { &bytes[course.to..at] } else { &bytes[at..course.to] };
                let skipped = self.skip::<REVERSE>(state, rest);
                if transition & MATCH != 0 && skipped > 0 {
                    scan.last_match = Some(ahead(at, skipped - 1));
                }
                scan.at = ahead(at, skipped);
            }
        };
        self.served = self.served.saturating_add(scan.at.abs_diff(counted));
        scan.state = Some(state);
        Ok(halt)
    }

    /// The transition over the unit at `at`, and its length, unless the cache thrashes.
    #[inline(never)]
    fn look_up<const REVERSE: bool>(
        &mut self,
        query: &Query,
        at: usize,
        state: u32,
        nfa: &Nfa,
        threads: &mut Threads,
    ) -> Fallible<Option<(u32, usize)>> {
        let (unit, len) = unit_ahead::<REVERSE>(query, at);
        let class = self.alphabet.class_of(unit, query, at - usize::from(REVERSE))?;
        let thrashes = || STATES_BUDGET.overrun(STEPS_PER_STATE * self.keys.len(), self.served) > 0;
        Ok(match self.known(state, class) {
            UNKNOWN if self.is_full() && thrashes() => {
                // Each try counts, so that the cache is emptied in the end if the texts change.
                self.served += 1;
                None
            }
            UNKNOWN => {
                query.spend(STEPS_PER_STATE * threads::cost(self.key(state)))?;
                Some((self.compute(state, class, query.sets, nfa, threads)?, len))
            }
            transition => Some((transition, len)),
        })
    }

    /// Follows the transitions that need no attention. Returns the first other one and the length
    /// of its unit, or `None` at the end of the course.
    #[inline(always)]
    #[allow(unsafe_code)]
    fn walk<const REVERSE: bool>(
        &self,
        text: &Text,
        scan: &mut Scan,
        state: &mut u32,
        course: Course,
    ) -> Option<(u32, usize)> {
        let (mut at, mut row) = (scan.at, *state as usize);
        let bytes = &text.bytes[..if REVERSE { at } else { course.to }];
        let most_unattended = if course.goal == Goal::AnyMatch { ROW } else { MATCH | ROW };
        debug_assert!(row + self.stride <= self.table.len());
        let stopped_by = loop {
            if if REVERSE { at <= course.to } else { at >= bytes.len() } {
                break None;
            }
            let byte = bytes[at - usize::from(REVERSE)];
            let (mut class, mut len) = (ClassId::from(self.alphabet.lookup[usize::from(byte)]), 1);
            if class == DECODE
                && text.is_whole_utf8()
                && let Some(peeked) =
                    if REVERSE { utf8::peek_back(&bytes[..at]) } else { utf8::peek(&bytes[at..]) }
            {
                let known = self.alphabet.known_class(Unit::wide(peeked.0));
                (class, len) = (if self.has_column(known) { known } else { DECODE }, peeked.1);
            }
            // SAFETY: every state handed out since the last flush, and every transition, holds the
            // offset of a whole row; a flush ends the use of older ones. The classes of bytes have
            // columns, and that of a wide character was just checked.
            let transition = unsafe { *self.table.as_ptr().add(class as usize).add(row) };
            if transition <= ROW {
                row = transition as usize;
            } else if transition <= most_unattended {
                (row, scan.last_match) = ((transition - MATCH) as usize, Some(at));
            } else {
                break Some((transition, len));
            }
            at = if REVERSE { at - len } else { at + len };
        };
        (scan.at, *state) = (at, row as u32);
        stopped_by
    }

    #[inline(always)]
    fn has_column(&self, class: ClassId) -> bool {
        (class as usize) < self.stride - 1
    }

    #[inline(always)]
    fn known(&self, state: u32, class: ClassId) -> u32 {
        if self.has_column(class) {
            return self.table[(state + class) as usize];
        }
        let (keys, transitions) = &self.sparse;
        keys.find(&[state, class]).map_or(UNKNOWN, |index| transitions[index as usize])
    }

    /// Whether a match ends in `state` at `at`, before `unit` or the edge of the text.
    #[inline(always)]
    pub fn matches<const REVERSE: bool>(
        &mut self,
        state: u32,
        unit: Option<Unit>,
        query: &Query,
        at: usize,
        nfa: &Nfa,
        threads: &mut Threads,
    ) -> Fallible<bool> {
        let class = match unit {
            Some(unit) => self.alphabet.class_of(unit, query, at - usize::from(REVERSE))?,
            None => Alphabet::edge(mid_line::<REVERSE>(query)),
        };
        let transition = match self.known(state, class) {
            UNKNOWN => self.compute(state, class, query.sets, nfa, threads)?,
            transition => transition,
        };
        Ok(transition & MATCH != 0)
    }

    /// How many bytes of `rest` the state loops on.
    #[inline(always)]
    fn skip<const REVERSE: bool>(&self, state: u32, rest: &[u8]) -> usize {
        let bytes = &self.loops[(self.table[state as usize] - NEEDS_WORK) as usize].bytes;
        let next = if REVERSE { rest.last() } else { rest.first() };
        if next.is_some_and(|&byte| bytes.contains(byte)) {
            self.isa.span::<REVERSE>(rest, bytes)
        } else {
            0
        }
    }

    fn is_full(&self) -> bool {
        let memory =
            size_of_val(&self.table[..]) + size_of_val(&self.loops[..]) + self.keys.memory();
        memory + self.sparse.0.memory() > self.capacity
    }

    fn flush(&mut self) {
        self.table.clear();
        self.keys.clear();
        self.loops.clear();
        self.sparse.0.clear();
        self.sparse.1.clear();
        self.starts.fill(UNKNOWN);
        self.served = 0;
    }

    /// The state whose key is in `self.to`.
    fn intern_target(&mut self) -> Fallible<u32> {
        self.table.try_reserve(self.stride)?;
        let (number, is_new) = self.keys.intern(&self.to)?;
        if is_new {
            self.table.resize(self.table.len() + self.stride, UNKNOWN);
        }
        Ok(number * self.stride as u32)
    }

    /// Fills in a transition. If that takes a flush, only the state that it leads to is valid.
    #[cold]
    #[inline(never)]
    fn compute(
        &mut self,
        mut state: u32,
        class: ClassId,
        sets: &Sets,
        nfa: &Nfa,
        threads: &mut Threads,
    ) -> Fallible<u32> {
        self.from.clear();
        self.from.try_extend(self.keys.key(state / self.stride as u32))?;
        let widest = self.alphabet.narrow_count() + MOST_WIDE_COLUMNS;
        if self.is_full() || !self.has_column(class) && self.stride < widest {
            self.flush();
            self.stride = self.stride.max(self.alphabet.stride(sets) + 1).min(widest);
            self.to.clear();
            self.to.try_extend(&self.from)?;
            state = self.intern_target()?;
        }
        let flags = self.step(class, sets, nfa, threads)?;
        let mut transition = self.intern_target()? | flags;
        if transition & ROW == state && flags & DEAD == 0 && self.is_one_byte(class) {
            transition |= self.skip_flag(state, flags, sets, nfa, threads)?;
        }
        if self.has_column(class) {
            self.table[(state + class) as usize] = transition;
        } else {
            let (keys, transitions) = &mut self.sparse;
            transitions.try_reserve(1)?;
            if keys.intern(&[state, class])?.1 {
                transitions.push(transition);
            }
        }
        Ok(transition)
    }

    fn is_one_byte(&self, class: ClassId) -> bool {
        !self.alphabet.classes()[class as usize].bytes.is_empty()
    }

    /// Steps from `self.from` to `self.to`, and returns the flags of that transition.
    fn step(
        &mut self,
        class: ClassId,
        sets: &Sets,
        nfa: &Nfa,
        threads: &mut Threads,
    ) -> Fallible<u32> {
        let class = self.alphabet.classes()[class as usize];
        let matched = threads.step(nfa, &self.from, class.unit, class.side, sets, &mut self.to)?;
        threads::normalize(&mut self.to);
        Ok(if threads::is_dead(&self.to) { DEAD } else { 0 } | if matched { MATCH } else { 0 })
    }

    /// [`SKIP`], if it suits a transition with `flags` from `state` to itself.
    fn skip_flag(
        &mut self,
        state: u32,
        flags: u32,
        sets: &Sets,
        nfa: &Nfa,
        threads: &mut Threads,
    ) -> Fallible<u32> {
        if self.table[(state + DECODE) as usize] == UNKNOWN {
            let (mut looping, mut leaving) = (ByteSet::EMPTY, ByteSet::EMPTY);
            for class in 0..self.alphabet.classes().len() {
                let bytes = self.alphabet.classes()[class].bytes;
                if !bytes.is_empty() {
                    let loops = self.step(class as ClassId, sets, nfa, threads)? == flags
                        && self.to == self.from;
                    *(if loops { &mut looping } else { &mut leaving }) |= bytes;
                }
            }
            let bytes = looping & !leaving;
            let is_likely =
                frequency(&(bytes | !sets.charset().self_contained_bytes())) >= SKIP_FREQUENCY;
            self.loops
                .try_push(Loop { bytes: if is_likely { bytes } else { ByteSet::EMPTY }, flags })?;
            self.table[state as usize] = NEEDS_WORK + self.loops.len() as u32 - 1;
        }
        let looping = &self.loops[(self.table[state as usize] - NEEDS_WORK) as usize];
        Ok(if !looping.bytes.is_empty() && looping.flags == flags { SKIP } else { 0 })
    }
}
