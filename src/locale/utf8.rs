//! UTF-8 as glibc reads it: up to six bytes and 31 bits, without overlong forms or surrogates.

use super::{Encoded, MAX_CHAR_LEN};

/// The least value that needs each length.
const LEAST: [u32; MAX_CHAR_LEN + 1] = [0, 0, 0x80, 0x800, 0x1_0000, 0x20_0000, 0x400_0000];

#[inline(always)]
pub(super) fn is_continuation(byte: u8) -> bool {
    byte & 0xc0 == 0x80
}

/// The multibyte character that starts `bytes`, and its length.
#[inline(always)]
pub(super) fn decode(bytes: &[u8]) -> Option<(u32, usize)> {
    match *bytes {
        [lead @ 0xc2..=0xdf, trail @ 0x80..=0xbf, ..] => {
            Some((u32::from(lead & 0x1f) << 6 | u32::from(trail & 0x3f), 2))
        }
        _ => decode_long(bytes),
    }
}

/// The value and length of the two or three bytes that start `bytes`, if they have the form of a
/// character. They may still be a surrogate, so this is only for looking up what `decode` has said.
#[inline(always)]
pub(crate) fn peek(bytes: &[u8]) -> Option<(u32, usize)> {
    let low = |byte: u8| u32::from(byte & 0x3f);
    match *bytes {
        [lead @ 0xc2..=0xdf, last @ 0x80..=0xbf, ..] => {
            Some((low(lead & 0x1f) << 6 | low(last), 2))
        }
        [lead @ 0xe0..=0xef, middle @ 0x80..=0xbf, last @ 0x80..=0xbf, ..] => {
            let value = low(lead & 0x0f) << 12 | low(middle) << 6 | low(last);
            (value >= LEAST[3]).then_some((value, 3))
        }
        _ => None,
    }
}

/// The same for those that end `bytes`.
#[inline(always)]
pub(crate) fn peek_back(bytes: &[u8]) -> Option<(u32, usize)> {
    let len = 2 + usize::from(is_continuation(*bytes.get(bytes.len().checked_sub(2)?)?));
    peek(&bytes[bytes.len().checked_sub(len)?..]).filter(|found| found.1 == len)
}

fn decode_long(bytes: &[u8]) -> Option<(u32, usize)> {
    let len = bytes[0].leading_ones() as usize;
    if !(3..=MAX_CHAR_LEN).contains(&len) {
        return None;
    }
    let mut value = u32::from(bytes[0] & (0x7f >> len));
    for &byte in bytes.get(1..len)? {
        if !is_continuation(byte) {
            return None;
        }
        value = value << 6 | u32::from(byte & 0x3f);
    }
    (value >= LEAST[len] && !(0xd800..0xe000).contains(&value)).then_some((value, len))
}

/// The bytes of a character that is not ASCII.
pub(super) fn encode(mut value: u32) -> Encoded {
    let len = LEAST.iter().filter(|&&least| value >= least).count().max(3) - 1;
    let mut bytes = [0; MAX_CHAR_LEN];
    for byte in bytes[1..len].iter_mut().rev() {
        *byte = 0x80 | (value & 0x3f) as u8;
        value >>= 6;
    }
    bytes[0] = !(0xff >> len) | value as u8;
    Encoded::new(&bytes[..len])
}
