//! The backtracker's instructions: one for each NFA state, knowing what can come after it.

use crate::error::Fallible;
use crate::nfa::{FAIL, Nfa, Op, State, StateId};
use crate::tree::{Look, SetId, Sets};
use crate::util::ByteSet;
use crate::util::heap::{self, TryVec};

/// Leaving room for the rest matters in counted repeats of groups, which make programs large.
const LEAST_STATES_FOR_RESERVES: usize = 64;

#[derive(Clone, Copy)]
pub(super) struct Run {
    pub set: SetId,
    pub min: u32,
    /// `u32::MAX` if there is no bound.
    pub max: u32,
    /// So many bytes must be left for the rest of the pattern.
    pub reserve: u32,
    /// The set has members that only decoding can recognise.
    pub decodes: bool,
    /// Giving some of it back can help.
    pub retries: bool,
}

#[derive(Clone, Copy)]
#[repr(u8)]
pub(super) enum Action {
    Fail,
    Match,
    /// Up to eight bytes, compared as one word: those in `mask` must be as in `value`.
    Literal {
        len: u8,
        value: u64,
        mask: u64,
    },
    /// One unit. `bytes` has its members that need no decoding.
    Set {
        set: SetId,
        decodes: bool,
    },
    /// `bytes` is as for a set; `other_bytes` has those before which a shorter run may do better.
    Run(Run),
    /// `bytes` and `other_bytes` have the bytes before which `next` and `alt` can succeed.
    Split,
    Look(Look),
    /// With `undo`, backtracking must restore the slots.
    Save {
        slot: u32,
        undo: bool,
    },
    Reset {
        first: u32,
        end: u32,
    },
    /// `bytes` has those that can follow it.
    BackRef {
        group: u32,
    },
    Pass,
}

#[derive(Clone, Copy)]
pub(super) struct Instruction {
    pub action: Action,
    pub next: StateId,
    pub alt: StateId,
    /// Slots to save on the way to `next`, so that most groups cost no instruction of their own.
    /// Slot 1, which is only read after it is set at the end, stands for none.
    pub saves: [u32; 2],
    pub bytes: ByteSet,
    pub other_bytes: ByteSet,
}

/// What a state can do first, by the byte that comes next.
#[derive(Clone, Copy, Default)]
struct Outlook {
    consumes: ByteSet,
    /// It may reach the end of the pattern without consuming.
    accepts: ByteSet,
    surely_accepts: bool,
}

impl Outlook {
    fn viable(&self) -> ByteSet {
        self.consumes | self.accepts
    }
}

pub(super) struct Program {
    pub instructions: Vec<Instruction>,
    pub start: StateId,
    /// The bytes before which a match can start.
    pub first_bytes: ByteSet,
    /// The bytes that a match can contain.
    pub all_bytes: ByteSet,
    /// Every match begins with this unbounded run, and nothing looks back at it. After a failure
    /// no other start inside the run can succeed, since it would try only the same ends again.
    pub leading_run: Option<StateId>,
    /// The largest bound of a run. In an NFA each of its units is a state.
    pub counted_units: usize,
    pub has_penalties: bool,
    pub has_back_refs: bool,
}

impl Program {
    pub fn new(nfa: &Nfa, sets: &Sets) -> Fallible<Self> {
        let outlooks = outlooks(nfa, sets)?;
        let mut instructions = heap::with_capacity(nfa.states.len())?;
        let (mut all_bytes, mut has_penalties, mut has_back_refs) = (ByteSet::EMPTY, false, false);
        let mut counted_units = 0;
        for state in &nfa.states {
            if let Op::Run { min, max, .. } = state.op {
                counted_units =
                    counted_units.max(usize::from(if max == u16::MAX { min } else { max }));
            }
            match state.op {
                Op::Set { set, .. } | Op::Run { set, .. } => all_bytes |= sets.all_bytes(set),
                Op::Penalty => has_penalties = true,
                Op::BackRef { .. } => has_back_refs = true,
                _ => {}
            }
            instructions.try_push(instruction(state, nfa, sets, &outlooks))?;
        }
        if nfa.states.len() > LEAST_STATES_FOR_RESERVES {
            let remaining = nfa.least_remaining()?;
            for (instruction, state) in instructions.iter_mut().zip(&nfa.states) {
                if let Action::Run(run) = &mut instruction.action {
                    run.reserve = remaining[state.next as usize];
                }
            }
        }
        let mut first = nfa.start;
        while let Op::Save { conditional: false, .. } = nfa[first].op {
            first = nfa[first].next;
        }
        let State { op, next, alt } = nfa[first];
        let is_leading_run = matches!(op, Op::Run { max: u16::MAX, .. })
            && (alt == FAIL || alt == next)
            && !has_back_refs
            && nfa.states.iter().filter(|s| s.next == first || s.alt == first).count()
                == usize::from(first != nfa.start);
        Ok(Self {
            instructions,
            start: nfa.start,
            first_bytes: outlooks[nfa.start as usize].viable(),
            all_bytes,
            leading_run: is_leading_run.then_some(first),
            counted_units,
            has_penalties,
            has_back_refs,
        })
    }
}

fn outlooks(nfa: &Nfa, sets: &Sets) -> Fallible<Vec<Outlook>> {
    let charset = sets.charset();
    let mut outlooks = heap::filled(Outlook::default(), nfa.states.len())?;
    for (id, state) in nfa.states.iter().enumerate() {
        let [first, second] = state.free_edges().map(|edge| outlooks[edge as usize]);
        let mut outlook = Outlook {
            consumes: first.consumes | second.consumes,
            accepts: first.accepts | second.accepts,
            surely_accepts: first.surely_accepts || second.surely_accepts,
        };
        match state.op {
            Op::Match => (outlook.accepts, outlook.surely_accepts) = (ByteSet::ALL, true),
            Op::Set { set, .. } | Op::Run { set, .. } => outlook.consumes |= sets.first_bytes(set),
            Op::BackRef { .. } => {
                (outlook.consumes, outlook.surely_accepts) = (ByteSet::ALL, false)
            }
            Op::Look(look) => {
                let undecided = !charset.self_contained_bytes();
                let allowed = match look {
                    Look::LineEnd => ByteSet::of(b'\n'),
                    Look::TextEnd => ByteSet::EMPTY,
                    Look::WordStart => *charset.word_bytes() | undecided,
                    Look::WordEnd => !*charset.word_bytes() | undecided,
                    _ => ByteSet::ALL,
                };
                outlook.consumes = outlook.consumes & allowed;
                (outlook.accepts, outlook.surely_accepts) = (outlook.accepts & allowed, false);
            }
            _ => {}
        }
        outlooks[id] = outlook;
    }
    Ok(outlooks)
}

#[inline]
fn instruction(state: &State, nfa: &Nfa, sets: &Sets, outlooks: &[Outlook]) -> Instruction {
    let State { op, mut next, mut alt } = *state;
    let (mut bytes, mut other_bytes) = (ByteSet::EMPTY, ByteSet::EMPTY);
    let direct = sets.charset().self_contained_bytes();
    let decodes = |set: SetId| sets[set].has_wide || sets[set].bytes.intersects(&!direct);
    let action = match op {
        Op::Fail => Action::Fail,
        Op::Match => Action::Match,
        Op::Set { set, .. } => {
            bytes = sets[set].bytes & direct;
            let (mut len, mut value, mut mask, mut state) = (0, 0, 0, state);
            while let Op::Set { set, .. } = state.op
                && len < 8
                && !decodes(set)
                && let Some((byte, bits)) = as_masked_byte(&sets[set].bytes)
            {
                value |= u64::from(byte) << (8 * len);
                mask |= u64::from(bits) << (8 * len);
                (len, next, state) = (len + 1, state.next, &nfa[state.next]);
            }
            match len {
                0 | 1 => Action::Set { set, decodes: decodes(set) },
                _ => Action::Literal { len, value, mask },
            }
        }
        Op::Run { set, min, max } => {
            // If the rest surely accepts, a shorter run only helps where more can be consumed.
            let useful = |id: StateId| match outlooks[next as usize].surely_accepts {
                true => outlooks[id as usize].consumes,
                false => outlooks[id as usize].viable(),
            };
            bytes = sets[set].bytes & direct;
            other_bytes = (useful(next) | useful(alt)) & sets.first_bytes(set);
            Action::Run(Run {
                set,
                min: min.into(),
                max: if max == u16::MAX { u32::MAX } else { max.into() },
                reserve: 0,
                decodes: decodes(set),
                retries: min != max && !other_bytes.is_empty(),
            })
        }
        Op::Split { .. } => {
            (bytes, other_bytes) =
                (outlooks[next as usize].viable(), outlooks[alt as usize].viable());
            Action::Split
        }
        Op::Look(look) => Action::Look(look),
        Op::Save { slot, conditional } => Action::Save { slot, undo: conditional },
        Op::Reset { first, end } => Action::Reset { first, end },
        Op::BackRef { group, .. } => {
            bytes = outlooks[next as usize].viable() | outlooks[alt as usize].viable();
            Action::BackRef { group }
        }
        Op::Jump | Op::Leave { .. } | Op::Penalty => Action::Pass,
    };
    let mut saves = [1; 2];
    if !matches!(op, Op::Split { .. }) && (alt == FAIL || alt == next) {
        for fused in &mut saves {
            if let Op::Save { slot, conditional: false } = nfa[next].op {
                (*fused, next) = (slot, nfa[next].next);
            }
        }
        alt = if alt == FAIL { FAIL } else { next };
    }
    Instruction { action, next, alt, saves, bytes, other_bytes }
}

/// A value and a mask that select just the members of `set`: one byte, or two that differ in a bit.
fn as_masked_byte(set: &ByteSet) -> Option<(u8, u8)> {
    let mut members = set.iter();
    let first = members.next()?;
    let differing = members.next().map_or(0, |second| first ^ second);
    (differing.count_ones() <= 1 && members.next().is_none()).then_some((first, !differing))
}
