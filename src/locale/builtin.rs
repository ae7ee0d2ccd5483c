//! The C and UTF-8 locales without the C library.
//!
//! Classes and case come from Rust's Unicode tables, by the rules that glibc's C.UTF-8 follows.

use super::{Charset, Class, Encoding, Source, Unit};
use crate::util::{ByteSet, RacyOnce};

/// Reached only through pointers, so that a program without a built-in locale links no table.
pub(super) struct Properties {
    pub is_in_class: fn(char, Class) -> bool,
    pub to_upper: fn(char) -> char,
}

pub(super) const ASCII: Properties = Properties {
    is_in_class: |character, class| character.is_ascii() && is_in_class(character, class),
    to_upper: |character| character.to_ascii_uppercase(),
};

pub(super) fn c() -> Charset {
    tabulate(Encoding::SingleByte, ByteSet::ALL, ASCII)
}

pub(super) fn utf8() -> Charset {
    const UNICODE: Properties = Properties { is_in_class, to_upper };
    tabulate(Encoding::Utf8, ByteSet::ASCII, UNICODE)
}

pub(super) fn tabulate(encoding: Encoding, characters: ByteSet, properties: Properties) -> Charset {
    // An invalid byte counts as the Latin-1 character of that value at a word boundary.
    let latin1 = |class| ByteSet::matching(|byte| (properties.is_in_class)(byte.into(), class));
    let lower_case_bytes = ByteSet::range(b'a'..=b'z');
    Charset {
        encoding,
        characters,
        code_points: std::array::from_fn(|byte| (byte < 0x80).then_some(byte as u32)),
        class_bytes: std::array::from_fn(|class| latin1(Class(class as u8)) & characters),
        word_bytes: latin1(Class::ALNUM) | ByteSet::of(b'_'),
        upper_bytes: std::array::from_fn(|byte| Unit::byte((byte as u8).to_ascii_uppercase())),
        lower_case_bytes,
        usual_lower_case: lower_case_bytes,
        collation: None,
        collated_bytes: Vec::new(),
        capitals_of_wide: RacyOnce::new(),
        case_pairs: RacyOnce::new(),
        legacy: Default::default(),
        source: Source::Builtin(properties),
    }
}

pub(super) fn is_in_class(character: char, class: Class) -> bool {
    match *class.name() {
        "alnum" => is_alnum(character),
        "alpha" => is_alnum(character) && !character.is_ascii_digit(),
        "space" => is_space(character),
        "lower" => character.is_lowercase() || to_upper(character) != character,
        "upper" => character.is_uppercase() || character.to_lowercase().ne([character]),
        "blank" => character == '\t' || is_space(character) && !is_control(character),
        "cntrl" => is_control(character),
        "digit" => character.is_ascii_digit(),
        "graph" => is_graphic(character),
        "print" => is_printable(character),
        "punct" => is_graphic(character) && !is_alnum(character),
        "xdigit" => character.is_ascii_hexdigit(),
        name => unreachable!("{name} is no class"),
    }
}

fn is_alnum(character: char) -> bool {
    character.is_alphabetic() || character.is_numeric() && is_decimal_digit(character)
}

/// Neither the spaces that forbid a line break nor U+0085 separate words.
fn is_space(character: char) -> bool {
    character.is_whitespace() && !matches!(character, '\u{85}' | '\u{a0}' | '\u{2007}' | '\u{202f}')
}

fn is_control(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}' | '\u{2029}')
}

/// Rust does not say which code points are unassigned, but for those that always will be.
fn is_printable(character: char) -> bool {
    let is_noncharacter =
        matches!(character, '\u{fdd0}'..='\u{fdef}') || u32::from(character) & 0xfffe == 0xfffe;
    !is_control(character) && !is_noncharacter
}

fn is_graphic(character: char) -> bool {
    is_printable(character) && !is_space(character)
}

/// Rust's `is_numeric` also takes `²` and `½`, which are no part of a word.
fn is_decimal_digit(character: char) -> bool {
    /// The zero of each run of ten digits in Unicode 17.
    const ZEROS: [u32; 77] = [
        0x30, 0x660, 0x6f0, 0x7c0, 0x966, 0x9e6, 0xa66, 0xae6, 0xb66, 0xbe6, 0xc66, 0xce6, 0xd66,
        0xde6, 0xe50, 0xed0, 0xf20, 0x1040, 0x1090, 0x17e0, 0x1810, 0x1946, 0x19d0, 0x1a80, 0x1a90,
        0x1b50, 0x1bb0, 0x1c40, 0x1c50, 0xa620, 0xa8d0, 0xa900, 0xa9d0, 0xa9f0, 0xaa50, 0xabf0,
        0xff10, 0x104a0, 0x10d30, 0x10d40, 0x11066, 0x110f0, 0x11136, 0x111d0, 0x112f0, 0x11450,
        0x114d0, 0x11650, 0x116c0, 0x116d0, 0x116da, 0x11730, 0x118e0, 0x11950, 0x11bf0, 0x11c50,
        0x11d50, 0x11da0, 0x11de0, 0x11f50, 0x16130, 0x16a60, 0x16ac0, 0x16b50, 0x16d70, 0x1ccf0,
        0x1d7ce, 0x1d7d8, 0x1d7e2, 0x1d7ec, 0x1d7f6, 0x1e140, 0x1e2f0, 0x1e4f0, 0x1e5f1, 0x1e950,
        0x1fbf0,
    ];
    let code_point = u32::from(character);
    let earlier = &ZEROS[..ZEROS.partition_point(|&zero| zero <= code_point)];
    earlier.last().is_some_and(|zero| code_point - zero < 10)
}

/// Unicode's simple mapping, of one character to one. Rust has the full one, of `ß` to `SS`.
pub(super) fn to_upper(character: char) -> char {
    let later = |distance| char::from_u32(u32::from(character) + distance);
    let mut full = character.to_uppercase();
    let simple = match character {
        // Greek with a subscript iota, which the full mapping writes out.
        'ᾀ'..='ᾇ' | 'ᾐ'..='ᾗ' | 'ᾠ'..='ᾧ' => later(8),
        'ᾳ' | 'ῃ' | 'ῳ' => later(9),
        _ if full.len() == 1 => full.next(),
        _ => None,
    };
    simple.unwrap_or(character)
}

#[cfg(test)]
mod tests {
    use super::super::Locale;
    use super::*;

    fn classes() -> impl Iterator<Item = Class> {
        (0..Class::NAMES.len() as u8).map(Class)
    }

    #[test]
    fn single_bytes_are_as_in_the_c_library() {
        for (ours, name) in [(c(), "C"), (utf8(), "C.UTF-8")] {
            let theirs = Locale::named(name.as_bytes()).unwrap();
            let tables = |of: &Charset| {
                let sets = [of.characters, of.word_bytes, of.lower_case_bytes, of.usual_lower_case];
                (of.encoding, sets, of.class_bytes, of.upper_bytes, of.code_points)
            };
            assert!(tables(&ours) == tables(&theirs), "{name}");
        }
    }

    #[test]
    fn the_digits_are_unicodes() {
        let (digit, assigned) = (regex::Regex::new(r"\d"), regex::Regex::new(r"\P{Cn}"));
        let (digit, assigned) = (digit.unwrap(), assigned.unwrap());
        for character in char::MIN..=char::MAX {
            if is_decimal_digit(character) || character.is_numeric() {
                let text = character.to_string();
                let expected = digit.is_match(&text);
                assert!(character.is_numeric(), "{character:?}");
                assert!(is_decimal_digit(character) == expected || !assigned.is_match(&text));
            }
        }
    }

    /// The C library may know an older Unicode, so only what it has assigned is compared.
    #[test]
    fn wide_characters_are_as_in_the_c_library() {
        let (ours, theirs) = (utf8(), Locale::named(b"C.UTF-8").unwrap());
        let named = |name: &str| Class::from_name(name.as_bytes()).unwrap();
        let (print, cntrl) = (named("print"), named("cntrl"));
        let is_known = |unit| theirs.is_in_class(unit, print) || theirs.is_in_class(unit, cntrl);
        // Unicode changed whether these are alphabetic or lower case after version 14.
        let is_revised = |code_point| {
            matches!(code_point, 0x295 | 0x363..=0x36f | 0xc04 | 0xf82 | 0xf83 | 0x10fc)
                || matches!(code_point, 0x1dd3..=0x1de6 | 0xa7f2..=0xa7f4 | 0xab69 | 0x11080 | 0x11081)
        };
        let differs = |&code_point: &u32| {
            let unit = Unit::wide(code_point);
            let upper = ours.to_upper(unit);
            is_known(unit)
                && !is_revised(code_point)
                && (is_known(upper) && upper != theirs.to_upper(unit)
                    || classes().any(|c| ours.is_in_class(unit, c) != theirs.is_in_class(unit, c)))
        };
        let differing: Vec<_> = (0x80..=0x11_0000).filter(differs).collect();
        assert!(differing.is_empty(), "{differing:x?}");
    }
}
