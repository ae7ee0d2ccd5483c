//! A lazy DFA: a capped cache of the steps of [`Threads`].

use super::threads::{self, Header, Key, Standstill, Threads};
use super::{Halt, Leg, Scan, unit_ahead};
use crate::engine::Query;
use crate::engine::alphabet::{Alphabet, ClassId, DECODE};
use crate::error::Fallible;
use crate::locale::{Encoding, Unit};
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
const IDLE: u32 = 1 << 29;
/// The state loops on most bytes, so vector code can find the next one that it does not loop on.
const SKIP: u32 = 1 << 30;
/// Not a transition: one that is [`UNKNOWN`], or the word in the [`DECODE`] column.
const NEEDS_WORK: u32 = 1 << 31;
const UNKNOWN: u32 = u32::MAX;

/// Most patterns never need more states, and so never allocate while they search.
const FIRST_STATES: usize = 64;
/// A state is worth skipping in if it is expected to loop on this share of the bytes.
const SKIP_FREQUENCY: f32 = 0.9;
/// Calling the vector code costs about as much as walking this many bytes.
const SKIP_COST: i32 = 6;
const MOST_SKIP_CREDIT: i32 = 512;
/// A cache that fills before each state has served this many bytes costs more than it saves.
const LEAST_BYTES_PER_STATE: usize = 4;

const PAIRS: usize = 1 << 11;

/// A number below [`PAIRS`] for two bytes that have the form of a UTF-8 character.
#[inline(always)]
fn pair_index([lead, trail]: [u8; 2]) -> Option<usize> {
    let has_form = u16::from_le_bytes([lead, trail]) & 0xc0e0 == 0x80c0;
    has_form.then(|| usize::from(lead & 0x1f) << 6 | usize::from(trail & 0x3f))
}

/// The bytes on which a state loops.
struct Loop {
    bytes: ByteSet,
    flags: u32,
    /// Bytes skipped less the cost of skipping. Once it is negative the state is walked again.
    credit: i32,
}

pub(super) struct Dfa {
    alphabet: Alphabet,
    /// A row of `stride` transitions for each state. The first word of a row, in the column of
    /// [`DECODE`], is [`UNKNOWN`], or [`NEEDS_WORK`] plus the index of the state's loop.
    table: Vec<u32>,
    stride: usize,
    /// The classes of the two-byte UTF-8 characters seen so far, or else [`DECODE`].
    pairs: Vec<u16>,
    keys: Interner,
    starts: [u32; Header::COUNT],
    loops: Vec<Loop>,
    capacity: usize,
    isa: Isa,
    /// Where this scan was when the cache last overflowed.
    last_overflow: Option<usize>,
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
        let stride = alphabet.stride(sets);
        Ok(Self {
            stride,
            alphabet,
            table: heap::with_capacity(FIRST_STATES * stride.min(64))?,
            pairs: Vec::new(),
            keys: Interner::with_capacity(FIRST_STATES, FIRST_STATES * 8)?,
            starts: [UNKNOWN; _],
            loops: heap::with_capacity(FIRST_STATES / 4)?,
            capacity: capacity.min(ROW as usize),
            isa,
            last_overflow: None,
            from: heap::with_capacity(FIRST_STATES)?,
            to: heap::with_capacity(FIRST_STATES)?,
        })
    }

    pub fn key(&self, state: u32) -> &[u32] {
        self.keys.key(state / self.stride as u32)
    }

    #[inline(always)]
    pub fn start(
        &mut self,
        header: Header,
        newline_anchor: bool,
        threads: &Threads,
    ) -> Fallible<u32> {
        self.alphabet.set_newline_anchor(newline_anchor);
        self.last_overflow = None;
        match self.starts[header.pack() as usize % Header::COUNT] {
            UNKNOWN => self.add_start(header, threads),
            state => Ok(state),
        }
    }

    #[cold]
    fn add_start(&mut self, header: Header, threads: &Threads) -> Fallible<u32> {
        threads.start(header, &mut self.to)?;
        let state = self.intern_target()?;
        self.starts[header.pack() as usize] = state;
        Ok(state)
    }

    /// The state with this key.
    pub fn enter(&mut self, key: &mut Key) -> Fallible<u32> {
        if self.is_full() {
            self.flush();
        }
        threads::normalize(key);
        std::mem::swap(&mut self.to, key);
        self.intern_target()
    }

    /// Walks the table. `None` means that the cache thrashes, and that `scan` must go on without.
    #[inline(always)]
    pub fn run<const REVERSE: bool>(
        &mut self,
        query: &Query,
        scan: &mut Scan,
        leg: Leg,
        threads: &mut Threads,
    ) -> Fallible<Option<Halt>> {
        let bytes = query.text.bytes;
        let mut state = scan.state.unwrap_or_default();
        let ahead = |at: usize, len: usize| if REVERSE { at - len } else { at + len };
        let halt = loop {
            let Some((mut transition, mut len)) =
                self.walk::<REVERSE>(bytes, scan, &mut state, leg)
            else {
                break Some(Halt::Arrived);
            };
            let at = scan.at;
            if transition >= NEEDS_WORK {
                let unit;
                (unit, len) = unit_ahead::<REVERSE>(query, at);
                let class = self.alphabet.class_of(unit, query.sets)?;
                if query.text.charset.encoding() == Encoding::Utf8 {
                    self.remember_pair(
                        if REVERSE { &bytes[at - len..at] } else { &bytes[at..at + len] },
                        class,
                    )?;
                }
                transition = self.known(state, class);
                if transition == UNKNOWN {
                    if self.is_full() && self.thrashes(at) {
                        break None;
                    }
                    transition = self.compute(state, class, query.sets, threads)?;
                }
            }
            state = transition & ROW;
            if transition & MATCH != 0 {
                scan.last_match = Some(at);
                if leg.halts_at_match {
                    break Some(Halt::Matched);
                }
            }
            let at = ahead(at, len);
            scan.at = at;
            if transition & DEAD != 0 {
                break Some(Halt::Dead);
            }
            if transition & IDLE != 0 && at > leg.busy_until {
                break Some(Halt::Idle);
            }
            if transition & SKIP != 0 {
                let rest = if REVERSE { &bytes[leg.to..at] } else { &bytes[at..leg.to] };
                let skipped = self.skip::<REVERSE>(state, rest);
                if transition & MATCH != 0 && skipped > 0 {
                    scan.last_match = Some(ahead(at, skipped - 1));
                }
                scan.at = ahead(at, skipped);
            }
        };
        scan.state = Some(state);
        Ok(halt)
    }

    /// The start of `run`, with none of its bookkeeping. If the scan is not over, `run` can go on.
    #[inline(always)]
    pub fn walks_to_death(&self, bytes: &[u8], scan: &mut Scan, leg: Leg) -> bool {
        let mut state = scan.state.unwrap_or_default();
        let stopped_by = self.walk::<false>(bytes, scan, &mut state, leg);
        let flags = stopped_by.map_or(0, |(transition, _)| transition & !ROW);
        if flags == DEAD | MATCH {
            scan.last_match = Some(scan.at);
        }
        scan.state = Some(state);
        flags & !MATCH == DEAD
    }

    /// Follows the transitions that need no attention. Returns the first other one and the length
    /// of its unit, or `None` at the end of the leg.
    #[inline(always)]
    #[allow(unsafe_code)]
    fn walk<const REVERSE: bool>(
        &self,
        bytes: &[u8],
        scan: &mut Scan,
        state: &mut u32,
        leg: Leg,
    ) -> Option<(u32, usize)> {
        let (mut at, mut row) = (scan.at, *state as usize);
        let bytes = &bytes[..if REVERSE { at } else { leg.to }];
        let most_unattended = if leg.halts_at_match { ROW } else { MATCH | ROW };
        debug_assert!(row + self.stride <= self.table.len());
        let stopped_by = loop {
            if if REVERSE { at <= leg.to } else { at >= bytes.len() } {
                break None;
            }
            let byte = bytes[at - usize::from(REVERSE)];
            let (mut class, mut len) = (self.alphabet.lookup[usize::from(byte)], 1);
            if ClassId::from(class) == DECODE {
                let pair =
                    if REVERSE { bytes[..at].last_chunk() } else { bytes[at..].first_chunk() };
                let cached = pair.and_then(|&pair| self.pairs.get(pair_index(pair)?));
                (class, len) = (cached.copied().unwrap_or(DECODE as u16), 2);
            }
            // SAFETY: every state handed out since the last flush, and every transition, holds the
            // offset of a whole row; a flush ends the use of older ones. The classes of bytes, and
            // those in `pairs`, are below `stride`.
            let transition = unsafe { *self.table.as_ptr().add(class.into()).add(row) };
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

    /// Lets `walk` take the two-byte UTF-8 character `bytes` by itself from now on.
    #[inline]
    fn remember_pair(&mut self, bytes: &[u8], class: ClassId) -> Fallible<()> {
        if let Some(index) = bytes.try_into().ok().and_then(pair_index)
            && (class as usize) < self.stride.min(u16::MAX.into())
        {
            self.pairs.try_resize(PAIRS, DECODE as u16)?;
            self.pairs[index] = class as u16;
        }
        Ok(())
    }

    #[inline(always)]
    fn known(&self, state: u32, class: ClassId) -> u32 {
        if (class as usize) < self.stride { self.table[(state + class) as usize] } else { UNKNOWN }
    }

    /// Whether a match ends in `state` before `unit`, or before the edge of the text.
    #[inline(always)]
    pub fn matches(
        &mut self,
        state: u32,
        unit: Option<Unit>,
        mid_line: bool,
        sets: &Sets,
        threads: &mut Threads,
    ) -> Fallible<bool> {
        let class = match unit {
            Some(unit) => self.alphabet.class_of(unit, sets)?,
            None => Alphabet::edge(mid_line),
        };
        let transition = match self.known(state, class) {
            UNKNOWN => self.compute(state, class, sets, threads)?,
            transition => transition,
        };
        Ok(transition & MATCH != 0)
    }

    /// How many bytes of `rest` the state loops on.
    #[inline(always)]
    fn skip<const REVERSE: bool>(&mut self, state: u32, rest: &[u8]) -> usize {
        let index = self.table[state as usize] - NEEDS_WORK;
        let looping = &mut self.loops[index as usize];
        let skipped = self.isa.span::<REVERSE>(rest, &looping.bytes);
        let gain = skipped.min(MOST_SKIP_CREDIT as usize) as i32 - SKIP_COST;
        looping.credit = (looping.credit + gain).min(MOST_SKIP_CREDIT);
        if looping.credit < 0 {
            let row = &mut self.table[state as usize..][..self.stride];
            row.iter_mut().filter(|entry| **entry < NEEDS_WORK).for_each(|entry| *entry &= !SKIP);
        }
        skipped
    }

    fn is_full(&self) -> bool {
        let memory =
            size_of_val(&self.table[..]) + size_of_val(&self.loops[..]) + self.keys.memory();
        memory > self.capacity
    }

    fn thrashes(&mut self, at: usize) -> bool {
        let previous = self.last_overflow.replace(at);
        previous.is_some_and(|then| then.abs_diff(at) < LEAST_BYTES_PER_STATE * self.keys.len())
    }

    fn flush(&mut self) {
        self.table.clear();
        self.keys.clear();
        self.loops.clear();
        self.starts.fill(UNKNOWN);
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
        threads: &mut Threads,
    ) -> Fallible<u32> {
        self.from.clear();
        self.from.try_extend(self.keys.key(state / self.stride as u32))?;
        if self.is_full() || class as usize >= self.stride {
            self.flush();
            self.stride = self.stride.max(self.alphabet.stride(sets));
            self.to.clear();
            self.to.try_extend(&self.from)?;
            state = self.intern_target()?;
        }
        let flags = self.step(class, sets, threads)?;
        let mut transition = self.intern_target()? | flags;
        if transition & ROW == state && flags & (DEAD | IDLE) == 0 {
            transition |= self.skip_flag(state, flags, sets, threads)?;
        }
        self.table[(state + class) as usize] = transition;
        Ok(transition)
    }

    /// Steps from `self.from` to `self.to`, and returns the flags of that transition.
    fn step(&mut self, class: ClassId, sets: &Sets, threads: &mut Threads) -> Fallible<u32> {
        let class = self.alphabet.classes()[class as usize];
        let matched = threads.step(&self.from, class.unit, class.side, sets, &mut self.to)?;
        threads::normalize(&mut self.to);
        let standstill = match threads::standstill(&self.to) {
            Some(Standstill::Dead) => DEAD,
            Some(Standstill::Idle) => IDLE,
            None => 0,
        };
        Ok(standstill | if matched { MATCH } else { 0 })
    }

    /// [`SKIP`], if it suits a transition with `flags` from `state` to itself.
    fn skip_flag(
        &mut self,
        state: u32,
        flags: u32,
        sets: &Sets,
        threads: &mut Threads,
    ) -> Fallible<u32> {
        if self.table[(state + DECODE) as usize] == UNKNOWN {
            let (mut looping, mut leaving) = (ByteSet::EMPTY, ByteSet::EMPTY);
            for class in 0..self.alphabet.classes().len() {
                let bytes = self.alphabet.classes()[class].bytes;
                if !bytes.is_empty() {
                    let loops = self.step(class as ClassId, sets, threads)? == flags
                        && self.to == self.from;
                    *(if loops { &mut looping } else { &mut leaving }) |= bytes;
                }
            }
            let bytes = looping & !leaving;
            let is_likely =
                frequency(&(bytes | !sets.charset().self_contained_bytes())) >= SKIP_FREQUENCY;
            self.loops.try_push(Loop {
                bytes,
                flags,
                credit: if is_likely { MOST_SKIP_CREDIT } else { -1 },
            })?;
            self.table[state as usize] = NEEDS_WORK + self.loops.len() as u32 - 1;
        }
        let looping = &self.loops[(self.table[state as usize] - NEEDS_WORK) as usize];
        Ok(if looping.credit >= 0 && looping.flags == flags { SKIP } else { 0 })
    }
}
