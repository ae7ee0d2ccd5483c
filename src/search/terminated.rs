//! Searching a terminated string, while measuring it only a constant factor further than the answer
//! depends on.

use super::searcher::CALL_COST;
use super::{Pattern, Searcher};
use crate::error::Fallible;
use crate::input::{Anchors, Input, Want};
use crate::prefilter::{Finder, Target};
use crate::simd::Terminated;

const GROWTH: usize = 4;
/// Each window is searched from the start. Measuring is far cheaper than that, so one that is not
/// small is only tried in a string this many times as long.
const LEAST_WINDOWS: usize = 16;
const SMALL_WINDOW: usize = Measured::FIRST_WINDOW * GROWTH;

pub(crate) enum Measured<'t> {
    /// The rest of the string does not matter to whether it has a match, nor to the slots.
    Enough(bool),
    /// All of it is needed, or at least as much as was allowed.
    Text(&'t [u8]),
}

impl Measured<'_> {
    /// A string is measured this far before a search begins.
    pub const FIRST_WINDOW: usize = 4096;
}

impl Pattern {
    /// Does without a kernel what a gate does: whether `string` may have a match.
    #[inline(always)]
    pub fn admits(&self, string: Terminated, anchors: Anchors) -> bool {
        let (is_anchored, first) = (self.anchor.starts_at_zero(anchors), string.first());
        // A sample must have the strings that miss too.
        if self.meter(anchors).charge(CALL_COST) {
            true
        } else if is_anchored && first != 0 && !self.starts.next.contains(first) {
            false
        } else if is_anchored && self.prefilter.target == Target::Starts {
            true
        } else {
            self.prefilter.finder.scan(string, Finder::most_scanned(is_anchored)).is_some()
        }
    }
}

impl Searcher<'_> {
    /// Tries ever longer beginnings of `string`, of which `known` is one, up to `most` bytes.
    pub fn search_beginnings<'t>(
        &mut self,
        (string, mut known): (Terminated<'t>, &'t [u8]),
        most: usize,
        anchors: Anchors,
        want: Want,
    ) -> Fallible<Measured<'t>> {
        let mut window = known.len();
        loop {
            if let Some(found) =
                self.search_prefix(&Input::new(&known[..window], 0, anchors), want)?
            {
                return Ok(Measured::Enough(found));
            }
            window = window.saturating_mul(GROWTH);
            let windows = if window <= SMALL_WINDOW { 1 } else { LEAST_WINDOWS };
            let wanted = window.saturating_mul(windows).min(most);
            known = string.measure(wanted);
            if known.len() < wanted || window >= most {
                return Ok(Measured::Text(known));
            }
        }
    }
}
