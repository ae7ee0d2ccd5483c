//! A lazy DFA that says which pieces of a [`Union`] a text has.
//!
//! It may spend on new states what the members' own searches would have taken. Past that it
//! declines, so a union with too many states about doubles the time at worst. Each cache that fills
//! up while most texts are declined halves the allowance.

use super::symbols::Columns;
use super::union::{START, State, Union};
use crate::engine::Watch;
use crate::error::Fallible;
use crate::locale::Charset;
use crate::nfa::StateId;
use crate::set::{Candidates, POLLED_LEN};
use crate::tree::Side;
use crate::util::heap::TryVec;
use crate::util::{Interner, Stamps};

// A transition is the offset of the next state's row, and a flag.
/// Some pieces ended before the unit that was read.
const REPORTS: u32 = 1 << 31;
const UNKNOWN: u32 = u32::MAX;

// In steps, each of which visits one state of the union.
/// What a member's own search takes to begin, and the bytes that it then reads in a step.
const SEARCH_COST: usize = 4;
const BYTES_PER_STEP: usize = 32;
/// What it takes to look up a state.
const TRANSITION_COST: usize = 24;

/// Some allowance stays, since the texts may change.
const MOST_HALVINGS: u32 = 4;

pub(in crate::set) struct Dfa {
    /// A row of transitions for each state. The first state is the start.
    table: Vec<u32>,
    /// Each state: what was read last, how many members it reports, those, and its threads.
    keys: Interner,
    /// For each state, the number of the last text in which it reported.
    reported_in: Vec<u64>,
    text_number: u64,
    capacity: usize,
    /// The steps that it may still take, and the searches that it is thought to spare in a text.
    credit: isize,
    spared: usize,
    halvings: u32,
    /// The texts finished since the last flush, less those declined.
    balance: i64,
    seen: Stamps,
    stack: Vec<StateId>,
    threads: Vec<StateId>,
    key: Vec<u32>,
}

impl Dfa {
    /// For a union of so many members, with `capacity` bytes for its states.
    pub fn new(union: &Union, members: usize, capacity: usize) -> Fallible<Self> {
        Ok(Self {
            table: Vec::new(),
            keys: Interner::default(),
            reported_in: Vec::new(),
            text_number: 0,
            capacity: capacity.min(REPORTS as usize / 2),
            credit: 0,
            spared: members,
            halvings: 0,
            balance: 0,
            seen: Stamps::new(union.states.len())?,
            stack: Vec::new(),
            threads: Vec::new(),
            key: Vec::new(),
        })
    }

    /// Adds each member that has its piece in `text`. Returns false if it declined to finish.
    pub fn scan(
        &mut self,
        union: &Union,
        mut text: &[u8],
        charset: &Charset,
        watch: Option<&Watch>,
        candidates: &mut Candidates,
    ) -> Fallible<bool> {
        let searches = (self.spared + 1).saturating_mul(SEARCH_COST + text.len() / BYTES_PER_STEP);
        let earned = (searches >> self.halvings).max(1);
        self.credit = self.credit.saturating_add_unsigned(earned);
        self.text_number += 1;
        if self.table.is_empty() {
            self.add_start(union)?;
        }
        let spend = |steps| watch.map_or(Ok(()), |watch| watch.spend(steps));
        // How much of the text is left at the next report to the watch.
        let (mut row, mut pause) = (0, watch.map_or(0, |_| text.len().saturating_sub(POLLED_LEN)));
        loop {
            let unit = union.columns.first_of(text, charset);
            let (column, len) = unit.unwrap_or((Columns::END_OF_TEXT, 0));
            let mut transition = self.table[row + column];
            if transition >= REPORTS {
                if transition == UNKNOWN {
                    if self.credit <= 0 {
                        self.balance -= 1;
                        return Ok(false);
                    }
                    transition = self.compute(union, row, column, earned)?;
                    spend(TRANSITION_COST * (1 + self.key.len()))?;
                }
                if transition >= REPORTS {
                    transition -= REPORTS;
                    self.report(transition / union.columns.samples.len() as u32, candidates)?;
                }
            }
            if text.len() <= pause {
                if unit.is_none() {
                    self.balance += 1;
                    return Ok(true);
                }
                spend(POLLED_LEN)?;
                pause = pause.saturating_sub(POLLED_LEN);
            }
            (row, text) = (transition as usize, &text[len..]);
        }
    }

    /// Notes how many searches a text took that it declined.
    pub fn could_have_spared(&mut self, searches: usize) {
        self.spared = searches;
    }

    fn report(&mut self, state: u32, candidates: &mut Candidates) -> Fallible<()> {
        let last = std::mem::replace(&mut self.reported_in[state as usize], self.text_number);
        if last == self.text_number {
            return Ok(());
        }
        let key = self.keys.key(state);
        key[2..][..key[1] as usize].iter().try_for_each(|&member| candidates.insert(member))
    }

    fn add_start(&mut self, union: &Union) -> Fallible<()> {
        let key = std::mem::take(&mut self.key);
        self.key.try_extend(&[(Side::edge(false) & union.looks).0.into(), 0])?;
        self.intern(union)?;
        self.key = key;
        Ok(())
    }

    /// The row of the state in `self.key`.
    fn intern(&mut self, union: &Union) -> Fallible<u32> {
        let stride = union.columns.samples.len();
        self.table.try_reserve(stride)?;
        self.reported_in.try_reserve(1)?;
        let (state, is_new) = self.keys.intern(&self.key)?;
        if is_new {
            self.table.resize(self.table.len() + stride, UNKNOWN);
            self.reported_in.push(0);
        }
        Ok(state * stride as u32)
    }

    /// Fills in a transition. If that takes a flush, only the state that it leads to is valid.
    #[cold]
    fn compute(
        &mut self,
        union: &Union,
        row: usize,
        column: usize,
        earned: usize,
    ) -> Fallible<u32> {
        let steps = self.step(union, (row / union.columns.samples.len()) as u32, column)?;
        self.credit = self.credit.saturating_sub_unsigned(TRANSITION_COST + steps);
        let flag = if self.key[1] > 0 { REPORTS } else { 0 };
        let used = size_of_val(&self.table[..]) + size_of_val(&self.reported_in[..]);
        if used + self.keys.memory() <= self.capacity {
            self.table[row + column] = self.intern(union)? | flag;
            return Ok(self.table[row + column]);
        }
        self.table.clear();
        self.keys.clear();
        self.reported_in.clear();
        self.halvings = match std::mem::take(&mut self.balance) {
            ..0 => (self.halvings + 1).min(MOST_HALVINGS),
            _ => self.halvings.saturating_sub(1),
        };
        // To fill up again it has to show what it spares, and savings of old do not count.
        (self.credit, self.spared) = (self.credit.min(earned.try_into().unwrap_or(isize::MAX)), 0);
        self.add_start(union)?;
        Ok(self.intern(union)? | flag)
    }

    /// Puts the state that follows `state` in `self.key`, and returns the steps taken.
    fn step(&mut self, union: &Union, state: u32, column: usize) -> Fallible<usize> {
        let Self { keys, seen, stack, threads, key, .. } = self;
        let (from, (symbol, after)) = (keys.key(state), union.columns.samples[column]);
        let before = Side(from[0] as u8);
        seen.clear();
        stack.clear();
        threads.clear();
        key.clear();
        // Every CR counts as paired, so one that has been read must not keep `$` from holding.
        key.try_extend(&[(after.0 & !Side::PAIRED_CR.0).into(), 0])?;
        stack.try_extend(&from[2 + from[1] as usize..])?;
        stack.try_push(START)?;
        let mut steps = 0;
        while let Some(id) = stack.pop() {
            steps += 1;
            match union.states[id as usize] {
                _ if !seen.insert(id) => {}
                State::Set { set, next } if union.sets[set as usize].contains(symbol) => {
                    threads.try_push(next)?;
                }
                State::Look { look, next } if look.holds(before, after) => stack.try_push(next)?,
                State::Split(first, second) => stack.try_extend(&[second, first])?,
                State::Match { member } => key.try_push(member)?,
                _ => {}
            }
        }
        // Equal states get equal keys.
        key[1] = key.len() as u32 - 2;
        key[2..].sort_unstable();
        threads.sort_unstable();
        threads.dedup();
        key.try_extend(threads)?;
        Ok(steps + key.len())
    }
}
