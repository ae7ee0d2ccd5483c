//! The subset construction, breadth first, for as long as its budget lasts.

use std::ops::Range;

use super::super::threads::{self, Header, Key, Seeding, Threads};
use super::wide::WideColumns;
use super::{DEAD, EagerDfa, FINAL, FIRST_STATE, FLAGS, Loop, MATCH, MISSING, SPECIAL};
use crate::engine::alphabet::{Alphabet, Class};
use crate::error::{Exhausted, Fallible};
use crate::locale::Unit;
use crate::nfa::{Flavor, Nfa, Op, State};
use crate::tree::{Sets, Side, Tree};
use crate::util::heap::{self, TryVec};
use crate::util::{ByteSet, Interner};

/// What one transition takes to find, in steps, and what each of its threads adds.
const TRANSITION_COST: (usize, usize) = (16, 4);
/// An NFA may have so many bytes for each step of the budget, or the least.
const NFA_BYTES_PER_STEP: usize = 2;
const LEAST_NFA_BYTES: usize = 1 << 16;

/// What an eager DFA is built from.
#[derive(Clone, Copy)]
pub(crate) struct Blueprint<'a> {
    /// It is relaxed, and has no assertion about CR LF.
    pub tree: &'a Tree,
    /// In UTF-8 or an encoding of single bytes. None has an invalid byte.
    pub sets: &'a Sets,
    pub looks: Side,
    pub newline_anchor: bool,
    /// Text whose wide characters should have columns.
    pub sample: &'a [u8],
    /// In steps.
    pub budget: usize,
}

struct Builder<'a> {
    nfa: &'a Nfa,
    sets: &'a Sets,
    /// For each state of the NFA, whether an assertion can come before the next character.
    asserts: Vec<bool>,
    /// And whether it can matter which wide character that is.
    discerns: Vec<bool>,
    keys: Interner,
    stride: usize,
}

impl<const REVERSE: bool> EagerDfa<REVERSE> {
    /// `None` if the pattern is too large.
    pub fn new(blueprint: Blueprint) -> Fallible<Option<Self>> {
        let Blueprint { tree, sets, looks, newline_anchor, sample, mut budget } = blueprint;
        let mut alphabet = Alphabet::new(sets, looks, REVERSE)?;
        alphabet.set_newline_anchor(newline_anchor);
        let mut classes = heap::collect(alphabet.classes().iter().copied())?;
        let mut columns = alphabet.lookup.map(|class| class as u8);
        let mut wide = None;
        if sets.charset().is_multibyte() {
            if looks.has(Side::WORD) || sets.own_ids().any(|id| sets[id].has_wide) {
                let Some(columns) = WideColumns::new(sets, looks, classes.len())? else {
                    return Ok(None);
                };
                let columns = wide.insert(heap::boxed(columns)?);
                add_wide_classes(columns, &mut classes, sets, sample)?;
            } else {
                // Nothing consumes such a byte, or cares which character it is part of.
                columns[0x80..].fill(classes.len() as u8);
                let unit = Some(Unit::byte(0x80));
                classes.try_push(Class { unit, side: Side::PLAIN, bytes: ByteSet::EMPTY })?;
            }
        }
        let flavor = if REVERSE { Flavor::Reverse } else { Flavor::Forward };
        let memory = budget.saturating_mul(NFA_BYTES_PER_STEP).max(LEAST_NFA_BYTES);
        let mut nfa = match Nfa::build(tree, flavor, memory) {
            Err(Exhausted::MemoryLimit) => return Ok(None),
            _ if classes.len() > 256 => return Ok(None),
            nfa => nfa?,
        };
        nfa.add_switches(sets)?;
        let stride = classes.len().next_multiple_of(4).max(FIRST_STATE.into());
        let keys = Interner::with_capacity(32, 128)?;
        let asserts = reaches(&nfa, |state| matches!(state.op, Op::Look(_)))?;
        let discerns = reaches(&nfa, |state| match state.op {
            Op::Set { set, .. } => sets[set].has_wide && !sets[set].has_all_wide,
            Op::Look(look) => look.needs().has(Side::WORD),
            op => matches!(op, Op::Switch { .. }) && wide.is_some(),
        })?;
        let mut builder = Builder { nfa: &nfa, sets, asserts, discerns, keys, stride };
        let mut table = builder.rows::<REVERSE>(&classes, &mut budget)?;
        merge_equal_rows(&mut table, stride)?;
        let (states, is_complete) = (table.len() / stride - 1, !table[stride..].contains(&MISSING));
        let wide_columns = alphabet.classes().len()..if wide.is_some() { classes.len() } else { 0 };
        let are_final =
            heap::collect(table.chunks(stride).map(|row| is_final(&row[..classes.len()])))?;
        let newlines =
            looks.has(Side::FINAL_NEWLINE).then(|| alphabet.newlines().map(|it| it as u8));
        let loops = mark_loops(&mut table, stride, &columns, wide_columns, newlines)?;
        mark_final_states(&mut table, stride, &are_final);
        let start = (!builder.asserts[nfa.start as usize]).then_some(table[1]);
        let table = heap::collect(table.iter().copied())?;
        Ok(Some(Self { columns, table, start, loops, wide, newlines, states, is_complete }))
    }
}

fn add_wide_classes(
    columns: &mut WideColumns,
    classes: &mut Vec<Class>,
    sets: &Sets,
    sample: &[u8],
) -> Fallible<()> {
    // A letter in each case, one without, a sign and a blank stand for what the sample lacks.
    let usual = ['é', 'É', '中', '—', '\u{2003}'].map(|it| Unit::wide(it.into()));
    let mut units = heap::collect(usual)?;
    let leads = (0..sample.len()).filter(|&at| sample[at] >= 0xc2);
    leads.into_iter().try_for_each(|at| units.try_push(sets.charset().decode(&sample[at..]).0))?;
    for id in sets.own_ids() {
        units.try_extend(&sets.wide_members(id)?.unwrap_or_default())?;
    }
    units.sort_unstable();
    units.dedup();
    for unit in units.into_iter().filter(|unit| unit.as_byte().is_none()) {
        if let Some(side) = columns.add(unit, sets)? {
            classes.try_push(Class { unit: Some(unit), side, bytes: ByteSet::EMPTY })?;
        }
    }
    Ok(())
}

/// For each state, whether it leads to one that `is_wanted` without consuming anything.
fn reaches(nfa: &Nfa, is_wanted: impl Fn(&State) -> bool) -> Fallible<Vec<bool>> {
    let mut reaches = heap::filled(false, nfa.states.len())?;
    // Only an edge that closes a cycle leads to a higher number, so few passes are needed.
    for _ in 0..8 {
        let mut has_changed = false;
        for (id, state) in nfa.states.iter().enumerate() {
            let does =
                is_wanted(state) || state.free_edges().iter().any(|&next| reaches[next as usize]);
            has_changed |= does != std::mem::replace(&mut reaches[id], does);
        }
        if !has_changed {
            return Ok(reaches);
        }
    }
    reaches.fill(true);
    Ok(reaches)
}

impl Builder<'_> {
    /// The table, with no loop marked yet.
    fn rows<const REVERSE: bool>(
        &mut self,
        classes: &[Class],
        budget: &mut usize,
    ) -> Fallible<Vec<u16>> {
        let mut threads = Threads::new(self.nfa, REVERSE, true)?;
        let (mut from, mut to) = (Key::new(), Key::new());
        let mut table = heap::filled(MISSING, self.stride)?;
        for (column, class) in classes.iter().enumerate().skip(1) {
            threads::start(self.nfa, Header { side: class.side, seeding: Seeding::Once }, &mut to)?;
            table[column] = self.intern(&mut to)?;
        }
        let (starts, mut built) = (self.keys.len(), 0);
        while built < starts || built < self.keys.len() && *budget > 0 {
            from.clear();
            from.try_extend(self.keys.key(built as u32))?;
            let row = table.len();
            table.try_resize(row + self.stride, DEAD)?;
            for (column, class) in classes.iter().enumerate().skip(1) {
                let matched =
                    threads.step(self.nfa, &from, class.unit, class.side, self.sets, &mut to)?;
                let next = if threads::is_dead(&to) { DEAD } else { self.intern(&mut to)? };
                table[row + column] = next | u16::from(matched && next != MISSING);
            }
            // Until loops are marked, the first column says whether all wide characters are alike.
            table[row] |=
                u16::from(!from[1..].iter().any(|&thread| self.discerns[thread as usize]));
            let cost = classes.len() * (TRANSITION_COST.0 + TRANSITION_COST.1 * from.len());
            (*budget, built) = (budget.saturating_sub(cost), built + 1);
        }
        let len = table.len();
        table.iter_mut().filter(|next| usize::from(**next) >= len).for_each(|next| *next = MISSING);
        Ok(table)
    }

    /// The row of the state with `key`, or [`MISSING`] if the table has no room for one.
    fn intern(&mut self, key: &mut [u32]) -> Fallible<u16> {
        threads::normalize(key);
        // States that differ only in what no assertion asks are one.
        if !key[1..].iter().any(|&thread| self.asserts[thread as usize]) {
            key[0] = Header { side: Side::PLAIN, seeding: Seeding::Once }.pack();
        }
        let row = |number: u32| (number as usize + 1) * self.stride;
        let has_room = row(self.keys.len() as u32 + 1) <= u16::MAX.into();
        let number = if has_room { Some(self.keys.intern(key)?.0) } else { self.keys.find(key) };
        Ok(number.map_or(MISSING, |number| row(number) as u16))
    }
}

/// Makes one state of those with the same transitions. That lets `[a-z]+` loop from its first letter
/// on, and words share their last letters.
fn merge_equal_rows(table: &mut Vec<u16>, stride: usize) -> Fallible<()> {
    const ROUNDS: usize = 3;
    let (mut rows, mut numbers) = (Interner::default(), Vec::new());
    let mut words = heap::filled(0, stride / 2)?;
    for _ in 0..ROUNDS {
        rows.clear();
        numbers.clear();
        for row in (stride..table.len()).step_by(stride) {
            let pairs = table[row..row + stride].as_chunks().0;
            for (word, &[low, high]) in words.iter_mut().zip(pairs) {
                *word = u32::from(low) | u32::from(high) << 16;
            }
            let (number, is_new) = rows.intern(&words)?;
            let merged = (number as usize + 1) * stride;
            numbers.try_push(merged as u16)?;
            if is_new {
                table.copy_within(row..row + stride, merged);
            }
        }
        if rows.len() == numbers.len() {
            break;
        }
        table.truncate((rows.len() + 1) * stride);
        for next in table.iter_mut().filter(|next| **next >= FIRST_STATE) {
            *next = numbers[usize::from(*next) / stride - 1] | *next & FLAGS;
        }
    }
    Ok(())
}

/// Whether the match has ended, whatever follows. The first column speaks for characters that
/// have none.
fn is_final(row: &[u16]) -> bool {
    row.iter().all(|&next| next == DEAD | MATCH)
}

/// Spares a search the step out of such a state.
fn mark_final_states(table: &mut [u16], stride: usize, are_final: &[bool]) {
    for row in table[stride..].chunks_mut(stride) {
        let ending = row[1..].iter_mut().filter(|next| are_final[usize::from(**next) / stride]);
        ending.for_each(|next| *next = FINAL);
    }
}

/// Finds the states that some bytes leave as they are, and flags what leads to one that vector code
/// can go on from.
fn mark_loops(
    table: &mut [u16],
    stride: usize,
    columns: &[u8; 256],
    wide: Range<usize>,
    newlines: Option<[u8; 2]>,
) -> Fallible<Vec<Loop>> {
    let mut bytes_of = heap::filled(ByteSet::EMPTY, stride)?;
    (0..=255).zip(columns).for_each(|(byte, &column)| bytes_of[usize::from(column)].insert(byte));
    bytes_of[0] = ByteSet::EMPTY;
    let (mut loops, mut loop_of) = (Vec::new(), heap::filled(None, table.len() / stride)?);
    for row in (stride..table.len()).step_by(stride) {
        // Where the next character decides whether a match ends, only the others are passed over.
        let ends = |column: usize| table[row + column] & MATCH != 0;
        let matches = (1..stride).all(|column| {
            ends(column) || column > 3 && bytes_of[column].is_empty() && !wide.contains(&column)
        }) && newlines.into_iter().flatten().all(|column| ends(column.into()));
        let stays = |column: &usize| table[row + column] == row as u16 | u16::from(matches);
        let bytes =
            (1..stride).filter(stays).fold(ByteSet::EMPTY, |all, column| all | bytes_of[column]);
        let is_wide =
            table[row] & MATCH != 0 && !wide.is_empty() && wide.clone().all(|it| stays(&it));
        table[row] = SPECIAL | (4 * loops.len()) as u16;
        if !bytes.is_empty() {
            loop_of[row / stride] = Some(is_wide);
            loops.try_push(Loop { bytes, matches, is_wide })?;
        }
    }
    for row in table[stride..].chunks_mut(stride) {
        for (column, next) in
            row.iter_mut().enumerate().skip(1).filter(|(_, next)| **next >= FIRST_STATE)
        {
            if loop_of[usize::from(*next) / stride]
                .is_some_and(|is_wide| is_wide || !wide.contains(&column))
            {
                *next |= SPECIAL;
            }
        }
    }
    Ok(loops)
}
