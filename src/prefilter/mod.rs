//! Skipping text in which no match can start.
//!
//! A *factor* is something that every match contains and that vector code can find: one of a few
//! strings of byte sets, or a long run of one set. Wherever in the pattern it lies, a match can
//! start no earlier than the stretch before it that the pattern's beginning could consume. So one
//! mechanism serves for prefixes, inner literals and suffixes, and no text is scanned twice.

mod factor;
mod frequency;
mod run;
mod strings;
mod teddy;

pub(crate) use frequency::frequency;

use crate::error::Fallible;
use crate::simd::{Isa, Kernel, Simd};
use crate::tree::{Sets, Tree};
use factor::{Lead, Needle};
use run::Run;
use teddy::Teddy;

/// A factor expected more often than this, per byte, costs more than it saves.
const USEFUL_RATE: f32 = 0.08;
/// Stopping at a candidate costs about as much as a DFA spends on this many bytes.
const CANDIDATE_COST: i32 = 10;
const MOST_CREDIT: i32 = 4096;
/// A prefilter that did not pay sits out this many searches, for the text may change.
const REST: i32 = 4096;

#[expect(clippy::large_enum_variant, reason = "a box would add a load to every search")]
enum Finder {
    Teddy(Teddy),
    Run(Run),
}

pub(crate) struct Prefilter {
    finder: Finder,
    lead: Lead,
    isa: Isa,
    /// Bytes skipped less the cost of candidates. While negative, it counts searches to sit out.
    credit: i32,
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

impl Prefilter {
    /// The prefilter for a relaxed tree, if it has a factor worth looking for.
    pub fn new(tree: &Tree, sets: &Sets, isa: Isa) -> Fallible<Option<Self>> {
        let factor = factor::best(tree, sets)?;
        let Some(factor) = factor.filter(|factor| factor.rate <= USEFUL_RATE) else {
            return Ok(None);
        };
        let finder = match factor.needle {
            Needle::Strings(strings) => Finder::Teddy(Teddy::new(strings, isa)?),
            Needle::Run(run) => Finder::Run(run),
        };
        Ok(Some(Self { finder, lead: factor.lead, isa, credit: MOST_CREDIT }))
    }

    /// Whether to use it for the search that is about to begin.
    #[inline(always)]
    pub fn begin_search(&mut self) -> bool {
        if self.credit < 0 {
            self.credit = if self.credit == -1 { MOST_CREDIT / 8 } else { self.credit + 1 };
        }
        self.pays()
    }

    #[inline(always)]
    pub fn pays(&self) -> bool {
        self.credit >= 0
    }

    /// Whether the factor can lie far from the start of a match, behind almost anything.
    pub fn follows_wildcard(&self) -> bool {
        self.lead.max_len == usize::MAX && self.lead.bytes.len() > 100
    }

    /// The window for matches within `text` that start at `from` or later.
    #[inline(always)]
    pub fn window(&mut self, text: &[u8], from: usize) -> Option<Window> {
        self.isa.run(Search { prefilter: self, text, from })
    }

    /// Like `window`, for a caller that already runs on vectors.
    #[inline(always)]
    pub fn window_with<S: Simd>(&mut self, simd: S, text: &[u8], from: usize) -> Option<Window> {
        let (lead, mut first) = (&self.lead, from);
        let window = loop {
            let earliest = first.saturating_add(lead.min_len);
            let found = match &self.finder {
                _ if earliest >= text.len() => None,
                Finder::Teddy(teddy) => teddy.find(simd, text, earliest),
                Finder::Run(run) => run.find(simd, text, earliest).map(|at| (at, 0)),
            };
            let Some((at, match_len)) = found else { break None };
            first = first.max(at.saturating_sub(lead.max_len));
            let last = at - lead.min_len;
            if first < at {
                first += simd.rfind::<false>(&text[first..at], &lead.bytes);
            }
            if first <= last {
                break Some(Window { first, last, match_len });
            }
        };
        let (skipped, cost) = match window {
            Some(Window { first, match_len: 0, .. }) => (first - from, CANDIDATE_COST),
            Some(Window { first, .. }) => (first - from, 0),
            None => (text.len() - from, 0),
        };
        let credit = self.credit + skipped.min(MOST_CREDIT as usize) as i32 - cost;
        self.credit = if credit < 0 { -REST } else { credit.min(MOST_CREDIT) };
        window
    }
}

struct Search<'a> {
    prefilter: &'a mut Prefilter,
    text: &'a [u8],
    from: usize,
}

impl Kernel for Search<'_> {
    type Output = Option<Window>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Option<Window> {
        self.prefilter.window_with(simd, self.text, self.from)
    }
}
