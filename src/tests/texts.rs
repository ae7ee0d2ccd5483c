//! Partial searches, streams, pieces and searches that can be cancelled, against those of one buffer.

use std::cell::Cell;

use super::harness::{Harness, search};
use crate::api::{Cursor, Progress};
use crate::engine::Watch;
use crate::error::{Exhausted, Fallible};
use crate::input::{Input, UNSET, Want};
use crate::search::{Direction, Partial, Pattern, Pieces};

/// A text whose pieces all start at multiples of the second number, less the third.
struct Cut<'a>(&'a [u8], usize, usize);

impl Pieces for Cut<'_> {
    fn text_len(&self) -> usize {
        self.0.len()
    }

    fn piece_at(&mut self, offset: usize) -> Option<(usize, &[u8])> {
        let Self(text, len, lag) = *self;
        let end = offset + len - (offset + lag) % len;
        let start = end.saturating_sub(len);
        Some((start, &text[start..end.min(text.len())]))
    }
}

fn shifted(slots: &[usize], offset: usize) -> Vec<usize> {
    slots.iter().map(|&slot| if slot == UNSET { slot } else { slot + offset }).collect()
}

fn all_matches(pattern: &Pattern, input: &Input) -> Fallible<Vec<Vec<usize>>> {
    let (mut searcher, mut cursor, mut all) = (pattern.searcher()?, Cursor::new(0), Vec::new());
    while cursor.advance(&mut searcher, input, Want::Groups)? {
        all.push(searcher.slots().to_vec());
    }
    Ok(all)
}

/// With a `stride`, it is cancelled ever more rarely, and goes on each time.
fn streamed(
    pattern: &Pattern,
    input: &Input,
    random: &mut fastrand::Rng,
    stride: Option<usize>,
) -> Fallible<Vec<Vec<usize>>> {
    let (mut progress, mut all) = (Progress::new(input.anchors, usize::MAX), Vec::new());
    let (mut rest, most) = (input.text, [1, 3, 12, 200][random.usize(..4)]);
    let (left, mut patience) = (Cell::new(0), 1);
    let should_stop = || left.replace(left.get().max(1) - 1) == 0;
    loop {
        let chunk = rest.split_off(..random.usize(..=most).min(rest.len())).unwrap();
        let is_last = rest.is_empty() && random.bool();
        loop {
            let watch = stride.map(|stride| Watch::restless(&should_stop, stride));
            let mut searcher = pattern.searcher()?;
            searcher.watch = watch.as_ref();
            match progress.next(&mut searcher, (chunk, is_last), Want::Groups) {
                Ok(true) => all.push(shifted(searcher.slots(), progress.window(chunk).1 as usize)),
                Ok(false) if is_last => return Ok(all),
                Ok(false) => break,
                Err(Exhausted::Cancelled) => {
                    patience += patience / 2 + 1;
                    left.set(patience);
                }
                Err(error) => return Err(error),
            }
        }
    }
}

impl Harness<'_> {
    /// No way to cut the text may change an answer. `seed` picks the cuts and some of the engines.
    pub fn check_cuts(&self, input: Input, backward: bool, seed: usize) {
        let random = &mut fastrand::Rng::with_seed((seed ^ input.text.len() << 16) as u64);
        let whole = Input::new(input.text, 0, input.anchors);
        for _ in 0..3 {
            let (tuning, pattern) = &self.patterns[random.usize(..self.patterns.len())];
            let what = |input| self.describe(input, backward, Want::Groups, tuning);
            let stride = random.bool().then(|| random.usize(16..80));
            let Some(expected) = search(pattern, &input, backward, Want::Groups) else { continue };
            let len = [1, 5, 40, 300, input.text.len() + 1][random.usize(..5)];
            let mut pieces = Cut(input.text, len, random.usize(..len));
            let direction = if backward { Direction::Backward } else { Direction::Forward };
            let watch = stride.map(|stride| Watch::restless(&|| false, stride));
            let mut searcher = pattern.searcher().unwrap();
            searcher.watch = watch.as_ref();
            let found = searcher.search_pieces(&mut pieces, input.into(), direction, Want::Groups);
            let found = found.unwrap().then(|| searcher.slots().to_vec());
            assert_eq!(found, expected, "pieces of {len}, stride {stride:?}: {}", what(&input));

            let Ok(expected) = all_matches(pattern, &whole) else { continue };
            let found = streamed(pattern, &whole, random, stride).unwrap();
            assert_eq!(found, expected, "stream, stride {stride:?}: {}", what(&whole));

            let known = random.usize(..=input.text.len());
            let outcome = partial_holds(pattern, &whole, known, expected.first());
            assert_eq!(outcome, Ok(()), "{known} bytes of {}", what(&whole));
        }
    }
}

/// Searches the first `known` bytes, and if that asks for more, the text without what it lets go.
fn partial_holds(
    pattern: &Pattern,
    whole: &Input,
    known: usize,
    expected: Option<&Vec<usize>>,
) -> Result<(), String> {
    let (mut searcher, head) = (pattern.searcher().unwrap(), whole.up_to(known));
    let answer = searcher.search_partial(&head, Want::Groups).unwrap();
    let found = match answer {
        Partial::Match(()) => Some(searcher.slots().to_vec()),
        Partial::NoMatch => None,
        Partial::More(at) => {
            let cut = at - pattern.context_len(head.text, at).unwrap();
            let rest = Input::new(&whole.text[cut..], at - cut, whole.anchors);
            searcher.search(&rest, Want::Groups).unwrap().then(|| shifted(searcher.slots(), cut))
        }
    };
    if found.as_ref() == expected {
        return Ok(());
    }
    Err(format!("{answer:?} leads to {found:?}, not to {expected:?}"))
}
