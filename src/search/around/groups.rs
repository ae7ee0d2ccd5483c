//! The groups inside look-around. Each body is parsed by itself, where it has last held.

use super::ask;
use crate::config::Mode;
use crate::engine::Query;
use crate::engine::around::Scanner;
use crate::engine::groups::{Finish, Resolver};
use crate::engine::span::Resources;
use crate::error::Fallible;
use crate::input::{Slots, UNSET};
use crate::search::{Pattern, Searcher};
use crate::syntax::Parsed;
use crate::tree::{Around, AroundId, Shape};
use crate::util::heap::{TryVec, get_or_build};

impl Searcher<'_> {
    /// Fills in the groups inside look-around, which so far only say where that held.
    #[inline(never)]
    pub(super) fn find_inner_groups(
        &mut self,
        scanner: &mut Scanner,
        query: &Query,
        resolvers: &mut Vec<Option<Box<Resolver>>>,
    ) -> Fallible<()> {
        let pattern = self.pattern;
        let arounds = pattern.parsed.arounds.iter().enumerate().rev();
        for (id, around) in arounds.filter(|(_, it)| !it.groups.is_empty()) {
            let own = 2 * around.groups.start as usize..2 * around.groups.end as usize;
            let at = self.slots[own.start];
            let has_held = !around.kind.is_negated && at != UNSET;
            let other = if has_held { scanner.extent(id as AroundId, at)? } else { None };
            let Some(other) = other else {
                self.slots[own].fill(UNSET);
                continue;
            };
            while resolvers.len() <= id {
                resolvers.try_push(None)?;
            }
            let resolver = get_or_build(&mut resolvers[id], || pattern.body_resolver(around))?;
            let mut slots = Slots::new(pattern.slot_count())?;
            slots[..2].copy_from_slice(&[at.min(other), at.max(other)]);
            let is_end_free = !around.kind.is_behind && around.body.has_minimal();
            let finish = if is_end_free { Finish::ByEnd } else { Finish::AtEnd };
            let span = query.within(slots[0], slots[1]);
            ask(scanner, &span, |span| resolver.resolve(span, finish, &mut slots))?;
            self.slots[own.clone()].copy_from_slice(&slots[own]);
        }
        Ok(())
    }
}

impl Pattern {
    fn body_resolver(&self, around: &Around) -> Fallible<Resolver> {
        let Parsed { sets, arounds, .. } = &self.parsed;
        let shape = Shape::of(&around.body, sets);
        let Resources { isa, memory, cache } = self.resources(self.tuning.group_dfa);
        let share =
            |bytes: usize| bytes / arounds.iter().filter(|it| !it.groups.is_empty()).count();
        let resources = Resources { isa, memory: share(memory), cache: cache.map(share) };
        Resolver::new(&around.body, sets, Mode::Posix, shape.looks, resources)
    }
}
