//! A short string in a short text. In a long one the prefilter copes better with dull data.

use crate::locale::Encoding;
use crate::prefilter::weight;
use crate::simd::{Kernel, Simd};
use crate::tree::{Kind, Sets, Tree};

const LONGEST: usize = 30;
pub(super) const LONGEST_TEXT: usize = 512;

pub(crate) struct Literal {
    bytes: [u8; LONGEST],
    len: u8,
    /// The offsets of its two rarest bytes, in order.
    probes: [u8; 2],
}

impl Literal {
    pub fn new(tree: &Tree, sets: &Sets) -> Option<Self> {
        let (root, parts) = tree.nodes().split_last()?;
        let is_short_sequence = matches!(root.kind, Kind::Concat { .. }) && parts.len() <= LONGEST;
        if !is_short_sequence || sets.charset().encoding() == Encoding::Legacy {
            return None;
        }
        let mut bytes = [0; LONGEST];
        for (byte, part) in bytes.iter_mut().zip(parts) {
            let Kind::Set(set) = part.kind else { return None };
            (*byte, _) = sets.as_literal(set).filter(|&(_, mask)| mask == 0xff)?;
        }
        let rarest = |other: Option<u8>| {
            let offsets = (0..parts.len() as u8).filter(|&offset| Some(offset) != other);
            offsets.min_by_key(|&offset| weight(bytes[usize::from(offset)]))
        };
        let first = rarest(None)?;
        let second = rarest(Some(first))?;
        Some(Self { bytes, len: parts.len() as u8, probes: [first.min(second), first.max(second)] })
    }

    #[inline(always)]
    pub fn span(&self, start: usize) -> [usize; 2] {
        [start, start + usize::from(self.len)]
    }

    /// The first of the `candidates`, a bit for each offset from `at`, at which it stands.
    #[inline(never)]
    fn confirm(&self, text: &[u8], at: usize, mut candidates: u64) -> Option<usize> {
        while candidates != 0 {
            let start = at + candidates.trailing_zeros() as usize;
            if text.get(start..)?.starts_with(&self.bytes[..self.len.into()]) {
                return Some(start);
            }
            candidates &= candidates - 1;
        }
        None
    }
}

pub(super) struct Search<'a> {
    pub literal: &'a Literal,
    pub text: &'a [u8],
}

impl Kernel for Search<'_> {
    type Output = Option<usize>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Option<usize> {
        let Self { literal, text } = self;
        let [near, far] = literal.probes.map(usize::from);
        let mut at = 0;
        while at + usize::from(literal.len) <= text.len() {
            let nears =
                simd.equal(simd.load_padded(&text[at + near..]), simd.splat(literal.bytes[near]));
            let fars =
                simd.equal(simd.load_padded(&text[at + far..]), simd.splat(literal.bytes[far]));
            if nears & fars != 0
                && let Some(start) = literal.confirm(text, at, nears & fars)
            {
                return Some(start);
            }
            at += S::LANES;
        }
        None
    }
}
