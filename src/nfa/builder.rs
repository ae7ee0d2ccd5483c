//! Building an automaton from the leaves of a tree up.

use super::levels::{Context, contexts};
use super::{Depth, FAIL, Flavor, Nfa, Op, Preference, State, StateId, graph};
use crate::config::Mode;
use crate::error::{Exhausted, Fallible};
use crate::tree::{Kind, Loops, MOST_STATES, NodeId, Tree};
use crate::util::heap::{self, TryVec};

/// The states of one subtree. They are contiguous, so a repeat can copy them.
#[derive(Clone, Copy)]
pub(super) struct Fragment {
    pub first_state: StateId,
    pub entry: StateId,
    /// The state whose `next` is to lead to whatever follows.
    pub exit: StateId,
    pub groups: Groups,
    pub has_look: bool,
}

/// The groups in a subtree.
#[derive(Clone, Copy, Default)]
pub(super) struct Groups {
    pub first: u32,
    pub count: u32,
    /// How many of them a back-reference names.
    pub referenced: u32,
    /// A match of the subtree may leave one of them out.
    pub has_optional: bool,
}

impl Groups {
    fn followed_by(self, later: Self) -> Self {
        Self {
            first: if self.count > 0 { self.first } else { later.first },
            count: self.count + later.count,
            referenced: self.referenced + later.referenced,
            has_optional: self.has_optional || later.has_optional,
        }
    }
}

pub(super) struct Builder<'a> {
    pub tree: &'a Tree,
    pub flavor: Flavor,
    pub loops: Loops,
    pub states: Vec<State>,
    most_states: usize,
}

pub(super) fn build(tree: &Tree, flavor: Flavor, memory: usize) -> Fallible<Nfa> {
    let mut builder = Builder {
        tree,
        flavor,
        loops: if let Flavor::Groups(mode) = flavor {
            Loops::of(tree, mode)?
        } else {
            Loops::COPIED
        },
        states: heap::with_capacity(tree.nodes().len() + tree.nodes().len().min(16) + 2)?,
        most_states: (memory / size_of::<State>()).min(2 * MOST_STATES),
    };
    builder.add(Op::Fail, FAIL)?;
    let mut fragments: Vec<Fragment> = heap::with_capacity(tree.nodes().len().min(32))?;
    for (id, context) in contexts(tree, flavor)?.into_iter().enumerate() {
        let first_child = fragments.len() - tree[id].kind.arity();
        let fragment = builder.node(id, context, &mut fragments[first_child..])?;
        fragments.truncate(first_child);
        fragments.try_push(fragment)?;
    }
    let accept = builder.add(Op::Match, FAIL)?;
    builder.link(fragments[0].exit, accept);
    builder.add_second_layer()?;
    graph::compact(builder.states, fragments[0].entry)
}

impl Builder<'_> {
    pub fn reserve(&mut self, additional: usize) -> Fallible<()> {
        if self.states.len() + additional > self.most_states {
            return Err(Exhausted::MemoryLimit);
        }
        Ok(self.states.try_reserve(additional)?)
    }

    #[inline]
    pub fn push(&mut self, state: State) -> Fallible<StateId> {
        self.reserve(1)?;
        self.states.push(state);
        Ok(self.states.len() as StateId - 1)
    }

    #[inline]
    pub fn add(&mut self, op: Op, next: StateId) -> Fallible<StateId> {
        self.push(State { op, next, alt: FAIL })
    }

    /// A state that prefers `first` to `second`, or just one of them if the other is absent.
    pub fn split(&mut self, depth: Depth, first: StateId, second: StateId) -> Fallible<StateId> {
        match (first, second) {
            (FAIL, only) | (only, FAIL) => Ok(only),
            _ => self.push(State { op: Op::Split { depth }, next: first, alt: second }),
        }
    }

    pub fn link(&mut self, exit: StateId, next: StateId) {
        self.states[exit as usize].next = next;
    }

    /// The rule for groups, if this automaton is for groups.
    pub fn rule(&self) -> Option<Mode> {
        match self.flavor {
            Flavor::Groups(mode) => Some(mode),
            Flavor::Forward | Flavor::Reverse => None,
        }
    }

    #[inline]
    fn node(&mut self, id: NodeId, context: Context, parts: &mut [Fragment]) -> Fallible<Fragment> {
        let first_state = parts.first().map_or(self.states.len() as StateId, |p| p.first_state);
        let mut groups = parts.iter().fold(Groups::default(), |all, p| all.followed_by(p.groups));
        let depth = context.depth + Depth::from(context.preference.is_some());
        groups.has_optional |= groups.count > 0
            && matches!(self.tree[id].kind, Kind::Alt { .. } | Kind::Repeat { min: 0, .. });
        let single = |state| (state, state);
        let (entry, mut exit) = match self.tree[id].kind {
            Kind::Empty => single(self.add(Op::Jump, FAIL)?),
            Kind::Set(set) => single(self.add(Op::Set { set, depth }, FAIL)?),
            Kind::Look(look) => single(self.add(Op::Look(look), FAIL)?),
            Kind::BackRef { target, group_base, ignore_case } => {
                let group = self.tree.group_index(target);
                self.maybe_empty(id, Op::BackRef { group, group_base, ignore_case })?
            }
            Kind::Group { index } => {
                let own = Groups {
                    first: index,
                    count: 1,
                    referenced: context.referenced.into(),
                    has_optional: false,
                };
                groups = own.followed_by(groups);
                let save = |slot| Op::Save { slot };
                let close = self.add(save(2 * index + 1), FAIL)?;
                self.link(parts[0].exit, close);
                (self.add(save(2 * index), parts[0].entry)?, close)
            }
            Kind::Concat { .. } => {
                if self.flavor == Flavor::Reverse {
                    parts.reverse();
                }
                parts.windows(2).for_each(|pair| self.link(pair[0].exit, pair[1].entry));
                (parts[0].entry, parts[parts.len() - 1].exit)
            }
            Kind::Minimal => (parts[0].entry, parts[0].exit),
            Kind::Alt { .. } => self.alternatives(id, depth, parts)?,
            Kind::Repeat { min, max } => {
                let max = self.loops.most_iterations(id, max);
                self.repeat(id, parts[0], min, max, depth, context.preference)?
            }
        };
        if let Some(preference) = context.preference {
            exit = self.leave(exit, context.depth, preference)?;
        }
        if context.ends_run {
            exit = self.leave(exit, context.depth - 1, Preference::Longest)?;
        }
        let has_look =
            matches!(self.tree[id].kind, Kind::Look(_)) || parts.iter().any(|part| part.has_look);
        Ok(Fragment { first_state, entry, exit, groups, has_look })
    }

    /// Ends a subexpression after `exit`, and returns the new exit.
    fn leave(&mut self, exit: StateId, depth: Depth, preference: Preference) -> Fallible<StateId> {
        let leave = self.add(Op::Leave { depth, preference }, FAIL)?;
        self.link(exit, leave);
        Ok(leave)
    }

    fn maybe_empty(&mut self, id: NodeId, op: Op) -> Fallible<(StateId, StateId)> {
        let exit = self.add(Op::Jump, FAIL)?;
        let alt = if self.tree[id].min_len == 0 { exit } else { FAIL };
        Ok((self.push(State { op, next: exit, alt })?, exit))
    }

    fn alternatives(
        &mut self,
        id: NodeId,
        depth: Depth,
        branches: &mut [Fragment],
    ) -> Fallible<(StateId, StateId)> {
        let exit = self.add(Op::Jump, FAIL)?;
        branches.iter().for_each(|branch| self.link(branch.exit, exit));
        let Some(rule) = self.rule() else {
            return Ok((self.trie(branches.iter().map(|branch| branch.entry), exit)?, exit));
        };
        let first_is_empty = || {
            self.tree
                .children_rev(id)
                .last()
                .is_some_and(|first| self.tree[first].kind == Kind::Empty)
        };
        if rule == Mode::Compat && first_is_empty() {
            branches.swap(0, 1);
        }
        let entry =
            branches.iter().rev().try_fold(FAIL, |rest, b| self.split(depth, b.entry, rest));
        Ok((entry?, exit))
    }
}
