//! Proving from a pattern's bytes that greed tries its ends from last to first, each only once.
//!
//! The first parse is then the longest match and its only parse, so both rules agree with it. This
//! sees more than [`Greed`](super::Greed), as in `([a-z]+\.)+[a-z]+`, but takes longer.

use super::{Kind, Node, Sets, Tree};
use crate::error::Fallible;
use crate::util::ByteSet;

/// A subexpression whose ends are in that order. Each set may have a few bytes too many.
#[derive(Clone, Copy, Default)]
struct Ordered {
    first: ByteSet,
    last: ByteSet,
    all: ByteSet,
    /// What can come after an end that is not the last.
    after_early_end: ByteSet,
    never_empty: bool,
    varies_in_length: bool,
}

pub(crate) fn first_parse_is_best(tree: &Tree, sets: &Sets) -> Fallible<bool> {
    Ok(tree.fold(|node, children| Ordered::of(node, children, sets))?.is_some())
}

impl Ordered {
    fn of(node: &Node, children: &[Option<Self>], sets: &Sets) -> Option<Self> {
        let mut children = children.iter().copied();
        let bytes = match node.kind {
            Kind::BackRef { .. } => return None,
            Kind::Empty | Kind::Look(_) => Self::default(),
            Kind::Set(set) => {
                let all = sets.all_bytes(set);
                Self { first: sets.first_bytes(set), last: all, all, ..Self::default() }
            }
            Kind::Group { .. } => children.next()??,
            Kind::Repeat { min, max } => children.next()??.repeated(min, max)?,
            Kind::Concat { .. } => children.try_fold(Self::default(), |a, b| a.then(b?))?,
            Kind::Alt { .. } => children.try_fold(Self::default(), |a, b| a.or(b?))?,
        };
        Some(Self {
            never_empty: node.min_len > 0,
            varies_in_length: !node.is_fixed_length(),
            ..bytes
        })
    }

    fn then(self, next: Self) -> Option<Self> {
        let unless = |is_hidden: bool, bytes| if is_hidden { ByteSet::EMPTY } else { bytes };
        let all = self.all | next.all;
        let after_early_end = if !self.after_early_end.intersects(&next.first) {
            // From an early end, `next` can only be empty.
            unless(next.never_empty, self.after_early_end) | next.after_early_end
        } else if !next.varies_in_length || !self.last.intersects(&next.all) {
            // From an early end, `next` cannot catch up with itself from a later one.
            all
        } else {
            return None;
        };
        Some(Self {
            first: self.first | unless(self.never_empty, next.first),
            last: next.last | unless(next.never_empty, self.last),
            all,
            after_early_end,
            never_empty: self.never_empty || next.never_empty,
            ..self
        })
    }

    /// The first byte has to pick the branch.
    fn or(self, branch: Self) -> Option<Self> {
        (branch.never_empty && !self.first.intersects(&branch.first)).then_some(Self {
            first: self.first | branch.first,
            last: self.last | branch.last,
            all: self.all | branch.all,
            after_early_end: self.after_early_end | branch.after_early_end,
            ..self
        })
    }

    /// No iteration may start at an early end of another.
    fn repeated(mut self, min: u32, max: u32) -> Option<Self> {
        if !self.never_empty || max > 1 && self.after_early_end.intersects(&self.first) {
            return None;
        }
        if min < max {
            self.after_early_end |= self.first;
        }
        Some(self)
    }
}
