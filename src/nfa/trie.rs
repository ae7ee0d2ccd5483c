//! Sharing the common beginnings of alternatives, so that 20,000 words start as a few threads.

use super::builder::Builder;
use super::{FAIL, Op, StateId};
use crate::error::Fallible;
use crate::util::heap::{self, TryVec};

impl Builder<'_> {
    /// A state that matches what any of `entries` does. They all end at `exit`.
    pub(super) fn trie(
        &mut self,
        entries: impl Iterator<Item = StateId>,
        exit: StateId,
    ) -> Fallible<StateId> {
        let mut heads = heap::collect(entries)?;
        let root = self.add(Op::Jump, FAIL)?;
        // Each state here is to lead to a range of `heads`.
        let mut pending = heap::filled((root, 0..heads.len()), 1)?;
        while let Some((parent, range)) = pending.pop() {
            for head in &mut heads[range.clone()] {
                while *head != exit && self.states[*head as usize].op == Op::Jump {
                    *head = self.states[*head as usize].next;
                }
            }
            let set_of = |builder: &Self, head: StateId| match builder.states[head as usize].op {
                Op::Set { set, .. } => Some(set),
                _ => None,
            };
            heads[range.clone()].sort_unstable_by_key(|&head| set_of(self, head));
            let (mut start, mut choice) = (range.start, FAIL);
            while start < range.end {
                let (head, set) = (heads[start], set_of(self, heads[start]));
                let shares = |&&other: &&StateId| set.is_some() && set_of(self, other) == set;
                let end = start + 1 + heads[start + 1..range.end].iter().take_while(shares).count();
                let mut branch = head;
                if end - start > 1 {
                    branch = self.add(self.states[head as usize].op, FAIL)?;
                    for head in &mut heads[start..end] {
                        *head = self.states[*head as usize].next;
                    }
                    pending.try_push((branch, start..end))?;
                }
                (start, choice) = (end, self.split(0, branch, choice)?);
            }
            self.link(parent, choice);
        }
        Ok(root)
    }
}
