//! One step of the backward pass: at one position, which way should each split go?
//!
//! A state is *live* if the end of the match can be reached from it. Under the compat rule a split
//! takes its first live way. Under POSIX's, two parses that agree up to a split are ordered by
//! where the subexpressions around that split end, outermost first, and by nothing that came
//! before. So each live state carries those ends for its best way on, and a split compares them.
//! Only their order matters, so they are kept as [`Ranks`], and the steps can be cached.

use super::ends::{self, ACCEPTED, Ends};
use super::ranks::{ROOT, Rank, Ranks};
use super::{Finish, bits};
use crate::engine::Arounds;
use crate::error::{Exhausted, Fallible};
use crate::locale::Unit;
use crate::nfa::{FAIL, Nfa, Op, Predecessors, State, StateId};
use crate::tree::{Look, Sets, Side};
use crate::util::extensions;
use crate::util::heap::{self, TryVec};

/// All that the pass knows at a position: the side after it; the number of live states that consume
/// there; each of those with its rank; and the trie of the ranks. With minimal repeats the lists of
/// [`Ends`] stand for the trie, and a last word says whether a match may end at any position.
pub(super) type Frontier = Vec<u32>;

/// Whether a split goes to `alt`, according to [`Chooser::choices`].
#[inline(always)]
pub(super) fn takes_alt(choices: &[u32], id: StateId) -> bool {
    let word = choices[1..].get(bits::word_of(id).wrapping_sub(choices[0] as usize));
    word.is_some_and(|word| word >> (id % 32) & 1 != 0)
}

/// With minimal repeats: whether a match surely starts at the position of `choices`.
pub(super) fn has_sure_match(choices: &[u32]) -> bool {
    takes_alt(choices, FAIL)
}

/// What assertions see at a position.
#[derive(Clone, Copy)]
struct Surroundings<'a> {
    before: Side,
    after: Side,
    arounds: Option<(Arounds<'a>, usize)>,
}

impl Surroundings<'_> {
    #[inline(always)]
    fn allow(&self, look: Look) -> bool {
        match (look, self.arounds) {
            (Look::Around(id), Some((holds, at))) => holds(id, at),
            _ => look.holds(self.before, self.after),
        }
    }
}

pub(super) struct Chooser {
    pub nfa: Nfa,
    accept: StateId,
    free_sources: Predecessors,
    consuming_sources: Predecessors,
    /// The live splits that go to `alt`, as bits. The first word counts the zero words left out.
    pub choices: Vec<u32>,
    /// How many states and edges the last step looked at.
    pub work: usize,
    live: Vec<StateId>,
    is_live: Vec<u32>,
    /// The states that may be live and have not been looked at.
    pending: Vec<u32>,
    /// For each live state, the ends on its best way.
    rank_of: Vec<Rank>,
    ranks: Ranks,
    /// With minimal repeats, this serves instead of `ranks`.
    ends: Option<Ends>,
    may_end_anywhere: bool,
    longest_frontier: usize,
}

impl Chooser {
    pub fn new(nfa: Nfa, has_minimal: bool, memory: usize) -> Fallible<Self> {
        let words = bits::words_for(&nfa);
        Ok(Self {
            accept: nfa.accept().unwrap_or(FAIL),
            free_sources: Predecessors::new(&nfa, State::free_edges)?,
            consuming_sources: Predecessors::new(&nfa, State::consuming_edge)?,
            choices: heap::with_capacity(words + 1)?,
            work: 0,
            live: heap::with_capacity(nfa.states.len())?,
            is_live: heap::filled(0, words)?,
            pending: heap::filled(0, words)?,
            rank_of: heap::filled(ROOT, nfa.states.len())?,
            ranks: Ranks::default(),
            ends: has_minimal.then(Ends::default),
            may_end_anywhere: false,
            // A word of the trie takes six once it is loaded.
            longest_frontier: (memory / 16 / size_of::<u32>()).min(1 << 30) + 2 * nfa.states.len(),
            nfa,
        })
    }

    /// The frontier at the end of the span.
    #[inline]
    pub fn start(&self, after: Side, finish: Finish, frontier: &mut Frontier) -> Fallible<()> {
        frontier.clear();
        frontier.try_extend(&[
            after.0.into(),
            1,
            self.accept,
            ROOT,
            (finish != Finish::AtEnd).into(),
        ])?;
        if finish == Finish::Anywhere { self.add_ways_beyond(frontier) } else { Ok(()) }
    }

    /// Lets every state that consumes succeed, unsurely.
    fn add_ways_beyond(&self, frontier: &mut Frontier) -> Fallible<()> {
        let mut deepest = 0;
        frontier.pop();
        for (state, id) in self.nfa.states.iter().zip(0..) {
            if let Op::Set { depth, .. } = state.op {
                frontier.try_extend(&[id, ends::LEAVING])?;
                (frontier[1], deepest) = (frontier[1] + 1, deepest.max(depth));
            }
        }
        frontier.try_resize(frontier.len() + deepest as usize, ends::BEYOND)?;
        frontier.try_push(true.into())
    }

    pub fn has_minimal(&self) -> bool {
        self.ends.is_some() && extensions::are_admitted()
    }

    /// Whether `frontier` is one that [`Self::start`] makes, and its side tells which.
    pub fn is_start(&self, frontier: &[u32]) -> bool {
        !self.has_minimal() && frontier[1..3] == [1, self.accept]
    }

    /// Finds the live states at a position, and the way that each split among them goes.
    ///
    /// With `reachable`, only those states are looked at. It must hold every state that the start
    /// of the match leads to at this position. `arounds` comes with the position to ask it about.
    pub fn choose(
        &mut self,
        frontier: &[u32],
        before: Side,
        arounds: Option<(Arounds, usize)>,
        reachable: Option<&[u32]>,
    ) -> Fallible<()> {
        let sides = &Surroundings { before, after: Side(frontier[0] as u8), arounds };
        let at_end = self.is_start(frontier);
        let (consumers, trie) = frontier[2..].split_at(2 * frontier[1] as usize);
        self.work = frontier.len();
        self.choices.clear();
        self.choices.push(0);
        if let (Some(ends), [lists @ .., may_end_anywhere]) = (&mut self.ends, trie) {
            ends.load(lists)?;
            self.may_end_anywhere = *may_end_anywhere != 0;
            // Room for the bit of `has_sure_match`.
            self.choices.push(0);
        } else {
            self.ranks.load(trie)?;
        }
        self.live.drain(..).for_each(|id| self.is_live[bits::word_of(id)] = 0);
        let (mut word, mut last_word) = (usize::MAX, 0);
        for &[id, rank] in consumers.as_chunks().0 {
            if reachable.is_none_or(|reachable| bits::has(reachable, id)) {
                bits::set(&mut self.is_live, id);
                bits::set(&mut self.pending, id);
                self.rank_of[id as usize] = rank;
                (word, last_word) = (word.min(bits::word_of(id)), last_word.max(bits::word_of(id)));
            }
        }
        if let Some(reachable) = reachable {
            self.pending.copy_from_slice(reachable);
            (word, last_word) = (0, reachable.len() - 1);
        }
        // Successors have lower numbers, so one sweep upwards sees each state after them.
        while let Some(skipped) =
            self.pending.get(word..=last_word).and_then(|rest| rest.iter().position(|&w| w != 0))
        {
            word += skipped;
            let id = word as StateId * 32 + self.pending[word].trailing_zeros();
            self.pending[word] &= self.pending[word] - 1;
            self.work += 1 + skipped / 8;
            let is_live = match self.has_minimal() {
                false => self.settle(id, sides, at_end),
                true => self.settle_minimal(id, sides)?,
            };
            if !is_live {
                continue;
            }
            self.live.push(id);
            bits::set(&mut self.is_live, id);
            if reachable.is_none() {
                for &source in self.free_sources.of(id) {
                    bits::set(&mut self.pending, source);
                    last_word = last_word.max(bits::word_of(source));
                }
            }
        }
        if self.has_minimal() && bits::has(&self.is_live, self.nfa.start) {
            self.choices[1] |=
                u32::from(ends::is_sure(self.rank_of[self.nfa.start as usize])) << FAIL;
        }
        Ok(())
    }

    /// Gives a pending state its rank, and returns whether it is live.
    #[inline]
    fn settle(&mut self, id: StateId, sides: &Surroundings, at_end: bool) -> bool {
        let State { op, next, alt } = self.nfa[id];
        let way = |to| bits::has(&self.is_live, to).then(|| self.rank_of[to as usize]);
        let outermost = |to, depth| way(to).map(|rank| self.ranks.outermost(rank, depth));
        let rank = match op {
            Op::Set { .. } | Op::Match => way(id),
            Op::Look(look) => way(next).filter(|_| sides.allow(look)),
            // Without back-references, some parse always avoids the penalty.
            Op::OptionalLook(look) => way(next).filter(|_| !at_end && sides.allow(look)),
            Op::Leave { depth, .. } => outermost(next, depth),
            Op::Split { depth } => {
                let (first, second) = (outermost(next, depth), outermost(alt, depth));
                if second > first {
                    self.choose_alt(id);
                }
                first.max(second)
            }
            _ => way(next),
        };
        rank.inspect(|&rank| self.rank_of[id as usize] = rank).is_some()
    }

    /// The same with minimal repeats.
    #[inline(never)]
    fn settle_minimal(&mut self, id: StateId, sides: &Surroundings) -> Fallible<bool> {
        let State { op, next, alt } = self.nfa[id];
        let way = |to| bits::has(&self.is_live, to).then(|| self.rank_of[to as usize]);
        let (rank, takes_alt) = match (op, way(next), way(alt), &mut self.ends) {
            (Op::Leave { depth, preference }, Some(rank), _, Some(ends)) => {
                (ends.leave(rank, depth, preference, self.longest_frontier)?, false)
            }
            (Op::Split { depth }, Some(first), Some(second), Some(ends)) => {
                ends.choose(first, second, depth)
            }
            (Op::Split { .. }, None, Some(only), _) => (only, true),
            (Op::Split { .. }, Some(only), None, _) => (only, false),
            (Op::Split { .. } | Op::Leave { .. }, ..) => return Ok(false),
            _ => return Ok(self.settle(id, sides, false)),
        };
        if takes_alt {
            self.choose_alt(id);
        }
        self.rank_of[id as usize] = rank;
        Ok(true)
    }

    /// The splits come in ascending order, and there is room for them all.
    fn choose_alt(&mut self, id: StateId) {
        if self.choices.len() == 1 {
            self.choices[0] = bits::word_of(id) as u32;
        }
        let last = 1 + bits::word_of(id) - self.choices[0] as usize;
        self.choices.resize(last + 1, 0);
        self.choices[last] |= 1 << (id % 32);
    }

    /// The frontier one unit further left.
    pub fn retreat(
        &mut self,
        unit: Unit,
        side: Side,
        sets: &Sets,
        to: &mut Frontier,
    ) -> Fallible<()> {
        to.clear();
        to.try_extend(&[side.0.into(), 0])?;
        for &next in &self.live {
            for &id in self.consuming_sources.of(next) {
                self.work += 1;
                if let Op::Set { set, depth } = self.nfa[id].op
                    && sets.contains(set, unit)
                {
                    let mut rank = self.rank_of[next as usize];
                    if self.ends.is_none() {
                        rank = self.ranks.outermost(rank, depth);
                        self.ranks.keep(rank, depth);
                    }
                    to.try_extend(&[id, rank])?;
                }
            }
        }
        if self.may_end_anywhere {
            to.try_extend(&[self.accept, ACCEPTED])?;
        }
        let end = to.len();
        to[1] = (end as u32 - 2) / 2;
        if let Some(ends) = &mut self.ends {
            for place in (2..end).step_by(2) {
                if let Op::Set { depth, .. } = self.nfa[to[place]].op {
                    to[place + 1] = ends.keep(to[place + 1], depth, to, end)?;
                }
                if to.len() > self.longest_frontier {
                    return Err(Exhausted::MemoryLimit);
                }
            }
            ends.renumber(&mut to[end..])?;
            return to.try_push(self.may_end_anywhere.into());
        }
        self.ranks.store(to, self.longest_frontier)?;
        for [id, rank] in to[2..end].as_chunks_mut().0 {
            if let Op::Set { depth, .. } = self.nfa[*id].op {
                *rank = self.ranks.renumbered(*rank, depth);
            }
        }
        Ok(())
    }
}
