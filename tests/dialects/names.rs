//! Names and values that callers have compiled in, so that they can never change.

use dialex::{ErrorCode, Syntax};

use crate::bits::BITS;

const DIALECTS: [(&str, Syntax, u64); 13] = [
    ("awk", Syntax::AWK, 0xbe0cd),
    ("ed", Syntax::ED, 0x10102c6),
    ("egrep", Syntax::EGREP, 0x23ba5c),
    ("emacs", Syntax::EMACS, 0),
    ("findutils-default", Syntax::FINDUTILS_DEFAULT, 0x40),
    ("gnu-awk", Syntax::GNU_AWK, 0x23b24d),
    ("grep", Syntax::GREP, 0x10a46),
    ("posix-awk", Syntax::POSIX_AWK, 0x2bb2fd),
    ("posix-basic", Syntax::POSIX_BASIC, 0x10102c6),
    ("posix-egrep", Syntax::POSIX_EGREP, 0x23ba5c),
    ("posix-extended", Syntax::POSIX_EXTENDED, 0x3b2fc),
    ("posix-minimal-basic", Syntax::POSIX_MINIMAL_BASIC, 0x106c4),
    ("sed", Syntax::SED, 0x10102c6),
];

#[test]
fn dialects_have_glibcs_values() {
    for (name, syntax, bits) in DIALECTS {
        assert_eq!(syntax.bits(), bits, "{name}");
        assert_eq!(Syntax::from_name(name), Some(syntax), "{name}");
    }
    assert_eq!(Syntax::POSIX_MINIMAL_EXTENDED.bits(), 0x3f2ec);
}

#[test]
fn thirteen_names_are_listed() {
    let mut listed = Syntax::NAMED.to_vec();
    listed.sort_by_key(|&(name, _)| name);
    assert_eq!(listed, DIALECTS.map(|(name, syntax, _)| (name, syntax)));
}

#[test]
fn other_names_are_unknown() {
    for name in ["", "perl", "GREP", "posix", "posix_basic", "grep ", "grep\0"] {
        assert_eq!(Syntax::from_name(name), None, "{name:?}");
    }
}

#[test]
fn bits_have_glibcs_values_and_those_without_a_meaning_are_ignored() {
    for (position, (name, bit)) in BITS.into_iter().enumerate() {
        assert_eq!(bit.bits(), 1 << position, "{name}");
        assert_eq!(Syntax::from_bits(1 << position | 1 << 30 | u64::MAX << 32), bit, "{name}");
    }
}

#[test]
fn options_and_the_enhanced_dialect_have_values_of_their_own() {
    let options =
        [Syntax::ENHANCED_OPS, Syntax::MINIMAL, Syntax::NOSPEC, Syntax::CRLF, Syntax::NEWLINE];
    assert_eq!(options.map(|bit| bit.bits().ilog2()), [26, 27, 28, 29, 31]);
    assert_eq!(options.map(|bit| Syntax::from_bits(bit.bits())), options);
    assert_eq!(Syntax::from_name("enhanced").map(Syntax::bits), Some(0x403b23c));
}

#[test]
fn error_codes_have_glibcs_values() {
    use ErrorCode::*;
    let lists = [BadPattern, Collate, Class, Escape, BackReference, Bracket];
    assert_eq!(lists.map(|code| code as i32), [2, 3, 4, 5, 6, 7]);
    let others = [Paren, Brace, BadInterval, Range, Space, BadRepeat, Size, RightParen];
    assert_eq!(others.map(|code| code as i32), [8, 9, 10, 11, 12, 13, 15, 16]);
}
