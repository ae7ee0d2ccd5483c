//! Moving threads over one unit, when some assertions are not decided yet.

use crate::error::Fallible;
use crate::locale::Unit;
use crate::nfa::{Nfa, Op, State, StateId};
use crate::tree::{Look, Sets};
use crate::util::Stamps;
use crate::util::heap::{self, TryVec};

pub(super) enum Step {
    /// The outcome depends on this assertion.
    Test(Look),
    /// The threads have moved. `matched` says whether a match ended before the unit.
    Moved { matched: bool },
}

/// What threads meet at one position.
pub(super) struct Position<'a, D: Fn(Look) -> Option<bool>> {
    /// It is absent at the edge of the text.
    pub unit: Option<Unit>,
    pub sets: &'a Sets,
    /// Whether an assertion holds, if that is known.
    pub decide: D,
}

#[derive(Default)]
pub(super) struct Stepper {
    seen: Option<Box<Stamps>>,
    stack: Vec<StateId>,
    undecided: Vec<(Look, StateId)>,
}

impl Stepper {
    /// Adds to `to` where `threads` go, unless that takes a test.
    pub fn step(
        &mut self,
        nfa: &Nfa,
        threads: impl IntoIterator<Item = StateId>,
        position: &Position<impl Fn(Look) -> Option<bool>>,
        to: &mut Vec<StateId>,
    ) -> Fallible<Step> {
        let Self { seen, stack, undecided } = self;
        seen.take_if(|seen| seen.len() < nfa.states.len());
        let seen = heap::get_or_build(seen, || Stamps::new(nfa.states.len()))?;
        seen.clear();
        stack.clear();
        undecided.clear();
        threads.into_iter().try_for_each(|id| stack.try_push(id))?;
        // The threads go as far as is sure. Then each open assertion is supposed to hold, in turn.
        let (mut supposed, mut matched) = (None, false);
        loop {
            while let Some(id) = stack.pop() {
                let State { op, next, alt } = nfa[id];
                let is_member =
                    |set| position.unit.is_some_and(|it| position.sets.contains(set, it));
                match (op, supposed) {
                    _ if !seen.insert(id) => {}
                    (Op::Set { set, .. }, _) if !is_member(set) => {}
                    (Op::Set { .. } | Op::Match, Some(look)) => return Ok(Step::Test(look)),
                    (Op::Set { .. }, None) => to.try_push(next)?,
                    (Op::Match, None) => matched = true,
                    (Op::Split { .. }, _) => stack.try_extend(&[alt, next])?,
                    (Op::Look(look), _) => match (position.decide)(look) {
                        Some(false) => {}
                        None if supposed.is_none() => undecided.try_push((look, next))?,
                        _ => stack.try_push(next)?,
                    },
                    _ => {}
                }
            }
            let Some((look, next)) = undecided.pop() else { return Ok(Step::Moved { matched }) };
            supposed = Some(look);
            stack.try_push(next)?;
        }
    }
}
