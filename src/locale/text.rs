//! Reading a subject as units, forwards and backwards.

use std::cell::Cell;

use super::{Charset, Encoding, MAX_CHAR_LEN, Unit, utf8};

/// A subject and the way to decode it.
///
/// A pattern with an invalid byte as a literal must find that byte inside characters too, as it
/// does with glibc. For such a pattern the text is *split*: a character is read as itself, one byte
/// long, followed by a [`Unit::tail`] for each other byte. Characters with an ASCII byte in them
/// stay whole, so that an ASCII byte at a boundary is always a unit by itself.
#[derive(Clone, Copy)]
pub(crate) struct Text<'a> {
    pub bytes: &'a [u8],
    pub charset: &'a Charset,
    split: bool,
    /// Only a legacy encoding needs them.
    boundaries: Option<&'a Boundaries>,
}

/// Character boundaries already found in a legacy encoding, which can only be decoded forwards.
///
/// They lie at halving distances before the last position asked about, so that stepping back
/// through `n` bytes without any ASCII takes `n log n` time and no memory to speak of.
pub(crate) struct Boundaries {
    ascending: [Cell<usize>; 48],
    len: Cell<usize>,
}

impl Default for Boundaries {
    fn default() -> Self {
        Self { ascending: [const { Cell::new(0) }; _], len: Cell::new(0) }
    }
}

impl Boundaries {
    /// The last one at or before `at`. Later ones are forgotten.
    fn latest(&self, at: usize) -> usize {
        let known = &self.ascending[..self.len.get()];
        let last = known.iter().rposition(|boundary| boundary.get() <= at);
        self.len.set(last.map_or(0, |last| last + 1));
        last.map_or(0, |last| known[last].get())
    }

    fn remember(&self, boundary: usize) {
        if self.len.get() == self.ascending.len() {
            self.thin(boundary);
        }
        self.ascending[self.len.get()].set(boundary);
        self.len.set(self.len.get() + 1);
    }

    /// Drops those whose neighbours are closer to each other than to `newest`, or else the oldest.
    fn thin(&self, newest: usize) {
        let all = &self.ascending;
        let mut kept = 1;
        for index in 1..all.len() {
            let next = all.get(index + 1).map_or(newest, Cell::get);
            if next - all[kept - 1].get() > newest - next {
                all[kept].set(all[index].get());
                kept += 1;
            }
        }
        if kept == all.len() {
            all.windows(2).for_each(|pair| pair[0].set(pair[1].get()));
            kept -= 1;
        }
        self.len.set(kept);
    }
}

impl<'a> Text<'a> {
    #[inline(always)]
    pub fn new(
        bytes: &'a [u8],
        charset: &'a Charset,
        split: bool,
        boundaries: Option<&'a Boundaries>,
    ) -> Self {
        debug_assert_eq!(boundaries.is_some(), charset.encoding() == Encoding::Legacy);
        Self { bytes, charset, split, boundaries }
    }

    /// Whether its units are the characters of UTF-8.
    #[inline(always)]
    pub fn is_whole_utf8(&self) -> bool {
        self.charset.encoding() == Encoding::Utf8 && !self.split
    }

    /// The unit at boundary `at`, which is before the end, and its length.
    #[inline(always)]
    pub fn unit_at(&self, at: usize) -> (Unit, usize) {
        if self.split { self.split_unit_at(at) } else { self.charset.decode(&self.bytes[at..]) }
    }

    #[cold]
    fn split_unit_at(&self, at: usize) -> (Unit, usize) {
        let start = self.character_start(at);
        let (unit, len) = self.charset.decode(&self.bytes[start..]);
        match start == at {
            true => (unit, if self.splits(start, len) { 1 } else { len }),
            false => (Unit::tail(self.bytes[at], self.charset.is_word(unit)), 1),
        }
    }

    fn splits(&self, start: usize, len: usize) -> bool {
        self.bytes[start..start + len].iter().all(|byte| !byte.is_ascii())
    }

    /// The unit that ends at boundary `at`, which is not 0, and its length.
    #[inline]
    pub fn unit_before(&self, at: usize) -> (Unit, usize) {
        self.unit_at(self.floor(at - 1))
    }

    /// The last boundary between units at or before `at`.
    #[inline(always)]
    pub fn floor(&self, at: usize) -> usize {
        if self.is_obvious_boundary(at) { at } else { self.floor_slowly(at) }
    }

    /// Whether `at` is a boundary that can be seen without decoding.
    #[inline(always)]
    pub fn is_obvious_boundary(&self, at: usize) -> bool {
        match (self.charset.encoding(), self.bytes.get(at)) {
            (Encoding::SingleByte, _) | (_, None) => true,
            (Encoding::Utf8, Some(&byte)) => !utf8::is_continuation(byte),
            (Encoding::Legacy, _) => false,
        }
    }

    #[inline(never)]
    fn floor_slowly(&self, at: usize) -> usize {
        let start = self.character_start(at);
        let is_split = || self.splits(start, self.charset.decode(&self.bytes[start..]).1);
        if self.split && is_split() { at } else { start }
    }

    /// The first boundary between units at or after `at`.
    #[inline(always)]
    pub fn ceiling(&self, at: usize) -> usize {
        match self.floor(at) {
            start if start == at => at,
            start => start + self.charset.decode(&self.bytes[start..]).1,
        }
    }

    /// Where the character or invalid byte that covers byte `at` starts.
    fn character_start(&self, at: usize) -> usize {
        if let Some(boundaries) = self.boundaries {
            return self.legacy_character_start(at, boundaries);
        }
        let lead = (at.saturating_sub(MAX_CHAR_LEN - 1)..=at)
            .rfind(|&lead| !utf8::is_continuation(self.bytes[lead]));
        lead.filter(|&lead| lead + self.charset.decode(&self.bytes[lead..]).1 > at).unwrap_or(at)
    }

    fn legacy_character_start(&self, at: usize, boundaries: &Boundaries) -> usize {
        // Lead bytes are high, so an ASCII byte ends a character. The one exception is the digit
        // in second place of GB18030's four-byte form.
        let surely_starts = |at: usize| {
            !matches!(self.bytes[..at], [.., 0x80..=0xff, b'0'..=b'9'] | [.., 0x80..=0xff])
        };
        if surely_starts(at) {
            return at;
        }
        let known = boundaries.latest(at);
        let mut start = (known + 1..at).rfind(|&start| surely_starts(start)).unwrap_or(known);
        let mut next_reminder = if start == known { start + (at - start) / 2 + 1 } else { start };
        loop {
            if start >= next_reminder {
                boundaries.remember(start);
                next_reminder = start + (at - start) / 2 + 1;
            }
            let end = start + self.charset.decode(&self.bytes[start..]).1;
            if end > at {
                return start;
            }
            start = end;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn remembered_boundaries_stay_close_to_any_recent_position() {
        let boundaries = Boundaries::default();
        let newest = 100_000;
        (1..=newest).for_each(|boundary| boundaries.remember(boundary));
        for distance in [1, 2, 10, 100, 5000] {
            assert!(newest - boundaries.latest(newest - distance) <= 4 * distance, "{distance}");
        }
    }
}
