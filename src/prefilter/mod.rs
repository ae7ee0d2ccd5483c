//! Skipping text in which no match can start.
//!
//! A *factor* is something that every match contains and that vector code can find: one of a few
//! strings of byte sets, or a long run of one set. Wherever in the pattern it lies, a match can
//! start no earlier than the stretch before it that the pattern's beginning could consume. So one
//! mechanism serves for prefixes, inner literals and suffixes, and no text is scanned twice.

mod factor;
mod frequency;
mod pair;
mod run;
mod strings;
mod teddy;

pub(crate) use frequency::frequency;

use crate::error::Fallible;
use crate::simd::Isa;
use crate::tree::{Sets, Shape, Tree};
use crate::util::Account;
use factor::{Factor, Lead, Needle};
use pair::Pair;
use run::Run;
use strings::LONGEST;
use teddy::Teddy;

/// A factor expected more often than this, per byte, costs more than it saves.
const USEFUL_RATE: f32 = 0.08;
/// A factor expected less often than this is missing from most lines.
const SCREENING_RATE: f32 = 0.002;
/// How far a quick look goes, in bytes.
const QUICK_LOOK: usize = 256;
/// Stopping at a candidate costs about as much as a DFA spends on this many bytes.
const CANDIDATE_COST: usize = 20;

#[expect(clippy::large_enum_variant, reason = "a box would add a load to every search")]
enum Finder {
    Pair(Pair, Teddy),
    Teddy(Teddy),
    Run(Run),
}

pub(crate) struct Prefilter {
    finder: Finder,
    lead: Lead,
    /// The factor ends with `$`. It is looked for as a newline, but the text may end there instead.
    may_end_text: bool,
    finds_matches: bool,
    screens: bool,
    suits_anchored: bool,
    isa: Isa,
}

/// How a prefilter has paid for one thread, in bytes skipped.
pub(crate) type Ledger = Account<4096>;

/// A prefilter in use.
pub(crate) struct Filter<'a> {
    pub prefilter: &'a Prefilter,
    pub ledger: &'a mut Ledger,
}

/// Where a finder found its factor, and as in [`Window`], how long a match that is.
pub(crate) type Hit = Option<(usize, usize)>;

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

impl Prefilter {
    /// The prefilter for a relaxed tree, if it has a factor worth looking for.
    pub fn new(tree: &Tree, sets: &Sets, shape: &Shape, isa: Isa) -> Fallible<Option<Self>> {
        let factor = factor::best(tree, sets, shape.ends_line && !shape.starts_line)?;
        let Some(factor) = factor.filter(|factor| factor.rate <= USEFUL_RATE) else {
            return Ok(None);
        };
        let may_end_text = factor.may_end_text();
        let Factor { needle, lead, rate } = factor;
        // An anchored scan usually fails at once, unless almost anything can precede the factor.
        let suits_anchored = lead.max_len == usize::MAX && lead.bytes.len() > 100;
        let mut finds_matches = false;
        let finder = match needle {
            Needle::Strings(strings) => {
                finds_matches = strings.iter().any(|string| string.is_match);
                match Pair::new(&strings) {
                    Some(pair) => Finder::Pair(pair, Teddy::new(strings, isa)?),
                    None => Finder::Teddy(Teddy::new(strings, isa)?),
                }
            }
            Needle::Run(run) => Finder::Run(run),
        };
        Ok(Some(Self {
            finder,
            lead,
            may_end_text,
            finds_matches: finds_matches && !may_end_text,
            screens: rate <= SCREENING_RATE
                && if shape.starts_line { suits_anchored } else { !shape.ends_line },
            suits_anchored,
            isa,
        }))
    }

    /// Whether the factor can be the whole match.
    #[inline(always)]
    pub fn finds_matches(&self) -> bool {
        self.finds_matches
    }

    /// Whether looking for the factor is the quickest way to rule out a line.
    #[inline(always)]
    pub fn screens(&self) -> bool {
        self.screens
    }

    #[inline(always)]
    pub fn suits_anchored(&self) -> bool {
        self.suits_anchored
    }

    /// The first occurrence of the factor at or after `from`, not counting the end of the text.
    #[inline(always)]
    pub fn find(&self, text: &[u8], from: usize) -> Hit {
        let rest = text.get(from..)?;
        // Most lines have no candidate, and the quick looks need few registers to see that.
        let hit = match &self.finder {
            Finder::Pair(pair, teddy) => {
                let at = self.isa.run(pair::QuickLook { pair, text: rest })?;
                return offset(
                    self.isa.run(pair::Search { pair, teddy, text: &rest[at..] }),
                    from + at,
                );
            }
            Finder::Teddy(teddy) => {
                let at = self.isa.run(teddy::QuickLook { teddy, text: rest })?;
                return offset(self.isa.run(teddy::Search { teddy, text: &rest[at..] }), from + at);
            }
            Finder::Run(run) => self.isa.run(run::Search { run, text: rest }),
        };
        offset(hit, from)
    }
}

#[inline(always)]
fn offset(hit: Hit, by: usize) -> Hit {
    hit.map(|(at, match_len)| (at + by, match_len))
}

impl Filter<'_> {
    #[inline(always)]
    pub fn pays(&self) -> bool {
        self.ledger.is_solvent()
    }

    /// The window for matches within `text` that start at `from` or later.
    #[inline(always)]
    pub fn window(&mut self, text: &[u8], from: usize) -> Option<Window> {
        let hit = self.prefilter.find(text, from + self.prefilter.lead.min_len);
        if hit.is_none() && !self.prefilter.may_end_text {
            self.ledger.settle(text.len() - from, 0);
            return None;
        }
        self.window_around(hit, text, from)
    }

    /// Backs up from `hit`, and goes on to later hits until there is room for a start.
    #[inline(never)]
    fn window_around(&mut self, mut hit: Hit, text: &[u8], from: usize) -> Option<Window> {
        let Prefilter { lead, may_end_text, isa, .. } = self.prefilter;
        let (mut first, mut cost) = (from, 0);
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
            first = first.max(at.saturating_sub(lead.max_len));
            if first < at && lead.min_len < lead.max_len {
                first = at - isa.span::<true>(&text[first..at], &lead.bytes);
            }
            let Some((_, match_len)) = hit else {
                break Some(Window { first, last: text.len(), match_len: 0 });
            };
            cost += if match_len == 0 { CANDIDATE_COST } else { 0 };
            if first + lead.min_len <= at {
                break Some(Window { first, last: at - lead.min_len, match_len });
            }
            hit = self.prefilter.find(text, first + lead.min_len);
        };
        self.ledger.settle(window.map_or(text.len(), |window| window.first) - from, cost);
        window
    }
}
