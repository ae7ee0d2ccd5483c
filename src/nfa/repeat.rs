//! Repeats, and the rules about empty iterations.
//!
//! Those rules are built into the graph, so that no engine has to know them. Where the body can
//! match the empty string, an optional iteration enters a copy of the body's beginning from which
//! the end cannot be reached without consuming. The few empty iterations that are allowed enter
//! another copy, which cannot consume. No cycle is then free of consumption. Most patterns in
//! posix mode need no such copies: see [`ranked`](super::ranked).
//!
//! Under the compat rule a bounded repeat makes all the iterations that it can, empty or not, and
//! an empty iteration ends a loop. [`Op::Revert`] then hides such iterations where glibc does.

use super::builder::{Builder, Fragment};
use super::{Depth, FAIL, Op, Preference, State, StateId, graph};
use crate::config::Mode;
use crate::error::Fallible;
use crate::tree::{Kind, NodeId, UNBOUNDED};
use crate::util::heap;

/// One copy of the body.
#[derive(Clone, Copy)]
struct Iteration {
    offset: StateId,
    entry: StateId,
    exit: StateId,
}

struct Repeat {
    body: Fragment,
    /// The states of the body from which its end can be reached without consuming, and which can
    /// be reached so from its start; successors first. Empty if the rules need not be enforced.
    empty_paths: Vec<StateId>,
    /// For each state of the body, its latest copy, or [`FAIL`] if it is not on those paths.
    copies: Vec<StateId>,
    depth: Depth,
    exit: StateId,
    is_minimal: bool,
}

/// Whether glibc reports the last iteration that consumed, rather than empty ones after it.
///
/// It undoes them in the first optional iteration, so that one must be the last. Where there is
/// just one iteration, there is nothing to hide.
fn hides_empty_iterations(min: u32, max: u32) -> bool {
    max == UNBOUNDED || min > 0 && max - min == 1
}

impl Builder<'_> {
    pub(super) fn repeat(
        &mut self,
        id: NodeId,
        mut body: Fragment,
        min: u32,
        max: u32,
        depth: Depth,
        preference: Option<Preference>,
    ) -> Fallible<(StateId, StateId)> {
        if max == 0 {
            self.states.truncate(body.first_state as usize);
            return self.add(Op::Jump, FAIL).map(|state| (state, state));
        }
        let node = self.tree[id - 1];
        if self.rule() == Some(Mode::Posix) && max > 1 && body.groups.has_optional {
            // A group that is the body itself is set anew anyway.
            let first = body.groups.first + u32::from(matches!(node.kind, Kind::Group { .. }));
            let end = body.groups.first + body.groups.count;
            if first < end {
                body.entry = self.add(Op::Reset { first: 2 * first, end: 2 * end }, body.entry)?;
            }
        }
        let is_compat = self.rule() == Some(Mode::Compat);
        let highest_count = is_compat && max != UNBOUNDED;
        let may_be_empty = node.min_len == 0 && min < max;
        let mut last_op = Op::Jump;
        if let Kind::Group { index: group } = node.kind
            && is_compat
            && may_be_empty
            && hides_empty_iterations(min, max)
            && body.groups.referenced == 0
        {
            let snapshot = self.add(Op::Snapshot { group }, FAIL)?;
            self.link(std::mem::replace(&mut body.exit, snapshot), snapshot);
            last_op = Op::Revert { group };
        }
        let body_len = self.states.len() - body.first_state as usize;
        // A lone iteration may always be empty, unless a minimal repeat is involved.
        let is_minimal = preference == Some(Preference::Shortest);
        let involves_minimal = is_minimal || preference == Some(Preference::Neither);
        let needs_copies = if highest_count { body.has_look } else { max > 1 || involves_minimal };
        let is_ranked = may_be_empty && self.loops.are_ranked;
        let empty_paths = match self.rule() {
            Some(_) if may_be_empty && needs_copies && !is_ranked => self.empty_paths(body)?,
            _ => Vec::new(),
        };
        let count = if max == UNBOUNDED { min.max(1) } else { max };
        self.replicate(body, count)?;
        let iteration = |index: u32| {
            let offset = index * body_len as StateId;
            Iteration { offset, entry: body.entry + offset, exit: body.exit + offset }
        };
        let copies = heap::filled(FAIL, if empty_paths.is_empty() { 0 } else { body_len })?;
        let exit = self.add(last_op, FAIL)?;
        let mut repeat = Repeat { body, empty_paths, copies, depth, exit, is_minimal };

        let mut entry = exit;
        if is_ranked {
            if max == UNBOUNDED {
                let back = self.way_back(iteration(count - 1).entry)?;
                entry = self.split(depth, exit, back)?;
            }
            for index in (min..count).rev() {
                let optional = iteration(index);
                self.link(optional.exit, entry);
                entry = match index {
                    0 => self.split(depth, optional.entry, exit)?,
                    _ => self.split(depth, exit, optional.entry)?,
                };
            }
        } else if max == UNBOUNDED && last_op != Op::Jump {
            let last = iteration(count - 1);
            let again = self.optional_entry(&mut repeat, last, exit)?;
            entry = self.split(depth, again, exit)?;
            self.link(last.exit, entry);
        } else if max == UNBOUNDED {
            entry = self.unbounded(&mut repeat, iteration(count - 1), min == 0 && !is_minimal)?;
        } else if highest_count && (may_be_empty || !node.is_fixed_length()) {
            // The optional iterations form a chain, which is entered as early as possible.
            let mut rest = exit;
            for optional in (min..max).rev().map(iteration) {
                self.link(optional.exit, rest);
                rest = self.optional_entry(&mut repeat, optional, rest)?;
                entry = self.split(depth, rest, entry)?;
            }
        } else {
            for index in (min..max).rev() {
                let optional = iteration(index);
                let consuming = self.consuming_entry(&mut repeat, optional)?;
                let otherwise =
                    self.stop(&mut repeat, optional, index == 0 && !is_minimal, exit)?;
                self.link(optional.exit, entry);
                entry = self.iterate_or(&repeat, consuming, otherwise)?;
            }
        }
        for mandatory in (0..min).rev().map(iteration) {
            self.link(mandatory.exit, std::mem::replace(&mut entry, mandatory.entry));
        }
        Ok((entry, exit))
    }

    /// The likelier winner comes first, which can spare the memoiser the other.
    fn iterate_or(
        &mut self,
        repeat: &Repeat,
        consuming: StateId,
        otherwise: StateId,
    ) -> Fallible<StateId> {
        match repeat.is_minimal {
            false => self.split(repeat.depth, consuming, otherwise),
            true => self.split(repeat.depth, otherwise, consuming),
        }
    }

    /// Makes `last` loop, and returns the state that follows the mandatory iterations.
    fn unbounded(
        &mut self,
        repeat: &mut Repeat,
        last: Iteration,
        may_be_only_empty: bool,
    ) -> Fallible<StateId> {
        let consuming = self.consuming_entry(repeat, last)?;
        // Where groups outlive their iteration, each referenced group may need an empty iteration
        // of its own, and more iterations may follow those.
        let empties = match self.rule() {
            Some(Mode::Compat) if !repeat.empty_paths.is_empty() => repeat.body.groups.referenced,
            _ => 0,
        };
        let mut after_empty = repeat.exit;
        if empties > 0 {
            after_empty = self.split(repeat.depth, consuming, repeat.exit)?;
        }
        for _ in 1..empties {
            let otherwise = self.stop(repeat, last, false, after_empty)?;
            after_empty = self.split(repeat.depth, consuming, otherwise)?;
        }
        let otherwise = self.stop(repeat, last, false, after_empty)?;
        let head = self.iterate_or(repeat, consuming, otherwise)?;
        let mut entry = head;
        if may_be_only_empty && !repeat.empty_paths.is_empty() {
            let only = self.empty_entry(repeat, last, repeat.exit)?;
            let otherwise = self.split(repeat.depth, only, otherwise)?;
            entry = self.split(repeat.depth, consuming, otherwise)?;
        }
        self.link(last.exit, head);
        Ok(entry)
    }

    /// What to do instead of an iteration that consumes: leave, or take an empty one to `next`.
    fn stop(
        &mut self,
        repeat: &mut Repeat,
        iteration: Iteration,
        is_first: bool,
        next: StateId,
    ) -> Fallible<StateId> {
        if repeat.empty_paths.is_empty() || !is_first && repeat.body.groups.referenced == 0 {
            return Ok(repeat.exit);
        }
        let empty = self.empty_entry(repeat, iteration, next)?;
        if is_first {
            return self.split(repeat.depth, empty, repeat.exit);
        }
        let penalised = self.add(Op::Penalty, empty)?;
        self.split(repeat.depth, repeat.exit, penalised)
    }

    fn replicate(&mut self, body: Fragment, count: u32) -> Fallible<()> {
        let original = body.first_state as usize..self.states.len();
        self.reserve(original.len().saturating_mul(count as usize - 1))?;
        for offset in (1..count).map(|index| index * original.len() as StateId) {
            let moved = |edge| if edge == FAIL { FAIL } else { edge + offset };
            for id in original.clone() {
                let State { mut op, next, alt } = self.states[id];
                // glibc's copies of a body hide no empty iterations of the repeats within it.
                match op {
                    Op::Snapshot { .. } if id == body.exit as usize => {}
                    Op::Snapshot { .. } | Op::Revert { .. } => op = Op::Jump,
                    _ => {}
                }
                self.states.push(State { op, next: moved(next), alt: moved(alt) });
            }
        }
        Ok(())
    }

    fn empty_paths(&self, body: Fragment) -> Fallible<Vec<StateId>> {
        let mut walk = graph::Walk::new(&self.states, body.first_state)?;
        walk.visit(body.entry)?;
        let mut paths = walk.postorder;
        let mut reaches_end = heap::filled(false, self.states.len() - body.first_state as usize)?;
        paths.retain(|&id| {
            let state = &self.states[id as usize];
            let continues = |edge| edge != FAIL && reaches_end[(edge - body.first_state) as usize];
            let reaches = id == body.exit && !state.consumes()
                || state.free_edges().into_iter().any(continues);
            reaches_end[(id - body.first_state) as usize] = reaches;
            reaches
        });
        Ok(paths)
    }

    /// A way into `iteration` that cannot reach its end without consuming.
    fn consuming_entry(&mut self, repeat: &mut Repeat, iteration: Iteration) -> Fallible<StateId> {
        self.optional_entry(repeat, iteration, FAIL)
    }

    /// A way into `iteration` that leads to `if_empty` if it consumes nothing.
    fn optional_entry(
        &mut self,
        repeat: &mut Repeat,
        iteration: Iteration,
        if_empty: StateId,
    ) -> Fallible<StateId> {
        if repeat.empty_paths.is_empty() {
            return Ok(iteration.entry);
        }
        self.copy_empty_paths(repeat, iteration, if_empty, |edge| edge)
    }

    /// A way through the body to `next` that cannot consume.
    fn empty_entry(
        &mut self,
        repeat: &mut Repeat,
        iteration: Iteration,
        next: StateId,
    ) -> Fallible<StateId> {
        self.copy_empty_paths(repeat, iteration, next, |_| FAIL)
    }

    /// Copies the empty paths so that they end at `next`. Edges off them go through `elsewhere`.
    fn copy_empty_paths(
        &mut self,
        repeat: &mut Repeat,
        iteration: Iteration,
        next: StateId,
        elsewhere: fn(StateId) -> StateId,
    ) -> Fallible<StateId> {
        let base = repeat.body.first_state + iteration.offset;
        for id in repeat.empty_paths.iter().map(|id| id + iteration.offset) {
            let mut state = self.states[id as usize];
            let redirect = |edge: StateId| match edge {
                FAIL => FAIL,
                _ if repeat.copies[(edge - base) as usize] == FAIL => elsewhere(edge),
                _ => repeat.copies[(edge - base) as usize],
            };
            if let (Op::Look(look), Some(Mode::Compat)) = (state.op, self.rule()) {
                state.op = Op::OptionalLook(look);
            }
            state.alt = redirect(state.alt);
            state.next = match id == iteration.exit {
                true => next,
                false if state.consumes() => elsewhere(state.next),
                false => redirect(state.next),
            };
            repeat.copies[(id - base) as usize] = self.push(state)?;
        }
        Ok(repeat.copies[(iteration.entry - base) as usize])
    }
}
