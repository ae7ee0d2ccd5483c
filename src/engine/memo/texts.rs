//! One name for all groups that hold the same text, since a reference cannot tell them apart.
//!
//! A minimal repeat that seeks a closing tag in vain then does so once for each name, and not once
//! for each opening tag.

use super::Offset;
use crate::error::Fallible;
use crate::util::heap::TryVec;

const PLACES: usize = 256;
const PROBES: usize = 4;
/// Longer texts keep their own spans, so that naming takes constant time.
const LONGEST: usize = 32;
const VACANT: [Offset; 2] = [0, 0];

/// The first span seen of each text. None is evicted, so a span keeps its name for the retrace.
#[derive(Default)]
pub(super) struct Texts(Vec<[Offset; 2]>);

impl Texts {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// The span of `bytes` that stands for `span`, which may be unset.
    pub fn name(&mut self, bytes: &[u8], span: [Offset; 2]) -> Fallible<[Offset; 2]> {
        let read = |[start, end]: [Offset; 2]| bytes.get(start as usize..end as usize);
        let Some(text) = read(span).filter(|text| text.len() <= LONGEST) else { return Ok(span) };
        if text.is_empty() {
            return Ok(VACANT);
        }
        self.0.try_resize(PLACES, VACANT)?;
        let hash = text.iter().fold(0, |hash, &byte| (31 * hash + usize::from(byte)) % PLACES);
        for probe in 0..PROBES {
            let known = &mut self.0[(hash + probe) % PLACES];
            if *known == VACANT {
                *known = span;
            }
            if read(*known) == Some(text) {
                return Ok(*known);
            }
        }
        Ok(span)
    }
}
