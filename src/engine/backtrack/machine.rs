//! Running the backtracker's program.

use super::blocks::Blocks;
use super::program::{Action, Address, Instruction, NO_FORK, Run, Tail};
use super::{Backtracker, Task, Verdict};
use crate::engine::{BYTES_PER_STEP, Query};
use crate::input::{UNSET, Want};
use crate::simd::{Kernel, Simd, low_bits};
use crate::tree::{Look, SetId};

/// Going back is hard for a CPU to predict, and decoding takes calls. Both cost about this.
const STEPS_PER_FAILURE: usize = 3;
const STEPS_PER_WIDE_UNIT: usize = 6;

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

pub(super) struct Machine<'a, 'q> {
    pub backtracker: &'a mut Backtracker,
    pub query: &'a Query<'q>,
    pub task: &'a mut Task,
    pub slots: &'a mut [usize],
}

impl Kernel for Machine<'_, '_> {
    type Output = Verdict;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Verdict {
        let Self { backtracker, query, task, slots } = self;
        let Backtracker { program, stack, best, .. } = backtracker;
        let (whole, text) = (query.text.bytes, &query.text.bytes[..query.stop]);
        let mut short = [0; 8];
        let words = if whole.len() >= 8 { whole } else { pad(whole, &mut short) };
        let mut blocks = Blocks::new(simd, text, task.start);
        let (mut starts_base, mut starts_end, mut starts) = (0, task.start, 0);
        let (mut steps, mut reach) = (task.steps, task.start);
        stack.clear();

        let verdict = 'search: loop {
            // Find the next start. `task.start` is the least that is still possible.
            if task.start > task.last_start {
                break Verdict::NoMatch;
            }
            let mut start = task.start;
            if start < task.last_start {
                if start >= starts_end {
                    (starts_base, starts) = blocks.starts(start, program);
                    starts_end = starts_base + S::LANES;
                }
                start = match starts >> (start - starts_base) {
                    0 if starts_end <= task.last_start => {
                        (task.start, steps) = (starts_end, steps + 1);
                        continue;
                    }
                    later => (start + later.trailing_zeros() as usize).min(task.last_start),
                };
            }
            task.start = start + 1;
            let is_viable =
                |&byte: &u8| start < task.last_start || program.first_bytes.contains(byte);
            if !whole.get(start).is_none_or(is_viable) || query.text.floor(start) != start {
                continue;
            }
            if program.has_optional_groups {
                slots.fill(UNSET);
            }
            task.steps = steps;
            best.end = None;
            let (mut address, mut at): (Address, usize) = (0, start);

            macro_rules! push {
                ($frame:expr) => {{
                    if stack.len() == stack.capacity() && !grow(stack, task.budget.stack_bytes) {
                        task.start = start;
                        break 'search Verdict::Declined;
                    }
                    stack.push($frame);
                }};
            }
            // Takes the tail of an instruction and goes on, or else falls through.
            macro_rules! try_tail {
                ($instruction:expr, $label:lifetime) => {{
                    let tail = &$instruction.tail;
                    if fits(tail, words, text.len(), at) {
                        let [first, second] = tail.slots.map(|slot| slot as usize);
                        if tail.undo && !stack.is_empty() {
                            push!(Frame::Restore { slots: tail.slots, values: [slots[first], slots[second]] });
                        }
                        slots[first] = at + usize::from(tail.offsets[0]);
                        slots[second] = at + usize::from(tail.offsets[1]);
                        (address, at) = ($instruction.next, at + usize::from(tail.len));
                        continue $label;
                    }
                }};
            }

            'thread: loop {
                let instruction = &program.instructions[address as usize];
                steps += 1;
                let succeeds = match instruction.action {
                    Action::Pass => true,
                    Action::Set { set, decodes } => match text.get(at) {
                        Some(&byte) if instruction.bytes.contains(byte) => {
                            at += 1;
                            true
                        }
                        Some(0x80..) if decodes => {
                            steps += STEPS_PER_WIDE_UNIT;
                            wide_member(query, set, at).map(|len| at += len).is_some()
                        }
                        _ => false,
                    },
                    Action::Run(ref run) => {
                        let from = at;
                        let mut least = from + usize::from(run.min);
                        let limit =
                            if run.is_limited { limit(run, from, text.len()) } else { usize::MAX };
                        at = blocks.span(from, limit, &instruction.bytes, &mut steps);
                        if run.decodes && text.get(at).is_some_and(|byte| !byte.is_ascii()) {
                            let ascii_end = at;
                            (least, at) = finish_wide_run(query, instruction, run, from, at);
                            steps +=
                                STEPS_PER_WIDE_UNIT + (at - ascii_end) * STEPS_PER_WIDE_UNIT / 2;
                        }
                        if run.leads {
                            task.start = task.start.max(at);
                        }
                        if run.retries && at > least {
                            push!(Frame::Retry { address, least, base: at, ends: 0 });
                        }
                        if run.is_limited && at == from && instruction.alt != NO_FORK {
                            address = instruction.alt;
                            continue;
                        }
                        at >= least
                    }
                    Action::Skip => {
                        let end = blocks.span(at, usize::MAX, &instruction.bytes, &mut steps);
                        at = at.max(end.saturating_sub(1));
                        true
                    }
                    Action::Split { alt_only_accepts } => {
                        let byte = whole.get(at).copied();
                        if byte.is_some_and(|byte| !instruction.bytes.contains(byte))
                            || !fits(&instruction.tail, words, text.len(), at)
                        {
                            address = instruction.alt;
                            continue;
                        }
                        if byte.is_none_or(|byte| instruction.other_bytes.contains(byte)) {
                            push!(Frame::Branch {
                                address: instruction.alt,
                                only_accepts: alt_only_accepts,
                                at
                            });
                        }
                        true
                    }
                    Action::LineStart => Look::LineStart.holds_at(&query.text, query.anchors, at),
                    Action::LineEnd => Look::LineEnd.holds_at(&query.text, query.anchors, at),
                    Action::Word { look, holds } => match whole.get(at.wrapping_sub(1)..at + 1) {
                        Some(&[before, after])
                            if instruction.other_bytes.contains(before | after) =>
                        {
                            let is_word = |byte| u8::from(instruction.bytes.contains(byte));
                            holds >> (2 * is_word(before) + is_word(after)) & 1 != 0
                        }
                        _ => holds_slowly(look, query, at),
                    },
                    Action::Look(look) => holds_slowly(look, query, at),
                    Action::Reset { first, end } => {
                        for slot in (first..end).step_by(2) {
                            let span = &mut slots[slot as usize..][..2];
                            if span[1] != UNSET && !stack.is_empty() {
                                push!(Frame::Restore {
                                    slots: [slot, slot + 1],
                                    values: [span[0], span[1]]
                                });
                            }
                            (span[0], span[1], steps) = (UNSET, UNSET, steps + 1);
                        }
                        true
                    }
                    Action::BackRef { group } => {
                        match back_reference(query, instruction, slots, group, at) {
                            (Some(end), _) if end == at && instruction.alt != NO_FORK => {
                                address = instruction.alt;
                                continue;
                            }
                            (end, compared) => {
                                steps += compared / BYTES_PER_STEP;
                                end.map(|end| at = end).is_some()
                            }
                        }
                    }
                    Action::Match => {
                        (slots[0], slots[1]) = (start, at);
                        reach = reach.max(at);
                        if backtracker.first_is_best || task.want == Want::Existence {
                            break 'search Verdict::Match;
                        }
                        let is_ordered = backtracker.orders_parses || task.want < Want::Groups;
                        let is_last =
                            text.get(at).is_none_or(|&byte| !program.all_bytes.contains(byte));
                        if Some(at) > best.end && (is_last && is_ordered || stack.is_empty()) {
                            break 'search Verdict::Match;
                        }
                        best.offer(slots, is_ordered);
                        if best.has_rival && is_last {
                            break 'search Verdict::SpanOnly;
                        }
                        steps += slots.len() / 4;
                        false
                    }
                    Action::Fail => false,
                };
                if succeeds {
                    try_tail!(instruction, 'thread);
                }

                // Go back to the latest choice.
                (steps, reach) = (steps + STEPS_PER_FAILURE, reach.max(at));
                if steps > task.budget.base
                    && task.budget.is_spent(steps, reach - query.first_start)
                {
                    task.start = start;
                    break 'search Verdict::Declined;
                }
                loop {
                    match stack.last_mut() {
                        None if best.end.is_none() => continue 'search,
                        None => break 'search best.restore(slots),
                        Some(&mut Frame::Restore { slots: [first, second], values }) => {
                            [slots[first as usize], slots[second as usize]] = values;
                        }
                        Some(&mut Frame::Branch { only_accepts: true, at: then, .. })
                            if Some(then) < best.end => {}
                        Some(&mut Frame::Branch { address: other, at: then, .. }) => {
                            (address, at) = (other, then);
                            stack.pop();
                            continue 'thread;
                        }
                        Some(Frame::Retry { address: run, least, base, ends }) => {
                            let instruction = &program.instructions[*run as usize];
                            while *ends == 0 && *base > *least {
                                let end = std::mem::replace(
                                    base,
                                    (*least).max(base.saturating_sub(S::LANES)),
                                );
                                let block = simd.load_padded(&text[*base..]);
                                *ends = simd.members(block, &instruction.other_bytes)
                                    & low_bits(end - *base);
                                steps += 1;
                            }
                            if *ends != 0 {
                                let lane = ends.ilog2();
                                (*ends, at, steps) =
                                    (*ends ^ 1 << lane, *base + lane as usize, steps + 1);
                                if at == *least && instruction.alt != NO_FORK {
                                    address = instruction.alt;
                                    continue 'thread;
                                }
                                if query.text.floor(at) == at {
                                    try_tail!(instruction, 'thread);
                                }
                                continue;
                            }
                        }
                    }
                    stack.pop();
                }
            }
        };
        (task.steps_before_match, task.steps, task.reach) = (task.steps, steps, reach);
        verdict
    }
}

/// A text too short to read a word from, followed by zeros.
#[cold]
fn pad<'a>(text: &[u8], room: &'a mut [u8; 8]) -> &'a [u8] {
    room.iter_mut().zip(text).for_each(|(place, &byte)| *place = byte);
    room
}

/// Whether the literal bytes of `tail` stand at `at`, before `stop`. `words` has 8 bytes or more.
#[inline(always)]
fn fits(tail: &Tail, words: &[u8], stop: usize, at: usize) -> bool {
    if tail.len == 0 {
        return true;
    }
    let from = at.min(words.len() - 8);
    let word = words[from..].first_chunk().map_or(0, |&word| u64::from_le_bytes(word));
    word.wrapping_shr(8 * (at - from) as u32) & tail.mask == tail.value
        && at + usize::from(tail.len) <= stop
}

/// A stack that cannot grow makes the search decline, and the plain engines then have their say.
#[cold]
fn grow(stack: &mut Vec<Frame>, most_bytes: usize) -> bool {
    size_of_val(&stack[..]) < most_bytes && stack.try_reserve(8).is_ok()
}

#[inline(never)]
fn holds_slowly(look: Look, query: &Query, at: usize) -> bool {
    look.holds_at(&query.text, query.anchors, at)
}

/// Where a run of single bytes from `at` must end.
#[inline(always)]
fn limit(run: &Run, at: usize, stop: usize) -> usize {
    let room = stop.saturating_sub(run.reserve as usize).max(at);
    if run.max == u16::MAX { room } else { room.min(at + usize::from(run.max)) }
}

/// The length of the unit at `at`, if it is in `set`.
#[inline(never)]
fn wide_member(query: &Query, set: SetId, at: usize) -> Option<usize> {
    let (unit, len) = query.text.unit_at(at);
    query.sets.contains(set, unit).then_some(len)
}

/// The earliest and the latest end of a run from `start` that has single bytes up to `end`.
#[inline(never)]
fn finish_wide_run(
    query: &Query,
    instruction: &Instruction,
    run: &Run,
    start: usize,
    mut end: usize,
) -> (usize, usize) {
    let text = &query.text.bytes[..query.stop.saturating_sub(run.reserve as usize)];
    let max = if run.max == u16::MAX { usize::MAX } else { run.max.into() };
    let (mut least, mut count) = (start + usize::from(run.min), end - start);
    while count < max
        && let Some(&byte) = text.get(end)
    {
        let mut len = 1;
        if !instruction.bytes.contains(byte) {
            let unit;
            (unit, len) = query.text.unit_at(end);
            if !query.sets.contains(run.set, unit) {
                break;
            }
            least += if count < run.min.into() { len - 1 } else { 0 };
        }
        (end, count) = (end + len, count + 1);
    }
    (least, end)
}

/// Where a reference ends, and how many bytes it took to find out.
#[inline(always)]
fn back_reference(
    query: &Query,
    instruction: &Instruction,
    slots: &[usize],
    group: u32,
    at: usize,
) -> (Option<usize>, usize) {
    let (text, span) = (query.text.bytes, &slots[2 * group as usize..][..2]);
    let len = span[1].wrapping_sub(span[0]);
    // Most copies are ruled out by their first byte, or by the byte after them.
    if query.sets.is_unmapped() && len > 0 && text.get(at) != text.get(span[0]) {
        return (None, 0);
    }
    let keeps_length = query.sets.is_unmapped() || !query.text.charset.is_multibyte();
    if keeps_length
        && text.get(at.wrapping_add(len)).is_some_and(|&byte| !instruction.bytes.contains(byte))
    {
        return (None, 0);
    }
    query.back_reference(slots, group, at)
}
