//! The plain engine for back-references: a search of all parses that never solves a part twice.
//!
//! The best way on from a split depends only on the position and on the groups that a later
//! reference may still read, so it is remembered under those. "Best" is the longest match; then
//! the fewest penalties; then, under POSIX's rule, the latest ends of the enclosing subexpressions;
//! then the first way. With minimal repeats the length of the match does not count, and each
//! subexpression has its own [`Preference`].
//!
//! Most splits are no real choice, since the next few units rule out one way. Those take no memory,
//! but for one every so often, at which two paths that have merged find that out.
//!
//! Each kind of work is charged in steps of about 5 ns.

mod guide;
mod needed;
mod table;
#[cfg(test)]
mod tests;
mod texts;
mod ways;

use super::Query;
use super::groups::{Finish, Recorder};
use crate::config::Mode;
use crate::error::{Exhausted, Fallible};
use crate::input::{UNSET, Want};
use crate::nfa::{Depth, Flavor, Nfa, Op, Preference, State, StateId};
use crate::tree::Tree;
use crate::util::ByteSet;
use crate::util::heap::TryVec;
use guide::{Guide, Place};
use table::{CellId, Table};
use texts::Texts;
use ways::{Ends, Way};

/// A position, counted from the first start that the table knows.
type Offset = u32;

/// A path that has no choice is remembered once in this many bytes.
const SAMPLING: usize = 64;
/// Pushing a frame, and popping it later.
const STEPS_PER_FRAME: usize = 3;
/// Keeps the numbers of cells and ways within 31 bits, whatever the limit.
const MOST_MEMORY: usize = u32::MAX as usize;

/// What is left to do when the search comes back to a state.
enum Frame {
    /// Try the split's second way.
    Choice {
        id: StateId,
        at: Offset,
        cell: CellId,
    },
    /// Compare the second way with the first, which is in the cell.
    Compare {
        depth: Depth,
        cell: CellId,
    },
    /// Remember the only way.
    Sample {
        cell: CellId,
    },
    Leave {
        depth: Depth,
        preference: Preference,
        at: Offset,
    },
    Penalty,
    PenaltyIfEnd {
        at: Offset,
    },
    Restore {
        slot: u32,
        value: usize,
    },
}

pub(crate) struct Memo {
    guide: Guide,
    table: Table,
    ends: Ends,
    texts: Texts,
    /// Room for the groups of one cell.
    key: Vec<Offset>,
    stack: Vec<Frame>,
    recorder: Recorder,
    memory: usize,
}

impl Memo {
    pub fn new(tree: &Tree, mode: Mode, memory: usize) -> Fallible<Self> {
        let nfa = Nfa::build(tree, Flavor::Groups(mode), memory)?;
        Ok(Self {
            table: Table::new(nfa.states.len())?,
            guide: Guide::new(nfa)?,
            ends: Ends::new(tree.has_minimal()),
            texts: Texts::default(),
            key: Vec::new(),
            stack: Vec::new(),
            recorder: Recorder::default(),
            // Spare capacity can add as much again.
            memory: (memory / 2).min(MOST_MEMORY),
        })
    }

    /// Tries each start whose byte is in `first_bytes`, in at most `steps` steps. If there is a
    /// match, it returns how far any parse has got.
    pub fn search(
        &mut self,
        query: &Query,
        first_bytes: &ByteSet,
        want: Want,
        finish: Finish,
        steps: &mut usize,
        slots: &mut [usize],
    ) -> Fallible<Option<usize>> {
        self.guide.prepare(query.sets)?;
        slots.fill(UNSET);
        // With minimal repeats only the best parse tells the span.
        let want = if self.ends.has_minimal && want == Want::Span { Want::Groups } else { want };
        let least_end = if finish == Finish::AtEnd { query.stop } else { 0 };
        let mut search = Search {
            memo: self,
            query,
            want,
            least_end,
            slots,
            base: 0,
            reach: query.first_start,
            steps: 0,
            limit: *steps,
            pause: STEPS_PER_POLL.min(*steps),
        };
        let found = search.run(first_bytes)?;
        *steps = steps.saturating_sub(search.steps);
        Ok(found.then_some(search.reach))
    }

    fn used_memory(&self) -> usize {
        self.table.memory() + self.ends.memory() + size_of_val(&self.stack[..])
    }
}

const STEPS_PER_POLL: usize = 1 << 16;

struct Search<'a> {
    memo: &'a mut Memo,
    query: &'a Query<'a>,
    want: Want,
    least_end: usize,
    /// Until the best path is retraced, only the slots that a reference may read are written.
    slots: &'a mut [usize],
    /// The position of offset 0.
    base: usize,
    reach: usize,
    steps: usize,
    limit: usize,
    /// When to look at the limit and the watch again.
    pause: usize,
}

impl Search<'_> {
    fn run(&mut self, first_bytes: &ByteSet) -> Fallible<bool> {
        let Query { text, first_start: mut start, last_start, .. } = *self.query;
        self.forget(start);
        loop {
            if text.bytes.get(start).is_none_or(|&byte| first_bytes.contains(byte)) {
                // What later starts can reuse is a bonus, and must not cost them memory or offsets.
                if self.memo.used_memory() > self.memo.memory / 4 || start - self.base > 1 << 30 {
                    self.forget(start);
                }
                if let Some(way) = self.explore(start)? {
                    if self.want == Want::Groups {
                        self.retrace(start)?;
                    }
                    (self.slots[0], self.slots[1]) = (start, self.position(way.end));
                    return Ok(true);
                }
            }
            if start == last_start {
                return Ok(false);
            }
            start += text.unit_at(start).1;
            self.query.spend(1)?;
        }
    }

    #[cold]
    fn poll(&mut self) -> Fallible<()> {
        if self.steps > self.limit {
            return Err(Exhausted::StepLimit);
        }
        self.pause = self.steps.saturating_add(STEPS_PER_POLL).min(self.limit);
        self.query.spend(STEPS_PER_POLL)
    }

    fn forget(&mut self, base: usize) {
        self.base = base;
        self.memo.table.clear();
        self.memo.ends.clear();
        self.memo.texts.clear();
        self.memo.stack.clear();
    }

    #[inline(always)]
    fn offset(&self, at: usize) -> Fallible<Offset> {
        let offset = Offset::try_from(at - self.base).ok();
        offset.filter(|&offset| offset != UNSET as Offset).ok_or(Exhausted::MemoryLimit)
    }

    fn position(&self, offset: Offset) -> usize {
        self.base + offset as usize
    }

    /// The best way from `start`. It leaves the slots as they were.
    fn explore(&mut self, start: usize) -> Fallible<Option<Way>> {
        let (mut place, mut compared) = ((self.memo.guide.nfa.start, start), 0);
        loop {
            self.steps += STEPS_PER_FRAME;
            let mut way = self.descend(place, compared)?;
            match self.unwind(&mut way)? {
                Some(alternative) => (place, compared) = alternative,
                None => return Ok(way),
            }
        }
    }

    /// Takes the first way at each choice, until the outcome is known.
    ///
    /// The splits on the stack will compare the ends of the outermost `compared` subexpressions.
    fn descend(&mut self, mut place: Place, mut compared: Depth) -> Fallible<Option<Way>> {
        let mut sampled = place.1 / SAMPLING;
        loop {
            if self.steps > self.pause {
                self.poll()?;
            }
            let (id, at) = place;
            self.reach = self.reach.max(at);
            let State { op, next, .. } = self.memo.guide.nfa[id];
            match op {
                Op::Match if at < self.least_end => return Ok(None),
                Op::Match => return Ok(Some(Way::ending_at(self.offset(at)?))),
                Op::Split { depth } => {
                    let only = self.only_way(place);
                    if only.is_none() || at / SAMPLING != sampled {
                        let cell = self.cell(place)?;
                        if self.memo.table.is_known(cell) {
                            return Ok(self.memo.table.way(cell));
                        }
                        self.push(match only {
                            None => Frame::Choice { id, at: self.offset(at)?, cell },
                            Some(_) => Frame::Sample { cell },
                        })?;
                        (sampled, compared) = (at / SAMPLING, self.compared_at(depth));
                    }
                    place.0 = only.unwrap_or(next);
                    continue;
                }
                Op::Save { .. } | Op::Reset { .. } => self.write(op, next, at)?,
                Op::Leave { depth, preference } if depth < compared => {
                    self.push(Frame::Leave { depth, preference, at: self.offset(at)? })?;
                    compared = depth;
                }
                Op::Penalty => self.push(Frame::Penalty)?,
                Op::OptionalLook(_) => self.push(Frame::PenaltyIfEnd { at: self.offset(at)? })?,
                _ => {}
            }
            let Some(further) = self.pass(place) else { return Ok(None) };
            place = further;
        }
    }

    fn compared_at(&self, depth: Depth) -> Depth {
        if self.want == Want::Groups { depth } else { 0 }
    }

    /// Writes those slots of a save or a reset that matter at `next`.
    #[inline(always)]
    fn write(&mut self, op: Op, next: StateId, at: usize) -> Fallible<()> {
        let value = if let Op::Save { .. } = op { at } else { UNSET };
        let mut written = self.memo.guide.needed.written_by(op, next);
        while let Some(slot) = self.memo.guide.needed.pop(&mut written) {
            let value = std::mem::replace(&mut self.slots[slot as usize], value);
            // Only the value at the latest split has to come back.
            let mut since_split = self.memo.stack.iter().rev().map_while(|frame| match frame {
                Frame::Restore { slot, .. } => Some(*slot),
                _ => None,
            });
            self.steps += 1;
            if !since_split.any(|restored| restored == slot) {
                self.push(Frame::Restore { slot, value })?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn push(&mut self, frame: Frame) -> Fallible<()> {
        self.steps += STEPS_PER_FRAME;
        if self.memo.used_memory() > self.memo.memory {
            return Err(Exhausted::MemoryLimit);
        }
        self.memo.stack.try_push(frame)
    }

    /// Carries `way` back to the latest split that has another to try, and returns that one.
    fn unwind(&mut self, way: &mut Option<Way>) -> Fallible<Option<(Place, Depth)>> {
        while let Some(frame) = self.memo.stack.pop() {
            let Memo { guide, table, ends, .. } = self.memo;
            self.steps += std::mem::take(&mut ends.work);
            match (frame, way.as_mut()) {
                (Frame::Restore { slot, value }, _) => self.slots[slot as usize] = value,
                (Frame::Penalty, Some(way)) => way.penalties += 1,
                (Frame::PenaltyIfEnd { at }, Some(way)) if way.end == at => way.penalties += 1,
                (Frame::Leave { depth, preference, at }, Some(way)) => {
                    ends.prepend(way, depth, preference, at)?
                }
                (Frame::Sample { cell }, _) => table.set(cell, *way, false)?,
                (Frame::Compare { depth, cell }, _) => match table.way(cell) {
                    first if ends.is_better(*way, first, depth) => table.set(cell, *way, true)?,
                    first => *way = first,
                },
                (Frame::Choice { id, at, cell }, _) => {
                    let State { op: Op::Split { depth }, alt, .. } = guide.nfa[id] else {
                        continue;
                    };
                    table.set(cell, *way, false)?;
                    if !way.is_some_and(|way| self.is_unbeatable(way, depth, at)) {
                        self.push(Frame::Compare { depth, cell })?;
                        return Ok(Some(((alt, self.position(at)), self.compared_at(depth))));
                    }
                }
                _ => {}
            }
        }
        Ok(None)
    }

    fn is_unbeatable(&mut self, way: Way, depth: Depth, at: Offset) -> bool {
        let is_longest = self.position(way.end) == self.query.stop;
        match self.want {
            Want::Existence => true,
            Want::Span => is_longest,
            Want::Groups if self.memo.ends.has_minimal => {
                way.penalties == 0 && self.memo.ends.are_ideal(way, depth, at)
            }
            Want::Groups => is_longest && way.penalties == 0 && depth == 0,
        }
    }

    /// Follows the verdicts from `start`, to fill in the groups.
    fn retrace(&mut self, start: usize) -> Fallible<()> {
        self.memo.recorder.begin(self.slots);
        let mut place = Some((self.memo.guide.nfa.start, start));
        while let Some((id, at)) = place {
            let State { op, next, alt } = self.memo.guide.nfa[id];
            self.memo.recorder.record(op, at, self.slots)?;
            place = match op {
                Op::Match => None,
                Op::Split { .. } => match self.only_way((id, at)) {
                    Some(only) => Some((only, at)),
                    None => {
                        let cell = self.cell((id, at))?;
                        Some((if self.memo.table.takes_alt(cell) { alt } else { next }, at))
                    }
                },
                _ => self.pass((id, at)),
            };
        }
        Ok(())
    }

    #[inline(always)]
    fn pass(&mut self, place: Place) -> Option<Place> {
        self.memo.guide.pass(self.query, place, self.slots, &mut self.steps)
    }

    #[inline(always)]
    fn only_way(&mut self, split: Place) -> Option<StateId> {
        self.memo.guide.only_way(self.query, split, self.slots, &mut self.steps)
    }

    fn cell(&mut self, (id, at): Place) -> Fallible<CellId> {
        let at = self.offset(at)?;
        // No slot lies past `at`, so each fits.
        let offset = |slot: u32| match self.slots[slot as usize] {
            UNSET => UNSET as Offset,
            position => (position - self.base) as Offset,
        };
        let Memo { guide, table, ends, texts, key, .. } = self.memo;
        let needed = guide.needed.at(id);
        let (cell, steps) = if ends.has_minimal {
            key.clear();
            let mut slots = needed.peekable();
            while let Some(slot) = slots.next() {
                // Of a group that is still open, only the start is needed.
                let Some(end) = slots.next_if_eq(&(slot | 1)) else {
                    key.try_push(offset(slot))?;
                    continue;
                };
                let bytes = &self.query.text.bytes[self.base..];
                for offset in texts.name(bytes, [slot, end].map(offset))? {
                    key.try_push(offset)?;
                }
            }
            table.find(id, at, key.iter().copied())?
        } else {
            table.find(id, at, needed.map(offset))?
        };
        self.steps += steps;
        Ok(cell)
    }
}
