//! What a locale says about characters: their encoding, classes, case and order.
//!
//! Nothing here enumerates Unicode to compile a pattern. Single-byte characters are tabulated once
//! per process and locale; wider ones are looked up when a search meets them.

mod builtin;
mod collation;
mod legacy;
mod python;
mod registry;
mod text;
mod unit;
pub(crate) mod utf8;
mod wide;

pub(crate) use collation::{Collation, Weight};
pub(crate) use registry::{Locale, free_unused};
pub(crate) use text::{Boundaries, Text};
pub(crate) use unit::{Encoded, Unit};

use crate::error::Fallible;
use crate::platform::{ClassHandle, Decoded, Handle};
pub(crate) use crate::platform::{Encoding, MAX_CHAR_LEN};
use crate::util::{ByteSet, RacyOnce, heap};

/// One of the twelve POSIX classes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Class(u8);

impl Class {
    const NAMES: &'static [&'static str; 12] = &[
        "alnum", "alpha", "space", "lower", "upper", "blank", "cntrl", "digit", "graph", "print",
        "punct", "xdigit",
    ];
    pub const ALNUM: Self = Self(0);
    pub const ALPHA: Self = Self(1);
    pub const SPACE: Self = Self(2);
    pub const LOWER: Self = Self(3);
    pub const UPPER: Self = Self(4);
    pub const BLANK: Self = Self(5);
    pub const DIGIT: Self = Self(7);
    const XDIGIT: Self = Self(11);

    /// The C standard fixes the digits and hexadecimal digits for every locale.
    pub fn is_ascii_only(self) -> bool {
        self == Self::DIGIT || self == Self::XDIGIT
    }

    pub fn from_name(name: &[u8]) -> Option<Self> {
        Self::NAMES.iter().position(|known| known.as_bytes() == name).map(|i| Self(i as u8))
    }

    pub fn name(self) -> &'static &'static str {
        &Self::NAMES[usize::from(self.0)]
    }
}

/// A set of classes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Classes(u16);

impl Classes {
    pub fn insert(&mut self, class: Class) {
        self.0 |= 1 << class.0;
    }

    pub fn iter(self) -> impl Iterator<Item = Class> {
        (0..Class::NAMES.len() as u8).filter(move |class| self.0 >> class & 1 != 0).map(Class)
    }
}

/// The Latin letters end here. No other character has an ASCII letter as its upper case.
const LATIN_LIMIT: u32 = 0x250;

/// Who knows about the characters that are not tabulated.
enum Source {
    System(Handle, [ClassHandle; 12]),
    Builtin(builtin::Properties),
}

impl Source {
    /// A legacy encoding always has one.
    fn handle(&self) -> Option<&Handle> {
        if let Self::System(handle, _) = self { Some(handle) } else { None }
    }

    fn is_in_class(&self, code_point: u32, class: Class) -> bool {
        match self {
            Self::System(handle, classes) => {
                handle.is_in_class(code_point, classes[usize::from(class.0)])
            }
            Self::Builtin(properties) => {
                char::from_u32(code_point).is_some_and(|c| (properties.is_in_class)(c, class))
            }
        }
    }

    fn to_upper(&self, code_point: u32) -> u32 {
        match self {
            Self::System(handle, _) => handle.wide_to_upper(code_point),
            Self::Builtin(properties) => {
                char::from_u32(code_point).map_or(code_point, |c| (properties.to_upper)(c).into())
            }
        }
    }
}

/// The character data of one locale, shared by all patterns compiled in it.
pub(crate) struct Charset {
    source: Source,
    encoding: Encoding,
    /// The bytes that are characters by themselves.
    characters: ByteSet,
    /// The wide value of each of those.
    code_points: [Option<u32>; 256],
    class_bytes: [ByteSet; 12],
    word_bytes: ByteSet,
    upper_bytes: [Unit; 256],
    lower_case_bytes: ByteSet,
    usual_lower_case: ByteSet,
    capitals_of_wide: RacyOnce<ByteSet>,
    /// Points into the data of `source`.
    collation: Option<Collation>,
    /// The ascending collation numbers of the single-byte characters, each with the bytes so far.
    collated_bytes: Vec<(u32, ByteSet)>,
    /// Upper case and character, for each character that `to_upper` changes; sorted.
    case_pairs: RacyOnce<Vec<(Unit, Unit)>>,
    /// Empty unless the encoding is a legacy one.
    legacy: legacy::Decoder,
}

impl Charset {
    fn new(handle: Handle) -> Fallible<Self> {
        let encoding = handle.encoding();
        let tabulated = if encoding == Encoding::Utf8 { 128 } else { 256 };
        let code_points = handle.widen_bytes(tabulated);
        let class_handles = Class::NAMES.map(|name| handle.class(name));
        let characters = ByteSet::matching(|byte| {
            encoding == Encoding::SingleByte || code_points[usize::from(byte)].is_some()
        });
        let class_bytes: [_; 12] = std::array::from_fn(|class| {
            ByteSet::matching(|byte| handle.is_byte_in_class(byte, class)) & characters
        });
        // glibc takes an invalid byte for the Latin-1 character of that value at a word boundary.
        let alnum = usize::from(Class::ALNUM.0);
        let is_latin1_word = |&byte: &u8| handle.is_in_class(byte.into(), class_handles[alnum]);
        let invalid_word_bytes: ByteSet = (!characters).iter().filter(is_latin1_word).collect();
        let is_legacy = encoding == Encoding::Legacy;
        let upper_cased: [_; 256] = std::array::from_fn(|byte| handle.byte_to_upper(byte as u8));
        // SAFETY: the handle and the collation go into one struct, and are dropped together.
        #[allow(unsafe_code)]
        let collation = unsafe { Collation::new(&handle) };
        let mut charset = Self {
            collated_bytes: Vec::new(),
            collation,
            encoding,
            characters,
            code_points,
            class_bytes,
            word_bytes: class_bytes[alnum] | ByteSet::of(b'_') | invalid_word_bytes,
            upper_bytes: std::array::from_fn(|byte| Unit::byte(byte as u8)),
            lower_case_bytes: ByteSet::EMPTY,
            usual_lower_case: ByteSet::EMPTY,
            capitals_of_wide: RacyOnce::new(),
            case_pairs: RacyOnce::new(),
            legacy: if is_legacy { legacy::Decoder::new()? } else { legacy::Decoder::default() },
            source: Source::System(handle, class_handles),
        };
        for byte in characters.iter() {
            let upper = match (encoding, code_points[usize::from(byte)]) {
                (Encoding::SingleByte, _) | (_, None) => Unit::byte(upper_cased[usize::from(byte)]),
                (_, Some(code_point)) => charset.wide_to_upper(code_point, Unit::byte(byte)),
            };
            charset.upper_bytes[usize::from(byte)] = upper;
            charset.lower_case_bytes.set(byte, upper != Unit::byte(byte));
            let is_usual =
                byte.is_ascii_lowercase() && upper == Unit::byte(byte.to_ascii_uppercase());
            charset.usual_lower_case.set(byte, is_usual);
        }
        charset.collated_bytes = charset.collate_bytes()?;
        Ok(charset)
    }

    fn collate_bytes(&self) -> Fallible<Vec<(u32, ByteSet)>> {
        let numbered = |byte| Some((self.collation_number(Unit::byte(byte))?, ByteSet::of(byte)));
        let mut collated = heap::collect(self.characters.iter().filter_map(numbered))?;
        collated.sort_unstable_by_key(|&(number, _)| number);
        let mut so_far = ByteSet::EMPTY;
        for (_, bytes) in &mut collated {
            so_far |= *bytes;
            *bytes = so_far;
        }
        Ok(collated)
    }

    #[inline(always)]
    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    #[inline(always)]
    pub fn is_multibyte(&self) -> bool {
        self.encoding != Encoding::SingleByte
    }

    /// The bytes that are characters by themselves. The others are invalid when they stand alone.
    pub fn single_byte_characters(&self) -> ByteSet {
        self.characters
    }

    /// The bytes that are a unit by themselves whatever follows them.
    pub fn self_contained_bytes(&self) -> ByteSet {
        if self.is_multibyte() { ByteSet::ASCII } else { ByteSet::ALL }
    }

    /// The first unit of `bytes`, which must not be empty, and its length.
    #[inline(always)]
    pub fn decode(&self, bytes: &[u8]) -> (Unit, usize) {
        let wide = match self.encoding {
            _ if bytes[0] < 0x80 => None,
            Encoding::SingleByte => None,
            Encoding::Utf8 => utf8::decode(bytes).map(|(wide, len)| (Unit::wide(wide), len)),
            Encoding::Legacy => self.decode_legacy(bytes),
        };
        wide.unwrap_or((Unit::byte(bytes[0]), 1))
    }

    #[inline(never)]
    fn decode_legacy(&self, bytes: &[u8]) -> Option<(Unit, usize)> {
        if self.characters.contains(bytes[0]) {
            return None;
        }
        self.legacy.decode(self.source.handle()?, bytes)
    }

    /// The bytes of `unit`, unless the encoding lacks it.
    pub fn encode(&self, unit: Unit) -> Option<Encoded> {
        match (unit.as_wide(), self.encoding) {
            (None, _) => unit.raw_byte().map(|byte| Encoded::new(&[byte])).or(unit.as_alias()),
            (Some(code_point), Encoding::Utf8) => Some(utf8::encode(code_point)),
            (Some(code_point), _) => self.source.handle()?.encode(code_point).map(Encoded::from),
        }
    }

    /// The wide value of a character; `None` for an invalid or a trailing byte.
    #[inline]
    pub fn code_point(&self, unit: Unit) -> Option<u32> {
        match unit.as_byte() {
            Some(byte) => self.code_points[usize::from(byte)],
            None => {
                unit.as_wide().or_else(|| match self.source.handle()?.decode(&unit.as_alias()?) {
                    Decoded::Character { code_point, .. } => Some(code_point),
                    _ => None,
                })
            }
        }
    }

    pub fn class_bytes(&self, class: Class) -> ByteSet {
        self.class_bytes[usize::from(class.0)]
    }

    pub fn is_in_class(&self, unit: Unit, class: Class) -> bool {
        self.code_point(unit).is_some_and(|wide| self.source.is_in_class(wide, class))
    }

    #[inline]
    pub fn word_bytes(&self) -> &ByteSet {
        &self.word_bytes
    }

    #[inline]
    pub fn is_word(&self, unit: Unit) -> bool {
        match unit.as_byte() {
            Some(byte) => self.word_bytes.contains(byte),
            None => unit.is_tail_of_word() || self.is_in_class(unit, Class::ALNUM),
        }
    }

    /// The mapping under which case is ignored. It is `towupper`, not Unicode's folding.
    #[inline]
    pub fn to_upper(&self, unit: Unit) -> Unit {
        match (unit.as_byte(), unit.as_wide()) {
            (Some(byte), _) => self.upper_bytes[usize::from(byte)],
            (_, Some(code_point)) => self.wide_to_upper(code_point, unit),
            _ => unit,
        }
    }

    fn wide_to_upper(&self, code_point: u32, unchanged: Unit) -> Unit {
        match self.source.to_upper(code_point) {
            upper if upper == code_point => unchanged,
            upper @ 0..0x80 => Unit::byte(upper as u8),
            upper => Unit::wide(upper),
        }
    }

    /// The bytes that `to_upper` changes.
    pub fn lower_case_bytes(&self) -> ByteSet {
        self.lower_case_bytes
    }

    /// The ASCII letters that `to_upper` maps to their ASCII capitals: all but Turkish `i`.
    pub fn usual_lower_case(&self) -> ByteSet {
        self.usual_lower_case
    }

    /// The single bytes that `to_upper` may map a multibyte character to: mostly `S` and `I`.
    pub fn capitals_of_wide(&self) -> ByteSet {
        let latin =
            || (0x80..LATIN_LIMIT).filter_map(|wide| self.to_upper(Unit::wide(wide)).as_byte());
        let letters = self.class_bytes(Class::ALPHA);
        match self.encoding {
            Encoding::Utf8 => {
                *self.capitals_of_wide.get_or_build(|| Ok(latin().collect())).unwrap_or(&letters)
            }
            _ => letters,
        }
    }

    /// Makes `case_variants` available. The first call in a multibyte locale takes about 0.3 ms.
    pub fn prepare_case_variants(&self) -> Fallible<()> {
        let build = || {
            let wide = self.values_with_case().map(Unit::wide);
            let units = self.lower_case_bytes.iter().map(Unit::byte).chain(wide);
            let pairs = units.map(|unit| (self.to_upper(unit), unit));
            let mut pairs = heap::collect(pairs.filter(|(upper, unit)| upper != unit))?;
            pairs.sort_unstable();
            Ok(pairs)
        };
        self.case_pairs.get_or_build(build).map(drop)
    }

    /// `upper` and every character that `to_upper` maps to it. Needs `prepare_case_variants`.
    pub fn case_variants(&self, upper: Unit) -> impl Iterator<Item = Unit> {
        let pairs = self.case_pairs.get().expect("case variants are prepared before use");
        let first = pairs.partition_point(|pair| pair.0 < upper);
        let others = pairs[first..].iter().take_while(move |pair| pair.0 == upper);
        std::iter::once(upper).chain(others.map(|pair| pair.1))
    }

    /// False only if `to_upper` maps no other character to `upper`.
    pub fn has_case(&self, upper: Unit) -> Fallible<bool> {
        if let Some(byte) = upper.as_byte() {
            return Ok(self.class_bytes(Class::ALPHA).contains(byte));
        }
        self.prepare_case_variants()?;
        Ok(self.case_variants(upper).nth(1).is_some())
    }

    /// The locale's collation rules, unless it has none or they cannot be read.
    pub fn collation(&self) -> Option<&Collation> {
        self.collation.as_ref()
    }

    /// The place of a character in the collation sequence, if it has one.
    pub fn collation_number(&self, unit: Unit) -> Option<u32> {
        self.collation()?.number(self.code_point(unit)?)
    }

    /// The single-byte characters whose collation numbers lie from `first` to `last`.
    pub fn bytes_collated_within(&self, first: u32, last: u32) -> ByteSet {
        let collated = &self.collated_bytes;
        let leading = |count| collated[..count].last().map_or(ByteSet::EMPTY, |&(_, bytes)| bytes);
        leading(collated.partition_point(|&(number, _)| number <= last))
            & !leading(collated.partition_point(|&(number, _)| number < first))
    }
}
