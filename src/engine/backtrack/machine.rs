//! Running the backtracker's program.

use super::program::{Action, Instruction, Run};
use super::{Backtracker, Budget, Effort, Verdict};
use crate::engine::{BYTES_PER_STEP, Query};
use crate::error::Fallible;
use crate::input::{UNSET, Want};
use crate::nfa::StateId;
use crate::prefilter::Prefilter;
use crate::simd::{Kernel, Simd};
use crate::tree::SetId;
use crate::util::ByteSet;
use crate::util::heap::TryVec;

#[derive(Clone, Copy)]
pub(super) enum Frame {
    /// The other way of a split.
    Branch {
        id: StateId,
        at: usize,
    },
    /// The run `id` last ended at `end`, and may end as early as `least`.
    Retry {
        id: StateId,
        least: usize,
        end: usize,
    },
    Restore {
        slot: u32,
        value: usize,
    },
}

pub(super) struct Machine<'a, 'q> {
    pub backtracker: &'a mut Backtracker,
    pub query: &'a Query<'q>,
    pub prefilter: Option<&'a mut Prefilter>,
    pub want: Want,
    pub budget: Budget,
    pub slots: &'a mut [usize],
}

/// How one start turned out.
enum Attempt {
    /// No match starts here, nor anywhere before this position.
    Fails(usize),
    Ends(Verdict),
}

impl Kernel for Machine<'_, '_> {
    type Output = Fallible<Verdict>;

    #[inline(always)]
    fn run<S: Simd>(mut self, simd: S) -> Fallible<Verdict> {
        let Query { text, first_start, last_start, stop, .. } = *self.query;
        let mut effort = Effort::default();
        self.slots.fill(UNSET);
        self.backtracker.stack.clear();
        // Starts up to `vouched` need not be put to the prefilter again.
        let (mut start, mut vouched, mut reach) = (first_start, None, first_start);
        let verdict = loop {
            if let Some(prefilter) = &mut self.prefilter
                && start <= last_start
                && vouched.is_none_or(|vouched| start > vouched)
                && prefilter.pays()
            {
                let window = prefilter.window_with(simd, &text.bytes[..stop], start);
                effort.skipped += window.map_or(stop, |window| window.first) - start;
                let Some(window) = window else { break Verdict::NoMatch };
                (start, vouched) = (window.first, Some(window.last));
                let settles = self.want < Want::Groups && !self.backtracker.program.has_back_refs;
                if window.match_len > 0 && settles && start <= last_start {
                    (self.slots[0], self.slots[1]) = (start, start + window.match_len);
                    break Verdict::Match;
                }
            }
            if start > last_start {
                break Verdict::NoMatch;
            }
            let first_bytes = &self.backtracker.program.first_bytes;
            let starts = &text.bytes[start..last_start];
            if self.backtracker.starts_line && start > 0 && text.bytes[start - 1] != b'\n' {
                start += simd.find::<true>(starts, &ByteSet::of(b'\n')) + 1;
                continue;
            }
            if text.bytes.get(start).is_some_and(|&byte| !first_bytes.contains(byte)) {
                start += simd.find::<true>(starts, first_bytes).max(1);
                effort.steps += 1;
                continue;
            }
            if text.floor(start) != start {
                start = text.ceiling(start);
                continue;
            }
            match self.attempt(simd, start, &mut effort.steps, &mut reach)? {
                Attempt::Fails(next) => start = next,
                Attempt::Ends(verdict) => break verdict,
            }
        };
        self.backtracker.effort = effort;
        Ok(verdict)
    }
}

impl Machine<'_, '_> {
    /// Tries the parses that begin at `start`.
    #[inline(always)]
    fn attempt<S: Simd>(
        &mut self,
        simd: S,
        start: usize,
        steps: &mut usize,
        reach: &mut usize,
    ) -> Fallible<Attempt> {
        let Self { query, want, budget, .. } = *self;
        let Backtracker { program, stack, best, first_is_best, orders_parses, .. } =
            self.backtracker;
        let (instructions, slots) = (&program.instructions[..], &mut *self.slots);
        let (whole, text) = (query.text.bytes, &query.text.bytes[..query.stop]);
        let is_ordered = *orders_parses || want < Want::Groups;
        let most_frames = budget.stack_bytes / size_of::<Frame>();
        let (mut longest, mut has_rival, mut next_start) = (None, false, start + 1);
        let (mut id, mut at) = (program.start, start);

        macro_rules! push {
            ($frame:expr) => {{
                if stack.len() >= most_frames {
                    return Ok(Attempt::Ends(Verdict::Declined(start)));
                }
                stack.try_push($frame)?;
            }};
        }
        macro_rules! proceed {
            ($instruction:expr, $to:expr) => {{
                slots[$instruction.saves[0] as usize] = at;
                slots[$instruction.saves[1] as usize] = at;
                id = $to;
            }};
        }

        loop {
            // Go forwards until something fails, or a match leaves more to try.
            loop {
                let instruction = &instructions[id as usize];
                let mut next = instruction.next;
                *steps += 1;
                match instruction.action {
                    Action::Literal { len, value, mask } => match word_at(text, at, len) {
                        Some(word) if word & mask == value => at += usize::from(len),
                        _ => break,
                    },
                    Action::Set { set, decodes } => match text.get(at) {
                        Some(&byte) if instruction.bytes.contains(byte) => at += 1,
                        Some(0x80..) if decodes => match wide_member(query, set, at) {
                            Some(len) => at += len,
                            None => break,
                        },
                        _ => break,
                    },
                    Action::Run(run) => {
                        let (least, end) = take_run(simd, query, instruction, run, at, steps);
                        if Some(id) == program.leading_run {
                            next_start = next_start.max(end);
                        }
                        if end < least {
                            at = end;
                            break;
                        }
                        if end == at {
                            next = instruction.alt;
                        } else if run.retries && end > least {
                            push!(Frame::Retry { id, least, end });
                        }
                        at = end;
                    }
                    Action::Split => {
                        let byte = whole.get(at).copied();
                        if byte.is_some_and(|byte| !instruction.bytes.contains(byte)) {
                            next = instruction.alt;
                        } else if byte.is_none_or(|byte| instruction.other_bytes.contains(byte)) {
                            push!(Frame::Branch { id: instruction.alt, at });
                        }
                    }
                    Action::Look(look) if look.holds_at(&query.text, query.anchors, at) => {}
                    Action::Save { slot, undo } => {
                        let value = std::mem::replace(&mut slots[slot as usize], at);
                        if undo {
                            push!(Frame::Restore { slot, value });
                        }
                    }
                    Action::Reset { first, end } => {
                        *steps += (end - first) as usize / 4;
                        for slot in first..end {
                            let value = std::mem::replace(&mut slots[slot as usize], UNSET);
                            if value != UNSET {
                                push!(Frame::Restore { slot, value });
                            }
                        }
                    }
                    Action::BackRef { group } => {
                        // One byte beyond a long copy may spare comparing it.
                        let span = &slots[2 * group as usize..][..2];
                        let beyond = whole.get(at.wrapping_add(span[1].wrapping_sub(span[0])));
                        let keeps_length =
                            query.sets.is_unmapped() || !query.text.charset.is_multibyte();
                        if keeps_length
                            && beyond.is_some_and(|&byte| !instruction.bytes.contains(byte))
                        {
                            break;
                        }
                        let mut compared = 0;
                        let end = query.back_reference(slots, group, at, &mut compared);
                        *steps += compared / BYTES_PER_STEP;
                        match end {
                            Some(end) if end == at => next = instruction.alt,
                            Some(end) => at = end,
                            None => break,
                        }
                    }
                    Action::Pass => {}
                    Action::Match => {
                        (slots[0], slots[1]) = (start, at);
                        if *first_is_best || want == Want::Existence {
                            return Ok(Attempt::Ends(Verdict::Match));
                        }
                        let is_last = text.get(at).is_none_or(|&b| !program.all_bytes.contains(b));
                        if Some(at) > longest {
                            if is_last && is_ordered {
                                return Ok(Attempt::Ends(Verdict::Match));
                            }
                            best.clear();
                            best.try_extend(slots)?;
                            (longest, has_rival) = (Some(at), false);
                        } else if Some(at) == longest && !is_ordered && *slots != **best {
                            if is_last {
                                return Ok(Attempt::Ends(Verdict::SpanOnly));
                            }
                            has_rival = true;
                        }
                        *steps += slots.len() / 8;
                        break;
                    }
                    Action::Look(_) | Action::Fail => break,
                }
                proceed!(instruction, next);
            }

            *reach = at.max(*reach);
            let earned = budget.per_byte.saturating_mul(*reach - query.first_start);
            if *steps > budget.base.saturating_add(earned) {
                return Ok(Attempt::Ends(Verdict::Declined(start)));
            }
            // Go back to the latest choice.
            loop {
                match stack.last_mut() {
                    None if longest.is_none() => return Ok(Attempt::Fails(next_start)),
                    None => {
                        slots.copy_from_slice(best);
                        let verdict = if has_rival { Verdict::SpanOnly } else { Verdict::Match };
                        return Ok(Attempt::Ends(verdict));
                    }
                    Some(&mut Frame::Restore { slot, value }) => slots[slot as usize] = value,
                    Some(&mut Frame::Branch { id: other, at: then }) => {
                        (id, at) = (other, then);
                        stack.pop();
                        break;
                    }
                    Some(Frame::Retry { id: run, least, end }) => {
                        let instruction = &instructions[*run as usize];
                        let given_back = &text[*least..*end];
                        let found = simd.rfind::<true>(given_back, &instruction.other_bytes);
                        *steps += 1 + (given_back.len() - found) / BYTES_PER_STEP;
                        if found > 0 {
                            at = *least + found - 1;
                            *end = at;
                            if query.text.floor(at) != at {
                                continue;
                            }
                            let is_empty = found == 1
                                && matches!(instruction.action, Action::Run(Run { min: 0, .. }));
                            proceed!(
                                instruction,
                                if is_empty { instruction.alt } else { instruction.next }
                            );
                            break;
                        }
                    }
                }
                stack.pop();
            }
        }
    }
}

/// The bytes at `at` as a word, if there are at least `len` of them.
#[inline(always)]
fn word_at(text: &[u8], at: usize, len: u8) -> Option<u64> {
    let rest = &text[at..];
    match (rest.first_chunk(), text.last_chunk()) {
        (Some(&word), _) => Some(u64::from_le_bytes(word)),
        _ if rest.len() < usize::from(len) => None,
        (None, Some(&last)) => Some(u64::from_le_bytes(last) >> (64 - 8 * rest.len())),
        (None, None) => Some(rest.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte))),
    }
}

/// The length of the unit at `at`, if it is in `set`.
#[inline(never)]
fn wide_member(query: &Query, set: SetId, at: usize) -> Option<usize> {
    let (unit, len) = query.text.unit_at(at);
    query.sets.contains(set, unit).then_some(len)
}

/// The earliest and the latest end of a run from `at`. It fails if the latest is the earlier.
#[inline(always)]
fn take_run<S: Simd>(
    simd: S,
    query: &Query,
    instruction: &Instruction,
    run: Run,
    at: usize,
    steps: &mut usize,
) -> (usize, usize) {
    let text = &query.text.bytes[..query.stop.saturating_sub(run.reserve as usize).max(at)];
    let max = if run.max == u32::MAX { usize::MAX } else { run.max as usize };
    let (mut least, mut end, mut count) = (at + run.min as usize, at, 0);
    loop {
        let rest = text.get(end..).unwrap_or_default();
        let len = simd.find::<false>(&rest[..rest.len().min(max - count)], &instruction.bytes);
        (end, count) = (end + len, count + len);
        *steps += 1 + len / BYTES_PER_STEP;
        let before = end;
        while run.decodes
            && text.get(end).is_some_and(|byte| !byte.is_ascii())
            && count < max
            && let Some(len) = wide_member(query, run.set, end)
        {
            least += if count < run.min as usize { len - 1 } else { 0 };
            (end, count) = (end + len, count + 1);
            *steps += 2;
        }
        if end == before {
            return (least, end);
        }
    }
}
