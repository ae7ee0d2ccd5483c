//! Finding all matches where each search reads far ahead.

use crate::{extended, regex};

/// If each search read to the end, this would take hours.
#[test]
fn all_matches_are_found_in_linear_time() {
    let text = "ax".repeat(1 << 20);
    for pattern in ["a|(ax)*b", "x(ax)*b|a"] {
        assert_eq!(regex(pattern).find_iter(&text).map(Result::unwrap).count(), 1 << 20);
    }
    for pattern in ["a+?|(ax)*b", "x(ax)*b|a+?", "(?=a)(a|(ax)*b)", "(?=.*$)a", "(?<=^.*)a"] {
        let regex = extended().enhanced(true).build(pattern).unwrap();
        assert_eq!(regex.find_iter(&text[..1 << 19]).map(Result::unwrap).count(), 1 << 18);
    }
    let replaced = regex("(a)|(ax)*b").replace_all(&text, r"\1\1").unwrap();
    assert!(replaced == "aax".repeat(1 << 20).as_bytes());
}

#[test]
fn a_series_finds_what_single_searches_do() {
    let mut random = fastrand::Rng::with_seed(1);
    let units = ["a", "a", "b", "é", " ", "\r\n"];
    let plain = ["a", "(a*)", r"\<(a|ab)+\>", "(é|b a)?", "^a|b$", r"\B", "(a|b)(a.b)*", "a.{3}é"];
    let enhanced = ["(a*?)(é|b )", "(a|ab)+?b|$", "(a)??", "(?<=a)(?=(.*?b))", "a+(?![^z]*y)"];
    for part in plain.into_iter().chain(enhanced) {
        for far in ["a[^z]*y", "([^z][^z])*y", "b([^z]{3})*zb"] {
            let builder = extended().locale("C.UTF-8").crlf(true).newline_anchor(true);
            let builder = builder.enhanced(true);
            let regex = builder.build(format!("{part}|{far}")).unwrap();
            let mut unit = |i| if i % 3000 == 2999 { "z" } else { units[random.usize(..6)] };
            let text: String = (0..9000).map(&mut unit).collect();
            let (watched, mut progress) = (regex.cancellable(&|| false), regex.progress_from(0));
            let mut at = 0;
            loop {
                let (mut found, expected) = (Vec::new(), regex.captures_at(&text, at).unwrap());
                watched.push_next((text.as_bytes(), &mut progress), true, &mut found).unwrap();
                let expected: Vec<_> = expected.iter().flat_map(|it| it.iter()).collect();
                assert_eq!(found, expected, "{regex} from {at}");
                let Some(Some(span)) = found.first() else { break };
                at = span.end + usize::from(span.is_empty());
            }
        }
    }
}
