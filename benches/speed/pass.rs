//! One pass over a workload, written once for all engines.
//!
//! A pass returns a checksum: for each match, 1 plus the lengths of the spans asked for.

use std::ffi::CStr;
use std::ops::Range;

use anyhow::Result;

use crate::workload::{Task, Workload};

/// How many lines a `once` pass compiles the pattern for.
const ONCE_LINES: usize = 100;

pub type Pass<'a> = Box<dyn FnMut() -> Result<u64> + 'a>;

/// A compiled pattern, with whatever its engine lets a caller reuse between searches.
///
/// A line stands for a bare `char *`: a timed engine must not take its length from the `CStr`.
pub trait Matcher {
    fn is_match(&mut self, line: &CStr) -> Result<bool>;

    /// The summed lengths of the first match and its groups.
    fn group_lengths(&mut self, line: &CStr) -> Result<Option<usize>>;

    fn find_at(&mut self, text: &[u8], start: usize) -> Result<Option<Range<usize>>>;

    /// The checksum of all matches.
    fn sum_matches(&mut self, text: &[u8], utf8: bool) -> Result<u64> {
        let (mut sum, mut start) = (0, 0);
        while start <= text.len() {
            let Some(span) = self.find_at(text, start)? else { break };
            sum += 1 + span.len() as u64;
            start = span.end;
            if span.is_empty() {
                start += 1;
                while utf8 && text.get(start).is_some_and(|byte| byte & 0xc0 == 0x80) {
                    start += 1;
                }
            }
        }
        Ok(sum)
    }
}

/// The pass of `workload`. Only `life` and `once` passes include calls to `compile`.
pub fn prepare<'a, M: Matcher + 'a>(
    workload: &'a Workload,
    compile: impl Fn() -> Result<M> + 'a,
) -> Result<Pass<'a>> {
    let mut matcher = compile()?;
    let mut lines = workload.subject.lines();
    let score = |lengths: Option<usize>| lengths.map_or(0, |lengths| 1 + lengths as u64);
    Ok(match workload.task {
        Task::Filter => Box::new(move || sum(&lines, |line| Ok(matcher.is_match(line)?.into()))),
        Task::Groups => {
            Box::new(move || sum(&lines, |line| matcher.group_lengths(line).map(score)))
        }
        Task::All => {
            let utf8 = workload.is_utf8();
            Box::new(move || matcher.sum_matches(workload.subject.whole(), utf8))
        }
        Task::Life => {
            drop(matcher);
            Box::new(move || {
                let mut matcher = compile()?;
                sum(&lines, |line| matcher.group_lengths(line).map(score))
            })
        }
        Task::Once => {
            // A live copy of the pattern could keep caches warm that a real caller finds cold.
            drop(matcher);
            lines.truncate(ONCE_LINES);
            Box::new(move || sum(&lines, |line| compile()?.group_lengths(line).map(score)))
        }
    })
}

#[inline]
fn sum(lines: &[&CStr], mut score: impl FnMut(&CStr) -> Result<u64>) -> Result<u64> {
    lines.iter().try_fold(0, |sum, line| Ok(sum + score(line)?))
}
