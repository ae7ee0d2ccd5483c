//! From an NFA to the backtracker's program.

use super::outlook::Outlooks;
use super::program::{Action, Address, Instruction, NO_FORK, Program, Run, Tail};
use crate::config::Mode;
use crate::engine::blocks::{Echo, Starts};
use crate::engine::word::Word;
use crate::error::Fallible;
use crate::locale::Encoding;
use crate::nfa::{FAIL, Nfa, Op, State, StateId};
use crate::tree::{Greed, Look, Sets, Shape, Side};
use crate::util::ByteSet;
use crate::util::heap::{self, TryVec};

/// Leaving room for the rest matters in counted repeats of groups, which make programs large.
const LEAST_STATES_FOR_RESERVES: usize = 64;

const NOT_EMITTED: Address = Address::MAX;

struct Compiler<'a> {
    nfa: &'a Nfa,
    sets: &'a Sets,
    outlooks: Outlooks,
    /// Empty, or the fewest units from each state to a match.
    remaining: Vec<u32>,
    leading_run: StateId,
    /// The address of each state that was asked for, and the states in the order of those.
    addresses: Vec<Address>,
    queue: Vec<StateId>,
}

impl Program {
    pub fn new(nfa: &Nfa, sets: &Sets, shape: &Shape, mode: Mode) -> Fallible<Self> {
        let outlooks = Outlooks::new(nfa, sets, shape.has_back_refs)?;
        let first = skip_certain_saves(nfa, nfa.start);
        let first_look = if let Op::Look(look) = nfa[first].op { Some(look) } else { None };
        let mut program = Self {
            instructions: heap::with_capacity(nfa.states.len().min(8))?,
            slot_count: 2,
            starts: Starts::new(
                outlooks[nfa.start].viable,
                first_look,
                shape.has_back_refs.then(|| echo(nfa, sets)).flatten(),
                sets,
                shape,
            ),
            all_bytes: sets.ids().fold(ByteSet::EMPTY, |all, set| all | sets.all_bytes(set)),
            counted_units: 0,
            optional_groups: 0,
            leading_run: None,
            copies_bytes: sets.is_unmapped(),
            least_trail_byte: if sets.charset().encoding() == Encoding::Legacy {
                b'0'
            } else {
                0x80
            },
            first_is_best: shape.greed == Greed::FindsBest,
            orders_parses: shape.greed >= Greed::OrdersParses || mode == Mode::Compat,
        };
        let mut ways_to_first = usize::from(first == nfa.start);
        for state in &nfa.states {
            ways_to_first += usize::from(state.next == first || state.alt == first);
            program.note(state.op);
        }
        let State { op, next, alt } = nfa[first];
        let is_open_run =
            matches!(op, Op::Run { min, max: u16::MAX, .. } if min > 0 || alt == next);
        let leads = is_open_run && ways_to_first == 1 && !shape.has_back_refs;
        let is_large = nfa.states.len() > LEAST_STATES_FOR_RESERVES;
        let mut compiler = Compiler {
            nfa,
            sets,
            outlooks,
            remaining: if is_large { nfa.least_remaining()? } else { Vec::new() },
            leading_run: if leads { first } else { FAIL },
            addresses: heap::filled(NOT_EMITTED, nfa.states.len())?,
            queue: heap::with_capacity(nfa.states.len())?,
        };
        compiler.address(nfa.start);
        while let Some(&id) = compiler.queue.get(program.instructions.len()) {
            program.instructions.try_push(compiler.instruction(id))?;
        }
        program.leading_run = leads.then(|| compiler.addresses[first as usize]);
        if shape.has_loops {
            program.add_skips(&compiler)?;
        }
        Ok(program)
    }

    fn note(&mut self, op: Op) {
        match op {
            Op::Run { min, max, .. } => {
                let bound = if max == u16::MAX { min } else { max };
                self.counted_units = self.counted_units.max(bound.into());
            }
            Op::Save { slot, conditional } => {
                self.slot_count = self.slot_count.max(slot as usize + 1);
                self.optional_groups |= u64::from(conditional) << (slot / 2).min(63);
            }
            Op::Penalty => self.orders_parses = false,
            _ => {}
        }
    }

    /// Puts a skip before each loop that has bytes on which it just goes round.
    fn add_skips(&mut self, compiler: &Compiler) -> Fallible<()> {
        let Compiler { nfa, sets, outlooks, queue, .. } = compiler;
        let splits =
            queue.iter().enumerate().filter(|&(_, &id)| matches!(nfa[id].op, Op::Split { .. }));
        for (address, &id) in splits {
            let bytes = outlooks.looping_bytes(nfa, sets, id, self.slot_count > 2);
            if !bytes.is_empty() {
                let (split, next) =
                    (self.instructions[address], self.instructions.len() as Address);
                self.instructions.try_push(split)?;
                self.instructions[address] =
                    Instruction { action: Action::Skip, tail: NO_TAIL, next, bytes, ..split };
            }
        }
        Ok(())
    }
}

const NO_TAIL: Tail = Tail { literal: Word::EMPTY, slots: [1; 2], offsets: [0; 2], undo: false };

/// What the first back-reference demands, if only single units come before it, as in `(.)\1`.
fn echo(nfa: &Nfa, sets: &Sets) -> Option<Echo> {
    let path = || std::iter::successors(Some(&nfa[nfa.start]), |state| Some(&nfa[state.next]));
    let is_fixed =
        |state: &&State| matches!(state.op, Op::Set { .. } | Op::Save { .. } | Op::Look(_));
    let offset_of = |wanted: &dyn Fn(Op) -> bool| {
        let before = || path().take_while(|state| !wanted(state.op));
        before()
            .all(|state| is_fixed(&state))
            .then(|| before().filter(|state| state.consumes()).count())
    };
    let Op::BackRef { group, .. } = path().find(|state| !is_fixed(state))?.op else { return None };
    let saves = |slot: u32| offset_of(&|op| op == Op::Save { slot, conditional: false });
    let (start, end) = (saves(2 * group)?, saves(2 * group + 1)?);
    let reference = offset_of(&|op| matches!(op, Op::BackRef { .. }))?;
    let needs_ascii = sets.charset().is_multibyte();
    (start < end && sets.is_unmapped()).then_some(Echo { offsets: [start, reference], needs_ascii })
}

fn skip_certain_saves(nfa: &Nfa, mut id: StateId) -> StateId {
    while let Op::Save { conditional: false, .. } = nfa[id].op {
        id = nfa[id].next;
    }
    id
}

impl Compiler<'_> {
    fn address(&mut self, id: StateId) -> Address {
        if self.addresses[id as usize] == NOT_EMITTED {
            self.addresses[id as usize] = self.queue.len() as Address;
            self.queue.push(id);
        }
        self.addresses[id as usize]
    }

    #[inline]
    fn instruction(&mut self, id: StateId) -> Instruction {
        let State { op, mut next, alt } = self.nfa[id];
        let (sets, outlooks, charset) = (self.sets, &self.outlooks, self.sets.charset());
        let (mut bytes, mut other_bytes) = (ByteSet::EMPTY, ByteSet::EMPTY);
        // Where being empty makes no difference, the tail is on both ways.
        let forks = matches!(op, Op::Split { .. })
            || matches!(op, Op::BackRef { .. } | Op::Run { min: 0, .. }) && alt != next;
        let action = match op {
            Op::Set { set, .. } if self.sets.as_literal(set).is_none() => {
                bytes = sets.direct_bytes(set);
                Action::Set { set, decodes: sets.needs_decoding(set) }
            }
            Op::Set { .. } | Op::Save { .. } => {
                next = id;
                Action::Pass
            }
            Op::Run { set, min, max } => {
                bytes = sets.direct_bytes(set);
                other_bytes = (outlooks.useful(next, next) | outlooks.useful(alt, next))
                    & sets.first_bytes(set);
                let remaining = self.remaining.get(next as usize).copied().unwrap_or(0);
                let reserve = u16::try_from(remaining).unwrap_or(u16::MAX);
                let run = Run {
                    set,
                    min,
                    max,
                    reserve,
                    decodes: sets.needs_decoding(set),
                    retries: min != max && !other_bytes.is_empty(),
                };
                let is_plain = max == u16::MAX
                    && reserve == 0
                    && !forks
                    && !run.retries
                    && id != self.leading_run;
                if is_plain { Action::PlainRun(run) } else { Action::Run(run) }
            }
            Op::Split { .. } => {
                (bytes, other_bytes) = (outlooks[next].viable, outlooks[alt].viable);
                Action::Split { alt_only_accepts: !outlooks[alt].consumes.intersects(&bytes) }
            }
            Op::Look(Look::LineStart) => Action::LineStart,
            Op::Look(Look::LineEnd) => Action::LineEnd,
            Op::Look(look)
                if look.needs() == Side::WORD && charset.encoding() != Encoding::Legacy =>
            {
                (bytes, other_bytes) = (*charset.word_bytes(), charset.self_contained_bytes());
                let side = |is_word: u8| if is_word == 0 { Side::PLAIN } else { Side::WORD };
                let case = |case: u8| u8::from(look.holds(side(case & 2), side(case & 1))) << case;
                Action::Word { look, holds: (0..4).map(case).sum() }
            }
            Op::Look(look) => Action::Look(look),
            Op::Reset { first, end } => Action::Reset { first, end },
            Op::BackRef { group, .. } => {
                let keeps_length = sets.is_unmapped() || !charset.is_multibyte();
                bytes = if keeps_length {
                    outlooks[next].viable | outlooks[alt].viable
                } else {
                    ByteSet::ALL
                };
                Action::BackRef { group }
            }
            Op::Match => Action::Match,
            Op::Fail | Op::Switch { .. } => Action::Fail,
            Op::OptionalLook(_) | Op::Snapshot { .. } | Op::Revert { .. } => Action::Fail,
            Op::Jump | Op::Leave { .. } | Op::Penalty => Action::Pass,
        };
        let (tail, next) = self.tail(next);
        let next = if matches!(op, Op::Match | Op::Fail) { 0 } else { self.address(next) };
        let alt = if forks { self.address(alt) } else { NO_FORK };
        Instruction { action, tail, next, alt, bytes, other_bytes }
    }

    /// Takes as many states from `id` on as fit in a tail, and returns the first that does not.
    fn tail(&self, mut id: StateId) -> (Tail, StateId) {
        let (mut tail, mut saves) = (NO_TAIL, 0);
        loop {
            match self.nfa[id].op {
                Op::Save { slot, conditional } if saves < tail.slots.len() => {
                    (tail.slots[saves], tail.offsets[saves]) = (slot, tail.literal.len);
                    tail.undo |= conditional;
                    saves += 1;
                }
                Op::Set { set, .. }
                    if !tail.literal.is_full()
                        && let Some(byte) = self.sets.as_literal(set) =>
                {
                    tail.literal.push(byte)
                }
                _ => break,
            }
            id = self.nfa[id].next;
        }
        (tail, id)
    }
}
