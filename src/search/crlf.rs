//! Keeping empty matches out of a CR LF that ends a line.
//!
//! No assertion can say this, since other matches may still start or end inside the pair.

use super::{Pattern, Searcher};
use crate::config::Config;
use crate::error::Fallible;
use crate::input::{Input, Want};
use crate::tree::{Kind, Look, Tree};
use crate::util::extensions;

/// Which searches for a pattern could find an empty match inside a pair.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum PairRisk {
    None,
    /// Those that start there. Any other has the same empty match at its own start.
    AtFirstStart,
    /// All: the pattern has `\B`, `\Z` or look-around, which can hold there and not before the pair.
    Anywhere,
}

impl PairRisk {
    #[inline]
    pub fn of(tree: &Tree, config: &Config) -> Self {
        let may_hold = |kind| {
            matches!(kind, Kind::Look(Look::NotWordBoundary | Look::FinalLineEnd | Look::Around(_)))
        };
        if !config.extensions.crlf || tree[tree.root()].min_len > 0 {
            Self::None
        } else if tree.nodes().iter().any(|node| may_hold(node.kind)) {
            Self::Anywhere
        } else {
            Self::AtFirstStart
        }
    }
}

fn is_inside_pair(input: &Input, at: usize) -> bool {
    input.anchors.is_crlf(input.text, at.wrapping_sub(1))
}

impl Pattern {
    /// Whether a search passes over the match with this span.
    pub(super) fn is_empty_in_pair(&self, input: &Input, [start, end]: [usize; 2]) -> bool {
        self.pair_risk != PairRisk::None && start == end && is_inside_pair(input, start)
    }

    /// Whether `input` is to be left to [`Searcher::search_around_pairs`].
    #[inline(always)]
    pub(super) fn may_split_pair(&self, input: &Input) -> bool {
        self.pair_risk != PairRisk::None
            && extensions::are_admitted()
            && (self.pair_risk == PairRisk::Anywhere || is_inside_pair(input, input.first_start))
    }
}

impl Searcher<'_> {
    /// Like `search_on`, but passes over each empty match inside a pair.
    #[cold]
    pub(super) fn search_around_pairs(&mut self, input: &Input, want: Want) -> Fallible<bool> {
        let (mut rest, want) = (*input, want.max(Want::Span));
        while rest.first_start <= rest.last_start && self.search_generally(&rest, want)? {
            if !self.pattern.is_empty_in_pair(input, [self.slots[0], self.slots[1]]) {
                return Ok(true);
            }
            rest.first_start = self.slots[0] + 1;
        }
        Ok(false)
    }
}
