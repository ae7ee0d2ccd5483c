//! Ending a search from outside.

use std::cell::Cell;

use dialex::{ErrorCode, Position, Regex, RegexSet, Syntax};

use crate::extended;

fn regex(pattern: &str) -> Regex {
    extended().enhanced(true).locale("C.UTF-8").build(pattern).unwrap()
}

fn coins(len: usize) -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(1);
    (0..1 << 16).map(|_| b"ab"[random.usize(..2)]).collect::<Vec<_>>().repeat(len >> 16)
}

/// Says to stop at the third question, and insists that none follows.
fn stops_when_told(what: &str, search: impl FnOnce(&dyn Fn() -> bool) -> Option<dialex::Error>) {
    let asked = Cell::new(0);
    let error = search(&|| asked.replace(asked.get() + 1) == 2).expect(what);
    assert_eq!((error.code(), asked.get()), (ErrorCode::Cancelled, 3), "{what}");
    assert_eq!(error.to_string(), "the search was cancelled");
}

#[test]
fn every_engine_stops_and_leaves_the_pattern_usable() {
    let text = coins(8 << 20);
    for pattern in [
        "zz",
        "a.*zz",
        "[ab]*z?",
        "((a)|(b))*",
        "(a|b)*a(a|b){200}z?",
        "(a|ab|b)*?$",
        r"^(.+)+(.{99,})\1\2\2\2",
        "(?<=a)b(?=.*z)",
    ] {
        let regex = regex(pattern);
        let expected = self::regex(pattern).captures("abzz");
        stops_when_told(pattern, |stop| {
            regex.cancellable(stop).captures_where(&text, Position::From(0)).err()
        });
        stops_when_told(pattern, |stop| {
            let mut stream = regex.stream();
            let mut feed = |chunk| stream.feed_cancellable(chunk, stop, |_| {});
            feed(Some(&text)).and_then(|()| feed(None)).err()
        });
        assert_eq!(regex.captures("abzz"), expected);
    }
}

#[test]
fn backward_searches_pieces_and_sets_stop() {
    let (text, regex) = (coins(8 << 20), regex("zz"));
    let mut pieces = [&text[..100], &text[100..]];
    stops_when_told("backward", |stop| {
        regex.cancellable(stop).find_where(&text, Position::BackFrom(usize::MAX)).err()
    });
    stops_when_told("pieces", |stop| {
        regex.cancellable(stop).captures_in_pieces(&mut pieces, 0).err()
    });
    stops_when_told("pieces backward", |stop| {
        regex.cancellable(stop).rcaptures_in_pieces(&mut pieces, usize::MAX).err()
    });
    let gaps: Vec<_> = ('c'..='z').map(|first| format!(r"\b{first}[._]?o[._]?r[._]?d\b")).collect();
    let (plain, caseless) = (Syntax::EGREP, Syntax::EGREP | Syntax::ICASE);
    let one = |pattern: &str| vec![pattern.to_owned()];
    for (patterns, syntax) in
        [(one("needle"), plain), (one("needle"), caseless), (gaps, plain), (one("^(a|b)*$"), plain)]
    {
        let set = RegexSet::new(&patterns, syntax).unwrap();
        stops_when_told(&patterns[0], |stop| {
            set.cancellable(stop).matches(&text).err().map(Into::into)
        });
        assert_eq!(set.is_match("needle c.ord"), Ok(!patterns[0].starts_with('^')));
    }
}

#[test]
fn a_search_that_is_not_stopped_finds_the_same() {
    let text = [&coins(3 << 20)[..], b"needle"].concat();
    for pattern in ["needle", "(a)[ab]*(n)", "(?<=[ab])n", "^(.*?)e", r"(e)\1", "z"] {
        let regex = regex(pattern);
        let found = regex.cancellable(&|| false).captures_where(&text, Position::From(0));
        assert_eq!(found, regex.captures(&text), "{pattern}");
    }
    // The literal lies across the end of a stride.
    let set = RegexSet::new(["z", "needle"], Syntax::EGREP).unwrap();
    assert_eq!(set.cancellable(&|| false).matches(&text[3..]), Ok(vec![1]));
}
