//! Matching a chain: a sequence of repeated sets, literals and assertions, with groups anywhere.
//!
//! The first parse that greed finds for one is the answer under both rules: see
//! [`Greed`](crate::tree::Greed). So the links are tried in a row, and each run takes one shift of a
//! block's bit mask.

mod compile;

use super::Attempt;
use super::blocks::Blocks;
use super::wide::{self, NO_BOUND, Repeat};
use super::word::Word;
use crate::input::Anchors;
use crate::locale::Text;
use crate::simd::Simd;
use crate::tree::{Look, Sets};
use crate::util::ByteSet;

/// The runs that may have to give something back.
const MOST_RETRIED: usize = 4;
/// An attempt declines after so many steps, and so many more for each byte that it has reached.
const MOST_STEPS: (usize, usize) = (64, 2);

pub(crate) struct Chain {
    links: Vec<Link>,
}

/// A head, then up to eight literal bytes.
struct Link {
    head: Head,
    tail: Word,
    /// Two slots, and their offsets in the tail. Slot 1, which is set last of all, stands for none.
    saves: [(u16, u8); 2],
    /// The members of a run that need no decoding, or the ASCII word characters.
    bytes: ByteSet,
    /// The bytes before which a shorter run may do better.
    follows: ByteSet,
}

#[derive(Clone, Copy)]
enum Head {
    Nothing,
    Run { repeat: Repeat, decodes: bool, retries: bool },
    LineStart,
    LineEnd,
    Look(Look),
}

/// A run that may also end anywhere from `least` to before `end`.
#[derive(Clone, Copy, Default)]
struct Retry {
    link: usize,
    least: usize,
    end: usize,
}

impl Chain {
    pub fn len(&self) -> usize {
        self.links.len()
    }

    /// The longest match from `at`, which is a boundary. It sets the groups that `slots` has room for.
    #[inline(always)]
    pub fn attempt<S: Simd>(
        &self,
        simd: S,
        (text, anchors): (&[u8], Anchors),
        sets: &Sets,
        start: usize,
        slots: &mut [usize],
    ) -> Attempt {
        let (mut blocks, mut steps) = (Blocks::new(simd, text), 0);
        let (mut retries, mut depth) = ([Retry::default(); MOST_RETRIED], 0);
        let (mut index, mut at, mut reach) = (0, start, start);
        while let Some(mut link) = self.links.get(index) {
            let holds = match link.head {
                Head::Nothing => true,
                Head::Run { repeat, decodes, retries: is_retried } => {
                    let (from, mut least) = (at, at + usize::from(repeat.min));
                    let limit = match repeat.max {
                        NO_BOUND => text.len(),
                        max => text.len().min(at + usize::from(max)),
                    };
                    at = blocks.span(from, limit, &link.bytes, &mut steps);
                    if decodes && text.get(at).is_some_and(|byte| !byte.is_ascii()) {
                        let units = Text::new(text, sets.charset(), false, None);
                        let bounds = [from, at, text.len()];
                        (least, at) =
                            wide::finish_run((&units, sets), (repeat, &link.bytes), bounds);
                        steps += (at - from) / 2;
                    }
                    if is_retried && at > least {
                        retries[depth % MOST_RETRIED] = Retry { link: index, least, end: at };
                        depth += 1;
                    }
                    at >= least
                }
                Head::LineStart => Look::starts_line(text, anchors, at),
                Head::LineEnd => Look::ends_line(text, anchors, at),
                Head::Look(look) => link.holds(look, (text, anchors), sets, at),
            };
            if !(holds && link.tail.is_at(text, at)) {
                reach = reach.max(at);
                loop {
                    let Some(retry) = retries.get_mut(depth.wrapping_sub(1)) else {
                        return Attempt::Failed { reach: reach + steps };
                    };
                    if steps > MOST_STEPS.0 + MOST_STEPS.1 * (reach - start) {
                        return Attempt::Declined;
                    }
                    (index, link) = (retry.link, &self.links[retry.link]);
                    if let Some(end) = link.shorter_end(&mut blocks, text, *retry, &mut steps) {
                        (at, retry.end, steps) = (end, end, steps + self.links.len() - index);
                        break;
                    }
                    depth -= 1;
                }
            }
            for (slot, offset) in link.saves {
                if let Some(slot) = slots.get_mut(usize::from(slot)) {
                    *slot = at + usize::from(offset);
                }
            }
            (index, at) = (index + 1, at + usize::from(link.tail.len));
        }
        Attempt::Matched { end: at }
    }
}

impl Link {
    /// The latest end that `retry` leaves, at which the tail fits.
    #[inline(always)]
    fn shorter_end<S: Simd>(
        &self,
        blocks: &mut Blocks<S>,
        text: &[u8],
        Retry { least, mut end, .. }: Retry,
        steps: &mut usize,
    ) -> Option<usize> {
        while end > least {
            let mut lanes;
            (end, lanes) = blocks.last_members(least..end, &self.follows);
            *steps += 1;
            while let Some(lane) = lanes.checked_ilog2() {
                if self.tail.is_at(text, end + lane as usize) {
                    return Some(end + lane as usize);
                }
                (lanes, *steps) = (lanes ^ 1 << lane, *steps + 1);
            }
        }
        None
    }

    #[inline(always)]
    fn holds(&self, look: Look, (text, anchors): (&[u8], Anchors), sets: &Sets, at: usize) -> bool {
        #[inline(never)]
        fn decoding(look: Look, text: &[u8], anchors: Anchors, sets: &Sets, at: usize) -> bool {
            look.holds_at(&Text::new(text, sets.charset(), false, None), anchors, at)
        }
        let [before, after] = [at.wrapping_sub(1), at].map(|at| text.get(at).copied().unwrap_or(0));
        let words = (self.bytes.contains(before), self.bytes.contains(after));
        match look {
            _ if !(before | after).is_ascii() => decoding(look, text, anchors, sets, at),
            Look::WordStart => words == (false, true),
            Look::WordEnd => words == (true, false),
            Look::WordBoundary => words.0 != words.1,
            _ => decoding(look, text, anchors, sets, at),
        }
    }
}
