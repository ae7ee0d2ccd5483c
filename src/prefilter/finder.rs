//! The ways to find the candidates of a factor, behind one function pointer.

use std::fmt;
use std::marker::PhantomData;

use super::bytes::{Bytes, FirstBytes};
use super::hashed::Hashed;
use super::members::Members;
use super::needle::Needle;
use super::run::Run;
use super::sample::Sample;
use super::teddy::{FirstProbes, Teddy};
use crate::config::ForcedFinder;
use crate::simd::{Entry, Filter, Function, Isa, NOWHERE, Signature, Simd, Terminated};

/// A string is measured in pieces of this length, which stay in the cache for the scan.
const PIECE: usize = 4096;
/// Enough to get over the edge of a page, which a scan stops short of.
const EDGE_PIECE: usize = 192;

pub(crate) struct Finder {
    find: Entry<Find>,
    scan: Entry<Scan>,
    /// Whether `scan` reads strings unmeasured.
    is_fused: bool,
    pub(super) method: Method,
}

#[repr(u8)]
pub(super) enum Method {
    Everywhere,
    Bytes(Bytes),
    Members(Members),
    Teddy(Teddy),
    Run(Run),
    Hashed(Hashed),
}

/// One kind of finder as a filter, whose type says all that a loop would otherwise branch on.
trait View {
    /// `None` for a finder of another kind.
    fn of(finder: &Finder) -> Option<impl Filter>;
}

impl<const COUNT: usize, const EXACT: bool> View for FirstBytes<'_, COUNT, EXACT> {
    #[inline(always)]
    fn of(finder: &Finder) -> Option<impl Filter> {
        let Method::Bytes(bytes) = &finder.method else { return None };
        Some(FirstBytes::<COUNT, EXACT>(bytes))
    }
}

impl View for Members {
    #[inline(always)]
    fn of(finder: &Finder) -> Option<impl Filter> {
        if let Method::Members(members) = &finder.method { Some(members) } else { None }
    }
}

impl<const COUNT: usize> View for FirstProbes<'_, COUNT> {
    #[inline(always)]
    fn of(finder: &Finder) -> Option<impl Filter> {
        let Method::Teddy(teddy) = &finder.method else { return None };
        Some(FirstProbes::<COUNT>(teddy.probes.first_chunk()?, teddy))
    }
}

impl View for Run {
    #[inline(always)]
    fn of(finder: &Finder) -> Option<impl Filter> {
        if let Method::Run(run) = &finder.method { Some(run) } else { None }
    }
}

struct Find;

impl Signature for Find {
    type Data = Finder;
    type Text<'a> = &'a [u8];
    type Extra<'a> = ();
    type Output<'a> = usize;
}

/// Takes about the most bytes that it should measure.
struct Scan;

impl Signature for Scan {
    type Data = Finder;
    type Text<'a> = Terminated<'a>;
    type Extra<'a> = ();
    type Output<'a> = Option<Terminated<'a>>;
}

struct With<V>(PhantomData<V>);

impl<V: View> Function<'_, Find> for With<V> {
    #[inline(always)]
    fn run<S: Simd>(simd: S, finder: &Finder, text: &[u8], at: usize, (): ()) -> usize {
        match V::of(finder) {
            Some(filter) => filter.find(simd, text, at),
            None => at,
        }
    }
}

impl<'a, V: View> Function<'a, Scan> for With<V> {
    #[inline(always)]
    fn run<S: Simd>(
        simd: S,
        finder: &'a Finder,
        string: Terminated<'a>,
        most: usize,
        (): (),
    ) -> Option<Terminated<'a>> {
        let Some(filter) = V::of(finder) else { return Some(string) };
        match string.scan(simd, &filter) {
            Ok(candidate) => candidate,
            Err(rest) => scan_measured(finder, rest, most, ()),
        }
    }
}

#[inline(never)]
fn scan_measured<'a>(
    finder: &'a Finder,
    mut string: Terminated<'a>,
    most: usize,
    (): (),
) -> Option<Terminated<'a>> {
    while string.offset() < most {
        let (len, mut found) =
            (if finder.is_fused { EDGE_PIECE } else { PIECE.min(most + Needle::LONGEST) }, NOWHERE);
        // The finder may need to see what follows a candidate.
        let mut settled = len - Needle::LONGEST;
        string = string.advance(len, |piece| {
            (found, settled) =
                (finder.find(piece, 0), if piece.len() < len { NOWHERE } else { settled });
            found.min(settled)
        });
        if found < settled || settled == NOWHERE {
            return (found != NOWHERE).then_some(string);
        }
        if finder.is_fused {
            // With nothing to measure, that comes back at the next edge or candidate.
            string = finder.scan.call(finder, string, 0, ())?;
        }
    }
    Some(string)
}

impl Finder {
    #[inline(always)]
    pub(super) fn new(method: Method, isa: Isa) -> Self {
        #[inline(always)]
        fn with<V: View>(isa: Isa) -> (Entry<Find>, Entry<Scan>) {
            let fused = isa.reads_unmeasured().then(|| Entry::of::<With<V>>(isa));
            (Entry::of::<With<V>>(isa), fused.unwrap_or(Entry::<Scan>::scalar(scan_measured)))
        }
        let scalar = Entry::<Find>::scalar(|finder, text, at, ()| match &finder.method {
            Method::Hashed(hashed) => hashed.find(text, at),
            _ if at <= text.len() => at,
            _ => NOWHERE,
        });
        let (find, scan) = match &method {
            Method::Everywhere => (scalar, Entry::<Scan>::scalar(|_, string, _, ()| Some(string))),
            Method::Hashed(_) => (scalar, Entry::<Scan>::scalar(scan_measured)),
            Method::Bytes(bytes) => match (bytes.count, bytes.is_exact()) {
                (1, true) => with::<FirstBytes<1, true>>(isa),
                (2, true) => with::<FirstBytes<2, true>>(isa),
                (_, true) => with::<FirstBytes<3, true>>(isa),
                (..=2, false) => with::<FirstBytes<2, false>>(isa),
                (_, false) => with::<FirstBytes<3, false>>(isa),
            },
            Method::Members(_) => with::<Members>(isa),
            Method::Teddy(Teddy { first_count: 2, .. }) => with::<FirstProbes<2>>(isa),
            Method::Teddy(Teddy { first_count: 3, .. }) => with::<FirstProbes<3>>(isa),
            Method::Teddy(_) => with::<FirstProbes<4>>(isa),
            Method::Run(_) => with::<Run>(isa),
        };
        let is_scalar = matches!(method, Method::Everywhere | Method::Hashed(_));
        Self { find, scan, is_fused: !is_scalar && isa.reads_unmeasured(), method }
    }

    /// The first candidate from `at` on, or [`NOWHERE`].
    #[inline(always)]
    pub fn find(&self, text: &[u8], at: usize) -> usize {
        self.find.call(self, text, at, ())
    }

    /// The first candidate in `string`, in the pass that finds its terminator. It may give an
    /// earlier position, and does so once it is beyond `most` bytes and the first page.
    #[inline(always)]
    pub fn scan<'a>(&'a self, string: Terminated<'a>, most: usize) -> Option<Terminated<'a>> {
        self.scan.call(self, string, most, ())
    }

    /// How far a scan should go. A match that `is_anchored` may be decided long before the end, and
    /// beyond the other bound a caller may have to refuse the string.
    #[inline(always)]
    pub fn most_scanned(is_anchored: bool) -> usize {
        if is_anchored { 512 } else { 1 << 30 }
    }

    /// How many bytes it looks for, if they are all that it asks and they start `text`.
    #[inline]
    pub(super) fn found_len(&self, text: &[u8]) -> Option<usize> {
        match &self.method {
            Method::Bytes(Bytes { needle, .. }) => needle.starts_slowly(text).then_some(needle.len),
            Method::Members(members) => members.set.contains(*text.first()?).then_some(1),
            _ => None,
        }
    }

    /// How many candidates it has for each byte.
    pub fn rate_in(&self, sample: &Sample) -> f32 {
        sample.rate(|at| self.find(sample.text, at))
    }

    pub fn skips_nothing(&self) -> bool {
        matches!(self.method, Method::Everywhere)
    }
}

impl Method {
    pub(super) fn kind(&self) -> ForcedFinder {
        match self {
            Self::Everywhere => ForcedFinder::Everywhere,
            Self::Bytes(_) => ForcedFinder::Bytes,
            Self::Members(_) => ForcedFinder::Members,
            Self::Teddy(_) => ForcedFinder::Teddy,
            Self::Run(_) => ForcedFinder::Run,
            Self::Hashed(_) => ForcedFinder::Hashed,
        }
    }
}

impl fmt::Display for Finder {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.method {
            Method::Everywhere => f.write_str("every position"),
            Method::Bytes(bytes) => bytes.fmt(f),
            Method::Members(Members { set, .. }) => set.fmt(f),
            Method::Teddy(Teddy { first_count, strings, .. }) => {
                write!(f, "strings ({strings} in all), by tables at {first_count} offsets")
            }
            Method::Run(Run { bytes, len, .. }) => {
                write!(f, "{len} in a row of {bytes}")
            }
            Method::Hashed(Hashed { strings, len, .. }) => {
                write!(f, "strings ({strings} in all), by a hash of their first bytes ({len})")
            }
        }
    }
}
