//! When a pattern gets a kernel, and when another.
//!
//! The general search charges a [`Meter`] for all that it does, and a kernel for its candidates that
//! fail. When the meter runs out, searches collect a sample of their texts, and a kernel is chosen
//! for it. Choosing may take about as long as was wasted, and the next meter is four times as large.

use super::Kernel;
use super::choose::{Facts, choose};
use crate::config::Tuning;
use crate::error::Fallible;
use crate::prefilter::Sample;
use crate::tree::Tree;
use crate::util::heap::TryVec;
use crate::util::{Meter, Versions};

/// What choosing takes, in steps: so many, and so many more for each node of the tree.
const CHOICE_COST: (usize, usize) = (10_000, 120);
const MOST_COSTED_NODES: usize = 4096;
const TINY_COST: usize = 32;
const GROWTH: usize = 4;
/// Old kernels are kept, so their number is bounded.
const MOST_CHOICES: u32 = 7;

/// For one setting of `newline_anchor`, which callers may change between searches.
pub(crate) struct Selector {
    pub kernels: Versions<Kernel>,
    pub meter: Meter,
}

#[inline]
fn first_limit(tree: &Tree, tuning: &Tuning) -> usize {
    let nodes = tree.nodes().len().min(MOST_COSTED_NODES);
    if tuning.tiny_caches { TINY_COST } else { CHOICE_COST.0 + CHOICE_COST.1 * nodes }
}

impl Selector {
    /// It never chooses a kernel unless one `is_allowed`.
    #[inline]
    pub fn new(tree: &Tree, tuning: &Tuning, is_allowed: bool) -> Self {
        let meter = Meter::new(if tuning.eager { 0 } else { first_limit(tree, tuning) });
        if !is_allowed || !tuning.prefilter {
            meter.stop();
        }
        Self { kernels: Versions::new(), meter }
    }

    /// Goes on with the kernel that it has, if any.
    pub fn put_off(&self) {
        self.kernels.resume();
        self.meter.restart(self.meter.limit().max(CHOICE_COST.0));
    }

    /// Adds `text` to `sample`, and chooses a kernel if that makes it complete.
    #[cold]
    pub fn review(&self, facts: &Facts, text: &[u8], sample: &mut Vec<u8>) -> Fallible<()> {
        // A kernel that rules out a text would keep it from the sample.
        self.kernels.suspend();
        sample.try_reserve_exact(Sample::LEN + 1 - sample.len())?;
        sample.try_extend(&text[..text.len().min(Sample::LEN - sample.len())])?;
        sample.push(0);
        if sample.len() < Sample::LEN && !facts.tuning.eager && !facts.tuning.tiny_caches {
            // Another thread may have made the choice meanwhile.
            if self.meter.left() > 0 {
                self.kernels.resume();
            }
            return Ok(());
        }
        let (sample, first) =
            (std::mem::take(sample), first_limit(&facts.parsed.tree, facts.tuning));
        let limit = self.meter.limit().max(first);
        let sample = Sample::new(&sample, facts.isa);
        self.kernels.replace(|last| choose(facts, &sample, limit, last))?;
        self.meter.restart(limit.saturating_mul(GROWTH));
        if limit / first >= GROWTH.pow(MOST_CHOICES - 1) {
            self.meter.stop();
        }
        Ok(())
    }
}
