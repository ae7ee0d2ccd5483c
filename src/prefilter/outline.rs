//! What prefilters are chosen for, in place of a pattern with look-around.

use std::ops::RangeInclusive;

use super::starts::Starts;
use crate::error::Fallible;
use crate::syntax::Parsed;
use crate::tree::{Shape, Tree, Widened};

/// The [`Widened`] pattern, and the facts about it.
pub(crate) struct Outline {
    /// It is relaxed.
    pub tree: Tree,
    pub shape: Shape,
    pub starts: Starts,
    /// By how many bytes its match starts before the pattern's.
    pub lag: RangeInclusive<usize>,
}

impl Outline {
    pub fn new(parsed: &Parsed, shape: &Shape) -> Fallible<Self> {
        // The engines for back-references ask the prefilter themselves, and know of no lag.
        let arounds = if shape.has_back_refs { &[][..] } else { &parsed.arounds };
        let Widened { tree, lag } = Widened::new(&parsed.relaxed()?, arounds, &parsed.sets)?;
        let shape = Shape::of(&tree, &parsed.sets);
        Ok(Self { starts: Starts::new(&tree, &parsed.sets, &shape), tree, shape, lag })
    }
}
