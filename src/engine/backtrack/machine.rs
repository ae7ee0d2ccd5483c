//! Running the backtracker's program.

use std::hint::cold_path;
use std::mem::MaybeUninit;

use super::blocks::Blocks;
use super::program::{Action, Address, Instruction, Run, Tail, Undo};
use super::stack::{Frame, Stack};
use super::{Backtracker, Task, Verdict, wide};
use crate::engine::{BYTES_PER_STEP, Query};
use crate::input::{Slots, UNSET, Want};
use crate::simd::Simd;
use crate::tree::Look;

/// Going back is hard for a CPU to predict, and decoding takes calls. Both cost about this.
const STEPS_PER_FAILURE: usize = 5;
const STEPS_PER_WIDE_BYTE: usize = 2;

/// What comes of an instruction.
enum Flow {
    Continue,
    Fail,
    Halt(Verdict),
}

/// The best parse from the current start, while the search goes on.
#[derive(Default)]
struct Best {
    end: Option<usize>,
    /// Another parse with the same end has other groups, and may be the better one.
    is_ambiguous: bool,
    /// Only if groups are wanted.
    slots: Option<Slots>,
}

impl Best {
    /// Fails if there is no memory for the slots.
    #[inline(never)]
    fn offer(&mut self, slots: &[usize], is_ordered: bool) -> Option<()> {
        let ours = match &mut self.slots {
            Some(ours) => ours,
            none => none.insert(Slots::new(slots.len()).ok()?),
        };
        if Some(slots[1]) > self.end {
            ours.copy_from_slice(slots);
            (self.end, self.is_ambiguous) = (Some(slots[1]), false);
        } else if Some(slots[1]) == self.end && !is_ordered {
            self.is_ambiguous |= *slots != **ours;
        }
        Some(())
    }

    #[inline(never)]
    fn restore(&self, slots: &mut [usize]) -> Verdict {
        self.slots.iter().for_each(|ours| slots.copy_from_slice(ours));
        if self.is_ambiguous { Verdict::SpanOnly } else { Verdict::Match }
    }
}

/// All its methods are inlined into one function, in which it lives in registers.
pub(super) struct Machine<'a, 's, S: Simd> {
    program: &'a Backtracker,
    query: &'a Query<'a>,
    task: &'a mut Task<'s>,
    stack: Stack<'a>,
    /// At least `program.slot_count` of them.
    slots: &'a mut [usize],
    /// The least urgent kind of tail whose slots are restored.
    undoes: Undo,
    blocks: Blocks<'a, S>,
    /// The text up to the query's `stop`.
    text: &'a [u8],
    address: Address,
    at: usize,
    steps: usize,
}

impl<'a, 's, S: Simd> Machine<'a, 's, S> {
    #[inline(always)]
    pub fn new(
        simd: S,
        program: &'a Backtracker,
        query: &'a Query<'a>,
        task: &'a mut Task<'s>,
        slots: &'a mut [usize],
        stack: &'a mut [MaybeUninit<Frame>],
    ) -> Self {
        assert!(slots.len() >= program.slot_count);
        let text = &query.text.bytes[..query.stop];
        Self {
            program,
            query,
            stack: Stack::new(stack),
            slots,
            undoes: if task.want == Want::Groups { Undo::ForGroups } else { Undo::Always },
            blocks: Blocks::new(simd, text, task.start),
            text,
            address: 0,
            at: 0,
            steps: task.steps,
            task,
        }
    }

    #[inline(always)]
    pub fn search(mut self) -> Verdict {
        let mut best = Best::default();
        let verdict = loop {
            let Some(start) = self.next_start() else { break Verdict::NoMatch };
            if let Some(verdict) = self.attempt(start, &mut best) {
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
            let start = self.blocks.next_start(from, last, self.task.starts);
            self.task.start = start + 1;
            let text = &self.query.text;
            match text.bytes.get(start) {
                Some(&byte) if start == last && !self.task.starts.next.contains(byte) => {}
                Some(&byte)
                    if byte >= self.program.least_trail_byte && text.floor(start) != start => {}
                _ => return Some(start),
            }
        }
    }

    /// Tries the parses that begin at `start`. Returns `None` if they all fail.
    #[inline(always)]
    fn attempt(&mut self, start: usize, best: &mut Best) -> Option<Verdict> {
        self.unset_optional_groups();
        self.task.steps_before_match = self.steps;
        (self.slots[0], self.address, self.at) = (start, self.program.entry, start);
        loop {
            let flow = match self.step(best) {
                Flow::Fail => self.go_back(best.end),
                flow => flow,
            };
            match flow {
                Flow::Continue => {}
                Flow::Fail => {
                    self.slots[1] = best.end?;
                    return Some(best.restore(self.slots));
                }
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
    fn step(&mut self, best: &mut Best) -> Flow {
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
            Action::Split { .. } => return self.split(instruction),
            Action::LineStart => Look::LineStart.holds_at(whole, *anchors, at),
            Action::LineEnd => Look::LineEnd.holds_at(whole, *anchors, at),
            Action::Word { look, holds } => {
                let [before, after] =
                    [at.wrapping_sub(1), at].map(|at| whole.bytes.get(at).copied().unwrap_or(0));
                let is_word = |byte| u8::from(instruction.bytes.contains(byte));
                match instruction.other_bytes.contains(before | after) {
                    true => holds >> (2 * is_word(before) + is_word(after)) & 1 != 0,
                    false => wide::holds(look, self.query, at),
                }
            }
            Action::Look(look) => wide::holds(look, self.query, at),
            Action::Reset { first, end } => return self.reset(instruction, first, end),
            Action::BackRef { group, copies_bytes } => {
                self.back_reference(instruction, group, copies_bytes)
            }
            Action::Match => return self.accept(best),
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
        if *undo >= self.undoes && !self.stack.is_empty() {
            let values = slots.map(|slot| self.slots[slot as usize]);
            if !self.stack.push(Frame::Restore { slots: *slots, values }) {
                return Flow::Halt(Verdict::Overflow);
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
        let retry = Frame::Retry { address: self.address, least, base: self.at, ends: 0 };
        if run.retries && self.at > least && !self.stack.push(retry) {
            return Flow::Halt(Verdict::Overflow);
        }
        self.take_tail(instruction)
    }

    #[inline(always)]
    fn split(&mut self, mut instruction: &'a Instruction) -> Flow {
        let byte = self.query.text.bytes.get(self.at).copied();
        while byte.is_some_and(|byte| !instruction.bytes.contains(byte))
            || !self.fits(&instruction.tail)
        {
            let address = instruction.alt;
            instruction = self.program.fetch(address);
            if !matches!(instruction.action, Action::Split { .. }) {
                return self.jump(address);
            }
            self.steps += 1;
        }
        let only_accepts = matches!(instruction.action, Action::Split { alt_only_accepts: true });
        let other = Frame::Branch { address: instruction.alt, only_accepts, at: self.at };
        if byte.is_none_or(|byte| instruction.other_bytes.contains(byte)) && !self.stack.push(other)
        {
            return Flow::Halt(Verdict::Overflow);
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
                && !self.stack.push(Frame::Restore { slots, values })
            {
                return Flow::Halt(Verdict::Overflow);
            }
            self.steps += 1;
        }
        self.take_tail(instruction)
    }

    #[inline(always)]
    fn back_reference(
        &mut self,
        instruction: &Instruction,
        group: u32,
        copies_bytes: bool,
    ) -> bool {
        let (text, span) = (self.query.text.bytes, &self.slots[2 * group as usize..][..2]);
        let len = span[1].wrapping_sub(span[0]);
        // Most copies are ruled out by their first byte, or by the byte after them.
        let differs = copies_bytes && len > 0 && text.get(self.at) != text.get(span[0]);
        let is_stuck = |&byte: &u8| !instruction.bytes.contains(byte);
        if differs || text.get(self.at.wrapping_add(len)).is_some_and(is_stuck) {
            return false;
        }
        cold_path();
        let (end, compared) = self.query.back_reference(self.slots, group, self.at);
        self.steps += 2 + compared / BYTES_PER_STEP;
        self.move_to(end)
    }

    #[inline(always)]
    fn accept(&mut self, best: &mut Best) -> Flow {
        let (program, want) = (self.program, self.task.want);
        (self.slots[1], self.task.reach) = (self.at, self.task.reach.max(self.at));
        if program.first_is_best || want == Want::Existence {
            return Flow::Halt(Verdict::Match);
        }
        let is_ordered = program.orders_parses || want < Want::Groups;
        let is_last = self.text.get(self.at).is_none_or(|&byte| !program.all_bytes.contains(byte));
        if Some(self.at) > best.end && (is_last && is_ordered || self.stack.is_empty()) {
            return Flow::Halt(Verdict::Match);
        }
        if want < Want::Groups {
            best.end = best.end.max(Some(self.at));
            return Flow::Fail;
        }
        cold_path();
        self.steps += 4 + self.slots.len() / 4;
        match best.offer(self.slots, is_ordered) {
            None => Flow::Halt(Verdict::GaveUp),
            Some(()) if best.is_ambiguous && is_last => Flow::Halt(Verdict::SpanOnly),
            Some(()) => Flow::Fail,
        }
    }

    /// Resumes at the latest choice that can do better than `best_end`. Fails if there is none.
    #[inline(always)]
    fn go_back(&mut self, best_end: Option<usize>) -> Flow {
        let Task { budget, reach, .. } = self.task;
        (self.steps, *reach) = (self.steps + STEPS_PER_FAILURE, self.at.max(*reach));
        if self.steps > budget.base
            && budget.overrun(self.steps, *reach - self.query.first_start) > 0
        {
            return Flow::Halt(Verdict::GaveUp);
        }
        while let Some(frame) = self.stack.pop() {
            match frame {
                Frame::Restore { slots: [first, second], values } => {
                    [self.slots[first as usize], self.slots[second as usize]] = values;
                }
                Frame::Branch { only_accepts: true, at, .. } if Some(at) < best_end => {}
                Frame::Branch { address, at, .. } => {
                    self.at = at;
                    return self.jump(address);
                }
                Frame::Retry { address, least, base, ends } => {
                    let run = self.program.fetch(address);
                    if let Some((base, ends)) = self.next_end(run, least, base, ends) {
                        let has_more = ends != 0 || base > least;
                        // There is room, for this frame was just taken off.
                        let _ = has_more
                            && self.stack.push(Frame::Retry { address, least, base, ends });
                        return self.pass_tail(run);
                    }
                }
            }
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
            if self.fits(&run.tail) && self.query.text.floor(self.at) == self.at {
                return Some((base, ends));
            }
        }
    }
}
