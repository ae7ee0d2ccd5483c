//! One thread's use of a prefilter: from hits to windows, for as long as that pays.

use std::sync::atomic::Ordering::Relaxed;

use super::strings::LONGEST;
use super::{Hit, Prefilter};
use crate::util::Account;

/// A hit costs about as much as a DFA spends on this many bytes, and a false one as many more.
const HIT_COST: usize = 12;
const RESTART_COST: usize = 32;
/// Lines are screened once misses, each worth two hits, lead by this many.
const MISSES_TO_SCREEN: i32 = 16;
/// The misses are then out of sight, so after this many hits they are counted afresh.
const HITS_TO_RECOUNT: i32 = 512;

pub(crate) struct Ledger {
    /// In bytes skipped.
    account: Account<4096>,
    /// Twice the misses, less the hits.
    tally: i32,
    /// The first engine to try a search is slow to find starts by itself.
    wants_starts: bool,
}

impl Ledger {
    pub fn new(wants_starts: bool) -> Self {
        Self { account: Account::new(), tally: 0, wants_starts }
    }

    #[inline(always)]
    fn note(&mut self, prefilter: &Prefilter, is_hit: bool) {
        // Screening is not wasted on a hit that tells the engines where to begin.
        let is_hit = is_hit && !(self.wants_starts && prefilter.is_near_start());
        let screens = prefilter.screens.load(Relaxed);
        let least = if screens { -HITS_TO_RECOUNT } else { -MISSES_TO_SCREEN };
        self.tally = (self.tally + if is_hit { -1 } else { 2 }).clamp(least, MISSES_TO_SCREEN);
        if self.tally == if screens { least } else { MISSES_TO_SCREEN } && !prefilter.may_end_text {
            prefilter.screens.store(!screens, Relaxed);
            self.tally = 0;
        }
    }
}

pub(crate) struct Filter<'a> {
    prefilter: &'a Prefilter,
    ledger: &'a mut Ledger,
    /// An earlier window of this search held no match.
    restarts: bool,
}

/// Where the next match can start.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Window {
    /// No match starts before this. It may lie inside a character.
    pub first: usize,
    /// A match that starts after this needs a later occurrence of the factor.
    pub last: usize,
    /// If not 0, the longest match at `first` is known to have this length.
    pub match_len: usize,
}

impl<'a> Filter<'a> {
    /// For one search, unless the prefilter is sitting that out.
    #[inline(always)]
    pub fn begin(prefilter: &'a Prefilter, ledger: &'a mut Ledger) -> Option<Self> {
        ledger.account.begin().then_some(Self { prefilter, ledger, restarts: false })
    }

    #[inline(always)]
    pub fn pays(&self) -> bool {
        self.ledger.account.is_solvent()
    }

    /// The window for matches within `text` that start at `from` or later.
    #[inline(always)]
    pub fn window(&mut self, text: &[u8], from: usize) -> Option<Window> {
        let hit = self.prefilter.find(text, from + self.prefilter.lead.min_len);
        let mut cost = RESTART_COST;
        if !std::mem::replace(&mut self.restarts, true) {
            cost = 0;
            self.ledger.note(self.prefilter, hit.is_some());
        }
        if hit.is_none() && !self.prefilter.may_end_text {
            self.ledger.account.settle(text.len() - from, cost);
            return None;
        }
        self.window_around(hit, text, from, cost)
    }

    /// Backs up from `hit`, and goes on to later hits until there is room for a start.
    #[inline(never)]
    fn window_around(
        &mut self,
        mut hit: Hit,
        text: &[u8],
        from: usize,
        mut cost: usize,
    ) -> Option<Window> {
        let Prefilter { lead, may_end_text, isa, .. } = self.prefilter;
        let mut first = from;
        let window = loop {
            // A string that the end of the text cuts short may begin anywhere in this stretch.
            if *may_end_text {
                hit = hit.filter(|&(at, _)| at + LONGEST < text.len());
            }
            let at = match hit {
                Some((at, _)) => at,
                None if *may_end_text => text.len().saturating_sub(LONGEST).max(first),
                None => break None,
            };
            first += lead.earliest(&text[first..at], *isa);
            let Some((_, match_len)) = hit else {
                break Some(Window { first, last: text.len(), match_len: 0 });
            };
            cost += if match_len == 0 { HIT_COST } else { 0 };
            if first + lead.min_len <= at {
                break Some(Window { first, last: at - lead.min_len, match_len });
            }
            hit = self.prefilter.find(text, first + lead.min_len);
        };
        self.ledger.account.settle(window.map_or(text.len(), |window| window.first) - from, cost);
        window
    }
}
