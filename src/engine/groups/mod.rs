//! Finding the groups of a match whose span is known, under either rule.
//!
//! The span is read backwards, and [`choices`] says at each position which way each split goes. A
//! walk forwards then follows those choices along the one best path. Only one block of choices is
//! held at a time, so a long span is read again, from [`checkpoints`], as the walk gets to each
//! block. [`plain`] and [`cached`] are the two ways to read a block.
//!
//! With minimal repeats the span is only a window, and the path finds the end too: see [`ends`].

mod bits;
mod cached;
mod checkpoints;
mod choices;
mod ends;
mod plain;
mod ranks;
mod reach;
mod recorder;
mod series;
#[cfg(test)]
mod tests;
mod transition;

use super::Query;
use super::span::Resources;
use crate::config::Mode;
use crate::error::Fallible;
use crate::nfa::{Flavor, Nfa, Op, State, StateId};
use crate::tree::{Sets, Side, Tree};
use crate::util::heap::TryVec;
use cached::Cached;
use checkpoints::Checkpoints;
use choices::{Chooser, Frontier, has_sure_match, takes_alt};
use plain::Plain;
pub(super) use recorder::Recorder;
pub(crate) use series::Parses;

/// A plain block may have this share of the memory limit.
const BLOCK_SHARE: usize = 32;
/// What it takes to read a byte's choices and to follow them.
const STEPS_PER_WALKED_BYTE: usize = 8;

/// Where a match may end. Without minimal repeats it is always [`Self::AtEnd`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Finish {
    /// At the end of the span.
    AtEnd,
    /// There or earlier.
    ByEnd,
    /// Beyond it too.
    Anywhere,
}

/// The match whose groups are wanted.
struct Span<'a> {
    query: &'a Query<'a>,
    start: usize,
    end: usize,
    finish: Finish,
    looks: Side,
}

/// Why a block ends.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Ending {
    /// It reaches back to where the walk stands.
    Arrived,
    BlockIsFull,
    /// The cache has been emptied, to make room for more classes in each row.
    RowsAreFull,
    /// The cache has been emptied, to make room for more states.
    CacheIsFull,
}

/// A cache that fills up gives way to the plain pass for a while, and each time for longer. Neither
/// is always the better: only the plain pass skips states that cannot be reached.
struct PlainTurn {
    /// The work until the cache is tried again.
    left: usize,
    next: usize,
    longest: usize,
}

impl PlainTurn {
    fn new(cached: Option<&Cached>) -> Self {
        // Filling the cache takes about this much work.
        let next = cached.map_or(0, |cached| cached.capacity / 2 + 1);
        let left = if cached.is_some() { 0 } else { usize::MAX };
        Self { left, next, longest: next.saturating_mul(8) }
    }

    fn begin(&mut self) {
        (self.left, self.next) = (self.next, self.next.saturating_mul(2).min(self.longest));
    }
}

pub(crate) struct Resolver {
    chooser: Chooser,
    plain: Plain,
    cached: Option<Cached>,
    checkpoints: Checkpoints,
    frontier: Frontier,
    recorder: Recorder,
    looks: Side,
}

impl Resolver {
    /// `tree` has no back-references, and `looks` is what its assertions need.
    pub fn new(
        tree: &Tree,
        sets: &Sets,
        mode: Mode,
        looks: Side,
        resources: Resources,
    ) -> Fallible<Self> {
        let Resources { memory, cache, .. } = resources;
        let nfa = Nfa::build(tree, Flavor::Groups(mode), memory)?;
        let chooser = Chooser::new(nfa, tree.has_minimal(), memory)?;
        let block = (memory / BLOCK_SHARE).min(cache.unwrap_or(usize::MAX));
        Ok(Self {
            plain: Plain::new(&chooser, block),
            chooser,
            cached: cache.map(|capacity| Cached::new(sets, looks, capacity)).transpose()?,
            checkpoints: Checkpoints::new(memory / 2),
            frontier: Frontier::new(),
            recorder: Recorder::default(),
            looks,
        })
    }

    /// Fills in the groups and the end of the match in the span in the first two of `slots`.
    ///
    /// With minimal repeats it returns false if there is none, or if the text beyond the span matters.
    pub fn resolve(
        &mut self,
        query: &Query,
        finish: Finish,
        slots: &mut [usize],
    ) -> Fallible<bool> {
        let span = Span { query, start: slots[0], end: slots[1], finish, looks: self.looks };
        self.recorder.begin(slots);
        let outcome = self.follow_path(&span, slots);
        self.checkpoints.clear();
        self.plain.forget();
        outcome
    }

    fn follow_path(&mut self, span: &Span, slots: &mut [usize]) -> Fallible<bool> {
        let mut turn = PlainTurn::new(self.cached.as_ref());
        let mut place = Some((span.start, self.chooser.nfa.start));
        let mut may_miss = self.chooser.has_minimal();
        while let Some((at, id)) = place {
            let is_cached = self.sweep(span, at, &mut turn)?;
            if std::mem::take(&mut may_miss) {
                let first = match &self.cached {
                    Some(cached) if is_cached => cached.choices().next(),
                    _ => self.plain.choices().next(),
                };
                if !first.is_some_and(has_sure_match) {
                    return Ok(false);
                }
            }
            let (nfa, recorder) = (&self.chooser.nfa, &mut self.recorder);
            let walk = Walk { nfa, query: span.query, recorder, slots };
            place = match &self.cached {
                Some(cached) if is_cached => walk.follow(cached.choices(), at, id)?,
                _ => walk.follow(self.plain.choices(), at, id)?,
            };
            let walked = place.map_or(0, |(next, _)| next - at);
            span.query.spend(walked.saturating_mul(STEPS_PER_WALKED_BYTE))?;
        }
        Ok(true)
    }

    /// Reads blocks until one reaches back to `goal`. Returns whether that one is the cache's.
    fn sweep(&mut self, span: &Span, goal: usize, turn: &mut PlainTurn) -> Fallible<bool> {
        let Self { chooser, plain, cached, checkpoints, frontier, .. } = self;
        let mut at = span.end;
        if let Some((saved_at, saved)) = checkpoints.resume(goal) {
            at = saved_at;
            frontier.clear();
            frontier.try_extend(saved)?;
        } else {
            chooser.start(span.query.side_after(at) & span.looks, span.finish, frontier)?;
        }
        loop {
            let from = at;
            let cache = cached.as_mut().filter(|_| turn.left == 0);
            let is_cached = cache.is_some();
            let ending = match cache {
                Some(cache) => cache.read_block(chooser, span, goal, &mut at, frontier)?,
                None => plain.read_block(chooser, span, goal, &mut at, frontier, &mut turn.left)?,
            };
            span.query.spend((from - at).saturating_mul(frontier.len()))?;
            if ending == Ending::CacheIsFull {
                turn.begin();
            }
            if ending == Ending::Arrived {
                return Ok(is_cached);
            }
            if at < from {
                checkpoints.offer(at, frontier)?;
            }
        }
    }
}

struct Walk<'a> {
    nfa: &'a Nfa,
    query: &'a Query<'a>,
    recorder: &'a mut Recorder,
    slots: &'a mut [usize],
}

impl Walk<'_> {
    /// Follows a block of choices from state `id`. Returns where that leads, if not to the end.
    fn follow<'a>(
        self,
        block: impl Iterator<Item = &'a [u32]>,
        mut at: usize,
        mut id: StateId,
    ) -> Fallible<Option<(usize, StateId)>> {
        for choices in block {
            loop {
                let State { op, mut next, alt } = self.nfa[id];
                match op {
                    Op::Set { .. } => {
                        (at, id) = (at + self.query.text.unit_at(at).1, next);
                        break;
                    }
                    Op::Match | Op::Fail => {
                        self.slots[1] = at;
                        return Ok(None);
                    }
                    Op::Split { .. } if takes_alt(choices, id) => next = alt,
                    _ => self.recorder.record(op, at, self.slots)?,
                }
                id = next;
            }
        }
        Ok(Some((at, id)))
    }
}
