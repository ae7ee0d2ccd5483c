//! What a pattern builds for texts that may go on, and the scans that use it.

use super::prefix::Prefix;
use crate::engine::span::{Automaton, Cache, Course, Goal};
use crate::error::{Exhausted, Fallible};
use crate::input::Input;
use crate::search::{Pattern, Searcher};
use crate::tree::{Side, Sight, Tree};
use crate::util::heap::get_or_build;
use crate::util::{ByteSet, Pool, RacyOnce};

/// How far back from the end it is worth looking for a byte that ends every attempt.
const NEAR: usize = 512;

pub(in crate::search) struct Outlook {
    /// No attempt gets past any other byte, and none reads more than so many.
    pub passable: ByteSet,
    pub most_bytes: usize,
    /// The same for look-behind.
    pub behind: ByteSet,
    pub most_behind: usize,
    /// What the assertions need, those inside look-around too.
    pub looks: Side,
    /// A relaxed pattern whose threads live as long as an attempt may read.
    tree: Option<Tree>,
    /// It spares a reverse scan that nothing would end.
    pub(super) prefix: Option<Prefix>,
    /// Its automata are `None` where they would be too large.
    open_starts: RacyOnce<Option<Automaton<true>>>,
    attempts: RacyOnce<Option<Automaton<false>>>,
    caches: Pool<Option<Box<Cache>>>,
}

impl Outlook {
    pub(super) fn has_automaton(&self) -> bool {
        self.open_starts.get().is_some()
    }

    /// False only if no assertion depends on what follows it.
    pub(super) fn looks_ahead(&self) -> bool {
        self.looks != Side::PLAIN && self.tree.as_ref().is_none_or(Tree::looks_ahead)
    }
}

impl Pattern {
    #[inline(always)]
    pub(in crate::search) fn outlook(&self) -> Fallible<&Outlook> {
        self.engines.outlook.get_or_build(|| {
            let relaxed = self.parsed.relaxed()?;
            let Sight { tree, looks, behind } = match &self.arounds {
                Some(arounds) => arounds.sight(&relaxed, &self.parsed)?,
                None => Sight { tree: Some(relaxed), looks: Side::PLAIN, behind: ByteSet::EMPTY },
            };
            let prefixed =
                tree.as_ref().filter(|_| !self.shape.has_arounds() && self.tuning.prefilter);
            Ok(Outlook {
                prefix: prefixed
                    .map_or(Ok(None), |it| Prefix::of(it, &self.parsed.sets, self.isa))?,
                passable: self.parsed.consumable_bytes(),
                most_bytes: self.most_bytes_read(),
                behind,
                most_behind: self.margins().behind,
                looks: looks | self.shape.looks,
                tree,
                open_starts: RacyOnce::new(),
                attempts: RacyOnce::new(),
                caches: Pool::new(),
            })
        })
    }

    pub(super) fn attempts(&self) -> Fallible<Option<&Automaton<false>>> {
        Ok(self.outlook()?.attempts.get_or_build(|| self.reading_automaton())?.as_ref())
    }

    pub(super) fn open_starts(&self) -> Fallible<Option<&Automaton<true>>> {
        let build = || self.reading_automaton()?.map(Automaton::for_open_starts).transpose();
        Ok(self.outlook()?.open_starts.get_or_build(build)?.as_ref())
    }

    fn reading_automaton<const REVERSE: bool>(&self) -> Fallible<Option<Automaton<REVERSE>>> {
        let Outlook { tree: Some(tree), looks, .. } = self.outlook()? else { return Ok(None) };
        match Automaton::new(tree, &self.parsed.sets, *looks, self.resources(self.tuning.dfa)) {
            // The searches themselves may need none.
            Err(Exhausted::MemoryLimit) => Ok(None),
            built => built.map(Some),
        }
    }

    /// No start of `input` before this is open at its `stop`. It reads at most `most_read` bytes.
    #[inline(always)]
    fn open_bound(&self, input: &Input, most_read: usize) -> Fallible<usize> {
        let Outlook { passable, most_bytes, .. } = self.outlook()?;
        let bound = input.stop.saturating_sub(*most_bytes).max(input.first_start);
        let near = &input.text[input.stop.saturating_sub(most_read).max(bound)..input.stop];
        let passed = self.isa.span::<true>(near, passable);
        Ok(if passed < near.len() { input.stop - passed } else { bound })
    }

    /// Whether the byte after the match of `span`, or its length, shows that no attempt from its
    /// start or before reaches the `stop` of `input`.
    #[inline(always)]
    pub(super) fn is_plainly_closed(
        &self,
        input: &Input,
        [start, end]: [usize; 2],
    ) -> Fallible<bool> {
        let Outlook { passable, most_bytes, .. } = self.outlook()?;
        Ok(end < input.stop
            && (input.stop - start > *most_bytes || !passable.contains(input.text[end])))
    }

    /// An `open_bound`, if there is one that is near the `stop` and after the first start.
    #[inline(always)]
    pub(super) fn near_open_bound(&self, input: &Input) -> Fallible<Option<usize>> {
        let most_bytes = self.outlook()?.most_bytes;
        let bound = match input.stop.saturating_sub(input.first_start) {
            0 => return Ok(None),
            _ if most_bytes <= NEAR / 4 => input.stop.saturating_sub(most_bytes),
            _ => self.open_bound(input, NEAR)?,
        };
        Ok((bound > input.first_start && input.stop - bound <= NEAR).then_some(bound))
    }
}

impl Searcher<'_> {
    /// The first start of `input` that may be open at its `stop`, or else one beyond that.
    pub(super) fn first_open_start(&self, input: &Input) -> Fallible<usize> {
        if input.first_start > input.stop {
            return Ok(input.first_start);
        }
        let pattern = self.pattern;
        let Some(reverse) = pattern.open_starts()? else {
            return pattern.open_bound(input, usize::MAX);
        };
        let (mut first, mut rest) = (input.stop + 1, *input);
        let near = if pattern.tuning.tiny_caches { 4 } else { NEAR };
        if input.stop - input.first_start > 2 * near && pattern.outlook()?.prefix.is_some() {
            // Mostly the scan ends at once. If not, it is quicker to look for the prefix.
            let end = Input { first_start: input.stop - near, ..*input };
            if !self.visit_open_starts(reverse, &end, Goal::BestMatch, &mut |at| first = at)? {
                return Ok(first);
            }
            rest.first_start = self.next_prefix(input)?.unwrap_or(input.first_start);
        }
        self.visit_open_starts(reverse, &rest, Goal::BestMatch, &mut |at| first = at)?;
        Ok(first)
    }

    /// Visits the first open start of `input`, or with [`Goal::AnyMatch`], all of them. Returns
    /// whether one before the first start of `input` could be open too.
    #[inline(never)]
    pub(super) fn visit_open_starts(
        &self,
        reverse: &Automaton<true>,
        input: &Input,
        goal: Goal,
        visit: &mut dyn FnMut(usize),
    ) -> Fallible<bool> {
        let (pattern, mut boundaries) = (self.pattern, None);
        // The automaton may let a back-reference take any text, so nothing else would end it.
        let most_read = if pattern.shape.has_back_refs { usize::MAX } else { 0 };
        let all = Input { last_start: input.stop, ..*input };
        let Some(query) = self.query(&all, pattern.open_bound(input, most_read)?, &mut boundaries)
        else {
            return Ok(true);
        };
        let (from, to) = (query.stop, query.first_start);
        let course = Course { from, last_seed: from, to, goal, needs_cache: false };
        pattern.outlook()?.caches.with(|cache| {
            let cache = get_or_build(cache, || reverse.new_cache(query.sets))?;
            reverse.visit_starts(cache, &query, course, visit)
        })
    }

    /// The first start of `input` that has the pattern's prefix or may yet, if there is a prefix.
    pub(super) fn next_prefix(&self, input: &Input) -> Fallible<Option<usize>> {
        let (Some(prefix), mut boundaries) = (&self.pattern.outlook()?.prefix, None) else {
            return Ok(None);
        };
        if input.first_start > input.stop || self.is_watched_for(input.stop - input.first_start) {
            return Ok(None);
        }
        let all = Input { last_start: input.stop, ..*input };
        let Some(query) = self.query(&all, input.first_start, &mut boundaries) else {
            return Ok(None);
        };
        let start = prefix.next_start(&query);
        query.spend(start - input.first_start).map(|()| Some(start))
    }
}
