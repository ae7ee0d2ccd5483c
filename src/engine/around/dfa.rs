//! A lazy DFA in which a transition may lead to a test, whose verdict picks the real one.
//!
//! Most assertions are settled by the unit that is read, or matter to no thread that can take it.
//! So `\w+(?=\()` and `((?!\*/).)*` cost one look at the table for most bytes.

use std::mem::{Discriminant, discriminant};

use crate::engine::alphabet::{Alphabet, ClassId};
use crate::error::Fallible;
use crate::nfa::StateId;
use crate::tree::{AroundId, Look, Sets, Side};
use crate::util::Interner;
use crate::util::heap::TryVec;

// A transition is the offset of the next state's row, and flags.
pub(super) const ROW: u32 = MATCH - 1;
/// A match ended before the unit that was read.
pub(super) const MATCH: u32 = 1 << 28;
pub(super) const DEAD: u32 = 1 << 29;
/// In place of a row it has the number of a [`Test`].
pub(super) const TEST: u32 = 1 << 30;
/// The first word of a row, where no class has its column. The rest is the number of its key.
const KEY: u32 = 1 << 31;
pub(super) const UNKNOWN: u32 = u32::MAX;

/// Further wide classes get an entry only in the states that meet them.
const WIDE_COLUMNS: usize = 8;

/// The part of a state that is not its threads.
#[derive(Clone, Copy)]
pub(super) struct Header {
    /// What was read last, if that was an ordinary character and some assertion may ask.
    pub side: Option<Side>,
    /// A thread starts at each position.
    pub seeds: bool,
}

impl Header {
    const COUNT: usize = 6;

    #[inline(always)]
    pub fn pack(self) -> u32 {
        2 * self.side.map_or(0, |side| 1 + u32::from(side.has(Side::WORD))) + u32::from(self.seeds)
    }

    pub fn unpack(word: u32) -> Self {
        let side = [None, Some(Side::PLAIN), Some(Side::WORD)][word as usize / 2];
        Self { side, seeds: word % 2 == 1 }
    }
}

/// The number of a test, and what came of it.
pub(super) type Verdict = (u32, bool);

#[derive(Clone, Copy)]
pub(super) struct Test {
    pub look: Look,
    /// The entry for when it fails. The next is for when it holds.
    pub entries: u32,
    /// What led to it in the same step.
    earlier: Option<Verdict>,
}

/// What the tests of one step have said so far.
#[derive(Default)]
pub(super) struct Verdicts {
    /// They are sorted, since there can be thousands.
    arounds: Vec<(AroundId, bool)>,
    others: Vec<(Discriminant<Look>, bool)>,
}

impl Verdicts {
    pub fn len(&self) -> usize {
        self.arounds.len() + self.others.len()
    }

    pub fn get(&self, look: Look) -> Option<bool> {
        let Look::Around(id) = look else {
            return self.others.iter().find(|it| it.0 == discriminant(&look)).map(|it| it.1);
        };
        Some(self.arounds[self.arounds.binary_search_by_key(&id, |it| it.0).ok()?].1)
    }
}

pub(super) struct Dfa {
    /// The rows of the states, and between them the entries of tests and of rare classes.
    pub table: Vec<u32>,
    pub tests: Vec<Test>,
    stride: usize,
    /// Each is a packed [`Header`], and then the sorted threads.
    keys: Interner,
    rows: Vec<u32>,
    /// The pairs of a state and a class without a column, and the entry of each.
    sparse: (Interner, Vec<u32>),
    starts: [u32; Header::COUNT],
    capacity: usize,
    /// The key of the state that is being made.
    pub next: Vec<u32>,
}

impl Dfa {
    pub fn new(alphabet: &Alphabet, sets: &Sets, capacity: usize) -> Self {
        let wide_columns = if sets.charset().is_multibyte() { WIDE_COLUMNS } else { 0 };
        Self {
            table: Vec::new(),
            tests: Vec::new(),
            stride: alphabet.narrow_count() + wide_columns,
            keys: Interner::default(),
            rows: Vec::new(),
            sparse: Default::default(),
            starts: [UNKNOWN; _],
            capacity: capacity.min(ROW as usize),
            next: Vec::new(),
        }
    }

    pub fn key(&self, state: u32) -> &[u32] {
        self.keys.key(self.table[state as usize] - KEY)
    }

    /// The state with just the `first` thread.
    #[inline(always)]
    pub fn start(&mut self, header: Header, first: StateId) -> Fallible<u32> {
        let index = header.pack() as usize;
        if self.starts[index] == UNKNOWN {
            self.starts[index] = self.state_of(header, first..first + 1)?;
        }
        Ok(self.starts[index])
    }

    #[cold]
    pub fn state_of(&mut self, header: Header, threads: std::ops::Range<StateId>) -> Fallible<u32> {
        self.next.clear();
        [header.pack()].into_iter().chain(threads).try_for_each(|word| self.next.try_push(word))?;
        self.intern_next()
    }

    /// The state with the same threads, in which no more are started.
    pub fn without_seeds(&mut self, state: u32) -> Fallible<u32> {
        self.copy_key(state)?;
        self.next[0] = Header { seeds: false, ..Header::unpack(self.next[0]) }.pack();
        self.intern_next()
    }

    fn copy_key(&mut self, state: u32) -> Fallible<()> {
        self.next.clear();
        self.next.try_extend(self.keys.key(self.table[state as usize] - KEY))
    }

    /// The state with the header and the threads in `self.next`, unless it is dead.
    pub fn intern_threads(&mut self) -> Fallible<Option<u32>> {
        let (header, threads) = (self.next[0], &mut self.next[1..]);
        if threads.is_empty() && !Header::unpack(header).seeds {
            return Ok(None);
        }
        threads.sort_unstable();
        // No thread is in this state, so the header stays apart.
        self.next[0] = StateId::MAX;
        self.next.dedup();
        self.next[0] = header;
        self.intern_next().map(Some)
    }

    /// The state whose key is in `self.next`.
    fn intern_next(&mut self) -> Fallible<u32> {
        self.table.try_reserve(self.stride)?;
        self.rows.try_reserve(1)?;
        let (number, is_new) = self.keys.intern(&self.next)?;
        if is_new {
            self.rows.push(self.table.len() as u32);
            self.table.push(KEY + number);
            self.table.resize(self.table.len() + self.stride - 1, UNKNOWN);
        }
        Ok(self.rows[number as usize])
    }

    /// Where the transition from `state` over `class` lies in the table.
    #[inline(always)]
    pub fn entry(&mut self, state: u32, class: ClassId) -> Fallible<u32> {
        if (class as usize) < self.stride {
            Ok(state + class)
        } else {
            self.rare_entry(state, class)
        }
    }

    #[inline(never)]
    fn rare_entry(&mut self, state: u32, class: ClassId) -> Fallible<u32> {
        let (pairs, entries) = &mut self.sparse;
        self.table.try_reserve(1)?;
        entries.try_reserve(1)?;
        let (number, is_new) = pairs.intern(&[state, class])?;
        if is_new {
            entries.push(self.table.len() as u32);
            self.table.push(UNKNOWN);
        }
        Ok(entries[number as usize])
    }

    /// The transition to a new test.
    pub fn add_test(&mut self, look: Look, earlier: Option<Verdict>) -> Fallible<u32> {
        let entries = self.table.len() as u32;
        self.table.try_extend(&[UNKNOWN; 2])?;
        self.tests.try_push(Test { look, entries, earlier })?;
        Ok(TEST + self.tests.len() as u32 - 1)
    }

    /// The verdicts of one step, up to the `last`.
    pub fn verdicts(&self, last: Option<Verdict>) -> Fallible<Verdicts> {
        let mut verdicts = Verdicts::default();
        for (test, holds) in std::iter::successors(last, |it| self.tests[it.0 as usize].earlier) {
            match self.tests[test as usize].look {
                Look::Around(id) => verdicts.arounds.try_push((id, holds))?,
                look => verdicts.others.try_push((discriminant(&look), holds))?,
            }
        }
        verdicts.arounds.sort_unstable();
        Ok(verdicts)
    }

    pub fn is_full(&self) -> bool {
        let tables = size_of_val(&self.table[..]) + size_of_val(&self.tests[..]);
        tables + self.keys.memory() + self.sparse.0.memory() > self.capacity
    }

    /// Forgets all but `state`, and returns what that is now.
    pub fn flush(&mut self, state: u32) -> Fallible<u32> {
        self.copy_key(state)?;
        self.table.clear();
        self.tests.clear();
        self.keys.clear();
        self.rows.clear();
        self.sparse.0.clear();
        self.sparse.1.clear();
        self.starts.fill(UNKNOWN);
        self.intern_next()
    }
}
