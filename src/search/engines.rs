//! What has been built for the general search so far.
//!
//! Programs and automata never change, so all threads share them. Scratch is only caches and
//! stacks, and comes from a pool.

use std::sync::atomic::AtomicU8;
use std::sync::atomic::Ordering::Relaxed;

use super::Pattern;
use super::partial::Outlook;
use crate::config::Tuning;
use crate::engine::backtrack::{Backtracker, Frame, Source};
use crate::engine::groups::Resolver;
use crate::engine::literal::Literal;
use crate::engine::memo::Memo;
use crate::engine::span::{Automaton, Cache, Resources};
use crate::error::Fallible;
use crate::tree::Shape;
use crate::util::{Meter, Pool, RacyOnce};

/// What it takes to build automata, in steps: so many, and so many more for each state of the NFA.
const AUTOMATA_COST: (usize, usize) = (8000, 160);
const TINY_COST: usize = 32;

/// Each cache may have this share of the memory limit, and the backtracker's program the second.
const CACHE_SHARE: usize = 16;
const PROGRAM_SHARE: usize = 8;
const TINY_CACHE: usize = 600;
/// Enough for the states of a node that is not copied.
const BYTES_PER_NODE: usize = 128;

/// What the general search uses. It moves on when the [`Meter`] says that would have been cheaper.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Stage {
    Backtracker,
    /// Automata find the span, and the backtracker the groups within it.
    Automata,
    /// Automata find the span, and the resolver the groups.
    Resolver,
}

pub(super) struct Engines {
    stage: AtomicU8,
    pub meter: Meter,
    backtracker: RacyOnce<Option<Backtracker>>,
    literal: RacyOnce<Option<Literal>>,
    forward: RacyOnce<Automaton<false>>,
    reverse: RacyOnce<Automaton<true>>,
    pub outlook: RacyOnce<Outlook>,
    pub pool: Pool<Scratch>,
}

#[derive(Default)]
pub(super) struct Scratch {
    pub forward: Option<Box<Cache>>,
    pub reverse: Option<Box<Cache>>,
    pub resolver: Option<Box<Resolver>>,
    pub memo: Option<Box<Memo>>,
    /// Only its capacity is used, by a backtracker that outgrows the call stack.
    pub stack: Vec<Frame>,
    /// Text for which a kernel is about to be chosen.
    pub sample: Vec<u8>,
}

impl Engines {
    #[inline]
    pub fn new(tuning: &Tuning) -> Self {
        let stage = if tuning.eager && tuning.dfa { Stage::Automata } else { Stage::Backtracker };
        Self {
            stage: AtomicU8::new(stage as u8),
            meter: Meter::new(AUTOMATA_COST.0),
            backtracker: RacyOnce::new(),
            literal: RacyOnce::new(),
            forward: RacyOnce::new(),
            reverse: RacyOnce::new(),
            outlook: RacyOnce::new(),
            pool: Pool::new(),
        }
    }
}

impl Pattern {
    #[inline(always)]
    pub(super) fn stage(&self) -> Stage {
        match self.engines.stage.load(Relaxed) {
            0 => Stage::Backtracker,
            1 => Stage::Automata,
            _ => Stage::Resolver,
        }
    }

    /// Automata and resolver are built when first used.
    #[cold]
    pub(super) fn advance(&self, stage: Stage) {
        self.engines.meter.restart(self.engines.meter.limit());
        self.engines.stage.fetch_max(stage as u8, Relaxed);
    }

    /// What automata take.
    #[inline(always)]
    pub(super) fn steps_per_byte(&self) -> usize {
        if self.tuning.dfa { 1 } else { 12 }
    }

    #[inline(always)]
    pub(super) fn source(&self) -> Source<'_> {
        Source {
            tree: &self.parsed.tree,
            sets: &self.parsed.sets,
            shape: &self.shape,
            starts: self.starts,
            slot_count: self.slot_count(),
            mode: self.mode,
            all_bytes: self.parsed.consumable_bytes(),
            is_split: self.parsed.split,
            trusts_chains: self.tuning.chain,
            isa: self.isa,
            memory: self.limits.memory / PROGRAM_SHARE,
        }
    }

    /// `None` if it cannot take the pattern.
    #[inline(always)]
    pub(super) fn backtracker(&self) -> Fallible<Option<&Backtracker>> {
        let build = || {
            let built = if self.tuning.backtrack { Backtracker::new(self.source())? } else { None };
            let states = built.as_ref().map_or(0, Backtracker::nfa_size).min(1 << 22);
            let cost = AUTOMATA_COST.0 + AUTOMATA_COST.1 * states;
            self.engines.meter.restart(if self.tuning.tiny_caches { TINY_COST } else { cost });
            Ok(built)
        };
        self.engines.backtracker.get_or_build(build).map(Option::as_ref)
    }

    /// `None` unless the pattern is just a long literal.
    #[inline(always)]
    pub(super) fn literal(&self) -> Fallible<Option<&Literal>> {
        let build = || match self.tuning.dfa && self.shape.min_len == self.shape.max_len {
            true => Literal::new(&self.parsed.relaxed()?, &self.parsed.sets),
            false => Ok(None),
        };
        self.engines.literal.get_or_build(build).map(Option::as_ref)
    }

    #[inline(always)]
    pub(super) fn forward(&self) -> Fallible<&Automaton<false>> {
        self.engines.forward.get_or_build(|| self.automaton())
    }

    #[inline(always)]
    pub(super) fn reverse(&self) -> Fallible<&Automaton<true>> {
        self.engines.reverse.get_or_build(|| self.automaton())
    }

    pub(super) fn resolver(&self) -> Fallible<Resolver> {
        let Self { parsed, shape, mode, tuning, .. } = self;
        Resolver::new(
            &parsed.tree,
            &parsed.sets,
            *mode,
            shape.looks,
            self.resources(tuning.group_dfa),
        )
    }

    fn automaton<const REVERSE: bool>(&self) -> Fallible<Automaton<REVERSE>> {
        let tree = self.parsed.relaxed()?;
        let Shape { looks, has_back_refs, .. } = self.shape;
        let automaton =
            Automaton::new(&tree, &self.parsed.sets, looks, self.resources(self.tuning.dfa))?;
        Ok(if self.shape.has_minimal() && !has_back_refs && !REVERSE {
            automaton.for_starts()
        } else {
            automaton
        })
    }

    /// The memory limit, and what a pattern takes for its mere length.
    pub(super) fn memory(&self) -> usize {
        self.limits
            .memory
            .saturating_add(BYTES_PER_NODE.saturating_mul(self.parsed.tree.nodes().len()))
    }

    pub(super) fn cache_capacity(&self) -> usize {
        if self.tuning.tiny_caches { TINY_CACHE } else { self.limits.memory / CACHE_SHARE }
    }

    pub(super) fn resources(&self, cached: bool) -> Resources {
        let cache = cached.then(|| self.cache_capacity());
        Resources { isa: self.isa, memory: self.memory(), cache }
    }
}
