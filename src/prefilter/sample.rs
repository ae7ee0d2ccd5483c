//! Some of the text that a pattern has searched, from which the rest is predicted.

use super::frequency::frequency;
use crate::simd::{Isa, NOWHERE};
use crate::util::ByteSet;

/// The fixed table of frequencies counts as so many bytes of text.
const PRIOR: f32 = 512.0;
/// So many hits give a rate well enough.
const MOST_HITS: usize = 48;

pub(crate) struct Sample<'a> {
    /// Subjects or parts of them, each followed by a 0.
    pub text: &'a [u8],
    counts: [u16; 256],
    /// The bytes whose count is not 0.
    seen: ByteSet,
    pub(super) isa: Isa,
}

impl<'a> Sample<'a> {
    /// How long a sample should be.
    pub const LEN: usize = 4096;

    pub fn new(text: &'a [u8], isa: Isa) -> Self {
        let (text, mut counts) = (&text[..text.len().min(u16::MAX.into())], [0; 256]);
        text.iter().for_each(|&byte| counts[usize::from(byte)] += 1);
        Self { text, counts, seen: ByteSet::matching(|byte| counts[usize::from(byte)] > 0), isa }
    }

    pub fn subjects(&self) -> impl Iterator<Item = &'a [u8]> + use<'a> {
        self.text.strip_suffix(&[0]).unwrap_or(self.text).split(|&byte| byte == 0)
    }

    /// The chance that a byte of text is in `set`.
    pub fn frequency(&self, set: &ByteSet) -> f32 {
        let count: usize =
            (*set & self.seen).iter().map(|byte| usize::from(self.counts[usize::from(byte)])).sum();
        (count as f32 + PRIOR * frequency(set)) / (self.text.len() as f32 + PRIOR)
    }

    /// The chance that a string of these sets starts at a given byte, going by its bytes alone.
    pub(super) fn expected_rate(&self, sets: impl Iterator<Item = ByteSet>) -> f32 {
        // Bytes are not independent: given the rarest, the others are likelier than they are alone.
        let damped = |chance: f32| 0.02 + 0.98 * chance;
        let chances = sets.map(|set| self.frequency(&set));
        let (rarest, product) = chances.fold((1.0_f32, 1.0), |(rarest, product), chance| {
            (rarest.min(chance), product * damped(chance))
        });
        product / damped(rarest) * rarest
    }

    /// How often a string of `sets` starts at a byte.
    pub(super) fn rate_of_string(&self, sets: &[ByteSet]) -> f32 {
        if sets.iter().any(|set| !set.intersects(&self.seen)) {
            return 0.0;
        }
        let chances = sets.iter().map(|set| self.frequency(set)).enumerate();
        let Some((rarest, _)) = chances.min_by(|a, b| a.1.total_cmp(&b.1)) else { return 1.0 };
        let others = !sets[rarest];
        self.rate(|mut at| {
            while let Some(rest) = self.text.get(at + rarest..) {
                at += self.isa.span::<false>(rest, &others);
                let Some(found) = self.text.get(at..at + sets.len()) else { break };
                if sets.iter().zip(found).all(|(set, &byte)| set.contains(byte)) {
                    return at;
                }
                at += 1;
            }
            NOWHERE
        })
    }

    /// How many hits there are for each byte, where `next` gives the first from a position on.
    pub(super) fn rate(&self, next: impl Fn(usize) -> usize) -> f32 {
        let (mut hits, mut at) = (0, 0);
        while hits < MOST_HITS && at < self.text.len() {
            at = next(at).saturating_add(1);
            hits += usize::from(at <= self.text.len());
        }
        hits as f32 / at.clamp(1, self.text.len().max(1)) as f32
    }
}
