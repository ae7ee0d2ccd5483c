//! The columns of an eager DFA for the UTF-8 characters of several bytes.
//!
//! The columns are fixed when the DFA is built, from the characters that the pattern names and
//! those that a sample of the text has. Which one a character belongs to is found when a search
//! first meets it, and kept in pages that threads fill together.

use std::sync::atomic::AtomicU8;
use std::sync::atomic::Ordering::Relaxed;

use crate::error::Fallible;
use crate::locale::{Unit, utf8};
use crate::tree::{SetId, Sets, Side};
use crate::util::heap::{self, TryVec};
use crate::util::{ByteSet, RacyOnce};

/// Not a column: the character is invalid, or unlike all for which the DFA was built.
pub(super) const UNKNOWN: u8 = 0;

const PAGE: usize = 2048;
/// Enough for the characters of two and three bytes. Longer ones are looked up each time.
const PAGES: usize = 0x1_0000 / PAGE;

/// What assertions see in a character, and which of the sets with wide members have it.
type Signature = (Side, ByteSet);

pub(super) struct WideColumns {
    sets: Vec<SetId>,
    looks: Side,
    /// Those of the columns from `first` on.
    signatures: Vec<Signature>,
    first: usize,
    pages: [RacyOnce<[AtomicU8; PAGE]>; PAGES],
}

impl WideColumns {
    /// `None` if the pattern has more sets than a signature has room for.
    pub fn new(sets: &Sets, looks: Side, first: usize) -> Fallible<Option<Self>> {
        let wide = heap::collect(sets.own_ids().filter(|&id| sets[id].has_wide))?;
        let (signatures, pages) = (Vec::new(), [const { RacyOnce::new() }; _]);
        Ok((wide.len() <= 256).then_some(Self { sets: wide, looks, signatures, first, pages }))
    }

    /// Gives `unit` a column of its own if it needs one and one is left, and then returns its side.
    pub fn add(&mut self, unit: Unit, sets: &Sets) -> Fallible<Option<Side>> {
        let signature = self.signature(unit, sets);
        if self.signatures.contains(&signature) || self.first + self.signatures.len() > 255 {
            return Ok(None);
        }
        self.signatures.try_push(signature).map(|()| Some(signature.0))
    }

    fn signature(&self, unit: Unit, sets: &Sets) -> Signature {
        let holders = (0..=255).zip(&self.sets).filter(|&(_, &id)| sets.contains(id, unit));
        let is_word = self.looks.has(Side::WORD) && sets.charset().is_word(unit);
        (if is_word { Side::WORD } else { Side::PLAIN }, holders.map(|(bit, _)| bit).collect())
    }

    /// The column and the length of the character that starts `bytes`, which is not ASCII.
    #[inline(always)]
    pub fn at_start(&self, bytes: &[u8], sets: &Sets) -> (u8, usize) {
        self.known(utf8::peek(bytes)).unwrap_or_else(|| self.look_up(bytes, sets))
    }

    /// The same for the character that ends `bytes`.
    #[inline(always)]
    pub fn at_end(&self, bytes: &[u8], sets: &Sets) -> (u8, usize) {
        self.known(utf8::peek_back(bytes)).unwrap_or_else(|| {
            let trail = bytes.iter().rev().take(3).take_while(|&&byte| byte & 0xc0 == 0x80).count();
            match bytes.len().checked_sub(trail + 1).map(|at| self.look_up(&bytes[at..], sets)) {
                Some((column, len)) if len == trail + 1 => (column, len),
                _ => (UNKNOWN, 1),
            }
        })
    }

    #[inline(always)]
    fn known(&self, peeked: Option<(u32, usize)>) -> Option<(u8, usize)> {
        let (code_point, len) = peeked?;
        let page = self.pages[code_point as usize / PAGE % PAGES].get()?;
        Some((page[code_point as usize % PAGE].load(Relaxed), len)).filter(|it| it.0 != UNKNOWN)
    }

    #[cold]
    #[inline(never)]
    fn look_up(&self, bytes: &[u8], sets: &Sets) -> (u8, usize) {
        let (unit, len) = sets.charset().decode(bytes);
        let Some(code_point) = unit.as_wide().map(|wide| wide as usize) else {
            return (UNKNOWN, 1);
        };
        let signature = self.signature(unit, sets);
        let index = self.signatures.iter().position(|known| *known == signature);
        let column = index.map_or(UNKNOWN, |index| (self.first + index) as u8);
        // Without memory for a page, searches are merely slower.
        if let Some(page) = self.pages.get(code_point / PAGE)
            && let Ok(page) = page.get_or_build(|| Ok([const { AtomicU8::new(UNKNOWN) }; _]))
        {
            page[code_point % PAGE].store(column, Relaxed);
        }
        (column, len)
    }
}
