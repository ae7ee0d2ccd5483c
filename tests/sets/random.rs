//! Random sets in every dialect, with every option, in locales of each kind.

use dialex::{Builder, Mode, Syntax, Tuning};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::{locales, seeds};

/// Letters that are cases of each other, or whose bytes are part of each other.
type Letters = &'static [&'static [u8]];

const WORDS: Letters = &[b"a", b"b", b"A", b"s", b"S", b"i", b"I", b"ab", b"abba", b"basis", b" "];
const LINE_ENDS: Letters = &[b"\n", b"\r\n", b"\0"];
const ATOMS: &[&str] = &[
    ".", "[ab]", "[a]", "[aA]", "[Ss]", "[Ii]", "[^a]", "[a-s]", r"\w", "^", "$", r"\<", r"\>",
    r"\b", r"\B", r"\1", r"\2", r"\a", r"\x61", r"\.", "()", "\n", r"\Qa.\E",
];
const REPEATS: &[&str] = &["*", "+", "?", "{2}", "{0}", "{1,2}", "{0,2}", "+?", "*?"];
/// Each of these has a backslash in some dialects.
const OPERATORS: &[u8] = b"(){}|+?";

fn letter(own: Letters) -> impl Strategy<Value = Vec<u8>> + Clone {
    prop_oneof![select(WORDS), select(own)].prop_map(<[u8]>::to_vec)
}

/// In extended syntax.
fn pattern(own: Letters) -> impl Strategy<Value = Vec<u8>> {
    let leaf = prop_oneof![
        8 => letter(own),
        2 => select(ATOMS).prop_map(Vec::from),
        1 => select(own).prop_map(|letter| [b"[", letter, b"]"].concat()),
        1 => (letter(own), letter(own)).prop_map(|(a, b)| [b"[", &a[..], &b, b"]"].concat()),
    ];
    let group = |inner: &[u8]| [b"(", inner, b")"].concat();
    leaf.prop_recursive(4, 16, 4, move |inner| {
        prop_oneof![
            3 => vec(inner.clone(), 2..4).prop_map(|parts| parts.concat()),
            1 => vec(inner.clone(), 1..4).prop_map(move |branches| group(&branches.join(&b'|'))),
            1 => (inner, any::<bool>(), select(REPEATS)).prop_map(move |(body, grouped, repeat)| {
                [if grouped { group(&body) } else { body }, repeat.into()].concat()
            }),
        ]
    })
}

fn maybe_ignoring_case(own: Letters) -> impl Strategy<Value = Vec<u8>> {
    (select(&["", "", "", "(?i)"][..]), pattern(own))
        .prop_map(|(switch, pattern)| [switch.as_bytes(), &pattern].concat())
}

fn in_basic_syntax(pattern: &[u8]) -> Vec<u8> {
    let spell = |byte: &u8| OPERATORS.contains(byte).then_some(b'\\').into_iter().chain([*byte]);
    pattern.iter().flat_map(spell).collect()
}

fn builder(locale: &'static str) -> impl Strategy<Value = (Builder<'static>, bool)> {
    let dialects: Vec<_> = Syntax::NAMED.iter().map(|&(_, syntax)| syntax).collect();
    let options = prop::array::uniform10(prop::bool::weighted(0.25));
    (select(dialects), any::<bool>(), options).prop_map(move |(syntax, ignore_case, on)| {
        let builder = Builder::new(if ignore_case { syntax | Syntax::ICASE } else { syntax })
            .locale(locale)
            .mode(if on[0] { Mode::Compat } else { Mode::Posix })
            .newline_anchor(on[1])
            .pattern_list(on[2])
            .awk_escapes(on[3])
            .code_point_ranges(on[4])
            .strict_classes(on[5])
            .minimal(on[6])
            .enhanced(on[7])
            .nospec(on[8] && on[0])
            .crlf(on[9]);
        (builder, !syntax.contains(Syntax::NO_BK_PARENS))
    })
}

fn check(locale: &'static str, own: Letters) {
    if !locales::available(&[locale]) {
        return;
    }
    let piece = prop_oneof![9 => letter(own), 1 => select(LINE_ENDS).prop_map(<[u8]>::to_vec)];
    let texts = vec(vec(piece, 0..14).prop_map(|pieces| pieces.concat()), 24);
    let config = seeds::property_test(256);
    proptest!(config, |((builder, is_basic) in builder(locale), mut patterns in vec(maybe_ignoring_case(own), 0..24), texts in texts)| {
        if is_basic {
            patterns.iter_mut().for_each(|pattern| *pattern = in_basic_syntax(pattern));
        }
        let plain = builder.tuning(Tuning::PLAIN);
        let first_error = patterns.iter().enumerate().find_map(|(index, pattern)| {
            Some((Some(index), plain.build(pattern).err()?))
        });
        let error = builder.build_set(&patterns).err();
        prop_assert_eq!(error.map(|error| (error.index(), error.into())), first_error);

        patterns.retain(|pattern| plain.build(pattern).is_ok());
        // With `eager`, even one pattern with short literals runs in the joint automaton.
        let sets = [(false, false), (true, false), (true, true)].map(|(eager, tiny_caches)| {
            let tuning = Tuning { eager, tiny_caches, ..Tuning::default() };
            builder.tuning(tuning).build_set(&patterns).unwrap()
        });
        let each: Vec<_> = patterns.iter().map(|pattern| plain.build(pattern).unwrap()).collect();
        for text in texts.iter().chain(&patterns) {
            let looped: Vec<_> = (0..each.len()).filter(|&i| each[i].is_match(text).unwrap()).collect();
            for set in &sets {
                prop_assert_eq!(set.first_match(text).unwrap(), looped.first().copied());
                // The automaton declines a text until it has earned the states for it.
                for _ in 0..8 {
                    prop_assert_eq!(&set.matches(text).unwrap(), &looped, "in {}", text.escape_ascii());
                }
            }
        }
    });
}

/// é, É, the long s, both Turkish i, ⱥ and its shorter capital, 語, and parts of characters.
const UTF8: Letters = &[
    b"\xc3\xa9",
    b"\xc3\x89",
    b"\xc5\xbf",
    b"\xc4\xb1",
    b"\xc4\xb0",
    b"\xe2\xb1\xa5",
    b"\xc8\xba",
    b"\xe8\xaa\x9e",
    b"\xc3",
    b"\xa9",
];

#[test]
fn in_the_c_locale() {
    check("C", &[b"\xe9", b"\xc9", b"B", b"."]);
}

#[test]
fn in_utf8() {
    check("C.UTF-8", UTF8);
}

#[test]
fn in_turkish() {
    check("tr_TR.UTF-8", UTF8);
    check("tr_TR.ISO-8859-9", &[b"\xfd", b"\xdd", b"\xe9", b"\xc9"]);
}

#[test]
fn in_legacy_encodings() {
    check("ja_JP.EUC-JP", &[b"\xa3\xe1", b"\xa3\xc1", b"\xa4\xa4", b"\x8f\xa9\xc5", b"\xa4"]);
    // Trailing bytes that are ASCII letters, and the two ways to write 十.
    check(
        "zh_TW.BIG5",
        &[b"\xa4a", b"\xa4A", b"\xa4Q", b"\xa2\xcc", b"\xa2\xe9", b"\xa2\xcf", b"\xa4"],
    );
}
