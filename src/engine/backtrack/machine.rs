//! Running the backtracker's program.

use std::hint::cold_path;

use super::program::{Action, Address, Instruction, NO_FORK, Program, Run, Tail};
use super::{Best, Task, Verdict, wide};
use crate::engine::blocks::Blocks;
use crate::engine::{BYTES_PER_STEP, Query};
use crate::input::{UNSET, Want};
use crate::simd::Simd;
use crate::tree::Look;

/// Going back is hard for a CPU to predict, and decoding takes calls. Both cost about this.
const STEPS_PER_FAILURE: usize = 3;
const STEPS_PER_WIDE_BYTE: usize = 1;

#[derive(Clone, Copy)]
pub(super) enum Frame {
    /// The other way of a split.
    Branch {
        address: Address,
        only_accepts: bool,
        at: usize,
    },
    /// A run may also end at `base` plus a bit of `ends`, or from `least` up to `base`.
    Retry {
        address: Address,
        least: usize,
        base: usize,
        ends: u64,
    },
    Restore {
        slots: [u32; 2],
        values: [usize; 2],
    },
}

/// What comes of an instruction.
enum Flow {
    Continue,
    Fail,
    Halt(Verdict),
}

/// All its methods are inlined into one function, in which it lives in registers.
pub(super) struct Machine<'a, S: Simd> {
    pub program: &'a Program,
    pub query: &'a Query<'a>,
    pub task: &'a mut Task,
    pub stack: &'a mut Vec<Frame>,
    pub best: &'a mut Best,
    /// At least `program.slot_count` of them.
    pub slots: &'a mut [usize],
    pub blocks: Blocks<'a, S>,
    /// The text up to the query's `stop`.
    pub text: &'a [u8],
    pub address: Address,
    pub at: usize,
    pub steps: usize,
}

impl<S: Simd> Machine<'_, S> {
    #[inline(always)]
    pub fn search(mut self) -> Verdict {
        let verdict = loop {
            let Some(start) = self.next_start() else { break Verdict::NoMatch };
            if let Some(verdict) = self.attempt(start) {
                self.task.start = start;
                break verdict;
            }
        };
        self.task.steps = self.steps;
        verdict
    }

    /// The next start worth an attempt. It moves the task's `start` past it.
    #[inline(always)]
    fn next_start(&mut self) -> Option<usize> {
        let last = self.task.last_start;
        loop {
            let from = Some(self.task.start).filter(|&start| start <= last)?;
            let start = self.blocks.next_start(from, last, &self.program.starts);
            self.task.start = start + 1;
            let text = &self.query.text;
            match text.bytes.get(start) {
                Some(&byte) if start == last && !self.program.starts.next.contains(byte) => {}
                Some(&byte)
                    if byte >= self.program.least_trail_byte && text.floor(start) != start => {}
                _ => return Some(start),
            }
        }
    }

    /// Tries the parses that begin at `start`. Returns `None` if they all fail.
    #[inline(always)]
    fn attempt(&mut self, start: usize) -> Option<Verdict> {
        self.unset_optional_groups();
        (self.task.steps_before_match, self.best.end) = (self.steps, None);
        (self.slots[0], self.address, self.at) = (start, 0, start);
        loop {
            let flow = match self.step() {
                Flow::Fail => self.go_back(),
                flow => flow,
            };
            match flow {
                Flow::Continue => {}
                Flow::Fail if self.best.end.is_none() => return None,
                Flow::Fail => return Some(self.best.restore(self.slots)),
                Flow::Halt(verdict) => return Some(verdict),
            }
        }
    }

    /// A call of `memset` would cost more, since it spills the vectors.
    #[inline(always)]
    fn unset_optional_groups(&mut self) {
        #[cold]
        #[inline(never)]
        fn unset_all(spans: &mut [[usize; 2]]) {
            spans.fill([UNSET; 2]);
        }
        let (mut groups, spans) = (self.program.optional_groups, self.slots.as_chunks_mut().0);
        while groups != 0 {
            match groups.trailing_zeros() as usize {
                63 => unset_all(&mut spans[63..]),
                group => spans[group] = [UNSET; 2],
            }
            groups &= groups - 1;
        }
    }

    #[inline(always)]
    fn step(&mut self) -> Flow {
        let (instruction, at) = (self.program.fetch(self.address), self.at);
        let Query { text: whole, anchors, .. } = self.query;
        self.steps += 1;
        let succeeds = match instruction.action {
            Action::Pass => true,
            Action::Set { set, decodes } => match self.text.get(at) {
                Some(&byte) if instruction.bytes.contains(byte) => self.move_to(Some(at + 1)),
                Some(0x80..) if decodes => {
                    cold_path();
                    self.steps += 2 * STEPS_PER_WIDE_BYTE;
                    self.move_to(wide::end_of_member(self.query, set, at))
                }
                _ => false,
            },
            Action::PlainRun(ref run) => {
                let least = self.take_run(instruction, run, self.text.len());
                self.at >= least
            }
            Action::Run(ref run) => return self.run(instruction, run),
            Action::Skip => {
                let end =
                    self.blocks.span(at, self.text.len(), &instruction.bytes, &mut self.steps);
                self.move_to(Some(at.max(end.saturating_sub(1))))
            }
            Action::Split { alt_only_accepts } => return self.split(instruction, alt_only_accepts),
            Action::LineStart => Look::LineStart.holds_at(whole, *anchors, at),
            Action::LineEnd => Look::LineEnd.holds_at(whole, *anchors, at),
            Action::Word { look, holds } => match whole.bytes.get(at.wrapping_sub(1)..at + 1) {
                Some(&[before, after]) if instruction.other_bytes.contains(before | after) => {
                    let is_word = |byte| u8::from(instruction.bytes.contains(byte));
                    holds >> (2 * is_word(before) + is_word(after)) & 1 != 0
                }
                _ => wide::holds(look, self.query, at),
            },
            Action::Look(look) => wide::holds(look, self.query, at),
            Action::Reset { first, end } => return self.reset(instruction, first, end),
            Action::BackRef { group } => return self.back_reference(instruction, group),
            Action::Match => return self.accept(),
            Action::Fail => false,
        };
        if succeeds { self.take_tail(instruction) } else { Flow::Fail }
    }

    #[inline(always)]
    fn move_to(&mut self, at: Option<usize>) -> bool {
        at.map(|at| self.at = at).is_some()
    }

    #[inline(always)]
    fn jump(&mut self, address: Address) -> Flow {
        self.address = address;
        Flow::Continue
    }

    /// A stack that cannot grow makes the search decline, and the plain engines then have their say.
    #[inline(always)]
    #[must_use]
    fn push(&mut self, frame: Frame) -> bool {
        #[cold]
        #[inline(never)]
        fn grow(stack: &mut Vec<Frame>, most_bytes: usize) -> bool {
            size_of_val(&stack[..]) < most_bytes && stack.try_reserve(8).is_ok()
        }
        let has_room = self.stack.len() < self.stack.capacity()
            || grow(self.stack, self.task.budget.stack_bytes);
        has_room.then(|| self.stack.push(frame)).is_some()
    }

    #[inline(always)]
    fn fits(&self, tail: &Tail) -> bool {
        tail.literal.is_at(self.text, self.at)
    }

    #[inline(always)]
    fn take_tail(&mut self, instruction: &Instruction) -> Flow {
        if self.fits(&instruction.tail) { self.pass_tail(instruction) } else { Flow::Fail }
    }

    #[inline(always)]
    #[allow(unsafe_code)]
    fn pass_tail(&mut self, instruction: &Instruction) -> Flow {
        let Tail { literal, slots, offsets, undo } = &instruction.tail;
        if *undo && !self.stack.is_empty() {
            let values = slots.map(|slot| self.slots[slot as usize]);
            if !self.push(Frame::Restore { slots: *slots, values }) {
                return Flow::Halt(Verdict::Declined);
            }
        }
        for (&slot, &offset) in slots.iter().zip(offsets) {
            // SAFETY: the slots of a tail are below `slot_count`, and there are that many.
            *unsafe { self.slots.get_unchecked_mut(slot as usize) } = self.at + usize::from(offset);
        }
        self.at += usize::from(literal.len);
        self.jump(instruction.next)
    }

    /// Moves to the latest end of a run, and returns the earliest. It fails if that is the later.
    #[inline(always)]
    fn take_run(&mut self, instruction: &Instruction, run: &Run, limit: usize) -> usize {
        let start = self.at;
        self.at = self.blocks.span(start, limit, &instruction.bytes, &mut self.steps);
        if run.decodes && self.text.get(self.at).is_some_and(|byte| !byte.is_ascii()) {
            cold_path();
            let (least, end) =
                wide::finish_run(self.query, &instruction.bytes, run, start, self.at);
            self.steps += (2 + end - self.at) * STEPS_PER_WIDE_BYTE;
            self.at = end;
            return least;
        }
        start + usize::from(run.min)
    }

    #[inline(always)]
    fn run(&mut self, instruction: &Instruction, run: &Run) -> Flow {
        let start = self.at;
        let room = self.text.len().saturating_sub(run.reserve.into()).max(start);
        let limit = if run.max == u16::MAX { room } else { room.min(start + usize::from(run.max)) };
        let least = self.take_run(instruction, run, limit);
        if Some(self.address) == self.program.leading_run {
            self.task.start = self.task.start.max(self.at);
        }
        if self.at < least {
            return Flow::Fail;
        }
        if instruction.alt != NO_FORK && self.at == start {
            return self.jump(instruction.alt);
        }
        let retry = Frame::Retry { address: self.address, least, base: self.at, ends: 0 };
        if run.retries && self.at > least && !self.push(retry) {
            return Flow::Halt(Verdict::Declined);
        }
        self.take_tail(instruction)
    }

    #[inline(always)]
    fn split(&mut self, instruction: &Instruction, only_accepts: bool) -> Flow {
        let byte = self.query.text.bytes.get(self.at).copied();
        if !self.fits(&instruction.tail)
            || byte.is_some_and(|byte| !instruction.bytes.contains(byte))
        {
            return self.jump(instruction.alt);
        }
        let other = Frame::Branch { address: instruction.alt, only_accepts, at: self.at };
        if byte.is_none_or(|byte| instruction.other_bytes.contains(byte)) && !self.push(other) {
            return Flow::Halt(Verdict::Declined);
        }
        self.pass_tail(instruction)
    }

    #[inline(always)]
    fn reset(&mut self, instruction: &Instruction, first: u32, end: u32) -> Flow {
        cold_path();
        for slots in (first / 2..end / 2).map(|group| [2 * group, 2 * group + 1]) {
            let values = slots.map(|slot| std::mem::replace(&mut self.slots[slot as usize], UNSET));
            if values[1] != UNSET
                && !self.stack.is_empty()
                && !self.push(Frame::Restore { slots, values })
            {
                return Flow::Halt(Verdict::Declined);
            }
            self.steps += 1;
        }
        self.take_tail(instruction)
    }

    #[inline(always)]
    fn back_reference(&mut self, instruction: &Instruction, group: u32) -> Flow {
        let (text, span) = (self.query.text.bytes, &self.slots[2 * group as usize..][..2]);
        let len = span[1].wrapping_sub(span[0]);
        // Most copies are ruled out by their first byte, or by the byte after them.
        let differs =
            self.program.copies_bytes && len > 0 && text.get(self.at) != text.get(span[0]);
        let is_stuck = |&byte: &u8| !instruction.bytes.contains(byte);
        if differs || text.get(self.at.wrapping_add(len)).is_some_and(is_stuck) {
            return Flow::Fail;
        }
        cold_path();
        let (end, compared) = self.query.back_reference(self.slots, group, self.at);
        self.steps += 2 + compared / BYTES_PER_STEP;
        if end == Some(self.at) && instruction.alt != NO_FORK {
            return self.jump(instruction.alt);
        }
        if self.move_to(end) { self.take_tail(instruction) } else { Flow::Fail }
    }

    #[inline(always)]
    fn accept(&mut self) -> Flow {
        let (program, want) = (self.program, self.task.want);
        (self.slots[1], self.task.reach) = (self.at, self.task.reach.max(self.at));
        if program.first_is_best || want == Want::Existence {
            return Flow::Halt(Verdict::Match);
        }
        let is_ordered = program.orders_parses || want < Want::Groups;
        let is_last = self.text.get(self.at).is_none_or(|&byte| !program.all_bytes.contains(byte));
        if Some(self.at) > self.best.end && (is_last && is_ordered || self.stack.is_empty()) {
            return Flow::Halt(Verdict::Match);
        }
        cold_path();
        self.best.offer(self.slots, is_ordered);
        self.steps += self.slots.len() / 4;
        if self.best.has_rival && is_last { Flow::Halt(Verdict::SpanOnly) } else { Flow::Fail }
    }

    /// Resumes at the latest choice. Fails if there is none.
    #[inline(always)]
    fn go_back(&mut self) -> Flow {
        let Task { budget, reach, .. } = self.task;
        (self.steps, *reach) = (self.steps + STEPS_PER_FAILURE, self.at.max(*reach));
        if self.steps > budget.base && budget.is_spent(self.steps, *reach - self.query.first_start)
        {
            return Flow::Halt(Verdict::Declined);
        }
        while let Some(frame) = self.stack.last_mut() {
            match *frame {
                Frame::Restore { slots: [first, second], values } => {
                    [self.slots[first as usize], self.slots[second as usize]] = values;
                }
                Frame::Branch { only_accepts: true, at, .. } if Some(at) < self.best.end => {}
                Frame::Branch { address, at, .. } => {
                    self.stack.pop();
                    self.at = at;
                    return self.jump(address);
                }
                Frame::Retry { address, least, base, ends } => {
                    let instruction = self.program.fetch(address);
                    if let Some((base, ends)) = self.next_end(instruction, least, base, ends) {
                        let top = self.stack.len() - 1;
                        self.stack[top] = Frame::Retry { address, least, base, ends };
                        let is_empty = self.at == least && instruction.alt != NO_FORK;
                        return if is_empty {
                            self.jump(instruction.alt)
                        } else {
                            self.pass_tail(instruction)
                        };
                    }
                }
            }
            self.stack.pop();
        }
        Flow::Fail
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
                self.steps += 1;
            }
            let lane = ends.ilog2();
            (ends, self.at, self.steps) = (ends ^ 1 << lane, base + lane as usize, self.steps + 1);
            let is_empty = self.at == least && run.alt != NO_FORK;
            if is_empty || self.fits(&run.tail) && self.query.text.floor(self.at) == self.at {
                return Some((base, ends));
            }
        }
    }
}
