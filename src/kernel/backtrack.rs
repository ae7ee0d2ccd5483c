//! The backtracker as a matcher, for minimal repeats.
//!
//! It only makes hits cheap. After a failure the general search goes on, whose loop over the
//! starts is the faster.

use std::mem::MaybeUninit;

use super::Kernel;
use crate::engine::backtrack::{Task, Verdict};
use crate::engine::{Attempt, Budget, Query, Subject};
use crate::input::{UNSET, Want};
use crate::locale::Text;

/// Enough for seven groups.
pub(super) const MOST_SLOTS: usize = 16;
const FRAMES: usize = 32;
/// The general search repeats what is declined, so this is what a long match loses.
const BUDGET: Budget = Budget::new(512, 0);

pub(super) fn attempt(
    kernel: &Kernel,
    subject: &Subject,
    at: usize,
    slots: &mut [usize],
) -> Attempt {
    let (Some(backtracker), &Subject { text, sets, anchors, want }) =
        (&kernel.backtracker, subject)
    else {
        return Attempt::DECLINED;
    };
    let query = Query {
        text: Text::new(text.bytes(), sets.charset(), false, None),
        sets,
        anchors,
        first_start: at,
        last_start: at,
        stop: text.bytes().len(),
        watch: None,
        arounds: None,
    };
    let (mut all, mut stack) = ([UNSET; MOST_SLOTS], [MaybeUninit::uninit(); FRAMES]);
    let task = Task { start: at, last_start: at, want };
    if backtracker.search(&query, task, BUDGET, &mut all, &mut stack).verdict != Verdict::Match {
        return Attempt::DECLINED;
    }
    if want == Want::Groups {
        slots.iter_mut().zip(all).for_each(|(slot, value)| *slot = value);
    }
    Attempt::matched(at, all[1])
}
