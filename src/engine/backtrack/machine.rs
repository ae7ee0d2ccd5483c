//! Running the backtracker's program.

use std::hint::{black_box, cold_path};

use super::best::Best;
use super::blocks::Blocks;
use super::program::{Action, Address, Frame, Instruction, Run, Tail, Undo};
use super::{Backtracker, Outcome, Search, Task, Verdict};
use crate::engine::stack::Stack;
use crate::engine::wide::{self, Repeat};
use crate::engine::word::Word;
use crate::engine::{BYTES_PER_STEP, Budget, Query};
use crate::input::{UNSET, Want};
use crate::simd::Simd;
use crate::tree::Look;

/// Going back is hard for a CPU to predict, and decoding takes calls. Both cost about this.
const STEPS_PER_FAILURE: usize = 5;
/// Only a turn longer than this reports to the watch.
const UNWATCHED_STEPS: isize = 1 << 20;
const STEPS_PER_WIDE_BYTE: usize = 2;

/// Why the machine does not just go on to the next instruction.
enum Stop {
    Fail,
    Halt(Verdict),
}

type Flow<T = ()> = Result<T, Stop>;

const GIVE_UP: Stop = Stop::Halt(Verdict::GaveUp);

#[inline(always)]
fn require(condition: bool) -> Flow {
    if condition { Ok(()) } else { Err(Stop::Fail) }
}

pub(super) struct Machine<'a, S: Simd> {
    program: &'a Backtracker,
    query: &'a Query<'a>,
    /// What may be consumed, and all that assertions may see.
    text: &'a [u8],
    whole: &'a [u8],
    task: Task,
    budget: Budget,
    stack: Stack<'a, Frame>,
    /// At least `program.slot_count` of them.
    slots: &'a mut [usize],
    best: &'a mut Best,
    blocks: Blocks<'a, S>,
    state: State,
}

#[derive(Default)]
struct State {
    address: Address,
    at: usize,
    steps: usize,
    reach: usize,
    /// The end of the best parse so far, plus 1.
    best_end: usize,
}

impl<'a, S: Simd> Machine<'a, S> {
    #[inline(always)]
    pub fn new(
        simd: S,
        Search { program, query, task, budget, slots, stack }: Search<'a>,
        best: &'a mut Best,
    ) -> Self {
        assert!(slots.len() >= program.slot_count);
        let (whole, stack, state) = (query.text.bytes, Stack::new(stack), State::default());
        let text = &whole[..query.stop];
        let blocks = Blocks::new(simd, text);
        Self { program, query, text, whole, task, budget, stack, slots, best, blocks, state }
    }

    #[inline(always)]
    pub fn search(mut self) -> Outcome {
        let mut wasted;
        let verdict = loop {
            wasted = self.state.steps;
            let (start, last) = (self.task.start, self.task.last_start);
            if start > last {
                break Verdict::NoMatch;
            }
            let start = self.blocks.next_start(start, last, &self.program.starts);
            self.task.start = start + 1;
            if let Err(Stop::Halt(verdict)) = self.attempt(start) {
                self.task.start = start;
                break verdict;
            }
        };
        let State { steps, reach, .. } = self.state;
        Outcome { verdict, start: self.task.start, steps, wasted, reach }
    }

    /// Tries the parses that begin at `start`.
    #[inline(always)]
    fn attempt(&mut self, start: usize) -> Flow {
        if let Some(&byte) = self.whole.get(start) {
            require(self.program.starts.next.contains(byte))?;
            if self.program.trail_bytes.contains(byte) {
                cold_path();
                require(self.query.text.floor(start) == start)?;
            }
        }
        self.unset_optional_groups();
        *self.slot(0) = start;
        (self.state.address, self.state.at) = (self.program.entry, start);
        loop {
            match self.step() {
                Ok(()) => {}
                Err(Stop::Fail) => self.go_back()?,
                halt => return halt,
            }
        }
    }

    /// `slot` is 0, 1 or one that the program names.
    #[inline(always)]
    #[allow(unsafe_code)]
    fn slot(&mut self, slot: u32) -> &mut usize {
        debug_assert!((slot as usize) < self.program.slot_count);
        // SAFETY: those are below `slot_count`, and there are that many.
        unsafe { self.slots.get_unchecked_mut(slot as usize) }
    }

    /// A call of `memset` would cost more, since it spills the vectors.
    #[inline(always)]
    fn unset_optional_groups(&mut self) {
        #[cold]
        #[inline(never)]
        fn unset_all(slots: &mut [usize]) {
            slots.fill(UNSET);
        }
        let mut groups = self.program.optional_groups;
        while groups != 0 {
            match groups.trailing_zeros() {
                63 => unset_all(&mut self.slots[2 * 63..]),
                group => (0..2).for_each(|end| *self.slot(2 * group + end) = UNSET),
            }
            groups &= groups - 1;
        }
    }

    #[inline(always)]
    fn step(&mut self) -> Flow {
        let (instruction, at) = (self.program.fetch(self.state.address), self.state.at);
        self.state.steps += 1;
        match instruction.action {
            Action::Pass => {}
            Action::GiveUp => {
                if self.text.get(at).is_some_and(|&byte| instruction.bytes.contains(byte)) {
                    return Err(GIVE_UP);
                }
            }
            Action::Set { set, decodes } => match self.text.get(at) {
                Some(&byte) if instruction.bytes.contains(byte) => self.state.at += 1,
                Some(0x80..) if decodes => {
                    cold_path();
                    self.state.steps += 2 * STEPS_PER_WIDE_BYTE;
                    self.state.at = wide::end_of_member(self.query, set, at).ok_or(Stop::Fail)?;
                }
                _ => return Err(Stop::Fail),
            },
            Action::PlainRun(ref run) => {
                let least = self.take_run(instruction, run, self.text.len())?;
                require(self.state.at >= least)?;
            }
            Action::Run(ref run) => self.run(instruction, run)?,
            Action::Skip => {
                let end = self.blocks.span(
                    at,
                    self.text.len(),
                    &instruction.bytes,
                    &mut self.state.steps,
                );
                self.state.at = at.max(end.saturating_sub(1));
            }
            Action::Split { .. } => return self.split(instruction),
            Action::LineStart => require(Look::starts_line(self.whole, self.query.anchors, at))?,
            Action::LineEnd => require(Look::ends_line(self.whole, self.query.anchors, at))?,
            Action::Word { look, holds } => {
                let [before, after] =
                    [at.wrapping_sub(1), at].map(|at| self.whole.get(at).copied().unwrap_or(0));
                let is_word = |byte| u8::from(instruction.bytes.contains(byte));
                require(match instruction.other_bytes.contains(before | after) {
                    true => holds >> (2 * is_word(before) + is_word(after)) & 1 != 0,
                    false => wide::holds(look, self.query, at),
                })?;
            }
            Action::Look(Look::TextStart) => require(at == 0)?,
            Action::Look(Look::TextEnd) => require(at == self.whole.len())?,
            Action::Look(look) => require(wide::holds(look, self.query, at))?,
            Action::Reset { first, end } => self.reset(first, end)?,
            Action::BackRef { group, ignore_case, copies_bytes } => {
                self.back_reference(instruction, (group, ignore_case), copies_bytes)?
            }
            Action::Match => return self.accept(),
        }
        require(self.fits(&instruction.tail))?;
        self.pass_tail(instruction)
    }

    #[inline(always)]
    fn push(&mut self, frame: Frame) -> Flow {
        if self.stack.push(frame) { Ok(()) } else { Err(Stop::Halt(Verdict::Overflow)) }
    }

    #[inline(always)]
    fn fits(&self, tail: &Tail) -> bool {
        tail.literal.is_at(self.text, self.state.at)
    }

    #[inline(always)]
    fn pass_tail(&mut self, instruction: &Instruction) -> Flow {
        let Tail { literal, slots, offsets, undo } = &instruction.tail;
        if slots[0] != 1 {
            if !self.stack.is_empty() && self.undoes(*undo) {
                let values = slots.map(|slot| *self.slot(slot));
                self.push(Frame::Restore { slots: *slots, values })?;
            }
            for (&slot, &offset) in slots.iter().zip(offsets) {
                *self.slot(slot) = self.state.at + usize::from(offset);
            }
        }
        self.state.at += usize::from(literal.len);
        self.state.address = instruction.next;
        Ok(())
    }

    #[inline(always)]
    fn undoes(&self, undo: Undo) -> bool {
        undo == Undo::Always || undo == Undo::ForGroups && self.task.want == Want::Groups
    }

    /// Moves to the latest end of a run, and returns the earliest. It fails if that is the later.
    #[inline(always)]
    fn take_run(&mut self, instruction: &Instruction, run: &Run, limit: usize) -> Flow<usize> {
        let start = self.state.at;
        let end = self.blocks.span(start, limit, &instruction.bytes, &mut self.state.steps);
        self.state.at = end;
        if run.decodes && self.text.get(end).is_some_and(|byte| !byte.is_ascii()) {
            cold_path();
            let least;
            let repeat = Repeat { set: run.set, min: run.min, max: run.max };
            let bounds = [start, end, self.text.len().saturating_sub(run.reserve.into())];
            let subject = (&self.query.text, self.query.sets);
            (least, self.state.at) =
                wide::finish_run(subject, (repeat, &instruction.bytes), bounds);
            self.state.steps += (2 + self.state.at - end) * STEPS_PER_WIDE_BYTE;
            return Ok(least);
        }
        Ok(start + usize::from(run.min))
    }

    #[inline(always)]
    fn run(&mut self, instruction: &Instruction, run: &Run) -> Flow {
        let State { address, at: start, .. } = self.state;
        let room = self.text.len().saturating_sub(run.reserve.into()).max(start);
        let limit = if run.max == u16::MAX { room } else { room.min(start + usize::from(run.max)) };
        let least = self.take_run(instruction, run, limit)?;
        let end = self.state.at;
        if run.leads && (run.max == u16::MAX || end < least) {
            self.task.start = self.task.start.max(end);
        }
        require(end >= least)?;
        if run.retries && end > least {
            self.push(Frame::Retry { address, least, base: end, ends: 0 })?;
        }
        Ok(())
    }

    /// Passes over the branches that the text rules out, and takes the first other one.
    #[inline(always)]
    fn split(&mut self, mut instruction: &'a Instruction) -> Flow {
        let at = self.state.at;
        let byte = self.whole.get(at).copied();
        let (loaded, len) = (Word::load(self.text, at), self.text.len() - at);
        while !instruction.tail.literal.is_in(loaded, len)
            || byte.is_some_and(|byte| !instruction.bytes.contains(byte))
        {
            if !matches!(instruction.action, Action::Split { alt_is_split: true, .. }) {
                // Otherwise the compiler prepares the load above before every instruction.
                (self.state.address, self.state.at) = (instruction.alt, black_box(at));
                return Ok(());
            }
            instruction = self.program.fetch(instruction.alt);
            self.state.steps += 1;
        }
        if byte.is_none_or(|byte| instruction.other_bytes.contains(byte)) {
            let only_accepts =
                matches!(instruction.action, Action::Split { alt_only_accepts: true, .. });
            self.push(Frame::Branch { address: instruction.alt, only_accepts, at })?;
        }
        self.pass_tail(instruction)
    }

    #[inline(always)]
    fn reset(&mut self, first: u32, end: u32) -> Flow {
        cold_path();
        for slots in (first / 2..end / 2).map(|group| [2 * group, 2 * group + 1]) {
            let values = slots.map(|slot| std::mem::replace(self.slot(slot), UNSET));
            if values[1] != UNSET && !self.stack.is_empty() {
                self.push(Frame::Restore { slots, values })?;
            }
            self.state.steps += 1;
        }
        Ok(())
    }

    #[inline(always)]
    fn back_reference(
        &mut self,
        instruction: &Instruction,
        (group, ignore_case): (u32, bool),
        copies_bytes: bool,
    ) -> Flow {
        let (at, start, end) = (self.state.at, *self.slot(2 * group), *self.slot(2 * group + 1));
        let len = end.wrapping_sub(start);
        // Most copies are ruled out by their first byte, or by the byte after them.
        require(!copies_bytes || len == 0 || self.whole.get(at) == self.whole.get(start))?;
        require(
            self.whole
                .get(at.wrapping_add(len))
                .is_none_or(|&byte| instruction.bytes.contains(byte)),
        )?;
        let (end, compared) = self.query.back_reference(self.slots, (group, ignore_case), at);
        self.state.steps += 2 + compared / BYTES_PER_STEP;
        self.state.at = end.ok_or(Stop::Fail)?;
        Ok(())
    }

    #[inline(always)]
    fn accept(&mut self) -> Flow {
        let (program, want, State { at, best_end, .. }) =
            (self.program, self.task.want, &self.state);
        let (at, best_end) = (*at, best_end.checked_sub(1));
        *self.slot(1) = at;
        self.state.reach = self.state.reach.max(at);
        if program.first_is_best || want == Want::Existence {
            return Err(Stop::Halt(Verdict::Match));
        }
        let is_ordered = program.orders_parses || want < Want::Groups;
        let is_last = self.text.get(at).is_none_or(|&byte| !program.all_bytes.contains(byte));
        if Some(at) > best_end && (is_last && is_ordered || self.has_no_better_choice(is_ordered)) {
            return Err(Stop::Halt(Verdict::Match));
        }
        if want == Want::Groups {
            cold_path();
            self.state.steps += 4 + self.slots.len() / 4;
            self.best.offer(self.slots, best_end, is_ordered).ok_or(GIVE_UP)?;
            if self.best.is_ambiguous && is_last {
                return Err(Stop::Halt(Verdict::SpanOnly));
            }
        }
        self.state.best_end = self.state.best_end.max(at + 1);
        Err(Stop::Fail)
    }

    /// Whether the choices left can only lead to shorter matches than the one here, or to parses
    /// that come after it in order.
    #[inline(always)]
    fn has_no_better_choice(&mut self, is_ordered: bool) -> bool {
        let (program, State { at: end, steps, .. }) = (self.program, &mut self.state);
        self.stack.iter().rev().all(|frame| {
            *steps += 1;
            match frame {
                Frame::Restore { .. } => true,
                Frame::Branch { only_accepts, at, .. } => only_accepts && at < *end,
                Frame::Retry { address, .. } => {
                    is_ordered
                        && matches!(
                            program.fetch(address).action,
                            Action::Run(Run { ends_in_chain: true, .. })
                        )
                }
            }
        })
    }

    /// Resumes at the latest choice that can do better than the best parse. If there is none, that
    /// parse is the answer.
    #[inline(always)]
    fn go_back(&mut self) -> Flow {
        let State { at, steps, reach, best_end, .. } = &mut self.state;
        (*steps, *reach) = (*steps + STEPS_PER_FAILURE, (*at).max(*reach));
        if *steps as isize > self.budget.base.min(UNWATCHED_STEPS)
            && (self.budget.overrun(*steps, *reach - self.query.first_start) > 0
                || self.query.spend(STEPS_PER_FAILURE).is_err())
        {
            return Err(GIVE_UP);
        }
        let best_end = *best_end;
        while let Some(frame) = self.stack.pop() {
            match frame {
                Frame::Restore { slots, values } => {
                    slots
                        .into_iter()
                        .zip(values)
                        .for_each(|(slot, value)| *self.slot(slot) = value);
                }
                Frame::Branch { only_accepts: true, at, .. } if at + 1 < best_end => {}
                Frame::Branch { address, at, .. } => {
                    (self.state.address, self.state.at) = (address, at);
                    return Ok(());
                }
                Frame::Retry { address, least, base, ends } => {
                    let run = self.program.fetch(address);
                    if let Some((base, ends)) = self.next_end(run, least, base, ends) {
                        if ends != 0 || base > least {
                            self.push(Frame::Retry { address, least, base, ends })?;
                        }
                        return self.pass_tail(run);
                    }
                }
            }
        }
        *self.slot(1) = best_end.checked_sub(1).ok_or(Stop::Fail)?;
        Err(Stop::Halt(self.best.restore(self.slots)))
    }

    /// Moves to the next end of a run at which its tail fits, and returns the ends that are left.
    #[inline(always)]
    fn next_end(
        &mut self,
        run: &Instruction,
        least: usize,
        mut base: usize,
        mut ends: u64,
    ) -> Option<(usize, u64)> {
        loop {
            while ends == 0 {
                if base <= least {
                    return None;
                }
                (base, ends) = self.blocks.last_members(least..base, &run.other_bytes);
                self.state.steps += 1;
            }
            let lane = ends.ilog2();
            (ends, self.state.at) = (ends ^ 1 << lane, base + lane as usize);
            self.state.steps += 1;
            if self.fits(&run.tail) && self.query.text.floor(self.state.at) == self.state.at {
                return Some((base, ends));
            }
        }
    }
}
