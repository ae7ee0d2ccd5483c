//! Wide text written out as UTF-8, and the way back from offsets in that.

use crate::error::Fallible;
use crate::input::UNSET;
use crate::simd::{Isa, Routine, Simd};
use crate::util::heap::TryVec;

/// A `wchar_t`.
pub trait WideChar: Copy + Into<u32> {
    /// A character beyond U+FFFF takes two, as in UTF-16.
    const HAS_PAIRS: bool = size_of::<Self>() == 2;
}

impl WideChar for u16 {}
impl WideChar for u32 {}

const SURROGATES: std::ops::Range<u32> = 0xd800..0xe000;
const FIRST_LOW_SURROGATE: u32 = 0xdc00;
/// UTF-8 has no surrogates, so a lone one is written as a value from here on, beyond Unicode.
pub(crate) const BEYOND_UNICODE: u32 = 0x11_0000;
/// Stands for a value that is no character. It is invalid by itself, and no part of a word.
const INVALID: u8 = 0xf7;

/// So many wide characters are tested together for a short cut, and so many are written at a time.
const CHUNK: usize = 16;
const BLOCK: usize = 256;
/// What a block can take, with one more wide character that completes a pair.
const ROOM: usize = 4 * (BLOCK + 1);

/// Whether `at` lies between the halves of a pair.
#[inline(always)]
pub(super) fn splits_pair<W: WideChar>(text: &[W], at: usize) -> bool {
    let is = |at: usize, first| text.get(at).is_some_and(|&it| it.into() & !0x3ff == first);
    W::HAS_PAIRS && is(at.wrapping_sub(1), SURROGATES.start) && is(at, FIRST_LOW_SURROGATE)
}

/// The first boundary between characters at or after `at`.
#[inline(always)]
pub(super) fn ceiling<W: WideChar>(text: &[W], at: usize) -> usize {
    at + usize::from(splits_pair(text, at))
}

pub(crate) struct Transcript {
    isa: Isa,
    /// A line needs no allocation.
    inline: [u8; ROOM],
    spilled: Vec<u8>,
    len: usize,
    /// How many wide characters it holds.
    wide_len: usize,
}

impl Transcript {
    #[inline(always)]
    pub fn new(isa: Isa) -> Self {
        Self { isa, inline: [0; _], spilled: Vec::new(), len: 0, wide_len: 0 }
    }

    #[inline(always)]
    pub fn bytes(&self) -> &[u8] {
        &(if self.spilled.is_empty() { &self.inline[..] } else { &self.spilled })[..self.len]
    }

    /// Grows to hold all of `text`, which begins with what it holds.
    #[inline]
    pub fn grow_to<W: WideChar>(&mut self, text: &[W]) -> Fallible<()> {
        while self.wide_len < text.len() {
            let block = &text[self.wide_len..ceiling(text, text.len().min(self.wide_len + BLOCK))];
            let (isa, rest) = (self.isa, text.len() - self.wide_len);
            self.len += isa.run(Encode(block, self.room(4 * block.len(), rest)?));
            self.wide_len += block.len();
        }
        Ok(())
    }

    /// At least so many `bytes` after the end. At least `expected` are to come in all.
    #[inline(always)]
    fn room(&mut self, bytes: usize, expected: usize) -> Fallible<&mut [u8]> {
        if self.spilled.is_empty() && self.len + bytes <= ROOM {
            return Ok(&mut self.inline[self.len..]);
        }
        self.spilled
            .try_reserve((self.len + expected + ROOM).saturating_sub(self.spilled.len()))?;
        if self.spilled.is_empty() {
            self.spilled.try_extend(&self.inline[..self.len])?;
        }
        self.spilled.try_resize(self.len + ROOM, 0)?;
        Ok(&mut self.spilled[self.len..])
    }

    /// Turns the `slots` of a match into counts of wide characters, and adds `base`.
    #[inline]
    pub(super) fn locate<W: WideChar>(&self, slots: &mut [usize], base: usize) {
        let (bytes, start, is_ascii) = (self.bytes(), slots[0], self.len == self.wide_len);
        let count = |from, to| {
            if is_ascii { to - from } else { self.isa.run(Count(&bytes[from..to], W::HAS_PAIRS)) }
        };
        let wide_start = base + count(0, start);
        for slot in slots.iter_mut().filter(|slot| **slot != UNSET) {
            *slot = match *slot < start {
                true => wide_start - count(*slot, start),
                false => wide_start + count(start, *slot),
            };
        }
    }
}

/// Counts the wide characters of some UTF-8, with or without pairs.
struct Count<'a>(&'a [u8], bool);

impl Routine for Count<'_> {
    type Output = usize;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> usize {
        let Self(bytes, has_pairs) = self;
        let mut count = bytes.len();
        for chunk in bytes.chunks(S::LANES) {
            let high_bits = simd.and(simd.load_padded(chunk), simd.splat(0xc0));
            count -= simd.equal(high_bits, simd.splat(0x80)).count_ones() as usize;
        }
        let is_pair = |two: &&[u8]| matches!(two, [0xf0..=0xf3, _] | [0xf4, ..0x90]);
        count + if has_pairs { bytes.windows(2).filter(is_pair).count() } else { 0 }
    }
}

/// Writes wide characters to a room of four bytes for each, and gives the length. The compiler
/// finds the vectors.
struct Encode<'a, W>(&'a [W], &'a mut [u8]);

impl<W: WideChar> Routine for Encode<'_, W> {
    type Output = usize;

    #[inline(always)]
    fn run<S: Simd>(self, _: S) -> usize {
        let (Self(text, room), mut at, mut len) = (self, 0, 0);
        while let Some(chunk) = text[at..].first_chunk::<CHUNK>() {
            let (read, written) = match encode_chunk(chunk, &mut room[len..]) {
                Some(written) => (CHUNK, written),
                None => encode_slowly(&text[at..ceiling(text, at + CHUNK)], &mut room[len..]),
            };
            (at, len) = (at + read, len + written);
        }
        // An ASCII end is one more chunk, which overlaps those before it.
        if let Some(last) = text.last_chunk::<CHUNK>().filter(|last| is_ascii(last)) {
            len += text.len() - at;
            room[len - CHUNK..len].copy_from_slice(&narrow(last));
            return len;
        }
        len + encode_slowly(&text[at..], &mut room[len..]).1
    }
}

#[inline(always)]
fn is_ascii<W: WideChar>(chunk: &[W; CHUNK]) -> bool {
    chunk.iter().fold(0, |all, &it| all | it.into()) < 0x80
}

#[inline(always)]
fn narrow<W: WideChar>(chunk: &[W; CHUNK]) -> [u8; CHUNK] {
    let mut bytes = [0; CHUNK];
    bytes.iter_mut().zip(chunk).for_each(|(byte, &it)| *byte = it.into() as u8);
    bytes
}

/// The length of `chunk`, if each of its characters takes three bytes at most. No branch depends
/// on a single one, since the spaces between words would defeat their prediction.
#[inline(always)]
fn encode_chunk<W: WideChar>(chunk: &[W; CHUNK], room: &mut [u8]) -> Option<usize> {
    let room = room.first_chunk_mut::<{ 4 * CHUNK }>()?;
    if is_ascii(chunk) {
        room[..CHUNK].copy_from_slice(&narrow(chunk));
        return Some(CHUNK);
    }
    let (mut words, mut is_rare, mut len) = ([0; CHUNK], false, 0);
    for (word, &wide) in words.iter_mut().zip(chunk) {
        *word = encode_short(wide.into());
        is_rare |= !is_short(wide.into());
    }
    if is_rare {
        return None;
    }
    for word in words {
        room[len..len + 4].copy_from_slice(&word.to_le_bytes());
        len += (word >> 24) as usize & 3;
    }
    Some(len)
}

#[inline(always)]
fn is_short(value: u32) -> bool {
    (value <= 0xffff) & (value & !0x7ff != SURROGATES.start)
}

/// Up to three bytes from the low end, and their number in the high byte.
#[inline(always)]
fn encode_short(value: u32) -> u32 {
    let two = 0x0200_80c0 | value >> 6 | (value & 0x3f) << 8;
    let three = 0x0380_80e0 | value >> 12 | (value & 0xfc0) << 2 | (value & 0x3f) << 16;
    let longer = if value < 0x800 { two } else { three };
    if value < 0x80 { 0x0100_0000 | value } else { longer }
}

/// Returns how many wide characters it has read, and how many bytes it has written.
#[inline(always)]
fn encode_slowly<W: WideChar>(text: &[W], room: &mut [u8]) -> (usize, usize) {
    let (mut at, mut len) = (0, 0);
    while let Some(value) = text.get(at).map(|&it| it.into()) {
        let four = |value: u32| {
            let trail = |shift: u32| 0x80 | (value >> shift & 0x3f) as u8;
            ([0xf0 | (value >> 18) as u8, trail(12), trail(6), trail(0)], 4)
        };
        at += 1;
        let (bytes, count) = match value {
            _ if is_short(value) => (encode_short(value).to_le_bytes(), encode_short(value) >> 24),
            _ if splits_pair(text, at) => {
                at += 1;
                four(0x1_0000 + ((value & 0x3ff) << 10 | text[at - 1].into() & 0x3ff))
            }
            _ if SURROGATES.contains(&value) => four(BEYOND_UNICODE + value - SURROGATES.start),
            ..BEYOND_UNICODE => four(value),
            _ => ([INVALID; 4], 1),
        };
        room[len..len + 4].copy_from_slice(&bytes);
        len += count as usize;
    }
    (at, len)
}
