//! What both pattern types have for those who come from the `regex` crate.

use std::panic::{RefUnwindSafe, UnwindSafe};

use dialex::{Builder, ErrorCode, Limits, Position, Regex, Syntax, escape, utf8};
use proptest::prelude::*;

use crate::{extended, regex};

#[test]
fn patterns_have_the_usual_traits() {
    fn usual<T: Clone + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>(value: T) -> T {
        value.clone()
    }
    let bytes = usual("a|b+".parse::<Regex>().unwrap());
    let string = usual("a|é+".parse::<utf8::Regex>().unwrap());
    assert_eq!((bytes.as_bytes(), bytes.find("xbb")), (&b"a|b+"[..], Ok(Some(1..3))));
    assert_eq!((string.as_str(), string.is_full_match("éé")), ("a|é+", Ok(true)));
    assert_eq!(format!("{bytes} {string:>5}"), "a|b+  a|é+");
    assert_eq!("(".parse::<utf8::Regex>().unwrap_err().code(), ErrorCode::Paren);
}

#[test]
fn debug_shows_the_pattern_and_its_dialect() {
    assert_eq!(
        format!("{:?}", utf8::Regex::new("é*", Syntax::GREP | Syntax::ICASE).unwrap()),
        r#"Regex { pattern: "é*", syntax: "grep", ignore_case: true, .. }"#
    );
    assert_eq!(
        format!("{:?}", Regex::new(b"\xff", Syntax::from_bits(1)).unwrap()),
        r#"Regex { pattern: b"\xff", syntax: Syntax(1), ignore_case: false, .. }"#
    );
}

#[test]
fn bytes_are_split_and_replaced_up_to_a_limit() {
    let comma = regex(",");
    let parts = |limit| comma.splitn(b"a,\xff,", limit).map(Result::unwrap).collect::<Vec<_>>();
    assert!(parts(0).is_empty());
    assert_eq!(parts(2), [&b"a"[..], b"\xff,"]);
    assert_eq!(parts(9), [&b"a"[..], b"\xff", b""]);
    assert_eq!(comma.replacen(",,,", 2, "-").unwrap(), b"--,");
    assert_eq!(comma.replacen(",,,", 0, "-").unwrap(), b"---");
}

#[test]
fn splitting_ends_after_an_error() {
    let mut limits = Limits::default();
    limits.steps = 1;
    let costly = extended().limits(limits).build(r"(a*)*(a*)*(a*)*b\1\2\3c").unwrap();
    let text = "a".repeat(60) + "b" + &"a".repeat(200) + "c";
    let parts: Vec<_> = costly.split(&text).map(|part| part.map_err(|e| e.code())).collect();
    assert_eq!(parts, [Err(ErrorCode::Space)]);
}

proptest! {
    #![proptest_config(crate::seeds::property_test(256))]

    #[test]
    fn an_escaped_literal_matches_itself_in_any_dialect(
        literal in r"[\]\[\\.*^$+?(){}|\n,1wé<-]{0,6}",
        bits: u64,
    ) {
        for syntax in Syntax::NAMED.iter().map(|named| named.1).chain([Syntax::from_bits(bits)]) {
            let pattern = Builder::new(syntax).build(escape(&literal, syntax)).unwrap();
            prop_assert!(pattern.is_full_match(&literal).unwrap(), "{pattern:?}");
            prop_assert_eq!(pattern.is_match(""), Ok(literal.is_empty()));
            prop_assert!(!pattern.is_full_match(literal.clone() + "w").unwrap());
        }
    }

    #[test]
    fn positions_agree_with_plain_searches(
        pattern in r"(\^|\\<)?([aé.][*+?]?|\(a\|aé\)){0,3}\$?",
        text in "[aé ]{0,6}",
        at in 0..14usize,
    ) {
        let regex = regex(&pattern);
        let starting_at = |at| regex.find_at(&text, at).unwrap().filter(|span| span.start == at);
        let expected = [
            (Position::At(at), starting_at(at)),
            (Position::AllFrom(at), starting_at(at).filter(|span| span.end == text.len())),
            (Position::BackFrom(at), (0..=at).rev().find_map(starting_at)),
        ];
        for (position, span) in expected {
            let groups = span.as_ref().and_then(|span| regex.captures_at(&text, span.start).unwrap());
            prop_assert_eq!(regex.find_where(&text, position), Ok(span), "{:?}", position);
            prop_assert_eq!(regex.captures_where(&text, position), Ok(groups));
        }
        prop_assert_eq!(regex.rfind(&text), Ok((0..=text.len()).rev().find_map(starting_at)));
    }
}
