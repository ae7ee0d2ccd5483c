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
mod strings;
mod suffix;
mod teddy;

pub(crate) use frequency::frequency;
pub(crate) use starts::Starts;
pub(crate) use suffix::Suffix;

use crate::error::Fallible;
use crate::simd::{Isa, Kernel, Sieve, Simd, Terminated};
use crate::tree::{Sets, Shape, Tree};
use crate::util::{ByteSet, heap};
use extent::Extent;
use factor::{Factor, Form};
use needle::Needle;
use pair::Pair;
use run::Run;
use strings::SetString;
use teddy::Teddy;

/// A factor expected more often than this, per byte, costs more than it saves.
const USEFUL_RATE: f32 = 0.08;
/// A factor is looked for this far beyond the last start, or as far again as the starts go.
const LEAST_OVERRUN: usize = 512;

#[repr(u8)]
enum Finder {
    /// There is no factor, so only [`Starts`] narrows the search.
    Starts,
    Pair(Pair),
    Teddy(Box<Teddy>),
    Run(Run),
}

pub(crate) struct Prefilter {
    finder: Finder,
    lead: Extent,
    pub starts: Starts,
    /// A closer look would tell little more than the first one does.
    trusts_sieve: bool,
    isa: Isa,
}

/// An occurrence of the factor, or what may be one.
#[derive(Clone, Copy, Debug)]
struct Hit {
    at: usize,
    /// As in [`Window`].
    match_len: usize,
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

/// A text that is probably short.
pub(crate) trait Line: Copy {
    fn sift<S: Simd>(self, simd: S, sieve: &impl Sieve) -> Option<usize>;
}

/// A first look is spent on no more than this.
pub(crate) const LONGEST_LINE: usize = 512;

impl Line for &[u8] {
    #[inline(always)]
    fn sift<S: Simd>(self, simd: S, sieve: &impl Sieve) -> Option<usize> {
        sieve.first_in(simd, self)
    }
}

impl Line for Terminated<'_> {
    #[inline(always)]
    fn sift<S: Simd>(self, simd: S, sieve: &impl Sieve) -> Option<usize> {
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
        let trusts_sieve = match &finder {
            Finder::Starts => true,
            Finder::Pair(pair) => pair.needle.len <= 2 && pair.needle.match_len == 0,
            Finder::Teddy(teddy) => !teddy.finds_matches(),
            Finder::Run(run) => run.len <= 4,
        };
        Self { finder, lead, starts, trusts_sieve, isa }
    }

    #[inline]
    pub fn quick(tree: &Tree, sets: &Sets, shape: &Shape, isa: Isa) -> Self {
        let starts = Starts::new(tree, sets, shape);
        match literal::rarest(tree, sets, shape) {
            Some((needle, lead)) => Self::new(Finder::Pair(Pair::new(needle)), lead, starts, isa),
            None => Self::new(Finder::Starts, Extent::default(), starts, isa),
        }
    }

    /// The better of `self` and the best factor of `relaxed`, which is the pattern's relaxed tree.
    pub fn thorough(&self, relaxed: &Tree, sets: &Sets, shape: &Shape) -> Fallible<Self> {
        let (finder, rate) = match &self.finder {
            Finder::Pair(pair) => (Finder::Pair(pair.clone()), pair.needle.rate()),
            _ => (Finder::Starts, USEFUL_RATE),
        };
        let Some(Factor { form, lead, .. }) =
            factor::best(relaxed, sets)?.filter(|it| it.rate <= rate)
        else {
            return Ok(Self { finder, ..*self });
        };
        let finder = match form {
            Form::Strings(mut strings) => {
                // The relaxed tree matches more than a pattern with back-references does.
                strings.iter_mut().for_each(|string| string.is_match &= !shape.has_back_refs);
                let previous = self.starts.previous().filter(|_| lead.max_len == 0);
                Finder::of_strings(strings, previous, self.isa)?
            }
            Form::Run(run) => Finder::Run(run),
        };
        Ok(Self::new(finder, lead, self.starts, self.isa))
    }

    /// The first window of starts in `from..=last_start` for matches that lie within `text`.
    #[inline(always)]
    pub fn window(&self, text: &[u8], from: usize, last_start: usize) -> Option<Window> {
        if last_start < text.len().saturating_sub(LEAST_OVERRUN) {
            return self.window_in_long_text(text, from, last_start);
        }
        self.window_around(self.find(text, from)?, text, from, last_start)
    }

    /// A first look at a line, which is all that most lines get. It gives a position before which
    /// the factor does not stand, or `None` if there is no match.
    #[inline(always)]
    pub fn sift(&self, line: impl Line) -> Option<usize> {
        struct Sift<'a, L>(&'a Prefilter, L);

        impl<L: Line> Kernel for Sift<'_, L> {
            type Output = Option<usize>;

            #[inline(always)]
            fn run<S: Simd>(self, simd: S) -> Option<usize> {
                let Self(prefilter, line) = self;
                match &prefilter.finder {
                    Finder::Pair(pair) => line.sift(simd, pair),
                    Finder::Teddy(teddy) => line.sift(simd, &**teddy),
                    Finder::Starts if prefilter.starts.may_be_empty => Some(0),
                    Finder::Starts => line.sift(simd, &prefilter.starts),
                    Finder::Run(run) => line.sift(simd, run),
                }
            }
        }
        self.isa.run(Sift(self, line))
    }

    /// The same as `window` for a whole text, given what `sift` said of it.
    #[inline(always)]
    pub fn window_after(
        &self,
        sifted: usize,
        text: &[u8],
        from: usize,
        last_start: usize,
    ) -> Option<Window> {
        let hit = match self.trusts_sieve {
            true => Hit { at: sifted, match_len: 0 },
            false => self.find(text, from.max(sifted.saturating_sub(self.lead.min_len)))?,
        };
        self.window_around(hit, text, from, last_start)
    }

    /// The same as `window`, given the first hit from some position that is not after `from`.
    #[inline(always)]
    fn window_around(
        &self,
        hit: Hit,
        text: &[u8],
        from: usize,
        last_start: usize,
    ) -> Option<Window> {
        let Hit { at, match_len } = hit;
        let window = match self.finder {
            Finder::Starts => Window { first: at.max(from), last: last_start, match_len },
            _ if self.lead.max_len > 0 || at < from => self.back_up(hit, text, from, text.len())?,
            _ => Window { first: at, last: at, match_len },
        };
        (window.first <= last_start)
            .then_some(Window { last: window.last.min(last_start), ..window })
    }

    /// Reads only a bounded way beyond the starts, so that a search costs what its range does.
    #[inline(never)]
    fn window_in_long_text(&self, text: &[u8], from: usize, last_start: usize) -> Option<Window> {
        let overrun = self.lead.most_bytes().min(LEAST_OVERRUN.max(last_start - from));
        let horizon = text.len().min(last_start + overrun + 1);
        let seen = &text[..text.len().min(horizon + Needle::LONGEST)];
        let hit = self.find(seen, from).unwrap_or(Hit { at: horizon, match_len: 0 });
        let window = self.back_up(hit, seen, from, horizon)?;
        (window.first <= last_start)
            .then_some(Window { last: window.last.min(last_start), ..window })
    }

    /// Backs up over the lead, and goes on to later hits until there is room for a start. Beyond
    /// `horizon` the factor may stand anywhere.
    #[inline(never)]
    fn back_up(
        &self,
        mut hit: Hit,
        text: &[u8],
        mut first: usize,
        horizon: usize,
    ) -> Option<Window> {
        loop {
            if hit.at >= first {
                let at = hit.at.min(horizon);
                first += self.lead.earliest(&text[first..at], self.isa);
                if at == horizon || matches!(self.finder, Finder::Starts) {
                    return Some(Window { first, last: usize::MAX, match_len: 0 });
                }
                if first + self.lead.min_len <= at {
                    let last = at - self.lead.min_len;
                    return Some(Window { first, last, match_len: hit.match_len });
                }
            }
            let unseen = (horizon < text.len()).then_some(Hit { at: horizon, match_len: 0 });
            hit = self.find(text, first).or(unseen)?;
        }
    }

    /// The first hit that leaves room for a lead from `from` on.
    #[inline(always)]
    fn find(&self, text: &[u8], from: usize) -> Option<Hit> {
        self.isa.run(Find { prefilter: self, text, from })
    }
}

struct Find<'a> {
    prefilter: &'a Prefilter,
    text: &'a [u8],
    from: usize,
}

impl Kernel for Find<'_> {
    type Output = Option<Hit>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Option<Hit> {
        let Self { prefilter, text, from } = self;
        let from = from + prefilter.lead.min_len;
        let unsure = |at| Hit { at, match_len: 0 };
        match &prefilter.finder {
            Finder::Pair(pair) => pair.find(simd, text, from),
            Finder::Teddy(teddy) => teddy.find(simd, text, from),
            Finder::Starts => prefilter.starts.find(simd, text, from).map(unsure),
            Finder::Run(run) => run.find(simd, text, from).map(unsure),
        }
    }
}

impl Finder {
    fn of_strings(strings: Vec<SetString>, previous: Option<ByteSet>, isa: Isa) -> Fallible<Self> {
        if let [string] = &strings[..]
            && previous.is_none()
            && let Some(pair) = Pair::if_selective(string)
        {
            return Ok(Self::Pair(pair));
        }
        if previous.is_none() && strings.iter().all(|string| string.sets.len() == 1) {
            let bytes = strings.iter().fold(ByteSet::EMPTY, |all, string| all | string.sets[0]);
            return Ok(Self::Run(Run { bytes, len: 1 }));
        }
        Ok(Self::Teddy(heap::boxed(Teddy::new(strings, previous, isa)?)?))
    }
}
