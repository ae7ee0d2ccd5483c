//! How early a match can start if it must end where the text does, as with `/[^/]*$`.

use super::extent::Extent;
use super::stretch::Stretch;
use crate::error::Fallible;
use crate::simd::Isa;
use crate::syntax::Parsed;
use crate::tree::Kind;
use crate::util::heap;

const MOST_PARTS: usize = 4;

pub(crate) struct Suffix {
    /// The parts of the pattern, last first. Each takes all it can of the text before the next.
    parts: Vec<Extent>,
    /// All of the pattern but its last assertion, if it is that simple.
    stretch: Option<Stretch>,
}

impl Suffix {
    pub fn new(parsed: &Parsed) -> Fallible<Self> {
        let Parsed { tree, sets, .. } = parsed;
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
        let mut sequence = tree.sequence_rev();
        let stretch = match [(); 3].map(|()| sequence.next()) {
            [Some(last), Some(id), None] if matches!(tree[last].kind, Kind::Look(_)) => {
                Stretch::new(parsed, id)
            }
            _ => None,
        };
        Ok(Self { parts, stretch })
    }

    /// The length of the longest match that ends at the end of `text`, which is that of a line, or
    /// 0 if there is none. `None` if that is not known.
    #[inline(always)]
    pub fn match_len(&self, text: &[u8], isa: Isa) -> Option<usize> {
        self.stretch.as_ref()?.len_at_end(text, isa)
    }

    /// No match that ends at the end of `text` starts before this.
    #[inline(never)]
    pub fn earliest(&self, text: &[u8], isa: Isa) -> usize {
        self.parts.iter().fold(text.len(), |end, part| part.earliest(&text[..end], isa))
    }
}
