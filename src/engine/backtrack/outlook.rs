//! What each state can do first, by the byte that comes next.

use crate::error::Fallible;
use crate::nfa::{FAIL, Nfa, Op, StateId};
use crate::tree::{Look, Sets};
use crate::util::ByteSet;
use crate::util::heap;

/// Bounds the search for a way round a loop.
const MOST_LOOP_STATES: usize = 24;
/// Groups whose numbers differ by a multiple of this are not told apart.
const GROUP_BUCKETS: usize = 10;

#[derive(Clone, Copy, Default)]
pub(super) struct Outlook {
    pub consumes: ByteSet,
    /// The bytes before which it may consume, or may reach the end of the pattern without that.
    pub viable: ByteSet,
    pub surely_accepts: bool,
}

pub(super) struct Outlooks(Vec<Outlook>);

impl Outlooks {
    pub fn new(nfa: &Nfa, sets: &Sets, has_back_refs: bool) -> Fallible<Self> {
        let rough = Self::given_copies(nfa, sets, |_| ByteSet::ALL)?;
        if !has_back_refs || !sets.is_unmapped() {
            return Ok(rough);
        }
        // A copy begins as its group does.
        let mut group_starts = [ByteSet::EMPTY; GROUP_BUCKETS];
        for (state, outlook) in nfa.states.iter().zip(&rough.0) {
            if let Op::Save { slot, .. } = state.op
                && slot % 2 == 0
            {
                group_starts[slot as usize / 2 % GROUP_BUCKETS] |= outlook.consumes;
            }
        }
        Self::given_copies(nfa, sets, |group| group_starts[group as usize % GROUP_BUCKETS])
    }

    /// `copy_starts` gives the bytes that a reference to a group can begin with.
    #[inline]
    fn given_copies(
        nfa: &Nfa,
        sets: &Sets,
        copy_starts: impl Fn(u32) -> ByteSet,
    ) -> Fallible<Self> {
        let charset = sets.charset();
        let mut outlooks = heap::filled(Outlook::default(), nfa.states.len())?;
        for (id, state) in nfa.states.iter().enumerate() {
            let [first, second] = state.free_edges().map(|edge| &outlooks[edge as usize]);
            let mut consumes = first.consumes | second.consumes;
            let mut viable = first.viable | second.viable;
            let mut surely_accepts = first.surely_accepts || second.surely_accepts;
            match state.op {
                Op::Match => (viable, surely_accepts) = (ByteSet::ALL, true),
                Op::Set { set, .. } | Op::Run { set, .. } => consumes |= sets.first_bytes(set),
                Op::BackRef { group, .. } => {
                    (consumes, surely_accepts) = (consumes | copy_starts(group), false)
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
                    (consumes, viable, surely_accepts) =
                        (consumes & allowed, viable & allowed, false);
                }
                _ => {}
            }
            outlooks[id] = Outlook { consumes, viable: viable | consumes, surely_accepts };
        }
        Ok(Self(outlooks))
    }

    /// The bytes before which it is worth trying `id` when `fallback` is reached further on.
    ///
    /// If that surely accepts, merely accepting here gives a shorter match, which is of no use.
    #[inline]
    pub fn useful(&self, id: StateId, fallback: StateId) -> ByteSet {
        if self[fallback].surely_accepts { self[id].consumes } else { self[id].viable }
    }

    /// The bytes that leave the split `head` no choice but to consume just them and come back.
    ///
    /// If groups are saved on the way, they all take one way round, so that the last iteration
    /// overwrites whatever the earlier ones would have saved.
    pub fn looping_bytes(&self, nfa: &Nfa, sets: &Sets, head: StateId, saves: bool) -> ByteSet {
        let skip_saves = |mut id: StateId| {
            while let Op::Save { .. } | Op::Reset { .. } = nfa[id].op {
                id = nfa[id].next;
            }
            id
        };
        let mut looping = ByteSet::EMPTY;
        let mut ways = [(FAIL, ByteSet::EMPTY); MOST_LOOP_STATES + 1];
        let mut count = 1;
        ways[0] = (head, sets.charset().self_contained_bytes());
        for _ in 0..MOST_LOOP_STATES {
            let Some(last) = usize::checked_sub(count, 1) else { break };
            let (state, bytes) = (nfa[skip_saves(ways[last].0)], ways[last].1);
            count = last;
            match state.op {
                Op::Split { .. } if !bytes.is_empty() => {
                    ways[count] = (state.alt, bytes & !self.useful(state.next, head));
                    ways[count + 1] = (state.next, bytes & !self.useful(state.alt, head));
                    count += 2;
                }
                Op::Set { set, .. } if skip_saves(state.next) == head => {
                    let own = bytes & sets[set].bytes;
                    if !saves {
                        looping |= own;
                    } else if own.len() > looping.len() {
                        looping = own;
                    }
                }
                _ => {}
            }
        }
        looping
    }
}

impl std::ops::Index<StateId> for Outlooks {
    type Output = Outlook;

    #[inline]
    fn index(&self, id: StateId) -> &Outlook {
        &self.0[id as usize]
    }
}
