//! Decodes EUC, Shift-JIS, GB18030 and Big5 by asking the C library, and remembers its answers.
//!
//! A question costs system calls when the thread is in another locale than the pattern, so even
//! invalid sequences are remembered.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU32, AtomicU64};

use super::{Encoded, Unit};
use crate::error::Fallible;
use crate::platform::{Decoded, Handle};
use crate::util::heap;

/// No legacy encoding has a longer character.
const LONGEST: usize = 4;
const HASH_BITS: u32 = 12;

// An answer is the index of a multibyte unit, or one of these.
const UNKNOWN: u32 = 0;
const INVALID: u32 = 1;
const INCOMPLETE: u32 = 2;

#[derive(Default)]
pub(super) struct Decoder {
    /// The answer for each pair of a high byte and another byte.
    pairs: Vec<AtomicU32>,
    /// Recent longer sequences by their hash: the bytes in the upper half, the answer in the lower.
    longer: Vec<AtomicU64>,
}

impl Decoder {
    pub fn new() -> Fallible<Self> {
        Ok(Self {
            pairs: heap::collect((0..128 * 256).map(|_| AtomicU32::new(UNKNOWN)))?,
            longer: heap::collect((0..1 << HASH_BITS).map(|_| AtomicU64::new(0)))?,
        })
    }

    /// The multibyte character that starts `bytes` with a high byte, and its length.
    #[inline]
    pub fn decode(&self, handle: &Handle, bytes: &[u8]) -> Option<(Unit, usize)> {
        let &[lead, trail, ..] = bytes else { return None };
        let cached = &self.pairs[usize::from(lead - 0x80) << 8 | usize::from(trail)];
        let mut answer = cached.load(Relaxed);
        if answer == UNKNOWN {
            answer = ask(handle, &[lead, trail]);
            cached.store(answer, Relaxed);
        }
        let mut len = 2;
        while answer == INCOMPLETE && len < LONGEST {
            len += 1;
            answer = self.answer_for_longer(handle, bytes.get(..len)?);
        }
        (answer > INCOMPLETE).then_some((Unit::from_index(answer), len))
    }

    #[inline(never)]
    fn answer_for_longer(&self, handle: &Handle, sequence: &[u8]) -> u32 {
        // The lead byte is not zero, so sequences of different lengths have different keys.
        let key = sequence.iter().fold(0, |key, &byte| key << 8 | u32::from(byte));
        let cached = &self.longer[(key.wrapping_mul(0x9e37_79b9) >> (32 - HASH_BITS)) as usize];
        let entry = cached.load(Relaxed);
        if (entry >> 32) as u32 == key {
            return entry as u32;
        }
        let answer = ask(handle, sequence);
        cached.store(u64::from(key) << 32 | u64::from(answer), Relaxed);
        answer
    }
}

/// What all of `sequence` is, given that no shorter part of it is a character.
#[cold]
fn ask(handle: &Handle, sequence: &[u8]) -> u32 {
    match handle.decode(&Encoded::new(sequence)) {
        Decoded::Character { code_point, len } if len == sequence.len() => {
            let is_usual =
                handle.encode(code_point).map(Encoded::from).as_deref() == Some(sequence);
            let unit = if is_usual { Some(Unit::wide(code_point)) } else { Unit::alias(sequence) };
            unit.map_or(INVALID, Unit::index)
        }
        Decoded::Incomplete => INCOMPLETE,
        _ => INVALID,
    }
}
