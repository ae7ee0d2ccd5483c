//! What part of a pattern can consume, summed up so that one backward scan finds where it began.

use crate::locale::MAX_CHAR_LEN;
use crate::simd::Isa;
use crate::tree::{Kind, NodeId, Sets, Tree, UNBOUNDED};
use crate::util::ByteSet;

#[derive(Clone, Copy, Default)]
pub(crate) struct Extent {
    pub bytes: ByteSet,
    /// In units, each of which is a byte unless it `has_wide` ones.
    pub min_len: usize,
    pub max_len: usize,
    pub has_wide: bool,
}

impl Extent {
    /// That of the subtree at `id`.
    #[inline]
    pub fn of(tree: &Tree, sets: &Sets, id: NodeId) -> Self {
        let (min_len, max_len) = (tree[id].min_len as usize, tree[id].max_len);
        let max_len = if max_len == UNBOUNDED { usize::MAX } else { max_len as usize };
        let mut extent = Self { min_len, max_len, ..Self::default() };
        for node in &tree.nodes()[tree.subtree(id)] {
            let (bytes, has_wide) = match node.kind {
                Kind::Set(set) => (sets.all_bytes(set), sets[set].has_wide),
                Kind::BackRef { .. } => (ByteSet::ALL, sets.charset().is_multibyte()),
                _ => continue,
            };
            extent.bytes |= bytes;
            extent.has_wide |= has_wide;
        }
        extent
    }

    #[inline]
    pub fn most_bytes(&self) -> usize {
        self.max_len.saturating_mul(if self.has_wide { MAX_CHAR_LEN } else { 1 })
    }

    /// The earliest position from which it can reach the end of `text`.
    #[inline(always)]
    pub fn earliest(&self, text: &[u8], isa: Isa) -> usize {
        let mut start = text.len().saturating_sub(self.max_len);
        // Trail bytes can look like ASCII, but then a lead byte stands right before them.
        if self.has_wide && start > 0 && !text[start - 1..].is_ascii() {
            start = text.len().saturating_sub(self.most_bytes());
        }
        match &text[start..] {
            [.., last] if !self.bytes.contains(*last) => text.len(),
            rest if rest.len() <= self.min_len.max(1) => start,
            rest => text.len() - isa.span::<true>(rest, &self.bytes),
        }
    }

    #[inline]
    pub fn then(self, next: Self) -> Self {
        Self {
            bytes: self.bytes | next.bytes,
            min_len: self.min_len.saturating_add(next.min_len),
            max_len: self.max_len.saturating_add(next.max_len),
            has_wide: self.has_wide || next.has_wide,
        }
    }

    pub fn or(self, other: Self) -> Self {
        Self {
            bytes: self.bytes | other.bytes,
            min_len: self.min_len.min(other.min_len),
            max_len: self.max_len.max(other.max_len),
            has_wide: self.has_wide || other.has_wide,
        }
    }
}
