//! Finding all matches where each search reads far ahead, and ending a search from outside.

use std::cell::Cell;

use dialex::Position;

use crate::{extended, regex};

/// If each search read to the end, this would take hours.
#[test]
fn all_matches_are_found_in_linear_time() {
    let text = "ax".repeat(1 << 20);
    for pattern in ["a|(ax)*b", "x(ax)*b|a"] {
        assert_eq!(regex(pattern).find_iter(&text).map(Result::unwrap).count(), 1 << 20);
    }
    let replaced = regex("(a)|(ax)*b").replace_all(&text, r"\1\1").unwrap();
    assert!(replaced == "aax".repeat(1 << 20).as_bytes());
}

#[test]
fn a_series_finds_what_single_searches_do() {
    let mut random = fastrand::Rng::with_seed(1);
    let units = ["a", "a", "b", "é", " ", "\r\n"];
    for part in ["a", "(a*)", r"\<(a|ab)+\>", "(é|b a)?", "^a|b$", r"\B", "(a|b)(a.b)*", "a.{3}é"]
    {
        for far in ["a[^z]*y", "([^z][^z])*y", "b([^z]{3})*zb"] {
            let builder = extended().locale("C.UTF-8").crlf(true).newline_anchor(true);
            let regex = builder.build(format!("{part}|{far}")).unwrap();
            let mut unit = |i| if i % 3000 == 2999 { "z" } else { units[random.usize(..6)] };
            let text: String = (0..9000).map(&mut unit).collect();
            let (watched, mut series, mut at) = (regex.watched(&|| false), Default::default(), 0);
            loop {
                let found =
                    watched.captures(text.as_bytes(), Position::From(at), Some(&mut series));
                assert_eq!(found, regex.captures_at(&text, at), "{regex} from {at}");
                let Some(span) = found.unwrap().and_then(|it| it.get(0)) else { break };
                at = span.end + usize::from(span.is_empty());
            }
        }
    }
}

#[test]
fn a_slow_search_can_be_ended_and_leaves_the_pattern_usable() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut text: Vec<u8> = (0..1 << 20).map(|_| b"ab"[random.usize(..2)]).collect();
    text.extend([b'a'; 201].iter().chain(b"c"));
    for pattern in ["(a|b)*a(a|b){200}c", r"^(.+)+(.{99,})\1\2\2\2c"] {
        let (regex, asked) = (regex(pattern), Cell::new(0));
        let should_stop = || asked.replace(asked.get() + 1) == 2;
        let found = regex.watched(&should_stop).captures(&text, Position::From(0), None);
        assert_eq!(found.unwrap_err().to_string(), "the search was interrupted", "{pattern}");
        assert_eq!((asked.get(), regex.is_match("abc")), (3, Ok(false)));
    }
}
