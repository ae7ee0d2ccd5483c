//! Quoting under options, and the enhanced syntax for strings.

use dialex::{Builder, ErrorCode, Syntax, utf8};

use crate::{extended, locales};

#[test]
fn a_quoted_literal_matches_itself_under_any_options() {
    let specials = "\\.[]*+?(){}|^$\n:id1";
    let pairs = specials.chars().flat_map(|a| specials.chars().map(move |b| format!("{a}{b}")));
    let literals: Vec<_> = pairs.chain(["(?i)é".into(), "[[:<:]]".into()]).collect();
    for (&(name, syntax), options) in
        Syntax::NAMED.iter().flat_map(|it| (0..8).map(move |n| (it, n)))
    {
        let has = |bit: u8| options & bit != 0;
        let builder = utf8::Regex::builder(syntax).enhanced(has(1)).minimal(has(2)).nospec(has(4));
        for literal in &literals {
            let regex = builder.build(&builder.escape(literal).unwrap()).unwrap();
            assert!(regex.is_full_match(literal).unwrap(), "{literal:?} in {name} with {options}");
        }
    }
}

#[test]
fn a_quoted_question_mark_does_not_join_the_repeat_before_it() {
    let builder = utf8::Regex::builder(Syntax::SED).enhanced(true);
    let regex = builder.build(&format!("a*{}", builder.escape("?").unwrap())).unwrap();
    assert_eq!(regex.find("aa?").unwrap().unwrap().as_str(), "aa?");
}

#[test]
fn a_pattern_list_quotes_a_newline_only_by_an_escape() {
    let list = extended().pattern_list(true);
    assert_eq!(list.enhanced(true).escape("a\nb").unwrap(), br"a\nb");
    let error = list.escape("a\nb").unwrap_err();
    assert_eq!((error.code(), error.offset()), (ErrorCode::BadPattern, Some(1)));
}

#[test]
fn a_backslash_inside_a_character_is_left_alone() {
    if locales::available(&["ja_JP.SHIFT_JIS"]) {
        let builder = Builder::new(Syntax::EGREP).locale("ja_JP.SHIFT_JIS").enhanced(true);
        assert_eq!(builder.escape(b"\x95\\.").unwrap(), b"\x95\\\\.");
        assert!(builder.build(b"\\Q\x95\\E.").unwrap().is_full_match(b"\x95\\E.").unwrap());
    }
}

#[test]
fn no_hexadecimal_escape_splits_a_character() {
    let builder = utf8::Regex::builder(Syntax::EGREP).enhanced(true);
    let text: String = ('\u{80}'..='\u{ff}').collect();
    for character in text.chars() {
        let code = u32::from(character);
        for pattern in [format!(r"\x{code:x}"), format!(r"[\x{code:x}]")] {
            let found = builder.build(&pattern).unwrap().find(&text).unwrap().unwrap();
            assert_eq!(found.as_str(), character.to_string());
        }
    }
}

#[test]
fn a_syntax_bit_turns_its_option_on() {
    let ere = Syntax::POSIX_EXTENDED;
    for (syntax, pattern, text, span) in [
        (Syntax::ENHANCED, r"\d.*", "d4\0\n", 1..3),
        (Syntax::SED | Syntax::ENHANCED_OPS, r"\(?:\d\)*x", "d42x", 1..4),
        (ere | Syntax::MINIMAL, "a+", "aa", 0..1),
        (ere | Syntax::NOSPEC, "a+", "aa+", 1..3),
        (ere | Syntax::NEWLINE, "^b.[^x]*$", "a\nbc\r\nd", 2..5),
        (ere | Syntax::NEWLINE | Syntax::CRLF, "^b.[^x]*$", "a\nbc\r\nd", 2..4),
    ] {
        let builder = Builder::new(syntax);
        let unasked = builder.enhanced(false).minimal(false).nospec(false).crlf(false);
        for builder in [builder, unasked.newline_anchor(false)] {
            assert_eq!(builder.build(pattern).unwrap().find(text), Ok(Some(span.clone())));
            assert_eq!(builder.build_set([pattern]).unwrap().is_match(text), Ok(true));
        }
    }
}

#[test]
fn enhanced_escaping_holds_in_a_list_and_among_comments() {
    let escaped = dialex::escape("a-c] #\n", Syntax::ENHANCED);
    let regex = Builder::new(Syntax::ENHANCED).build(format!("(?x) {escaped} [{escaped}]+"));
    assert_eq!(regex.unwrap().find("a-c] #\n]-#b"), Ok(Some(0..10)));
}
