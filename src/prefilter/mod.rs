//! Skipping text in which no match can start.
//!
//! A *factor* is something that every match contains and that vector code can find: one of a few
//! strings of byte sets, or a long run of one set. Wherever in the pattern it lies, a match can
//! start no earlier than its *lead*, the stretch before it that the pattern's beginning could
//! consume. So one mechanism serves for prefixes, inner literals and suffixes.
//!
//! [`Prefilter::quick`] takes the pattern's best plain literal, which costs next to nothing to find.
//! [`Prefilter::thorough`] weighs every factor, which takes tens of microseconds.

mod extent;
mod factor;
mod frequency;
mod literal;
mod needle;
mod pair;
mod run;
mod starts;
mod stretch;
mod strings;
mod suffix;
mod teddy;

pub(crate) use frequency::frequency;
pub(crate) use starts::Starts;
pub(crate) use suffix::Suffix;

use crate::error::Fallible;
use crate::input::Want;
use crate::simd::{Isa, Kernel, Sieve, Sifted, Simd, Terminated};
use crate::syntax::Parsed;
use crate::tree::{Sets, Shape, Side, Tree};
use crate::util::{ByteSet, heap};
use extent::Extent;
use factor::{Factor, Form};
use needle::Needle;
use pair::{Pair, Probes};
use run::Run;
use stretch::Stretch;
use strings::SetString;
use teddy::Teddy;

/// A factor expected more often than this, per byte, costs more than it saves.
const USEFUL_RATE: f32 = 0.08;
/// A factor is looked for this far beyond the last start, or as far again as the starts go.
const LEAST_OVERRUN: usize = 512;

const NOWHERE: usize = usize::MAX;

#[repr(u8)]
enum Finder {
    /// There is no factor, so only [`Starts`] narrows the search.
    Starts,
    Pair(Pair),
    Teddy(Box<Teddy>),
    Run(Run),
    /// The factor is the whole pattern.
    Stretch(Stretch),
}

pub(crate) struct Prefilter {
    finder: Finder,
    lead: Extent,
    pub starts: Starts,
    /// A candidate of the first look with so much text after it needs no closer look.
    trusted_len: usize,
    isa: Isa,
}

/// An occurrence of the factor, or what may be one.
#[derive(Clone, Copy, Debug)]
struct Hit {
    at: usize,
    /// The length of a match at `at`, if there is known to be one. Without a lead it is the longest.
    match_len: Option<u32>,
}

/// Where the next match can start.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Window {
    /// No match starts before this. It may lie inside a character.
    pub first: usize,
    /// A match that starts after this needs a later occurrence of the factor.
    pub last: usize,
    /// The length of the longest match at `first`, if there is known to be one.
    pub match_len: Option<u32>,
}

/// A text that is probably short.
pub(crate) trait Line: Copy {
    fn sift<S: Simd>(self, simd: S, sieve: &impl Sieve) -> Option<Sifted>;
}

/// A first look is spent on no more than this.
pub(crate) const LONGEST_LINE: usize = 512;

impl Line for &[u8] {
    #[inline(always)]
    fn sift<S: Simd>(self, simd: S, sieve: &impl Sieve) -> Option<Sifted> {
        sieve.first_in(simd, self).map(Sifted::Candidate)
    }
}

impl Line for Terminated<'_> {
    #[inline(always)]
    fn sift<S: Simd>(self, simd: S, sieve: &impl Sieve) -> Option<Sifted> {
        Terminated::sift(self, simd, sieve, LONGEST_LINE)
    }
}

impl Prefilter {
    /// One that skips nothing.
    pub fn none(isa: Isa) -> Self {
        Self::new(Finder::Starts, Extent::default(), Starts::ANYWHERE, isa)
    }

    #[inline(always)]
    fn new(finder: Finder, lead: Extent, starts: Starts, isa: Isa) -> Self {
        let trusted_len = match &finder {
            Finder::Starts => Some(0),
            Finder::Pair(Pair { needle, .. }) => {
                Some(needle.len).filter(|&len| len <= 2 && needle.match_len.is_none())
            }
            Finder::Teddy(teddy) => teddy.unchecked_len(),
            Finder::Run(run) => Some(run.len).filter(|&len| len <= 4),
            Finder::Stretch(_) => None,
        };
        Self { finder, lead, starts, trusted_len: trusted_len.unwrap_or(usize::MAX), isa }
    }

    #[inline]
    pub fn quick(parsed: &Parsed, shape: &Shape, isa: Isa) -> Self {
        let Parsed { tree, sets, .. } = parsed;
        let starts = Starts::new(tree, sets, shape);
        let mut sequence = tree.sequence_rev();
        if let (Some(only), None) = (sequence.next(), sequence.next())
            && let Some(stretch) = Stretch::new(parsed, only)
        {
            return Self::new(Finder::Stretch(stretch), Extent::default(), starts, isa);
        }
        match literal::rarest(tree, sets, shape) {
            Some((needle, lead)) => Self::new(Finder::Pair(Pair::new(needle)), lead, starts, isa),
            None => Self::new(Finder::Starts, Extent::default(), starts, isa),
        }
    }

    /// The better of `self` and the best factor of `relaxed`, which is the pattern's relaxed tree.
    pub fn thorough(&self, relaxed: &Tree, sets: &Sets, shape: &Shape) -> Fallible<Self> {
        let (finder, rate) = match &self.finder {
            Finder::Pair(pair) => (Finder::Pair(pair.clone()), pair.needle.rate()),
            Finder::Stretch(stretch) => (Finder::Stretch(*stretch), -1.0),
            _ => (Finder::Starts, USEFUL_RATE),
        };
        let Some(Factor { form, lead, .. }) =
            factor::best(relaxed, sets)?.filter(|it| it.rate <= rate)
        else {
            return Ok(Self { finder, ..*self });
        };
        let finder = match form {
            Form::Strings(mut strings) => {
                // The relaxed tree matches more than a pattern with back-references does, and knows
                // nothing of minimal repeats. An assertion may keep a lead from being empty.
                let is_exact = !shape.has_back_refs
                    && !shape.has_minimal
                    && (lead.max_len == 0 || shape.looks == Side::PLAIN);
                strings.iter_mut().for_each(|string| string.is_match &= is_exact);
                let previous = self.starts.previous().filter(|_| lead.max_len == 0);
                Finder::of_strings(strings, previous, self.isa)?
            }
            Form::Run(run) => Finder::Run(run),
        };
        Ok(Self::new(finder, lead, self.starts, self.isa))
    }

    #[inline(always)]
    pub fn has_factor(&self) -> bool {
        !matches!(self.finder, Finder::Starts)
    }

    /// The first window of starts in `from..=last_start` for matches that lie within `text`. If
    /// only their existence is wanted, it may be a later one that is known to hold a match.
    #[inline(always)]
    pub fn window(
        &self,
        text: &[u8],
        from: usize,
        last_start: usize,
        want: Want,
    ) -> Option<Window> {
        if last_start < text.len().saturating_sub(LEAST_OVERRUN) {
            return self.window_in_long_text(text, from, last_start);
        }
        self.window_around(self.find(text, from)?, text, from, last_start, want)
    }

    /// A first look at a line, which is all that most lines get. `None` means that it has no match.
    #[inline(always)]
    pub fn sift(&self, line: impl Line) -> Option<Sifted> {
        struct Sift<'a, L>(&'a Prefilter, L);

        impl<L: Line> Kernel for Sift<'_, L> {
            type Output = Option<Sifted>;

            #[inline(always)]
            fn run<S: Simd>(self, simd: S) -> Option<Sifted> {
                let Self(prefilter, line) = self;
                match &prefilter.finder {
                    Finder::Pair(pair) => line.sift(simd, &pair.probes),
                    Finder::Teddy(teddy) => line.sift(simd, &**teddy),
                    Finder::Starts if prefilter.starts.may_be_empty => Some(Sifted::Candidate(0)),
                    Finder::Starts => line.sift(simd, &prefilter.starts),
                    Finder::Run(run) => line.sift(simd, run),
                    Finder::Stretch(stretch) if stretch.may_be_empty => Some(Sifted::Candidate(0)),
                    Finder::Stretch(stretch) => line.sift(simd, stretch),
                }
            }
        }
        self.isa.run(Sift(self, line))
    }

    /// The same as `window` for a whole text, given what `sift` said of it.
    #[inline(always)]
    pub fn window_after(
        &self,
        sifted: Sifted,
        text: &[u8],
        from: usize,
        last_start: usize,
        want: Want,
    ) -> Option<Window> {
        let (Sifted::Candidate(at) | Sifted::Unfinished(at)) = sifted;
        let hit = match sifted {
            _ if from > at => {
                return Some(Window { first: from, last: last_start, match_len: None });
            }
            Sifted::Candidate(_) if text.len() - at >= self.trusted_len => {
                Hit { at, match_len: None }
            }
            Sifted::Candidate(_) if self.finder.matches_one_byte(text, at) => {
                Hit { at, match_len: Some(1) }
            }
            _ => self.find(text, from.max(at.saturating_sub(self.lead.min_len)))?,
        };
        self.window_around(hit, text, from, last_start, want)
    }

    /// The same as `window`, given the first hit from `from` on.
    #[inline(always)]
    fn window_around(
        &self,
        hit: Hit,
        text: &[u8],
        from: usize,
        last_start: usize,
        want: Want,
    ) -> Option<Window> {
        let Hit { at, mut match_len } = hit;
        let (first, last) = match self.finder {
            _ if self.lead.max_len > 0 => match match_len.take() {
                Some(len) if want == Want::Existence && at <= last_start => {
                    return Some(Window { first: at, last: at, match_len: Some(len) });
                }
                // With one start, backing up would only do the engine's work twice.
                _ if from == last_start => {
                    (from.max(at.saturating_sub(self.lead.most_bytes())), from)
                }
                _ => self.back_up(at, text, from, text.len()),
            },
            Finder::Starts => (at, last_start),
            // Only a stretch that needs decoding is left to an engine, and more of those will follow.
            Finder::Stretch(_) if match_len.is_none() => (at, last_start),
            _ => (at, at),
        };
        (first <= last_start).then_some(Window { first, last: last.min(last_start), match_len })
    }

    /// Reads only a bounded way beyond the starts, so that a search costs what its range does.
    #[inline(never)]
    fn window_in_long_text(&self, text: &[u8], from: usize, last_start: usize) -> Option<Window> {
        let overrun = self.lead.most_bytes().min(LEAST_OVERRUN.max(last_start - from));
        let horizon = text.len().min(last_start + overrun + 1);
        let seen = &text[..text.len().min(horizon + Needle::LONGEST)];
        let Hit { at, match_len } =
            self.find(seen, from).unwrap_or(Hit { at: horizon, match_len: None });
        if self.lead.max_len == 0 {
            let match_len = match_len.filter(|&len| at + (len as usize) < seen.len());
            return self.window_around(Hit { at, match_len }, seen, from, last_start, Want::Span);
        }
        let (first, last) = self.back_up(at, seen, from, horizon);
        (first <= last_start).then_some(Window {
            first,
            last: last.min(last_start),
            match_len: None,
        })
    }

    /// The first and last start for the hit at `at`, or for the first later one that leaves room for
    /// the lead; both are [`NOWHERE`] if none does. Beyond `horizon` the factor may stand anywhere.
    #[inline(never)]
    fn back_up(
        &self,
        mut at: usize,
        text: &[u8],
        mut first: usize,
        horizon: usize,
    ) -> (usize, usize) {
        loop {
            first += self.lead.earliest(&text[first..at.min(horizon)], self.isa);
            if at >= horizon {
                return (first, NOWHERE);
            }
            if first + self.lead.min_len <= at {
                return (first, at - self.lead.min_len);
            }
            at = match self.find(text, first) {
                Some(hit) => hit.at,
                None if horizon < text.len() => horizon,
                None => return (NOWHERE, NOWHERE),
            };
        }
    }

    /// The first hit that leaves room for a lead from `from` on.
    #[inline(always)]
    fn find(&self, text: &[u8], from: usize) -> Option<Hit> {
        let (at, match_len) = self.isa.run(Find { prefilter: self, text, from });
        (at != NOWHERE).then_some(Hit { at, match_len: u32::try_from(match_len).ok() })
    }
}

struct Find<'a> {
    prefilter: &'a Prefilter,
    text: &'a [u8],
    from: usize,
}

impl Kernel for Find<'_> {
    /// A hit in two registers: read back from memory, its small fields would stall the CPU.
    type Output = (usize, u64);

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        let Self { prefilter, text, from } = self;
        let from = from + prefilter.lead.min_len;
        let unsure = |at| Hit { at, match_len: None };
        let hit = match &prefilter.finder {
            Finder::Pair(pair) => pair.find(simd, text, from),
            Finder::Teddy(teddy) => teddy.find(simd, text, from),
            Finder::Starts => prefilter.starts.find(simd, text, from).map(unsure),
            Finder::Run(run) => run.find(simd, text, from).map(unsure),
            Finder::Stretch(stretch) => stretch.find(simd, text, from),
        };
        hit.map_or((NOWHERE, 0), |hit| (hit.at, hit.match_len.map_or(u64::MAX, u64::from)))
    }
}

impl Finder {
    #[inline(always)]
    fn matches_one_byte(&self, text: &[u8], at: usize) -> bool {
        matches!((self, text.get(at)), (Self::Stretch(stretch), Some(&byte)) if stretch.is_match(byte))
    }

    fn of_strings(strings: Vec<SetString>, previous: Option<ByteSet>, isa: Isa) -> Fallible<Self> {
        let (probes, is_selective) = Probes::common_to(&strings);
        if let ([string], true, None) = (&strings[..], is_selective, previous) {
            return Ok(Self::Pair(Pair { probes, needle: Needle::of(string) }));
        }
        if previous.is_none() && strings.iter().all(|string| string.sets.len() == 1) {
            let bytes = strings.iter().fold(ByteSet::EMPTY, |all, string| all | string.sets[0]);
            let is_match = strings.iter().all(|string| string.is_match);
            return Ok(if is_match {
                Self::Stretch(Stretch::single(bytes))
            } else {
                Self::Run(Run { bytes, len: 1 })
            });
        }
        Ok(Self::Teddy(heap::boxed(Teddy::new(strings, (probes, is_selective), previous, isa)?)?))
    }
}
