//! What has been built for a pattern so far, and in which order the rest is bought.
//!
//! Programs, automata and prefilters never change, so all threads share them. Scratch is only
//! caches and stacks, and comes from a pool.

use std::sync::atomic::AtomicU8;
use std::sync::atomic::Ordering::Relaxed;

use super::Pattern;
use super::plan::suits_dfa;
use super::rent::Rent;
use crate::config::Tuning;
use crate::engine::backtrack::{Backtracker, Frame, Source};
use crate::engine::groups::Resolver;
use crate::engine::memo::Memo;
use crate::engine::span::{Automaton, Cache, Resources};
use crate::error::Fallible;
use crate::prefilter::Prefilter;
use crate::tree::{Shape, Tree, relax};
use crate::util::{Pool, RacyOnce};

/// What it takes to build each structure, in steps: so many, and so many more for each node of the
/// tree or state of the NFA.
const PREFILTER_PRICE: (usize, usize) = (4000, 120);
const AUTOMATA_PRICE: (usize, usize) = (8000, 160);
/// The search for a factor gives up on what is larger.
const MOST_PRICED_NODES: usize = 512;
const TINY_PRICE: usize = 32;

/// Each cache may have this share of the memory limit, and the backtracker's program the second.
const CACHE_SHARE: usize = 16;
const PROGRAM_SHARE: usize = 8;
const TINY_CACHE: usize = 600;
/// Enough for the states of a node that is not copied.
const BYTES_PER_NODE: usize = 128;

/// What searches use. Each stage is reached by paying the [`Rent`] for it in the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Stage {
    /// The plan's prefilter, and the backtracker.
    New,
    /// The thorough prefilter, and the backtracker.
    Prefiltered,
    /// Automata find the span, and the backtracker the groups within it.
    Automata,
    /// Automata find the span, and the resolver the groups.
    Resolver,
}

pub(super) struct Engines {
    stage: AtomicU8,
    pub rent: Rent,
    prefilter: RacyOnce<Prefilter>,
    backtracker: RacyOnce<Option<Backtracker>>,
    forward: RacyOnce<Automaton<false>>,
    reverse: RacyOnce<Automaton<true>>,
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
}

fn price((base, each): (usize, usize), size: usize, tuning: &Tuning) -> usize {
    if tuning.tiny_caches { TINY_PRICE } else { size.saturating_mul(each).min(1 << 30) + base }
}

impl Engines {
    #[inline]
    pub fn new(tree: &Tree, tuning: &Tuning) -> Self {
        Self {
            stage: AtomicU8::new(Stage::New as u8),
            rent: Rent::new(price(
                PREFILTER_PRICE,
                tree.nodes().len().min(MOST_PRICED_NODES),
                tuning,
            )),
            prefilter: RacyOnce::new(),
            backtracker: RacyOnce::new(),
            forward: RacyOnce::new(),
            reverse: RacyOnce::new(),
            pool: Pool::new(),
        }
    }
}

impl Pattern {
    #[inline(always)]
    pub(super) fn stage(&self) -> Stage {
        match self.engines.stage.load(Relaxed) {
            0 => Stage::New,
            1 => Stage::Prefiltered,
            2 => Stage::Automata,
            _ => Stage::Resolver,
        }
    }

    /// Moves on from `stage` to the next. Automata and resolver are built when first used.
    #[cold]
    #[inline(never)]
    pub(super) fn buy(&self, stage: Stage) -> Fallible<()> {
        if stage == Stage::New && self.tuning.prefilter {
            let (quick, sets) = (&self.plan.prefilter, &self.parsed.sets);
            let build = || quick.thorough(&self.relaxed()?, sets, &self.shape);
            self.engines.prefilter.get_or_build(build)?;
        }
        let states = self.backtracker()?.map_or(0, Backtracker::nfa_size);
        self.engines.rent.start_over(price(AUTOMATA_PRICE, states, &self.tuning));
        self.engines.stage.fetch_max(stage as u8 + 1, Relaxed);
        Ok(())
    }

    #[cold]
    pub(super) fn buy_eagerly(&self) -> Fallible<()> {
        self.buy(Stage::New)?;
        if self.tuning.dfa { self.buy(Stage::Prefiltered) } else { Ok(()) }
    }

    /// The best one so far.
    #[inline(always)]
    pub fn prefilter(&self) -> &Prefilter {
        self.engines.prefilter.get().unwrap_or(&self.plan.prefilter)
    }

    /// `None` if it cannot take the pattern.
    #[inline(always)]
    pub(super) fn backtracker(&self) -> Fallible<Option<&Backtracker>> {
        let build = || match self.tuning.backtrack {
            false => Ok(None),
            true => Backtracker::new(Source {
                tree: &self.parsed.tree,
                sets: &self.parsed.sets,
                shape: &self.shape,
                starts: self.plan.prefilter.starts,
                slot_count: self.slot_count(),
                mode: self.mode,
                all_bytes: self.parsed.consumable_bytes(),
                is_split: self.parsed.split,
                trusts_chains: self.tuning.chain,
                isa: self.plan.isa,
                memory: self.limits.memory / PROGRAM_SHARE,
            }),
        };
        self.engines.backtracker.get_or_build(build).map(Option::as_ref)
    }

    #[inline(always)]
    pub(super) fn built_backtracker(&self) -> Option<&Backtracker> {
        self.engines.backtracker.get()?.as_ref()
    }

    #[inline(always)]
    pub(super) fn forward(&self) -> Fallible<&Automaton<false>> {
        self.engines.forward.get_or_build(|| self.automaton())
    }

    #[inline(always)]
    pub(super) fn reverse(&self) -> Fallible<&Automaton<true>> {
        self.engines.reverse.get_or_build(|| self.automaton())
    }

    fn automaton<const REVERSE: bool>(&self) -> Fallible<Automaton<REVERSE>> {
        let resources = self.resources(self.tuning.dfa && suits_dfa(&self.parsed));
        let Shape { looks, has_minimal, has_back_refs, .. } = self.shape;
        let automaton = Automaton::new(&self.relaxed()?, &self.parsed.sets, looks, resources)?;
        Ok(if has_minimal && !has_back_refs && !REVERSE {
            automaton.for_starts()
        } else {
            automaton
        })
    }

    fn relaxed(&self) -> Fallible<Tree> {
        relax(&self.parsed.tree, self.parsed.anything)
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
        Resources { isa: self.plan.isa, memory: self.memory(), cache }
    }
}
