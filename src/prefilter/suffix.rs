//! How early a match can start if it must end where the text does, as with `/[^/]*$`.

use super::extent::Extent;
use crate::error::Fallible;
use crate::simd::Isa;
use crate::tree::{Sets, Tree};
use crate::util::heap;

const MOST_PARTS: usize = 4;

/// The parts of a pattern, last first. Each takes as much as it can of the text before the next.
pub(crate) struct Suffix(Vec<Extent>);

impl Suffix {
    pub fn new(tree: &Tree, sets: &Sets) -> Fallible<Self> {
        let mut parts: Vec<Extent> = heap::with_capacity(MOST_PARTS)?;
        for id in tree.sequence_rev().filter(|&id| tree[id].max_len > 0) {
            let (extent, is_full) = (Extent::of(tree, sets, id), parts.len() == MOST_PARTS);
            match parts.last_mut() {
                Some(later) if is_full || extent.max_len.max(later.max_len) < usize::MAX => {
                    *later = extent.then(*later);
                }
                _ => parts.push(extent),
            }
        }
        Ok(Self(parts))
    }

    /// No match that ends at the end of `text` starts before this.
    #[inline]
    pub fn earliest(&self, text: &[u8], isa: Isa) -> usize {
        self.0.iter().fold(text.len(), |end, part| part.earliest(&text[..end], isa))
    }
}
