//! Minimal repeats. Each split tries the rest first.

use super::{Action, Compiled, Compiler, Rest, Run, Scope, Tail};
use crate::tree::{Kind, NodeId, UNBOUNDED};
use crate::util::ByteSet;

impl Compiler<'_> {
    /// The body of the repeat at `id` has a fixed length, which is not 0, or each of its branches has.
    #[inline(never)]
    pub(super) fn minimal_repeat(&mut self, id: NodeId, outer: Scope, rest: &mut Rest) -> Compiled {
        let Kind::Repeat { min, max } = self.tree[id].kind else {
            unreachable!("only repeats are minimal");
        };
        let (body, scope) = (id - 1, Scope { is_conditional: true, is_repeated: true, ..outer });
        let unset = self.inner_slots(body);
        if max == UNBOUNDED {
            self.minimal_loop(body, scope, unset, rest)?;
        } else {
            let exit = *rest;
            for _ in min..max {
                self.minimal_iteration(body, scope, unset, rest)?;
                self.split(&exit, rest)?;
            }
        }
        match self.tree[body].kind {
            Kind::Set(set) if min > 1 => self.run(set, min, min, scope, rest),
            _ => (0..min).try_for_each(|_| self.minimal_iteration(body, scope, unset, rest)),
        }
    }

    fn minimal_iteration(
        &mut self,
        body: NodeId,
        scope: Scope,
        unset: Option<Action>,
        rest: &mut Rest,
    ) -> Compiled {
        self.iteration(body, scope, unset, rest)?;
        if !self.tree[body].is_fixed_length() {
            // With a choice of lengths, the first end to be found may not be the nearest.
            let contested = self.tree.contested_bytes(body, self.sets);
            if contested != ByteSet::EMPTY {
                self.emit(Action::GiveUp, contested, rest)?;
            }
        }
        Ok(())
    }

    fn minimal_loop(
        &mut self,
        body: NodeId,
        scope: Scope,
        unset: Option<Action>,
        rest: &mut Rest,
    ) -> Compiled {
        let exit = *rest;
        (rest.tail, rest.is_chain) = (Tail::EMPTY, false);
        // This becomes the head of the loop once the body has an address.
        self.emit(Action::Pass, ByteSet::EMPTY, rest)?;
        self.precede(self.first_bytes(body), 0, rest);
        let mut way = *rest;
        self.minimal_iteration(body, scope, unset, &mut way)?;
        self.split(&exit, &mut way)?;
        if let Kind::Set(set) = self.tree[body].kind {
            // One scan passes the members before which the rest cannot match.
            let run = Run {
                set,
                min: 0,
                max: u16::MAX,
                reserve: 0,
                decodes: self.sets.needs_decoding(set) && !exit.viable.intersects(&ByteSet::HIGH),
                retries: false,
                leads: false,
                ends_in_chain: false,
            };
            self.emit(Action::PlainRun(run), self.sets.direct_bytes(set) & !exit.viable, &mut way)?;
        }
        self.program.instructions.swap_remove(rest.next as usize);
        Ok(())
    }
}
