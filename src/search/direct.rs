//! The short way from a window to an answer, which most searches that pass the screen take.

use super::Pattern;
use super::engines::Stage;
use crate::engine::Budget;
use crate::engine::backtrack::{Task, Verdict};
use crate::input::{Input, Want};
use crate::prefilter::Window;

/// For all windows of a search together.
const BUDGET: Budget = Budget::new(4096, 32);
/// A window this close to one that failed is widened, since trying starts is then the cheaper.
const CROWDED: usize = 16;
const WIDENING: usize = 128;

impl Pattern {
    /// Looks for a match in `window`, which is the first of `input`, and in the later ones, with
    /// only what needs no preparation. If that is not enough, it returns the window to go on from.
    #[inline(always)]
    pub fn search_directly(
        &self,
        input: &Input,
        mut window: Window,
        want: Want,
        slots: &mut [usize],
    ) -> Result<bool, Window> {
        if self.may_split_pair(input) {
            return Err(window);
        }
        let parses = self.parses_for(want);
        let (mut from, mut steps) = (0, 0);
        loop {
            if let Some(len) = window.match_len.filter(|_| parses < Want::Groups) {
                (slots[0], slots[1]) = (window.first, window.first + len as usize);
                break;
            }
            let stage = self.stage();
            let is_direct = stage < Stage::Automata && input.stop == input.text.len();
            let Some(backtracker) = self.built_backtracker().filter(|_| is_direct) else {
                return Err(window);
            };
            let task = Task { start: window.first, last_start: window.last, want: parses };
            let outcome = backtracker.search_directly(input.text, input.anchors, task, slots);
            // Buying can fail, so it is left to the long way.
            if self.pay_rent(stage, from, task, &outcome) {
                return Err(Window { first: outcome.start.min(window.last), ..window });
            }
            match outcome.verdict {
                Verdict::Match => break,
                Verdict::NoMatch => {}
                _ => return Err(Window { first: outcome.start, ..window }),
            }
            let last_start = self.plan.last_start(input);
            let Some(next) = self.window(input.text, outcome.start, last_start) else {
                return Ok(false);
            };
            (window, from, steps) = (next, outcome.start, steps + outcome.steps);
            if window.first - from < CROWDED {
                window.last = window.last.saturating_add(WIDENING).min(last_start);
            }
            if BUDGET.overrun(steps, window.first - input.first_start) > 0 {
                return Err(window);
            }
        }
        if parses != want {
            copy_span_to_groups(slots);
        }
        Ok(true)
    }

    /// What an engine must find out for a caller that wants `want`.
    #[inline(always)]
    pub(super) fn parses_for(&self, want: Want) -> Want {
        if self.shape.groups_are_whole { want.min(Want::Span) } else { want }
    }
}

#[inline(always)]
pub(super) fn copy_span_to_groups(slots: &mut [usize]) {
    let (start, end) = (slots[0], slots[1]);
    slots.as_chunks_mut().0.iter_mut().skip(1).for_each(|group| *group = [start, end]);
}
