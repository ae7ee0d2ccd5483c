//! The options that glibc lacks: minimal repeats, enhanced syntax, literals and CR LF.

use dialex::{Builder, ErrorCode, Mode, Syntax, Tuning};

use crate::locales;

pub const ERE: Syntax = Syntax::POSIX_EXTENDED;

fn plain(syntax: Syntax) -> Builder<'static> {
    Builder::new(syntax).locale("C")
}

pub fn enhanced(syntax: Syntax) -> Builder<'static> {
    plain(syntax).enhanced(true)
}

fn every_dialect() -> impl Iterator<Item = Syntax> {
    Syntax::NAMED.iter().map(|&(_, syntax)| syntax)
}

/// The match and its groups, or nothing for a miss.
pub fn spans(builder: Builder, pattern: &str, subject: &[u8]) -> String {
    let regex = builder.build(pattern).unwrap_or_else(|error| panic!("{pattern}: {error}"));
    let groups = regex.captures(subject).unwrap();
    let spans = groups.iter().flat_map(|groups| groups.iter());
    spans.map(|span| span.map_or("(?)".into(), |span| format!("({span:?})"))).collect()
}

/// Each case is a pattern, a subject and the spans, which hold in both modes and for all engines.
#[track_caller]
pub fn check(builder: Builder, cases: &[(&str, impl AsRef<[u8]>, &str)]) {
    let hot = Tuning { eager: true, ..Tuning::default() };
    for (pattern, subject, expected) in cases {
        for mode in [Mode::Posix, Mode::Compat] {
            for tuning in [Tuning::default(), hot, Tuning::PLAIN] {
                let builder = builder.mode(mode).tuning(tuning);
                let found = spans(builder, pattern, subject.as_ref());
                assert_eq!(found, *expected, "{pattern} with {builder:?}");
            }
        }
    }
}

#[test]
fn the_options_are_off_by_default() {
    check(plain(ERE), &[(r"\d\t[\n]", r"dt\", "(0..3)"), ("ba{2}?", "b", "(0..1)")]);
    check(plain(Syntax::SED), &[(r"\(?:a\)*?", "?:a?", "(0..4)(0..3)")]);
}

#[test]
fn escapes_work_in_every_dialect() {
    let cases = [
        (r"\d\D\s\S\w\W", "d1a b_-", "(1..7)"),
        (r"\a\e\f\n\r\t\v", "\x07\x1b\x0c\n\r\t\x0b", "(0..7)"),
        (r"\x414\x9\x{0002a}", "A4\t*", "(0..4)"),
        (r"[\da-f][^\r\n][\x41-\x43][\t-\r]", "9nB\x0b", "(0..4)"),
        (r"[\]\-\\\^]*", r"]-\^a", "(0..4)"),
        (r"[^\D3][^\W_][\s\S][\W\d]", "3a 1_ 1a\n1", "(6..10)"),
        (r"\Q(a|\.[\E*b", r"(a|\.[[b", "(0..8)"),
        (r"a\Q\E*\Eb\Q$", "aab$", "(0..4)"),
        (r"[[:<:]]cat[[:>:]]", "concat cats cat", "(12..15)"),
        (r"(?i)^o\x6b", "OK", "(0..2)"),
    ];
    every_dialect().for_each(|syntax| check(enhanced(syntax), &cases));
    check(enhanced(Syntax::SED), &[(r"\(?i\)\(a\)\1", "aA", "(0..2)(0..1)")]);
    check(enhanced(Syntax::GNU_AWK).awk_escapes(true), &[(r"\d\b[\101\e]", "1\x08A", "(0..3)")]);
}

#[test]
fn a_group_without_a_number_only_groups() {
    let cases = [
        (r"(?:ab)+(c)\1", "ababcc", "(0..6)(4..5)"),
        (r"(?:(a)|b)(?:)(?:^)*(?:$)?c", "bc", "(0..2)(?)"),
        (r"(?:(?:a*)+b|c){2}", "aabcc", "(0..4)"),
    ];
    check(enhanced(ERE), &cases);
    check(enhanced(Syntax::SED), &[(r"\(?:^a\|b$\)\(?:*\)", "a*", "(0..2)")]);
    assert_eq!(spans(enhanced(ERE), "(?:a|ab)(c|bcd)(d*)", b"abcd"), "(0..4)(2..3)(3..4)");
}

#[test]
fn hexadecimal_escapes_name_characters_of_the_locale() {
    check(enhanced(ERE), &[(r"\xe9\x{e9}[\x80-\xff]", b"\xe9\xe9\xfe", "(0..3)")]);
    let cases = [
        (r"\xe9\x{1F600}", "é😀", "(0..6)"),
        (r"\xc3|\xa9", "é", ""),
        (r"(?i)\xe9", "É", "(0..2)"),
    ];
    check(enhanced(ERE).locale("C.UTF-8"), &cases);
    if locales::available(&["en_US.UTF-8", "de_DE.ISO-8859-1", "ja_JP.EUC-JP"]) {
        check(enhanced(ERE).locale("en_US.UTF-8"), &[(r"[^\x00-\x7f]+", "a~é中z", "(2..7)")]);
        check(enhanced(ERE).locale("de_DE.ISO-8859-1"), &[(r"\x{e9}", b"e\xe9", "(1..2)")]);
        let hiragana = [(r"\x{3042}[\x{3041}-\x{3093}]", b"\xa4\xa2\xa4\xa4", "(0..4)")];
        check(enhanced(ERE).locale("ja_JP.EUC-JP"), &hiragana);
    }
}

#[test]
fn a_list_is_the_union_of_its_members() {
    let builder = enhanced(ERE).locale("C.UTF-8");
    let characters = ["a", "_", "1", " ", "-", "é", "ж", "\u{2003}", "€", "😀"];
    let answers = |pattern: String| {
        let regex = builder.build(pattern).unwrap();
        characters.map(|character| regex.is_full_match(character).unwrap())
    };
    let members = [r"\d", r"\D", r"\s", r"\S", r"\w", r"\W", "é", "€"];
    for (a, b) in members.iter().flat_map(|a| members.map(|b| (a, b))) {
        let expected = answers(format!("{a}|{b}"));
        assert_eq!(answers(format!("[{a}{b}]")), expected, "[{a}{b}]");
        assert_eq!(answers(format!("[^{a}{b}]")), expected.map(|is_in| !is_in), "[^{a}{b}]");
    }
}

#[test]
fn a_literal_has_no_special_characters() {
    let cases = [("(?i)^a*\\E\n[\\", "x(?i)^a*\\E\n[\\", "(1..13)"), ("", "a", "(0..0)")];
    every_dialect().for_each(|syntax| check(enhanced(syntax).nospec(true), &cases));
    let list = plain(ERE | Syntax::ICASE).nospec(true).pattern_list(true);
    check(list, &[("a.\nb*", "ab B*", "(3..5)")]);
}

#[test]
fn errors_name_the_construct() {
    use ErrorCode::{BackReference, BadPattern, BadRepeat, Bracket, Class, Escape, Paren, Range};
    for (builder, pattern, code, offset, words) in [
        (plain(ERE), "x(?:a)", BadRepeat, 2, "(?:...) needs the enhanced option, Syntax::ENHANCED"),
        (plain(ERE), "(?i)a", BadRepeat, 1, "(?i) needs the enhanced option"),
        (plain(ERE), "(?=a)", BadRepeat, 1, "look-ahead needs the enhanced option"),
        (plain(ERE), "(a|?:)", BadRepeat, 3, "nothing to repeat"),
        (plain(ERE | Syntax::NEWLINE_ALT).pattern_list(true), "^\n?", BadRepeat, 2, "nothing to"),
        (plain(ERE), "(?<!a)", BadRepeat, 1, "look-behind needs the enhanced option"),
        (enhanced(ERE), "key(?==", Paren, 3, "never closed"),
        (enhanced(ERE), r"(a)(?=\1)", BadRepeat, 6, "back-references in or to look-around"),
        (enhanced(ERE), r"(?=(a)(b))\2", BadRepeat, 10, "back-references in or to look-around"),
        (enhanced(ERE), r"(?<=(?<n>a))\k<n>", BadRepeat, 12, "in or to look-around"),
        (enhanced(ERE), &"(?=".repeat(33), ErrorCode::Size, 96, "look-around nests"),
        (plain(ERE), "(?P<n>a)", BadRepeat, 1, "a group's name needs the enhanced option"),
        (enhanced(ERE), "(?'n'a)", BadRepeat, 0, "write (?<name>...)"),
        (enhanced(Syntax::SED), r"\(?<1n>a\)", BadPattern, 4, "starts with no digit"),
        (enhanced(ERE), "(?<>a)", BadPattern, 3, "a group's name"),
        (enhanced(ERE), "(?<n", BadPattern, 3, "a group's name"),
        (enhanced(ERE), "(?<n>a)(?P=n", BadPattern, 11, "a group's name"),
        (enhanced(ERE), "(?<n>a)|(?P<n>b)", BadPattern, 12, "an earlier group"),
        (enhanced(ERE), r"\k<n>(?<n>a)", BackReference, 0, "no group has this name"),
        (enhanced(ERE), r"(?<n>a\k<n>)", BackReference, 6, "no group 1 is complete"),
        (enhanced(ERE).pattern_list(true), "(?<n>a)\n\\k<n>", BackReference, 8, "no group has"),
        (enhanced(ERE).mode(Mode::Compat), r"(?<n>a)|\k<n>", BackReference, 8, "another alt"),
        (enhanced(ERE), r"(a)\g1", BadRepeat, 3, r"\k<name>"),
        (enhanced(ERE), "(?>a)", BadRepeat, 0, "atomic groups"),
        (enhanced(ERE), "a(?U)", BadRepeat, 3, "the inline flag U"),
        (enhanced(ERE), "(?xx)", BadRepeat, 3, "the inline flag x"),
        (enhanced(ERE), "(?i", BadRepeat, 0, "inline flags are"),
        (enhanced(ERE), "a(?i)*", BadRepeat, 5, "nothing to repeat"),
        (enhanced(ERE), "a(?#b", Paren, 1, "never closed"),
        (enhanced(ERE), "(?", BadRepeat, 0, "no group starts"),
        (enhanced(ERE), "a*+", BadRepeat, 2, "possessive"),
        (enhanced(ERE), r"[\p{Nope}]", Class, 1, "no general category or script"),
        (enhanced(ERE), r"\p{L", Class, 0, "a property is"),
        (enhanced(ERE), r"[\R]", BadRepeat, 1, "in a list"),
        (enhanced(ERE), r"[\z]", BadRepeat, 1, "in a list"),
        (enhanced(ERE), r"a\K", BadRepeat, 1, r"\K is not supported"),
        (enhanced(ERE), r"[\b]", BadRepeat, 1, r"\b is not supported in a list"),
        (enhanced(ERE), r"a\xg", Escape, 1, "hexadecimal"),
        (enhanced(ERE), r"\x{41", Escape, 0, "hexadecimal"),
        (enhanced(ERE), r"\x{100}", Escape, 0, "no character"),
        (enhanced(ERE).locale("C.UTF-8"), r"\x{d800}", Escape, 0, "no character"),
        (enhanced(ERE).locale("C.UTF-8"), r"\x{100000041}", Escape, 0, "no character"),
        (enhanced(ERE), r"[a-\d]", Range, 1, "a class cannot"),
        (enhanced(ERE), r"[a\]", Bracket, 0, "never closed"),
    ] {
        let error = builder.build(pattern).unwrap_err();
        assert_eq!((error.code(), error.offset()), (code, Some(offset)), "{pattern}");
        assert!(error.to_string().contains(words), "{pattern}: {error}");
    }
}

#[test]
fn a_bare_question_mark_makes_a_repeat_minimal() {
    let cases = [("<.*?>", "<a><b>", "(0..3)"), ("<.*>", "<a><b>", "(0..6)")];
    every_dialect().for_each(|syntax| check(enhanced(syntax), &cases));
    let cases = [
        ("a+?a??a{2,3}?", "aaaaa", "(0..3)"),
        ("ba{2}?", "b", ""),
        ("(<.*?>)+", "<a><b>", "(0..6)(3..6)"),
        (r#"(["*]).*?\1"#, r#""a" "b""#, "(0..3)(0..1)"),
    ];
    check(enhanced(ERE), &cases);
    check(enhanced(Syntax::SED), &[(r"a\+?a\??a\{2,3\}?", "aaaaa", "(0..3)")]);
}

#[test]
fn the_minimal_option_turns_the_question_mark_around() {
    let cases = [("<.*>", "<a><b>", "(0..3)"), ("<.*?>", "<a><b>", "(0..6)")];
    for syntax in every_dialect() {
        check(plain(syntax).minimal(true), &cases);
        check(enhanced(syntax).minimal(true), &cases);
    }
}

#[test]
fn a_line_may_end_in_cr_lf() {
    let within_lines = ERE.without(Syntax::DOT_NEWLINE) | Syntax::HAT_LISTS_NOT_NEWLINE;
    let cases = [
        ("^b.*$", "a\r\nbc\r\nd", "(3..5)"),
        ("[^x]+", "\r\na\r\n", "(2..3)"),
        ("\r$", "a\r\n", ""),
        ("a$", "a\rb a\n", "(4..5)"),
    ];
    check(plain(within_lines).newline_anchor(true).crlf(true), &cases);
    check(plain(ERE).crlf(true), &[("a.[^x]", "a\r\r", "(0..3)"), ("a$", "a\r\n", "")]);
}

#[test]
fn the_syntax_of_todays_emacs() {
    let emacs = enhanced(Syntax::EMACS | Syntax::CHAR_CLASSES | Syntax::INTERVALS);
    check(emacs, &[(r"\(?:[[:digit:]]\{2\}\|x\)+\(.*?\);", "12xa;;", "(0..5)(3..4)")]);
}
