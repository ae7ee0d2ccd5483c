//! A rough guess at how common bytes are in prose, code and logs. It only ranks choices.

use crate::util::ByteSet;

/// The share of bytes assumed to be in characters beyond ASCII, where a set takes them all.
const WIDE_SHARE: f32 = 0.001;

const fn guess(byte: u8) -> u16 {
    match byte {
        b' ' => 1200,
        b'e' => 700,
        b't' | b'a' | b'o' => 480,
        b'i' | b'n' | b's' | b'r' => 400,
        b'h' | b'l' | b'd' => 260,
        b'c' | b'u' | b'm' | b'0' | b'1' | b'\n' => 170,
        b'p' | b'f' | b'g' | b'w' | b'y' | b'b' | b'.' | b'2' => 120,
        b'v' | b'k' | b'3'..=b'9' | b',' | b'/' | b'-' | b'"' | b':' => 60,
        b'_' | b'(' | b')' | b';' | b'=' | b'\t' | b'\r' | b'\'' => 35,
        b'E' | b'T' | b'A' | b'I' | b'S' | 0xc3 | 0xd0 | 0xd1 | 0xe2 => 35,
        b'J' | b'K' | b'Q' | b'V' | b'X' | b'Z' | b'j' | b'q' | b'z' => 6,
        b'A'..=b'Z' | b'x' => 18,
        b'!'..=b'~' => 10,
        0x80..=0xbf => 3,
        _ => 1,
    }
}

static WEIGHTS: [u16; 256] = {
    let (mut weights, mut byte) = ([0; 256], 0);
    while byte < 256 {
        weights[byte] = guess(byte as u8);
        byte += 1;
    }
    weights
};

/// How many of 10,000 bytes are `byte`.
#[inline]
pub(super) fn weight(byte: u8) -> u16 {
    WEIGHTS[usize::from(byte)]
}

/// About how many bits of information `byte` is; at least 1.
#[inline]
pub(super) fn rarity(byte: u8) -> u32 {
    weight(byte).leading_zeros() - 2
}

/// The chance that a byte of text is in `set`.
pub(crate) fn frequency(set: &ByteSet) -> f32 {
    // A class that any wide character might be in must not change the choice made for ASCII text.
    if !ByteSet::HIGH.intersects(&!*set) {
        return (frequency(&(*set & ByteSet::ASCII)) + WIDE_SHARE).min(1.0);
    }
    let sum = |set: ByteSet| set.iter().map(|b| f32::from(weight(b))).sum::<f32>();
    let others = ByteSet::ASCII & !*set;
    let share = if others.len() < 64 { 1.0 - sum(others) / 1e4 } else { sum(*set) / 1e4 };
    share.clamp(0.0, 1.0)
}
