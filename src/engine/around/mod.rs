//! Automata for a pattern with look-around.
//!
//! The pattern and each body are a [`Part`], with a [`dfa`] whose transitions can depend on tests of
//! the assertions. A body is tested in place, by reading away from the position. Once its tests have
//! read the same text several times, one scan in the opposite direction [`marks`] every position of
//! that stretch where it matches (Mamouras and Chattopadhyay, POPL 2024). The starts of the pattern
//! itself are tested in the same way. So each part reads each byte a bounded number of times.

mod dfa;
mod marks;
mod part;
mod scanner;
mod step;

pub(crate) use marks::Memory;
pub(crate) use scanner::Scanner;

use super::alphabet::Alphabet;
use super::span::Resources;
use crate::error::Fallible;
use crate::nfa::{Op, State};
use crate::prefilter::Starts;
use crate::syntax::Parsed;
use crate::tree::{AroundKind, Look, Sets, Shape, Side, relax};
use crate::util::ByteSet;
use crate::util::heap::{self, TryVec};
use dfa::Dfa;
use part::Part;
use step::Stepper;

/// The part that never changes, which all threads share.
pub(crate) struct Program {
    /// The bodies in the order of their ids, and then the pattern.
    parts: Vec<Part>,
    /// What the ordinary assertions of all parts need.
    looks: Side,
    /// The bytes that can stand before the start of a match, and after it.
    beside_starts: [ByteSet; 2],
    resources: Resources,
    /// For tests: mark at the first chance.
    marks_early: bool,
}

/// The scratch of one program.
pub(crate) struct Cache {
    alphabet: Alphabet,
    stepper: Stepper,
    /// Two for each part: one that reads forwards, and one that reads backwards.
    dfas: Vec<Dfa>,
}

impl Program {
    pub fn new(parsed: &Parsed, resources: Resources, marks_early: bool) -> Fallible<Self> {
        let bodies = parsed.arounds.iter().map(|it| (relax(&it.body, None), it.kind));
        let whole = (parsed.relaxed(), AroundKind { is_behind: false, is_negated: false });
        // Each part may come to need a second automaton.
        let (mut parts, mut memory, mut looks) = (Vec::new(), resources.memory / 2, Side::PLAIN);
        for (tree, kind) in bodies.chain([whole]) {
            let part = Part::new(tree?, kind, &parsed.sets, memory)?;
            memory = memory.saturating_sub(size_of_val(&part.nfa.states[..]));
            for &State { op, .. } in &part.nfa.states {
                if let Op::Look(look) = op {
                    looks = looks | look.needs();
                }
            }
            parts.try_push(part)?;
        }
        Ok(Self {
            beside_starts: beside_starts(&parts, &parsed.sets),
            parts,
            looks,
            resources,
            marks_early,
        })
    }

    pub fn new_cache(&self, parsed: &Parsed) -> Fallible<Cache> {
        // Made for reading backwards, it serves both ways.
        let alphabet = Alphabet::new(&parsed.sets, self.looks, true)?;
        let (whole, bodies) = (self.resources.cache.unwrap_or(0) / 2, self.parts.len() - 1);
        let dfas = (0..2 * self.parts.len()).map(|index| {
            let capacity = if index / 2 == bodies { whole } else { whole / bodies };
            Dfa::new(&alphabet, &parsed.sets, capacity)
        });
        Ok(Cache { dfas: heap::collect(dfas)?, alphabet, stepper: Stepper::default() })
    }
}

/// What the pattern's first characters allow, and the look-arounds with which it opens.
fn beside_starts(parts: &[Part], sets: &Sets) -> [ByteSet; 2] {
    let Part { tree, nfa, .. } = &parts[parts.len() - 1];
    let starts = Starts::new(tree, sets, &Shape::of(tree, sets));
    let (mut allowed, mut state) =
        ([starts.previous().unwrap_or(ByteSet::ALL), starts.next], nfa[nfa.start]);
    while let Op::Look(look) = state.op {
        if let Look::Around(id) = look {
            let Part { kind, proving, refuting, .. } = parts[usize::from(id)];
            allowed[usize::from(!kind.is_behind)] &=
                !if kind.is_negated { proving } else { refuting };
        }
        state = nfa[state.next];
    }
    allowed
}
