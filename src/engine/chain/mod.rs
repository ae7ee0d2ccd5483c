//! Matching a chain: a sequence of repeated sets, literals and assertions, with groups anywhere.
//!
//! The first parse that greed finds for one is the answer under both rules: see
//! [`Greed`](crate::tree::Greed). So the links are tried in a row, and a run takes one vector.

mod compile;

use std::mem::MaybeUninit;

use super::stack::Stack;
use super::wide::{self, Repeat};
use super::word::Word;
use super::{Attempt, Subject};
use crate::input::Want;
use crate::locale::Text;
use crate::simd::{Simd, low_bits};
use crate::tree::Look;
use crate::util::ByteSet;

/// The runs that may have to give something back.
const MOST_RETRIED: usize = 32;
/// An attempt declines after so many steps, and so many more for each byte that it has reached.
const MOST_STEPS: (usize, usize) = (128, 2);

pub(crate) struct Chain {
    links: Vec<Link>,
    /// The links after so many cannot fail.
    needed: usize,
}

/// A run or an assertion or neither, then up to eight literal bytes.
struct Link {
    run: Option<Run>,
    look: Option<Look>,
    tail: Word,
    /// Two slots, and their offsets in the tail. Slot 0, which is set last of all, stands for none.
    saves: [(u16, u8); 2],
    /// The members of a run that need no decoding, or the ASCII word characters.
    bytes: ByteSet,
    /// The bytes before which a shorter run may do better.
    follows: ByteSet,
}

#[derive(Clone, Copy)]
struct Run {
    repeat: Repeat,
    /// The repeat's bound, or more than any text has.
    most: usize,
    decodes: bool,
    /// It has every wide character, and no count that depends on their lengths.
    takes_all_wide: bool,
    retries: bool,
}

/// The run that opens `links` may also end anywhere from `least` to before `end`.
#[derive(Clone, Copy)]
struct Retry<'a> {
    links: &'a [Link],
    least: usize,
    end: usize,
}

impl Chain {
    pub fn is_literal(&self) -> bool {
        self.links.iter().all(|link| link.run.is_none() && link.look.is_none())
    }

    /// Whether it passes over text with vectors where a DFA would stop often: in a long count, or
    /// in one run that must give something back, as `^.*/` does.
    pub fn outruns_dfa(&self) -> bool {
        let runs = || self.links.iter().filter_map(|link| link.run);
        let counted: usize = runs().map(|run| usize::from(run.repeat.min)).sum();
        let stops = |link: &Link| link.run.is_some_and(|run| run.retries) && link.follows.len() < 8;
        let retried = runs().filter(|run| run.retries).count();
        retried <= 1 && (counted > 4 * self.links.len() || self.links.iter().any(stops))
    }

    /// Whether an attempt may have to go back.
    pub fn retries(&self) -> bool {
        self.links.iter().any(|link| link.run.is_some_and(|run| run.retries))
    }

    /// The longest match from `start`, which is a boundary, with the groups that `slots` has room
    /// for. `RETRIES` is true if `retries` is. Without `WIDE` it makes no calls, and declines where
    /// it would have to decode.
    #[inline(always)]
    pub fn attempt<S: Simd, const RETRIES: bool, const WIDE: bool>(
        &self,
        simd: S,
        subject: &Subject,
        start: usize,
        slots: &mut [usize],
    ) -> Attempt {
        let mut room = [MaybeUninit::uninit(); MOST_RETRIED];
        let (mut stack, text) = (Stack::<Retry>::new(&mut room), subject.text.bytes());
        let mut links = match subject.want {
            Want::Existence => self.links.get(..self.needed).unwrap_or_default(),
            _ => &self.links,
        };
        let (mut at, mut reach, mut steps) = (start, start, 0);
        while let [link, ..] = links {
            let mut holds = true;
            if let Some(run) = &link.run {
                let (from, mut least) = (at, at + usize::from(run.repeat.min));
                at = subject.text.span(simd, at, text.len().min(at + run.most), &link.bytes);
                if run.decodes && text.get(at).is_some_and(|byte| !byte.is_ascii()) {
                    if !WIDE {
                        return Attempt::DECLINED;
                    }
                    let skipped = if run.takes_all_wide {
                        subject.text.span_utf8(simd, at, &link.bytes)
                    } else {
                        at
                    };
                    at = skipped;
                    if text.get(at).is_some_and(|byte| !byte.is_ascii()) {
                        (least, at) = link.finish_run(run, subject, from, at);
                    }
                    steps += at - skipped;
                }
                if RETRIES && run.retries && at > least {
                    _ = stack.push(Retry { links, least, end: at });
                }
                // After a retry, the runs that follow are read again.
                steps += if RETRIES { (at - from) / 32 } else { 0 };
                holds = at >= least;
            } else if let Some(look) = link.look {
                holds = match link.holds(look, subject, at) {
                    Some(holds) => holds,
                    None if WIDE => holds_decoded(look, subject, at),
                    None => return Attempt::DECLINED,
                };
            }
            if !(holds && link.tail.is_at(text, at)) {
                reach = reach.max(at);
                loop {
                    let Some(retry) = stack.pop().filter(|_| RETRIES) else {
                        return Attempt::failed(reach + steps);
                    };
                    if steps > MOST_STEPS.0 + MOST_STEPS.1 * (reach - start) {
                        return Attempt::DECLINED;
                    }
                    if let Some(end) = retry.shorter_end(simd, subject, &mut steps) {
                        (links, at, steps) = (retry.links, end, steps + retry.links.len());
                        _ = stack.push(Retry { end, ..retry });
                        break;
                    }
                }
            }
            let [link, later @ ..] = links else { break };
            if link.saves[0].0 != 0 {
                for (slot, offset) in link.saves {
                    if let Some(slot) = slots.get_mut(usize::from(slot)) {
                        *slot = at + usize::from(offset);
                    }
                }
            }
            (links, at) = (later, at + usize::from(link.tail.len));
        }
        Attempt::matched(start, at)
    }
}

impl Retry<'_> {
    /// The latest end that is left, at which the tail fits.
    #[inline(always)]
    fn shorter_end<S: Simd>(self, simd: S, subject: &Subject, steps: &mut usize) -> Option<usize> {
        let (link, mut end) = (self.links.first()?, self.end);
        while end > self.least {
            let base = end.saturating_sub(S::LANES).max(self.least);
            let members = simd.members(subject.text.load(simd, base), &link.follows);
            let mut lanes = members & low_bits(end - base);
            while let Some(lane) = lanes.checked_ilog2() {
                if link.tail.is_at(subject.text.bytes(), base + lane as usize) {
                    return Some(base + lane as usize);
                }
                (lanes, *steps) = (lanes ^ 1 << lane, *steps + 1);
            }
            (end, *steps) = (base, *steps + 1);
        }
        None
    }
}

impl Link {
    #[inline(never)]
    fn finish_run(&self, run: &Run, subject: &Subject, from: usize, at: usize) -> (usize, usize) {
        let text = Text::new(subject.text.bytes(), subject.sets.charset(), false, None);
        let bounds = [from, at, text.bytes.len()];
        wide::finish_run((&text, subject.sets), (run.repeat, &self.bytes), bounds)
    }

    /// `None` if it takes decoding.
    #[inline(always)]
    fn holds(&self, look: Look, subject: &Subject, at: usize) -> Option<bool> {
        let text = subject.text.bytes();
        if look == Look::LineStart {
            return Some(Look::starts_line(text, subject.anchors, at));
        } else if look == Look::LineEnd {
            return Some(Look::ends_line(text, subject.anchors, at));
        } else if look == Look::FinalLineEnd {
            return Some(Look::ends_final_line(text, at));
        }
        let [before, after] = [at.wrapping_sub(1), at].map(|at| text.get(at).copied().unwrap_or(0));
        let words = (self.bytes.contains(before), self.bytes.contains(after));
        match look {
            _ if !(before | after).is_ascii() => None,
            Look::WordStart => Some(words == (false, true)),
            Look::WordEnd => Some(words == (true, false)),
            Look::WordBoundary => Some(words.0 != words.1),
            _ => None,
        }
    }
}

#[inline(never)]
fn holds_decoded(look: Look, subject: &Subject, at: usize) -> bool {
    let text = Text::new(subject.text.bytes(), subject.sets.charset(), false, None);
    look.holds_at(&text, subject.anchors, at)
}
