//! The columns of a DFA: units that nothing in the pattern tells apart share a class.
//!
//! Single bytes are sorted into classes up front. A wider unit gets its class when a search first
//! meets it, so the alphabet grows, and no table of Unicode is ever built.

use super::Query;
use crate::error::Fallible;
use crate::locale::{Encoding, Unit};
use crate::tree::{SetId, Sets, Side};
use crate::util::heap::{self, TryVec};
use crate::util::{ByteSet, Interner};

pub(super) type ClassId = u32;

/// Not a class: the byte must be decoded to find one.
pub(super) const DECODE: ClassId = 0;
/// Beyond the text; the next class is the same in mid-line.
const EDGE: ClassId = 1;
/// A newline that `^` and `$` match beside.
const ANCHORING_NEWLINE: ClassId = 3;

/// The CR of a CR LF, if an assertion asks for that. Every CR is then decoded.
const PAIRED_CR: ClassId = 4;

const PAGE: usize = 256;
/// Units beyond Unicode are classified anew each time, which bounds the cache.
const MOST_PAGES: usize = 0x1200;

#[derive(Clone, Copy)]
pub(super) struct Class {
    /// A member, which stands for all.
    pub unit: Option<Unit>,
    pub side: Side,
    /// The bytes that `lookup` can map to it.
    pub bytes: ByteSet,
}

pub(super) struct Alphabet {
    /// The class of each byte, or [`DECODE`].
    pub lookup: [u16; 256],
    byte_classes: [u16; 256],
    plain_newline: u16,
    /// The class of a newline that ends the text, if an assertion asks for that. Every newline is
    /// then decoded. The next class is for one that also anchors.
    final_newline: u16,
    classes: Vec<Class>,
    /// What the pattern's assertions ask about; the rest of a [`Side`] is dropped.
    looks: Side,
    /// The wide classes, by the sets that contain them. They follow the byte classes.
    signatures: Interner,
    signature: Vec<u32>,
    /// The mapped units that literals with wide members stand for, sorted, and the other such sets.
    literals: Vec<Unit>,
    lists: Vec<SetId>,
    /// Where each page of units lies in `wide_classes`, whose first page is all [`DECODE`].
    pages: Vec<u32>,
    wide_classes: Vec<ClassId>,
}

impl Alphabet {
    pub fn new(sets: &Sets, looks: Side, reverse: bool) -> Fallible<Self> {
        let charset = sets.charset();
        let mut direct = match charset.encoding() {
            // Read backwards, anything from the digits up may be a trail byte.
            Encoding::Legacy if reverse => ByteSet::range(0..=b'0' - 1),
            _ => charset.self_contained_bytes(),
        };
        let newline = ByteSet::of(b'\n');
        let words = looks.has(Side::WORD).then(|| *charset.word_bytes());
        let mut parts = heap::collect([newline, !newline])?;
        for splitter in sets.ids().map(|id| sets[id].bytes).chain(words) {
            for index in 0..if splitter.is_empty() { 0 } else { parts.len() } {
                let (inside, outside) = (parts[index] & splitter, parts[index] & !splitter);
                if !inside.is_empty() && !outside.is_empty() {
                    parts[index] = inside;
                    parts.try_push(outside)?;
                }
            }
        }
        let class = |unit, side: Side, bytes| Class { unit, side: side & looks, bytes };
        let heeds_final = looks.has(Side::FINAL_NEWLINE);
        direct.set(b'\n', !heeds_final);
        direct.set(b'\r', !looks.has(Side::PAIRED_CR));
        let newline_class =
            |side| class(Some(Unit::byte(b'\n')), side | Side::NEWLINE, newline & direct);
        let mut classes = heap::collect([
            class(None, Side::PLAIN, ByteSet::EMPTY),
            class(None, Side::edge(false), ByteSet::EMPTY),
            class(None, Side::edge(true), ByteSet::EMPTY),
            newline_class(Side::LINE_EDGE),
        ])?;
        if looks.has(Side::PAIRED_CR) {
            classes.try_push(class(Some(Unit::byte(b'\r')), Side::PAIRED_CR, ByteSet::EMPTY))?;
        }
        let final_newline = classes.len() as u16;
        if heeds_final {
            let sides = [Side::FINAL_NEWLINE, Side::FINAL_NEWLINE | Side::LINE_EDGE];
            classes.try_extend(&sides.map(newline_class))?;
        }
        let mut byte_classes = [0; 256];
        for part in parts {
            part.iter().for_each(|byte| byte_classes[usize::from(byte)] = classes.len() as u16);
            let unit = part.iter().next().map(Unit::byte);
            let side = unit.map_or(Side::PLAIN, |unit| Side::of(unit, charset, false));
            classes.try_push(class(unit, side, part & direct))?;
        }
        let wide_sets = || sets.own_ids().filter(|&id| sets[id].has_wide);
        let mut literals = heap::collect(wide_sets().filter_map(|id| sets.literal(id)))?;
        literals.sort_unstable();
        Ok(Self {
            literals,
            lists: heap::collect(wide_sets().filter(|&id| sets.literal(id).is_none()))?,
            lookup: std::array::from_fn(|b| byte_classes[b] * u16::from(direct.contains(b as u8))),
            plain_newline: byte_classes[usize::from(b'\n')],
            final_newline,
            byte_classes,
            classes,
            looks,
            signatures: Interner::default(),
            signature: Vec::new(),
            pages: Vec::new(),
            wide_classes: Vec::new(),
        })
    }

    /// Must precede each search, since callers switch `newline_anchor` after compiling.
    #[inline(always)]
    pub fn set_newline_anchor(&mut self, yes: bool) {
        let class = if yes { ANCHORING_NEWLINE as u16 } else { self.plain_newline };
        self.lookup[usize::from(b'\n')] = class * u16::from(!self.looks.has(Side::FINAL_NEWLINE));
        self.byte_classes[usize::from(b'\n')] = class;
    }

    /// The classes of a newline within the text and at its end, for a pattern that tells them apart.
    pub fn newlines(&self) -> [ClassId; 2] {
        let inner = self.byte_classes[usize::from(b'\n')].into();
        [inner, ClassId::from(self.final_newline) + ClassId::from(inner == ANCHORING_NEWLINE)]
    }

    pub fn classes(&self) -> &[Class] {
        &self.classes
    }

    /// A row length with room for the classes so far, and for some that may come.
    pub fn stride(&self, sets: &Sets) -> usize {
        self.classes.len()
            + if sets.charset().is_multibyte() { 2 + self.signatures.len() } else { 0 }
    }

    /// How many classes are not wide.
    pub fn narrow_count(&self) -> usize {
        self.classes.len() - self.signatures.len()
    }

    #[inline(always)]
    pub fn edge(mid_line: bool) -> ClassId {
        EDGE + ClassId::from(mid_line)
    }

    /// If `unit` is one byte, that lies at `at`.
    #[inline(always)]
    pub fn class_of(&mut self, unit: Unit, query: &Query, at: usize) -> Fallible<ClassId> {
        if let Some(byte) = unit.as_byte() {
            let asks = self.looks.has(Side::PAIRED_CR | Side::FINAL_NEWLINE);
            return Ok(match if asks { query.pairing(at) & self.looks } else { Side::PLAIN } {
                Side::PAIRED_CR => PAIRED_CR,
                Side::FINAL_NEWLINE => self.newlines()[1],
                _ => self.byte_classes[usize::from(byte)].into(),
            });
        }
        match self.known_class(unit) {
            DECODE => self.classify(unit, query.sets),
            class => Ok(class),
        }
    }

    /// The class of a wide unit that has been met before, or else [`DECODE`].
    #[inline(always)]
    pub fn known_class(&self, unit: Unit) -> ClassId {
        let index = unit.index() as usize;
        let page = self.pages.get(index / PAGE);
        page.and_then(|&at| self.wide_classes.get(at as usize + index % PAGE))
            .map_or(DECODE, |&it| it)
    }

    #[cold]
    fn classify(&mut self, unit: Unit, sets: &Sets) -> Fallible<ClassId> {
        let side = Side::of(unit, sets.charset(), false) & self.looks;
        self.signature.clear();
        self.signature.try_push(side.0.into())?;
        self.signature
            .try_push(self.literals.binary_search(&sets.map(unit)).map_or(0, |at| at as u32 + 1))?;
        for (_, number) in self.lists.iter().zip(0..).filter(|&(&id, _)| sets.contains(id, unit)) {
            self.signature.try_push(number)?;
        }
        let first_wide = self.narrow_count();
        self.classes.try_reserve(1)?;
        let (number, is_new) = self.signatures.intern(&self.signature)?;
        if is_new {
            self.classes.push(Class { unit: Some(unit), side, bytes: ByteSet::EMPTY });
        }
        let class = first_wide as ClassId + number;
        let (page, offset) = (unit.index() as usize / PAGE, unit.index() as usize % PAGE);
        if page < MOST_PAGES {
            self.wide_classes.try_resize(self.wide_classes.len().max(PAGE), DECODE)?;
            self.pages.try_resize(self.pages.len().max(page + 1), 0)?;
            if self.pages[page] == 0 {
                let at = self.wide_classes.len();
                self.wide_classes.try_resize(at + PAGE, DECODE)?;
                self.pages[page] = at as u32;
            }
            self.wide_classes[self.pages[page] as usize + offset] = class;
        }
        Ok(class)
    }
}
