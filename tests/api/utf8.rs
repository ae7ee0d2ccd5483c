//! The pattern type for strings.

use dialex::Syntax;
use dialex::utf8::{Captures, NoExpand, Regex};
use proptest::prelude::*;

fn regex(pattern: &str) -> Regex {
    pattern.parse().unwrap()
}

#[test]
fn replacing_keeps_characters_whole() {
    assert_eq!(regex(r"(\w+)=(\w+)").replace_all("größe=42", r"\2:\1").unwrap(), "42:größe");
    assert_eq!(regex("[é]").replace_all("été à", "e").unwrap(), "ete à");
    assert_eq!(regex("").replace_all("ж語", r"\·").unwrap(), "·ж·語·");
}

#[test]
fn a_match_knows_its_text_and_outlives_its_pattern() {
    let found = regex("é+").find_iter("aéé").next().unwrap().unwrap();
    assert_eq!((found.as_str(), found.range(), found.len()), ("éé", 1..5, 4));
    assert_eq!(regex(".").find_at("éa", 1).unwrap().unwrap().as_str(), "a");
    assert_eq!(regex(".").rfind("aé").unwrap().unwrap().range(), 1..3);
}

#[test]
fn a_search_from_an_offset_sees_the_text_before_it() {
    let answers = [0, 2, 3, 9].map(|start| regex(r"\<[éa]").is_match_at("éa", start).unwrap());
    assert_eq!(answers, [true, false, false, false]);
}

#[test]
fn options_have_the_regex_crates_names() {
    let builder = Regex::builder(Syntax::ENHANCED | Syntax::ICASE);
    let matches = |builder: dialex::Builder<Regex>, pattern| {
        builder.build(pattern).unwrap().is_match("a\nÉ").unwrap()
    };
    assert!(matches(builder, "é") && !matches(builder.case_insensitive(false), "é"));
    assert!(!matches(builder, "a$") && matches(builder.multi_line(true), "a$"));
    assert!(!matches(builder, "a.") && matches(builder.dot_matches_new_line(true), "a."));
}

#[test]
fn groups_are_indexed() {
    let groups = regex("(é)|(a)(b)").captures("-ab").unwrap().unwrap();
    assert_eq!((&groups[0], &groups[3], groups.len()), ("ab", "b", 4));
    assert_eq!((groups.get(1), groups.get(usize::MAX)), (None, None));
    assert_eq!(groups.extract(), ("ab", ["", "a", "b"]));
    assert!(format!("{groups:?}").starts_with(r#"Captures[Some(Match { text: "ab", start: 1 })"#));
    assert!(std::panic::catch_unwind(|| groups[1].len()).is_err());
}

#[test]
fn a_template_is_appended_or_refused_whole() {
    let (groups, mut output) = (regex("(é)|(a)").captures("-é").unwrap().unwrap(), "<".to_owned());
    groups.expand(r"&\2\é\1", &mut output).unwrap();
    assert_eq!(groups.expand(r"x\3", &mut output).unwrap_err().offset(), Some(1));
    assert_eq!(output, "<ééé");
}

#[test]
fn a_closure_may_use_the_pattern_or_panic() {
    let word = regex(r"\w+");
    let nested = |groups: &Captures| word.replace(&groups[0], "<&>").unwrap();
    assert_eq!(word.replacen("a é c", 2, nested).unwrap(), "<a> <é> c");
    let fails = |_: &Captures| -> String { panic!("in the closure") };
    assert!(std::panic::catch_unwind(|| word.replace("a", fails)).is_err());
    assert_eq!(word.replace("a", String::from("&&")).unwrap(), "aa");
}

#[test]
fn case_is_ignored_beyond_ascii() {
    let word = Regex::new("ÉTÉ σ", Syntax::EGREP | Syntax::ICASE).unwrap();
    assert_eq!(word.is_full_match("été ς"), Ok(true));
}

proptest! {
    #![proptest_config(crate::seeds::property_test(256))]

    /// Taking the longest and taking the first alternative are the same for these patterns.
    #[test]
    fn it_agrees_with_the_regex_crate(
        pattern in r"([aé語.]|\[\^é\]|\\w){0,2}((é|\(語\))[*+?])?",
        text in "[aé語😀 ]{0,8}",
        limit in 0..4usize,
    ) {
        let (ours, theirs) = (regex(&pattern), regex::Regex::new(&pattern).unwrap());
        let spans: Vec<_> = ours.find_iter(&text).map(|found| found.unwrap().range()).collect();
        prop_assert_eq!(spans, theirs.find_iter(&text).map(|m| m.range()).collect::<Vec<_>>());
        let parts: Vec<_> = ours.split(&text).map(Result::unwrap).collect();
        prop_assert_eq!(parts, theirs.split(&text).collect::<Vec<_>>());
        let parts: Vec<_> = ours.splitn(&text, limit).map(Result::unwrap).collect();
        prop_assert_eq!(parts, theirs.splitn(&text, limit).collect::<Vec<_>>());
        let expected = theirs.replacen(&text, limit, "<$0>");
        let bracket = |groups: &Captures| format!("<{}>", &groups[0]);
        prop_assert_eq!(&ours.replacen(&text, limit, "<&>").unwrap(), &expected);
        prop_assert_eq!(&ours.replacen(&text, limit, bracket).unwrap(), &expected);
        let literally = ours.replacen(&text, limit, NoExpand(r"&\")).unwrap();
        prop_assert_eq!(literally, theirs.replacen(&text, limit, r"&\"));
    }
}
