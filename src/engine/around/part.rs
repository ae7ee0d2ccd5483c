//! A body's automata, and what its first unit says about it.

use crate::error::Fallible;
use crate::locale::{Encoding, Unit};
use crate::nfa::{Flavor, Nfa, Op, State};
use crate::tree::{AroundKind, SetId, Sets, Tree};
use crate::util::heap::{self, TryVec};
use crate::util::{ByteSet, RacyOnce};

/// How many states are looked at to tell what can come first, and what can follow that.
const MOST_VISITS: usize = 256;

pub(super) struct Part {
    pub kind: AroundKind,
    /// It reads away from the position that is tested.
    pub nfa: Nfa,
    opposite: RacyOnce<Nfa>,
    pub tree: Tree,
    /// The sets that a match can begin with, and whether that unit alone is a match. It is `None`
    /// if a match can be empty, or if there are too many.
    first: Option<Vec<(SetId, bool)>>,
    /// The bytes beside a position that rule a match out, and those that are one.
    pub refuting: ByteSet,
    pub proving: ByteSet,
}

fn flavor(is_reverse: bool) -> Flavor {
    if is_reverse { Flavor::Reverse } else { Flavor::Forward }
}

impl Part {
    /// `tree` is relaxed.
    pub fn new(tree: Tree, kind: AroundKind, sets: &Sets, memory: usize) -> Fallible<Self> {
        let nfa = Nfa::build(&tree, flavor(kind.is_behind), memory)?;
        let first = first_sets(&nfa)?;
        let units = match sets.charset().encoding() {
            // Anything from the digits up may be a trail byte.
            Encoding::Legacy => ByteSet::range(0..=b'0' - 1),
            _ => sets.charset().self_contained_bytes(),
        };
        let (mut refuting, mut proving) = (ByteSet::EMPTY, ByteSet::EMPTY);
        if let Some(first) = &first {
            refuting = first.iter().fold(units, |rest, &(set, _)| rest & !sets[set].bytes);
            let whole = first.iter().filter(|(_, is_whole)| *is_whole);
            proving = whole.fold(proving, |all, &(set, _)| all | sets[set].bytes) & units;
        }
        Ok(Self { kind, nfa, opposite: RacyOnce::new(), tree, first, refuting, proving })
    }

    pub fn automaton(&self, is_reverse: bool) -> Fallible<&Nfa> {
        if is_reverse == self.kind.is_behind {
            return Ok(&self.nfa);
        }
        // The first one has shown that it is within the limit.
        self.opposite.get_or_build(|| Nfa::build(&self.tree, flavor(is_reverse), usize::MAX))
    }

    /// Whether the body matches, if its first unit or the edge of the text settles that.
    pub fn matches_by(&self, unit: Option<Unit>, sets: &Sets) -> Option<bool> {
        let fits = |(set, _): &&(SetId, bool)| unit.is_some_and(|unit| sets.contains(*set, unit));
        let mut fitting = self.first.as_ref()?.iter().filter(fits).peekable();
        match fitting.peek() {
            None => Some(false),
            Some(_) => fitting.any(|&(_, is_whole)| is_whole).then_some(true),
        }
    }
}

fn first_sets(nfa: &Nfa) -> Fallible<Option<Vec<(SetId, bool)>>> {
    // With each state, whether an assertion lies on the way to it.
    let (mut first, mut stack) = (Vec::new(), heap::filled((nfa.start, false), 1)?);
    for _ in 0..MOST_VISITS {
        let Some((id, is_conditional)) = stack.pop() else { return Ok(Some(first)) };
        let State { op, next, alt } = nfa[id];
        match op {
            Op::Set { set, .. } => {
                first.try_push((set, !is_conditional && accepts(nfa, nfa[next])))?
            }
            Op::Split { .. } => {
                stack.try_extend(&[(next, is_conditional), (alt, is_conditional)])?
            }
            Op::Look(_) => stack.try_push((next, true))?,
            Op::Fail => {}
            _ => break,
        }
    }
    Ok(None)
}

/// Whether `state` plainly leads to a match, as it does after `x` and after `x+`.
fn accepts(nfa: &Nfa, state: State) -> bool {
    match state.op {
        Op::Split { .. } => nfa[state.next].op == Op::Match || nfa[state.alt].op == Op::Match,
        op => op == Op::Match,
    }
}
