//! Skipping text in which no match can start.
//!
//! A *factor* is something that every match contains and that vector code can find: one of a few
//! strings of byte sets, or a long run of one set. Wherever in the pattern it lies, a match can
//! start no earlier than the stretch before it that the pattern's beginning could consume. So one
//! mechanism serves for prefixes, inner literals and suffixes, and no text is scanned twice.

mod factor;
mod filter;
mod frequency;
mod pair;
mod run;
mod strings;
mod teddy;

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

pub(crate) use filter::{Filter, Ledger};
pub(crate) use frequency::{frequency, weight};

use crate::error::Fallible;
use crate::locale::MAX_CHAR_LEN;
use crate::simd::Isa;
use crate::tree::{Sets, Shape, Tree};
use crate::util::ByteSet;
use factor::{Factor, Lead, Needle};
use pair::Pair;
use run::Run;
use strings::SetString;
use teddy::Teddy;

/// A factor expected more often than this, per byte, costs more than it saves.
const USEFUL_RATE: f32 = 0.08;
/// A text up to this long probably has no candidate, which a quick look shows at less cost.
pub(crate) const LINE: usize = 512;
/// An engine that begins this many bytes before a match loses next to nothing.
const SHORT_LEAD: usize = 16;

enum Finder {
    Pair(Pair, Teddy),
    Teddy(Teddy),
    Run(Run),
}

impl Finder {
    fn of_strings(strings: Vec<SetString>, isa: Isa) -> Fallible<Self> {
        Ok(match Pair::new(&strings) {
            Some(pair) => Self::Pair(pair, Teddy::new(strings, isa)?),
            None if strings.iter().all(|string| string.sets.len() == 1) => {
                let bytes = strings.iter().fold(ByteSet::EMPTY, |all, string| all | string.sets[0]);
                Self::Run(Run { bytes, len: 1 })
            }
            None => Self::Teddy(Teddy::new(strings, isa)?),
        })
    }
}

pub(crate) struct Prefilter {
    finder: Finder,
    lead: Lead,
    /// The most bytes that the lead can take.
    longest_lead: usize,
    /// The factor ends with `$`. It is looked for as a newline, but the text may end there instead.
    may_end_text: bool,
    finds_matches: bool,
    /// Looking for the factor first has lately paid. It is only a hint, and is rarely written.
    screens: AtomicBool,
    suits_anchored: bool,
    isa: Isa,
}

/// Where a finder found its factor, or gave up, and as in [`Window`], how long a match that is.
pub(crate) type Hit = Option<(usize, usize)>;

impl Prefilter {
    /// The prefilter for a relaxed tree, if it has a factor worth looking for.
    pub fn new(tree: &Tree, sets: &Sets, shape: &Shape, isa: Isa) -> Fallible<Option<Self>> {
        let factor = factor::best(tree, sets, shape.ends_line && !shape.starts_line)?;
        let Some(factor) = factor.filter(|factor| factor.rate <= USEFUL_RATE) else {
            return Ok(None);
        };
        let may_end_text = factor.may_end_text();
        let Factor { needle, lead, .. } = factor;
        // An anchored scan usually fails at once, unless almost anything can precede the factor.
        let suits_anchored = lead.max_len == usize::MAX && lead.bytes.len() > 100;
        let finder = match needle {
            Needle::Strings(strings) => Finder::of_strings(strings, isa)?,
            Needle::Run(run) => Finder::Run(run),
        };
        let finds_matches = !may_end_text
            && matches!(&finder, Finder::Pair(_, teddy) | Finder::Teddy(teddy) if teddy.finds_matches());
        Ok(Some(Self {
            finder,
            lead,
            longest_lead: lead.max_len.saturating_mul(if lead.has_wide { MAX_CHAR_LEN } else { 1 }),
            may_end_text,
            finds_matches,
            screens: AtomicBool::new(false),
            suits_anchored,
            isa,
        }))
    }

    /// Whether the factor can be the whole match.
    #[inline(always)]
    pub fn finds_matches(&self) -> bool {
        self.finds_matches
    }

    /// Whether a search of `len` bytes should look for the factor before it takes any scratch.
    #[inline(always)]
    pub fn screens(&self, len: usize) -> bool {
        self.screens.load(Relaxed) && (len <= LINE || self.is_near_start())
    }

    #[inline(always)]
    pub fn suits_anchored(&self) -> bool {
        self.suits_anchored
    }

    /// Whether finding the factor all but finds the start of the match.
    #[inline(always)]
    fn is_near_start(&self) -> bool {
        self.longest_lead <= SHORT_LEAD
    }

    /// A bound on the start of a match whose factor stands at `at` or later.
    #[inline(always)]
    pub fn earliest_start(&self, at: usize) -> usize {
        at.saturating_sub(self.longest_lead)
    }

    /// The first occurrence of the factor at or after `from`, not counting the end of the text.
    #[inline(always)]
    pub fn find(&self, text: &[u8], from: usize) -> Hit {
        let text = text.get(from..)?;
        let hit = match &self.finder {
            Finder::Pair(pair, teddy) => self.isa.run(pair::Search { pair, teddy, text }),
            Finder::Teddy(teddy) => self.isa.run(teddy::Search { teddy, text }),
            Finder::Run(run) => self.isa.run(run::Search { run, text }),
        };
        hit.map(|(at, match_len)| (from + at, match_len))
    }

    /// The first place from `from` on at which the factor may occur. For a line this costs less
    /// than `find`, and it usually shows that there is none.
    #[inline(always)]
    pub fn quick_look(&self, text: &[u8], from: usize) -> Option<usize> {
        let rest = &text[from..];
        let skipped = match &self.finder {
            Finder::Pair(pair, _) => self.isa.run(pair::QuickLook { pair, text: rest })?,
            Finder::Teddy(teddy) => self.isa.run(teddy::QuickLook { teddy, text: rest })?,
            Finder::Run(run) => self.isa.run(run::Search { run, text: rest })?.0,
        };
        Some(from + skipped).filter(|&at| at < text.len())
    }
}
