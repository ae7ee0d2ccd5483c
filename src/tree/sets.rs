//! The sets of units that a pattern's literals, dots and lists stand for.
//!
//! A set is a [`Rule`] about *mapped* units: those that went through `translate` and, if case is
//! ignored, `to_upper`. Its single bytes are tabulated; wider units are put to the rule one by one.

use std::sync::atomic::AtomicU8;
use std::sync::atomic::Ordering::Relaxed;

use crate::config::{Mapping, Translate};
use crate::error::Fallible;
use crate::locale::{Charset, Class, Classes, Encoded, Encoding, Locale, Unit, Weight};
use crate::util::heap::{self, TryVec};
use crate::util::{ByteSet, RacyOnce};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct SetId(u32);

/// The first ids are those of the ASCII literals of subjects that are not mapped. They are the same
/// in every pattern, which then has nothing to build or to hold for them.
const SHARED: usize = 128;

static ASCII_LITERALS: [Set; SHARED] = {
    let mut sets = [const { Set::ascii(0) }; SHARED];
    let mut byte = 0;
    while byte < SHARED {
        std::mem::forget(std::mem::replace(&mut sets[byte], Set::ascii(byte as u8)));
        byte += 1;
    }
    sets
};

#[derive(Debug)]
pub(crate) enum Rule {
    Literal(Unit),
    List(List),
    /// This byte wherever it stands in a split text: alone, or anywhere in a character.
    RawByte(u8),
    /// The trailing bytes of a split text.
    Tail,
    /// Every unit, invalid bytes included.
    Anything,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct List {
    pub negated: bool,
    /// The single bytes that it names.
    pub bytes: ByteSet,
    /// The multibyte characters that it names: those of these classes, and the other members.
    pub classes: Classes,
    pub wide: Vec<Member>,
    /// It is asked about a unit's upper case, whatever the mapping of subjects.
    pub ignore_case: bool,
}

impl List {
    pub fn insert(&mut self, unit: Unit) -> Fallible<()> {
        match unit.as_byte() {
            Some(byte) => self.bytes.insert(byte),
            None => self.wide.try_push(Member::Char(unit))?,
        }
        Ok(())
    }

    pub fn may_name_letters(&self, charset: &Charset) -> bool {
        self.names_wide() || self.bytes.intersects(&charset.class_bytes(Class::ALPHA))
    }

    fn names_wide(&self) -> bool {
        self.classes != Classes::default() || !self.wide.is_empty()
    }
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Member {
    Char(Unit),
    /// With `any_case`, it also holds the other cases of its members.
    Range {
        order: Order,
        first: u32,
        last: u32,
        any_case: bool,
    },
    /// The characters that differ from this weight only in case and accents.
    Equivalent(Weight),
    /// The characters beyond ASCII that are not in the class, as `\W` adds to a list.
    Outside(Class),
    Property(Property),
}

/// The characters that have a property of Unicode's, or that lack it.
#[derive(Clone, Copy, Debug, Eq)]
pub(crate) struct Property {
    /// Takes `value`. It is a pointer so that only a library that parses `\p` links the tables.
    pub has: fn(u32, Unit, &Charset) -> bool,
    pub value: u32,
    pub negated: bool,
}

impl PartialEq for Property {
    fn eq(&self, other: &Self) -> bool {
        (self.value, self.negated) == (other.value, other.negated)
    }
}

/// How the characters of a range are numbered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Order {
    /// Bytes by their value, and wider characters by code point.
    Value,
    CodePoint,
    Collation,
}

impl Order {
    pub fn number(self, unit: Unit, charset: &Charset) -> Option<u32> {
        let byte = unit.as_byte().map(u32::from);
        match self {
            Self::Value => byte.or_else(|| charset.code_point(unit)),
            Self::CodePoint => charset.code_point(unit).or(byte),
            Self::Collation => charset.collation_number(unit),
        }
    }
}

impl Member {
    /// The single bytes that it contains.
    pub fn bytes(&self, charset: &Charset) -> ByteSet {
        match *self {
            Self::Range { order: Order::Value, first, last, any_case: false } => {
                let from = |first| ByteSet::range(first..=last.min(255) as u8);
                u8::try_from(first).map_or(ByteSet::EMPTY, from)
            }
            Self::Range { order: Order::Collation, first, last, any_case: false } => {
                charset.bytes_collated_within(first, last)
            }
            _ => {
                let characters = charset.single_byte_characters().iter();
                characters.filter(|&byte| self.contains(Unit::byte(byte), charset)).collect()
            }
        }
    }

    fn contains(&self, unit: Unit, charset: &Charset) -> bool {
        match *self {
            Self::Outside(class) => {
                charset.code_point(unit) >= Some(0x80) && !charset.is_in_class(unit, class)
            }
            Self::Property(Property { has, value, negated }) => {
                has(value, unit, charset) != negated
            }
            Self::Char(member) => charset.code_point(unit) == charset.code_point(member),
            Self::Range { order, first, last, any_case } => {
                let within =
                    |unit| order.number(unit, charset).is_some_and(|n| (first..=last).contains(&n));
                if any_case { charset.case_variants(unit).any(within) } else { within(unit) }
            }
            Self::Equivalent(member) => charset.collation().is_some_and(|collation| {
                let weight = charset.encode(unit).and_then(|encoded| collation.weight(&encoded));
                weight.is_some_and(|weight| collation.are_equivalent(weight, member))
            }),
        }
    }
}

impl Rule {
    fn ignores_case(&self) -> bool {
        matches!(self, Self::List(list) if list.ignore_case)
    }

    fn admits(&self, unit: Unit, charset: &Charset) -> bool {
        match (self, unit.as_byte()) {
            (Self::Literal(literal), _) => unit == *literal,
            (Self::List(list), Some(byte)) => {
                list.bytes.contains(byte) != list.negated
                    && charset.single_byte_characters().contains(byte)
            }
            (Self::List(list), None) => {
                let is_named = || {
                    list.classes.iter().any(|class| charset.is_in_class(unit, class))
                        || list.wide.iter().any(|member| member.contains(unit, charset))
                };
                !unit.is_tail() && is_named() != list.negated
            }
            (Self::RawByte(raw), _) => charset
                .encode(unit)
                .is_some_and(|bytes| bytes[0] == *raw && bytes.iter().all(|byte| !byte.is_ascii())),
            (Self::Tail, _) => unit.is_tail(),
            (Self::Anything, _) => true,
        }
    }

    fn admitted_bytes(&self, charset: &Charset) -> ByteSet {
        match self {
            Self::Literal(unit) => unit.as_byte().into_iter().collect(),
            Self::List(list) => {
                let named = if list.negated { !list.bytes } else { list.bytes };
                named & charset.single_byte_characters()
            }
            Self::RawByte(byte) => ByteSet::of(*byte),
            Self::Tail => ByteSet::EMPTY,
            Self::Anything => ByteSet::ALL,
        }
    }
}

/// Enough for every script that UTF-8 writes in two bytes.
const REMEMBERED_UNITS: usize = Unit::wide(0x800).index() as usize;
/// Only so many sets remember answers, which bounds the memory for that.
const REMEMBERING_SETS: u32 = SHARED as u32 + 64;
const FIRST_SETS: usize = 6;

pub(crate) struct Set {
    /// The single bytes of a subject that it matches.
    pub bytes: ByteSet,
    /// False only if it surely matches nothing else.
    pub has_wide: bool,
    /// It matches every multibyte character, as `.` and `[^,]` do.
    pub has_all_wide: bool,
    /// See [`Sets::as_literal`].
    masked_byte: Option<(u8, u8)>,
    /// What the rule has said of the units of small alphabets: 0 if not asked yet, 2 for a member.
    answers: RacyOnce<[AtomicU8; REMEMBERED_UNITS]>,
    rule: Rule,
}

impl Set {
    const fn ascii(byte: u8) -> Self {
        Self {
            bytes: ByteSet::of(byte),
            has_wide: false,
            has_all_wide: false,
            masked_byte: Some((byte, 0xff)),
            answers: RacyOnce::new(),
            rule: Rule::Literal(Unit::byte(byte)),
        }
    }
}

/// The sets of one pattern, with the locale and the mapping that give them their meaning.
pub(crate) struct Sets {
    /// Those of [`ASCII_LITERALS`] that it uses, and its own.
    shared: ByteSet,
    sets: Vec<Set>,
    locale: Locale,
    translate: Option<Box<Translate>>,
    ignore_case: bool,
}

impl Sets {
    pub fn new(locale: Locale, subject: Mapping) -> Fallible<Self> {
        Ok(Self {
            shared: ByteSet::EMPTY,
            sets: Vec::new(),
            locale,
            translate: subject.translate.copied().map(heap::boxed).transpose()?,
            ignore_case: subject.ignore_case,
        })
    }

    #[inline(always)]
    pub fn charset(&self) -> &Charset {
        &self.locale
    }

    pub fn ids(&self) -> impl Iterator<Item = SetId> + use<> {
        self.shared.iter().map(|byte| SetId(byte.into())).chain(self.own_ids())
    }

    /// Those that were added.
    pub fn own_ids(&self) -> impl ExactSizeIterator<Item = SetId> + DoubleEndedIterator + use<> {
        (SHARED as u32..(SHARED + self.sets.len()) as u32).map(SetId)
    }

    /// The set of an ASCII literal, if it needs none of its own.
    #[inline(always)]
    pub fn share(&mut self, byte: u8) -> Option<SetId> {
        (byte.is_ascii() && self.is_unmapped()).then(|| {
            self.shared.insert(byte);
            SetId(byte.into())
        })
    }

    #[inline]
    pub fn list(&self, id: SetId) -> Option<&List> {
        if let Rule::List(list) = &self[id].rule { Some(list) } else { None }
    }

    /// The one mapped unit in the set, if it is a literal.
    pub fn literal(&self, id: SetId) -> Option<Unit> {
        if let Rule::Literal(unit) = self[id].rule { Some(unit) } else { None }
    }

    pub fn add(&mut self, rule: Rule) -> Fallible<SetId> {
        let (charset, mapping) = (self.charset(), self.mapping(rule.ignores_case()));
        let mut bytes = rule.admitted_bytes(charset);
        let admitted = bytes;
        let mapped_bytes = match (mapping.translate, mapping.ignore_case) {
            (Some(_), _) => ByteSet::ALL,
            (None, true) => {
                // Where `a` to `z` have the usual capitals, a shift copies the bits of those.
                let usual = charset.usual_lower_case();
                bytes = bytes & !usual | ByteSet([0, admitted.0[1] << 32, 0, 0]) & usual;
                charset.lower_case_bytes() & !usual
            }
            (None, false) => ByteSet::EMPTY,
        };
        for byte in mapped_bytes.iter() {
            let mapped = map(Unit::byte(byte), mapping, charset);
            let is_member = match mapped.as_byte() {
                Some(mapped) => admitted.contains(mapped),
                None => !matches!(rule, Rule::RawByte(_)) && rule.admits(mapped, charset),
            };
            bytes.set(byte, is_member);
        }
        let names_wide = match &rule {
            Rule::Literal(unit) => unit.as_byte().is_none(),
            Rule::List(list) => list.negated || list.names_wide(),
            _ => true,
        };
        // Some wide characters, such as the long s, have an ASCII letter as their upper case.
        let has_letter = || admitted.intersects(&charset.capitals_of_wide());
        let has_wide =
            charset.is_multibyte() && (names_wide || mapping.ignore_case && has_letter());
        let has_all_wide = matches!(&rule, Rule::List(list) if list.negated && !list.names_wide())
            && !mapping.ignore_case;
        let is_direct = !has_wide && !bytes.intersects(&!charset.self_contained_bytes());
        if self.sets.capacity() == 0 {
            self.sets = heap::with_capacity(FIRST_SETS)?;
        }
        self.sets.try_push(Set {
            bytes,
            has_wide,
            has_all_wide,
            masked_byte: if is_direct { bytes.as_masked_byte() } else { None },
            answers: RacyOnce::new(),
            rule,
        })?;
        Ok(SetId((SHARED + self.sets.len() - 1) as u32))
    }

    /// Whether units are compared as they stand.
    #[inline]
    pub fn is_unmapped(&self) -> bool {
        self.translate.is_none() && !self.ignore_case
    }

    /// A unit of the subject as it is compared.
    #[inline]
    pub fn map(&self, unit: Unit) -> Unit {
        map(unit, self.mapping(false), self.charset())
    }

    /// The mapping of subjects, for a part of the pattern that may `ignore_case` by itself.
    #[inline]
    pub fn mapping(&self, ignore_case: bool) -> Mapping<'_> {
        Mapping {
            translate: self.translate.as_deref(),
            ignore_case: self.ignore_case || ignore_case,
        }
    }

    #[inline(always)]
    pub fn contains(&self, id: SetId, unit: Unit) -> bool {
        let set = &self[id];
        match unit.as_byte() {
            Some(byte) => set.bytes.contains(byte),
            None if !set.has_wide => false,
            None if set.has_all_wide => !unit.is_tail(),
            None => match set
                .answers
                .get()
                .and_then(|all| all.get(unit.index() as usize))
                .map(|it| it.load(Relaxed))
            {
                Some(answer @ 1..) => answer == 2,
                _ => self.ask_and_remember(id, unit),
            },
        }
    }

    #[inline(never)]
    fn ask_and_remember(&self, id: SetId, unit: Unit) -> bool {
        let (set, index) = (&self[id], unit.index() as usize);
        let is_member = self.admits_wide(set, unit);
        let asks_locale = self.ignore_case || matches!(set.rule, Rule::List(_));
        // Without memory for the answers they are merely slower.
        if asks_locale
            && id.0 < REMEMBERING_SETS
            && index < REMEMBERED_UNITS
            && let Ok(answers) = set.answers.get_or_build(|| Ok([const { AtomicU8::new(0) }; _]))
        {
            answers[index].store(1 + u8::from(is_member), Relaxed);
        }
        is_member
    }

    fn admits_wide(&self, set: &Set, unit: Unit) -> bool {
        match &set.rule {
            Rule::RawByte(_) => set.rule.admits(unit, self.charset()),
            rule => {
                let mapped = map(unit, self.mapping(rule.ignores_case()), self.charset());
                rule.admits(mapped, self.charset())
            }
        }
    }

    /// The members that are a byte by themselves, whatever follows them.
    #[inline]
    pub fn direct_bytes(&self, id: SetId) -> ByteSet {
        self[id].bytes & self.charset().self_contained_bytes()
    }

    /// Whether it has other members than those.
    #[inline]
    pub fn needs_decoding(&self, id: SetId) -> bool {
        self[id].has_wide || self[id].bytes != self.direct_bytes(id)
    }

    /// The set as a masked byte, if comparing one is all that it takes.
    #[inline(always)]
    pub fn as_literal(&self, id: SetId) -> Option<(u8, u8)> {
        if (id.0 as usize) < SHARED { Some((id.0 as u8, 0xff)) } else { self[id].masked_byte }
    }

    /// The bytes of its only member, if that is a multibyte character.
    #[inline]
    pub fn as_wide_literal(&self, id: SetId) -> Option<Encoded> {
        match self[id].rule {
            Rule::Literal(unit) if self[id].has_wide && !self.ignore_case => {
                self.charset().encode(unit)
            }
            _ => None,
        }
    }

    /// The bytes that a match of the set can start with, or a few more.
    #[inline]
    pub fn first_bytes(&self, id: SetId) -> ByteSet {
        let set = &self[id];
        if set.has_wide { self.first_bytes_with_wide(set) } else { set.bytes }
    }

    fn first_bytes_with_wide(&self, set: &Set) -> ByteSet {
        let wide = match set.rule {
            Rule::Literal(unit) if !self.ignore_case => {
                let encoded = self.charset().encode(unit);
                encoded.map_or(ByteSet::HIGH, |encoded| ByteSet::of(encoded[0]))
            }
            _ => ByteSet::HIGH,
        };
        set.bytes | wide
    }

    /// The bytes that a match of the set can contain, or a few more.
    pub fn all_bytes(&self, id: SetId) -> ByteSet {
        let wide = match self.charset().encoding() {
            _ if !self[id].has_wide => ByteSet::EMPTY,
            Encoding::Legacy => ByteSet::range(b'0'..=0xff),
            _ => ByteSet::HIGH,
        };
        self[id].bytes | wide
    }

    /// The same for all sets together, but for `excepted`.
    pub fn all_bytes_but(&self, excepted: Option<SetId>) -> ByteSet {
        let own = self.own_ids().filter(|&id| Some(id) != excepted);
        own.fold(self.shared, |all, id| all | self.all_bytes(id))
    }

    /// The multibyte characters of a set that names them one by one; `None` for other sets.
    pub fn wide_members(&self, id: SetId) -> Fallible<Option<Vec<Unit>>> {
        let charset = self.charset();
        let named = match &self[id].rule {
            _ if !self[id].has_wide => return Ok(Some(Vec::new())),
            Rule::Literal(unit) => heap::filled(*unit, 1)?,
            // A list also matches the aliases of its members, and nothing enumerates those.
            Rule::List(list) if !list.wide.is_empty() && charset.encoding() == Encoding::Legacy => {
                return Ok(None);
            }
            Rule::List(list) if !list.negated && list.classes == Classes::default() => {
                let mut named = heap::collect(list.bytes.iter().map(Unit::byte))?;
                for member in &list.wide {
                    let Member::Char(unit) = member else { return Ok(None) };
                    named.try_push(*unit)?;
                }
                named
            }
            _ => return Ok(None),
        };
        let is_wide_member = |&unit: &Unit| unit.as_byte().is_none() && self.contains(id, unit);
        if !self.ignore_case && !self[id].rule.ignores_case() {
            return heap::collect(named.into_iter().filter(is_wide_member)).map(Some);
        }
        charset.prepare_case_variants()?;
        let variants = named.into_iter().flat_map(|unit| charset.case_variants(unit));
        heap::collect(variants.filter(is_wide_member)).map(Some)
    }
}

impl std::ops::Index<SetId> for Sets {
    type Output = Set;

    #[inline(always)]
    fn index(&self, id: SetId) -> &Set {
        ASCII_LITERALS.get(id.0 as usize).unwrap_or_else(|| &self.sets[id.0 as usize - SHARED])
    }
}

/// Applies a mapping. `translate` acts on single bytes, not on the parts of wider characters.
#[inline]
pub(crate) fn map(unit: Unit, mapping: Mapping, charset: &Charset) -> Unit {
    let translated = match (mapping.translate, unit.as_byte()) {
        (Some(table), Some(byte)) => Unit::byte(table[usize::from(byte)]),
        _ => unit,
    };
    if mapping.ignore_case { charset.to_upper(translated) } else { translated }
}
