//! The ways to find the candidates of a factor, behind one function pointer.

use std::fmt;
use std::marker::PhantomData;

use super::bytes::{Bytes, FirstBytes};
use super::hashed::Hashed;
use super::members::Members;
use super::run::Run;
use super::teddy::{FirstProbes, Teddy};
use crate::config::ForcedFinder;
use crate::simd::{Entry, Filter, Function, Isa, NOWHERE, Signature, Simd};

pub(crate) struct Finder {
    entry: Entry<Find>,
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
pub(crate) trait View {
    /// `None` for a finder of another kind.
    fn of(finder: &Finder) -> Option<impl Filter>;
}

/// Something to make from the type of a finder's [`View`].
pub(crate) trait Visitor {
    type Output;

    fn visit<V: View>(self) -> Self::Output;
}

struct Find;

impl Signature for Find {
    type Data = Finder;
    type Text<'a> = &'a [u8];
    type Extra<'a> = ();
    type Output = usize;
}

struct FindWith<V>(PhantomData<V>);

impl<V: View> Function<Find> for FindWith<V> {
    #[inline(always)]
    fn run<S: Simd>(simd: S, finder: &Finder, text: &[u8], at: usize, (): ()) -> usize {
        match V::of(finder) {
            Some(filter) => filter.find(simd, text, at),
            None => at,
        }
    }
}

impl Finder {
    #[inline(always)]
    pub(super) fn new(method: Method, isa: Isa) -> Self {
        struct EntryFor(Isa);

        impl Visitor for EntryFor {
            type Output = Entry<Find>;

            #[inline(always)]
            fn visit<V: View>(self) -> Entry<Find> {
                Entry::of::<FindWith<V>>(self.0)
            }
        }
        let scalar = Entry::<Find>::scalar(|finder, text, at, ()| match &finder.method {
            Method::Hashed(hashed) => hashed.find(text, at),
            _ if at <= text.len() => at,
            _ => NOWHERE,
        });
        Self { entry: method.visit(EntryFor(isa)).unwrap_or(scalar), method }
    }

    /// The first candidate from `at` on, or [`NOWHERE`].
    #[inline(always)]
    pub fn find(&self, text: &[u8], at: usize) -> usize {
        self.entry.call(self, text, at, ())
    }

    /// `None` if it uses no vectors.
    pub fn visit<V: Visitor>(&self, visitor: V) -> Option<V::Output> {
        self.method.visit(visitor)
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

    #[inline(always)]
    fn visit<V: Visitor>(&self, visitor: V) -> Option<V::Output> {
        Some(match self {
            Self::Everywhere | Self::Hashed(_) => return None,
            Self::Bytes(bytes) => match (bytes.count, bytes.is_exact()) {
                (1, true) => visitor.visit::<FirstBytes<1, true>>(),
                (2, true) => visitor.visit::<FirstBytes<2, true>>(),
                (_, true) => visitor.visit::<FirstBytes<3, true>>(),
                (..=2, false) => visitor.visit::<FirstBytes<2, false>>(),
                (_, false) => visitor.visit::<FirstBytes<3, false>>(),
            },
            Self::Members(_) => visitor.visit::<Members>(),
            Self::Teddy(Teddy { first_count: 2, .. }) => visitor.visit::<FirstProbes<2>>(),
            Self::Teddy(Teddy { first_count: 3, .. }) => visitor.visit::<FirstProbes<3>>(),
            Self::Teddy(_) => visitor.visit::<FirstProbes<4>>(),
            Self::Run(_) => visitor.visit::<Run>(),
        })
    }
}

impl fmt::Display for Finder {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.method {
            Method::Everywhere => f.write_str("every position"),
            Method::Bytes(bytes) => bytes.fmt(f),
            Method::Members(Members { set, .. }) => write!(f, "any of {} bytes", set.len()),
            Method::Teddy(Teddy { first_count, strings, .. }) => {
                write!(f, "any of {strings} strings, by tables at {first_count} offsets")
            }
            Method::Run(Run { bytes, len, .. }) => {
                write!(f, "{len} in a row of a set of {} bytes", bytes.len())
            }
            Method::Hashed(Hashed { strings, len, .. }) => {
                write!(f, "any of {strings} strings, by a hash of {len} bytes")
            }
        }
    }
}
