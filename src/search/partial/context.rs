//! The two ends of a text that is part of a longer one: what must be kept before a start, and what
//! cannot be read yet.

use crate::error::Fallible;
use crate::input::Anchors;
use crate::locale::{Boundaries, Encoding, MAX_CHAR_LEN, Text};
use crate::search::Pattern;
use crate::search::crlf::PairRisk;
use crate::tree::Side;

impl Pattern {
    /// How many bytes before `at`, which may lie beyond `text`, a search from there may look at.
    pub fn context_len(&self, text: &[u8], at: usize) -> Fallible<usize> {
        // An unfinished character is read anew once the text has grown.
        let settled = self.unfinished_character(text).unwrap_or(text.len());
        Ok(at - self.context_start(text, at.min(settled))?)
    }

    /// Where `text` can be cut so that a search from `at` finds the same. It is between characters.
    pub fn context_start(&self, text: &[u8], at: usize) -> Fallible<usize> {
        let outlook = self.outlook()?;
        let looks_back = outlook.looks != Side::PLAIN
            || self.shape.has_arounds()
            || self.pair_risk != PairRisk::None;
        Ok(self.with_characters(text, |characters| {
            let at = characters.floor(at);
            let before = &text[at.saturating_sub(outlook.most_behind)..at];
            let reached = at - self.isa.span::<true>(before, &outlook.behind);
            if looks_back { characters.floor(reached.saturating_sub(1)) } else { at }
        }))
    }

    /// How much of `text` reads the same whatever follows. It starts between characters.
    pub(super) fn settled_len(&self, text: &[u8], anchors: Anchors) -> Fallible<usize> {
        let looks = self.outlook()?.looks;
        let has_pairs = looks.has(Side::PAIRED_CR) || self.pair_risk != PairRisk::None;
        Ok(match text.last() {
            Some(b'\r') if has_pairs && anchors.newline() => text.len() - 1,
            Some(b'\n') if looks.has(Side::FINAL_NEWLINE) => text.len() - 1,
            _ => self.unfinished_character(text).unwrap_or(text.len()),
        })
    }

    /// Where the bytes start that end `text` and may yet become a character.
    fn unfinished_character(&self, text: &[u8]) -> Option<usize> {
        let charset = self.locale();
        let (trails, leads) = match charset.encoding() {
            Encoding::SingleByte => return None,
            Encoding::Utf8 => (0x80..=0xbf, 0xc2..=0xfd),
            Encoding::Legacy => (b'0'..=0xff, 0x80..=0xff),
        };
        let last = text.iter().rev().take(MAX_CHAR_LEN - 2);
        let trail_count = last.take_while(|&byte| trails.contains(byte)).count();
        (text.len().saturating_sub(trail_count + 1)..text.len()).find(|&at| {
            leads.contains(&text[at])
                && !charset.single_byte_characters().contains(text[at])
                && charset.decode(&text[at..]).1 == 1
                && self.with_characters(text, |text| text.floor(at) == at)
        })
    }

    /// Reads `text` as whole characters, even for a pattern that looks inside them.
    fn with_characters<T>(&self, text: &[u8], read: impl FnOnce(Text) -> T) -> T {
        let boundaries = (self.locale().encoding() == Encoding::Legacy).then(Boundaries::default);
        read(Text::new(text, self.locale(), false, boundaries.as_ref()))
    }
}
