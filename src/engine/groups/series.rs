//! All matches of a pattern with minimal repeats, from one backward pass over the text.
//!
//! The choices at a position do not depend on where the match has started. So the checkpoints of the
//! first sweep serve every later search, which reads only the blocks that it walks through.

use super::choices::has_sure_match;
use super::{Finish, PlainTurn, Resolver, Span};
use crate::engine::Query;
use crate::error::Fallible;

/// Each search reads a block or two again, and each block leaves a checkpoint.
const BLOCK_LEN: usize = 64;

/// It serves one text, in which each search starts no earlier than the last one's match ended.
pub(crate) struct Parses(Resolver);

impl Parses {
    pub fn new(mut resolver: Resolver) -> Self {
        debug_assert!(resolver.chooser.has_minimal());
        resolver.plain.serve_all_starts(BLOCK_LEN);
        if let Some(cached) = &mut resolver.cached {
            cached.block_len = cached.block_len.min(BLOCK_LEN);
        }
        Self(resolver)
    }

    /// Fills the slots with the leftmost match, where any start up to the `stop` will do.
    pub fn next(&mut self, query: &Query, slots: &mut [usize]) -> Fallible<bool> {
        let (resolver, start, end) = (&mut self.0, query.first_start, query.stop);
        let mut span = Span { query, start, end, finish: Finish::ByEnd, looks: resolver.looks };
        let mut turn = PlainTurn::new(resolver.cached.as_ref());
        loop {
            let is_cached = resolver.sweep(&span, span.start, &mut turn)?;
            let found = match &resolver.cached {
                Some(cached) if is_cached => span.skip_to_match(cached.choices()),
                _ => span.skip_to_match(resolver.plain.choices()),
            };
            match found {
                None => {}
                Some(false) => return Ok(false),
                Some(true) => break,
            }
        }
        slots[0] = span.start;
        resolver.recorder.begin(slots);
        resolver.follow_path(&span, slots)
    }
}

impl Span<'_> {
    /// Moves the start along `block`, and says whether there is a match, if the block settles that.
    fn skip_to_match<'a>(&mut self, block: impl Iterator<Item = &'a [u32]>) -> Option<bool> {
        for choices in block {
            if has_sure_match(choices) || self.start == self.end {
                return Some(has_sure_match(choices));
            }
            self.start += self.query.text.unit_at(self.start).1;
        }
        None
    }
}
