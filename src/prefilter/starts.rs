//! The bytes between which a match can start.

use crate::locale::Encoding;
use crate::simd::Simd;
use crate::tree::{Kind, Opening, Sets, Shape, Tree};
use crate::util::ByteSet;

#[derive(Clone, Copy)]
pub(crate) struct Starts {
    pub next: ByteSet,
    /// `None` stands for all.
    previous: Option<ByteSet>,
    echo: Option<Echo>,
}

/// Two offsets from the start of a match at which a back-reference forces the same byte.
#[derive(Clone, Copy)]
struct Echo {
    offsets: [u8; 2],
    /// They are only right where no wide character comes first.
    needs_ascii: bool,
}

impl Starts {
    pub const ANYWHERE: Self = Self { next: ByteSet::ALL, previous: None, echo: None };

    #[inline]
    pub fn new(tree: &Tree, sets: &Sets, shape: &Shape) -> Self {
        let (charset, next) = (sets.charset(), shape.next_bytes);
        let non_words = !(*charset.word_bytes() & charset.self_contained_bytes());
        let previous = match shape.opening {
            Opening::LineStart | Opening::AnyLineStart => Some(ByteSet::of(b'\n')),
            // There a letter may be the trail byte of something else.
            _ if charset.encoding() == Encoding::Legacy => None,
            Opening::WordStart => Some(non_words),
            Opening::WordBoundary if !next.intersects(&non_words) => Some(non_words),
            _ => None,
        };
        let echo = if shape.has_back_refs { Echo::new(tree, sets) } else { None };
        Self { next, previous, echo }
    }

    pub fn previous(&self) -> Option<ByteSet> {
        self.previous
    }

    /// A bit for each possible start in `block`, which holds the text from `base` on.
    #[inline(always)]
    pub fn lanes<S: Simd>(&self, simd: S, block: S::Vector, text: &[u8], base: usize) -> u64 {
        let mut lanes = simd.members(block, &self.next);
        if let Some(previous) = &self.previous {
            let first = text.get(base.wrapping_sub(1)).is_none_or(|&byte| previous.contains(byte));
            lanes &= simd.members(block, previous) << 1 | u64::from(first);
        }
        if let Some(echo) = &self.echo {
            lanes &= echo.lanes(simd, block, &text[base..]);
        }
        lanes
    }
}

impl Echo {
    /// What the first back-reference demands, if only single units come before it, as in `(.)\1`.
    fn new(tree: &Tree, sets: &Sets) -> Option<Self> {
        let nodes = tree.nodes();
        let is_fixed = |kind| {
            matches!(kind, Kind::Set(_) | Kind::Look(_) | Kind::Group { .. } | Kind::Concat { .. })
        };
        let reference = nodes.iter().position(|node| !is_fixed(node.kind))?;
        let Kind::BackRef { target, ignore_case: false, .. } = nodes[reference].kind else {
            return None;
        };
        let offset = |id: usize| {
            u8::try_from(
                nodes[..id].iter().filter(|node| matches!(node.kind, Kind::Set(_))).count(),
            )
            .ok()
        };
        let offsets = [offset(tree.subtree(target as usize).start)?, offset(reference)?];
        let is_certain = tree.sequence_rev().any(|id| id == reference);
        (is_certain && nodes[reference].min_len > 0 && sets.is_unmapped())
            .then_some(Self { offsets, needs_ascii: sets.charset().is_multibyte() })
    }

    /// A bit for each lane of `block`, which is the start of `rest`, that it does not rule out.
    #[inline(always)]
    fn lanes<S: Simd>(&self, simd: S, block: S::Vector, rest: &[u8]) -> u64 {
        let [near, far] = self.offsets.map(usize::from);
        let first = simd.load_padded(rest.get(near..).unwrap_or_default());
        let second = simd.load_padded(rest.get(far..).unwrap_or_default());
        let high = simd.members(block, &ByteSet::HIGH) | simd.members(second, &ByteSet::HIGH);
        // Only if the two blocks meet have all the bytes between the offsets been seen.
        let is_unsure = self.needs_ascii && (high != 0 || far > S::LANES);
        if is_unsure { !0 } else { simd.equal(first, second) }
    }
}
