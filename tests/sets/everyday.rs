//! The calls of a set, its errors, and the edges of its index.

use dialex::{Builder, ErrorCode, Limits, RegexSet, Syntax, utf8};

#[test]
fn an_empty_set_matches_nothing_and_an_empty_pattern_everything() {
    let none = RegexSet::new([""; 0], Syntax::EGREP).unwrap();
    assert!(none.is_empty() && !none.is_match("a").unwrap());
    assert_eq!(RegexSet::new(["a", "", ""], Syntax::EGREP).unwrap().matches("").unwrap(), [1, 2]);
}

#[test]
fn a_set_keeps_its_patterns() {
    let set = utf8::RegexSet::new(["é", "b+"].map(String::from), Syntax::EGREP).unwrap();
    assert_eq!(set.patterns().collect::<Vec<_>>(), ["é", "b+"]);
    assert_eq!(format!("{set:?}"), r#"RegexSet ["é", "b+"]"#);
    assert_eq!(RegexSet::from(set).first_match(b"\xffb").unwrap(), Some(1));
}

#[test]
fn an_error_names_its_pattern() {
    let error = RegexSet::new(["a", "b(", "["], Syntax::EGREP).unwrap_err();
    assert_eq!((error.index(), error.error().offset()), (Some(1), Some(1)));
    assert_eq!(error.to_string(), "pattern 1: this group is never closed");
    let error = Builder::new(Syntax::EGREP).locale("nowhere").build_set(["a"]).unwrap_err();
    assert_eq!(error.index(), None);
}

#[test]
fn a_search_beyond_a_limit_names_its_pattern_and_leaves_the_set_usable() {
    let mut limits = Limits::default();
    limits.steps = 1;
    let patterns = ["a", r"^(a*)(a*)(a*)(a*)b\4\3\2\1$"];
    let set = Builder::new(Syntax::EGREP).limits(limits).build_set(patterns).unwrap();
    let text = format!("{}b{}", "a".repeat(300), "a".repeat(301));
    let error = set.matches(&text).unwrap_err();
    assert_eq!((error.index(), error.error().code()), (Some(1), ErrorCode::Space));
    assert_eq!(set.first_match(&text).unwrap(), Some(0));
    assert_eq!(set.matches("ac").unwrap(), [0]);
}

#[test]
fn literals_of_any_length_are_found_at_any_offset() {
    let word: Vec<_> = "sé語".chars().chain('a'..='z').cycle().take(90).collect();
    let patterns: Vec<String> = (1..=word.len()).map(|len| word[..len].iter().collect()).collect();
    let (all, whole) = (Vec::from_iter(0..word.len()), String::from_iter(&word));
    let folded = whole.to_uppercase().replace('S', "ſ");
    for (syntax, text) in [(Syntax::EGREP, whole), (Syntax::EGREP | Syntax::ICASE, folded)] {
        let set = utf8::RegexSet::new(&patterns, syntax).unwrap();
        for offset in 0..1100 {
            assert_eq!(set.matches(&("-".repeat(offset) + &text)).unwrap(), all, "at {offset}");
        }
    }
}

#[test]
fn deep_nesting_is_no_obstacle() {
    let deep = format!("{}a{}", "(b|".repeat(5000), ")".repeat(5000));
    assert_eq!(RegexSet::new([&deep, "c"], Syntax::EGREP).unwrap().matches("a").unwrap(), [0]);
}

#[test]
fn threads_share_a_large_set() {
    let rules = (0..20_000).map(|n| format!(r"(^|\.)host{n}\.test$"));
    let set = RegexSet::new(rules, Syntax::EGREP).unwrap();
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| {
                for n in (0..20_000).step_by(37) {
                    assert_eq!(set.matches(format!("www.host{n}.test")).unwrap(), [n]);
                    assert!(!set.is_match(format!("ghost{n}.test")).unwrap());
                }
            });
        }
    });
}
