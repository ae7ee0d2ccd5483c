//! One alphabet for the sets of all patterns.
//!
//! A multibyte character is known only by the low byte of its number, and by whether it is part of
//! a word. That tells the letters of a script apart, and leaves nothing to ask of each pattern.

use crate::error::Fallible;
use crate::locale::{Charset, Unit};
use crate::tree::{SetId, Sets, Side};
use crate::util::ByteSet;
use crate::util::heap::{self, TryVec};

#[derive(Clone, Copy)]
pub(super) enum Symbol {
    Byte(u8),
    Wide(u8),
    EndOfText,
}

fn low_byte(unit: Unit) -> u8 {
    unit.index() as u8
}

/// The symbols of the members of a set.
#[derive(Clone, Copy)]
pub(super) struct Symbols {
    pub bytes: ByteSet,
    pub wide: ByteSet,
}

impl Symbols {
    pub fn of(sets: &Sets, set: SetId) -> Fallible<Self> {
        let members = sets.wide_members(set)?;
        let wide = members.map_or(ByteSet::ALL, |all| all.into_iter().map(low_byte).collect());
        Ok(Self { bytes: sets[set].bytes, wide })
    }

    #[inline]
    pub fn contains(&self, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Byte(byte) => self.bytes.contains(byte),
            Symbol::Wide(low) => self.wide.contains(low),
            Symbol::EndOfText => false,
        }
    }
}

/// The columns of the DFA: symbols that no set and no assertion tells apart share one.
pub(super) struct Columns {
    of_byte: [u16; 256],
    /// For characters outside words. The next column is for the others.
    of_wide: [u16; 256],
    /// A symbol of each column, and what assertions see in it.
    pub samples: Vec<(Symbol, Side)>,
    heeds_words: bool,
}

impl Columns {
    pub const END_OF_TEXT: usize = 0;

    /// Whatever can end a line does, so that the columns serve for all anchors.
    pub fn new(sets: &[Symbols], looks: Side, charset: &Charset) -> Fallible<Self> {
        let mut samples = heap::filled((Symbol::EndOfText, Side::edge(false) & looks), 1)?;
        let (mut of_byte, mut of_wide) = ([0; 256], [0; 256]);
        let asked = [*charset.word_bytes(), ByteSet::of(b'\n'), ByteSet::of(b'\r')];
        for (sample, part) in partition(sets.iter().map(|set| set.bytes).chain(asked))? {
            part.iter().for_each(|byte| of_byte[usize::from(byte)] = samples.len() as u16);
            let side = match sample {
                b'\r' => Side::PAIRED_CR,
                b'\n' => Side::LINE_EDGE | Side::NEWLINE | Side::FINAL_NEWLINE,
                _ => Side::of(Unit::byte(sample), charset, true),
            };
            samples.try_push((Symbol::Byte(sample), side & looks))?;
        }
        for (sample, part) in partition(sets.iter().map(|set| set.wide))? {
            part.iter().for_each(|low| of_wide[usize::from(low)] = samples.len() as u16);
            samples.try_extend(&[Side::PLAIN, Side::WORD].map(|it| (Symbol::Wide(sample), it)))?;
        }
        Ok(Self { of_byte, of_wide, samples, heeds_words: looks.has(Side::WORD) })
    }

    /// The column and the length of the first unit of `text`, unless that is empty.
    #[inline(always)]
    pub fn first_of(&self, text: &[u8], charset: &Charset) -> Option<(usize, usize)> {
        let &byte = text.first()?;
        let (unit, len) =
            if byte.is_ascii() { (Unit::byte(byte), 1) } else { charset.decode(text) };
        let column = match unit.as_byte() {
            Some(byte) => self.of_byte[usize::from(byte)],
            None => {
                let is_word = self.heeds_words && charset.is_word(unit);
                self.of_wide[usize::from(low_byte(unit))] + u16::from(is_word)
            }
        };
        Some((column.into(), len))
    }
}

/// The largest sets of bytes that none of `sets` divides, each with one of its members.
fn partition(sets: impl Iterator<Item = ByteSet>) -> Fallible<impl Iterator<Item = (u8, ByteSet)>> {
    let mut parts = heap::filled(ByteSet::ALL, 1)?;
    for set in sets {
        for index in 0..parts.len() {
            let part = parts[index];
            if part.intersects(&set) && part.intersects(&!set) {
                parts[index] = part & set;
                parts.try_push(part & !set)?;
            }
        }
    }
    Ok(parts.into_iter().filter_map(|part| Some((part.iter().next()?, part))))
}
