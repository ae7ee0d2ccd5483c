//! Narrowing the starts of a match that must touch one end of a line, as `/[^/]*$` does.

use super::candidates::Window;
use super::extent::Extent;
use crate::error::Fallible;
use crate::input::{Anchors, Input};
use crate::simd::Isa;
use crate::tree::{Opening, Sets, Shape, Side, Tree};
use crate::util::{ByteSet, heap};

const MOST_PARTS: usize = 4;
/// A text up to this long is checked for being one line.
const LONGEST_LINE: usize = 4096;

/// Which end of a line every match touches.
pub(crate) enum Anchor {
    Neither,
    Start,
    /// The parts of the pattern, last first. Each takes all it can of the text before the next.
    End(Vec<Extent>),
}

impl Anchor {
    #[inline]
    pub fn new(tree: &Tree, sets: &Sets, shape: &Shape, skips: bool) -> Fallible<Self> {
        if shape.opening == Opening::LineStart {
            return Ok(Self::Start);
        }
        if !shape.ends_line || !skips {
            return Ok(Self::Neither);
        }
        let mut parts: Vec<Extent> = heap::with_capacity(MOST_PARTS)?;
        if shape.looks.has(Side::FINAL_NEWLINE) {
            parts.push(Extent { bytes: ByteSet::of(b'\n'), max_len: 1, ..Extent::default() });
        }
        for id in tree.sequence_rev().filter(|&id| tree[id].max_len > 0) {
            let (extent, is_full) = (Extent::of(tree, sets, id), parts.len() == MOST_PARTS);
            match parts.last_mut() {
                Some(later) if is_full || extent.max_len.max(later.max_len) < usize::MAX => {
                    *later = extent.then(*later);
                }
                _ => parts.push(extent),
            }
        }
        Ok(Self::End(parts))
    }

    /// Whether a match can only start at the start of the text.
    #[inline(always)]
    pub fn starts_at_zero(&self, anchors: Anchors) -> bool {
        matches!(self, Self::Start) && !anchors.newline()
    }

    /// The last start of `input` that it allows.
    #[inline(always)]
    pub fn last_start(&self, input: &Input) -> usize {
        if self.starts_at_zero(input.anchors) { 0 } else { input.last_start }
    }

    /// The starts of `input` that it allows, unless there is none.
    #[inline(always)]
    pub fn starts(&self, input: &Input, shape: &Shape, isa: Isa) -> Option<Window> {
        let Input { text, first_start: mut first, last_start: mut last, anchors, .. } = *input;
        match self {
            Self::Start if !anchors.newline() => {
                if first > 0 || text.first().is_some_and(|&byte| !shape.next_bytes.contains(byte)) {
                    return None;
                }
                last = 0;
            }
            Self::End(parts) if last == text.len() && is_one_line(&text[first..], anchors) => {
                first += earliest(parts, &text[first..], isa);
            }
            _ => {}
        }
        (input.stop - first >= shape.min_len as usize).then_some(Window { first, last })
    }
}

/// No match that ends at the end of `text` starts before this.
#[inline(never)]
fn earliest(parts: &[Extent], text: &[u8], isa: Isa) -> usize {
    parts.iter().fold(text.len(), |end, part| part.earliest(&text[..end], isa))
}

#[inline(always)]
fn is_one_line(text: &[u8], anchors: Anchors) -> bool {
    !anchors.newline() || text.len() <= LONGEST_LINE && memchr::memchr(b'\n', text).is_none()
}
