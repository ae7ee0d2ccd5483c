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
use factor::{Lead, Needle};
use pair::Pair;
use run::Run;
use strings::LONGEST;
use teddy::Teddy;

/// A factor expected more often than this, per byte, costs more than it saves.
const USEFUL_RATE: f32 = 0.08;
/// Stopping at a candidate costs about as much as a DFA spends on this many bytes.
const CANDIDATE_COST: usize = 14;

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
    isa: Isa,
    account: Account<4096>,
}

/// Where a finder found its factor, and as in [`Window`], how long a match that is.
type Hit = Option<(usize, usize)>;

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
        let finder = match factor.needle {
            Needle::Strings(strings) => match Pair::new(&strings) {
                Some(pair) => Finder::Pair(pair, Teddy::new(strings, isa)?),
                None => Finder::Teddy(Teddy::new(strings, isa)?),
            },
            Needle::Run(run) => Finder::Run(run),
        };
        Ok(Some(Self { finder, lead: factor.lead, may_end_text, isa, account: Account::new() }))
    }

    /// Whether to use it for the search that is about to begin.
    #[inline(always)]
    pub fn begin_search(&mut self) -> bool {
        self.account.begin()
    }

    #[inline(always)]
    pub fn pays(&self) -> bool {
        self.account.is_solvent()
    }

    /// Whether the factor can lie far from the start of a match, behind almost anything.
    pub fn follows_wildcard(&self) -> bool {
        self.lead.max_len == usize::MAX && self.lead.bytes.len() > 100
    }

    /// The window for matches within `text` that start at `from` or later.
    #[inline(always)]
    pub fn window(&mut self, text: &[u8], from: usize) -> Option<Window> {
        let hit = self.find(text, from + self.lead.min_len);
        if hit.is_none() && !self.may_end_text {
            self.account.settle(text.len() - from, 0);
            return None;
        }
        self.window_around(hit, text, from)
    }

    #[inline(always)]
    fn find(&self, text: &[u8], from: usize) -> Hit {
        let rest = text.get(from..)?;
        let hit = match &self.finder {
            Finder::Pair(pair, teddy) => self.isa.run(pair::Search { pair, teddy, text: rest }),
            Finder::Teddy(teddy) => self.isa.run(teddy::Search { teddy, text: rest }),
            Finder::Run(run) => self.isa.run(run::Search { run, text: rest }),
        };
        hit.map(|(at, match_len)| (from + at, match_len))
    }

    /// Backs up from `hit`, and goes on to later hits until there is room for a start.
    #[inline(never)]
    fn window_around(&mut self, mut hit: Hit, text: &[u8], from: usize) -> Option<Window> {
        let (lead, mut first, mut cost) = (&self.lead, from, 0);
        let window = loop {
            // A string that the end of the text cuts short may begin anywhere in this stretch.
            if self.may_end_text {
                hit = hit.filter(|&(at, _)| at + LONGEST < text.len());
            }
            let at = match hit {
                Some((at, _)) => at,
                None if self.may_end_text => text.len().saturating_sub(LONGEST).max(first),
                None => break None,
            };
            first = first.max(at.saturating_sub(lead.max_len));
            if first < at && lead.min_len < lead.max_len {
                first = at - self.isa.span::<true>(&text[first..at], &lead.bytes);
            }
            let Some((_, match_len)) = hit else {
                break Some(Window { first, last: text.len(), match_len: 0 });
            };
            cost += if match_len == 0 { CANDIDATE_COST } else { 0 };
            if first + lead.min_len <= at {
                break Some(Window { first, last: at - lead.min_len, match_len });
            }
            hit = self.find(text, first + lead.min_len);
        };
        self.account.settle(window.map_or(text.len(), |window| window.first) - from, cost);
        window
    }
}
