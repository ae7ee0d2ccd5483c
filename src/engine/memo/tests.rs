//! Texts too long for the naive matcher.

use crate::config::{Mode, Tuning};
use crate::{Builder, Regex, Syntax};

/// The memoiser alone, in each mode.
fn compiled(pattern: &str) -> [Regex; 2] {
    let builder = Builder::new(Syntax::POSIX_EXTENDED).tuning(Tuning::PLAIN);
    [Mode::Posix, Mode::Compat].map(|mode| builder.mode(mode).build(pattern).unwrap())
}

#[test]
fn a_long_element() {
    let open = format!("<doc>{}", "some <1> words\n".repeat(40_000));
    for regex in compiled(r"<([a-z]+)>(.|[[:space:]])*</\1>") {
        for after in ["", " and </more> text"] {
            let found = regex.captures(format!("{open}</doc>{after}")).unwrap().unwrap();
            let spans = [0..open.len() + 6, 1..4, open.len() - 1..open.len()];
            assert_eq!([0, 1, 2].map(|group| found.get(group)), spans.map(Some));
        }
        assert_eq!(regex.find(format!("{open}</other>")), Ok(None));
    }
}

#[test]
fn a_long_loop_of_alternatives() {
    for regex in compiled(r"^(a)(b|bc|cd)*\1$") {
        for (piece, last) in [("b", 1), ("bc", 2), ("bcd", 2)] {
            let text = format!("a{}a", piece.repeat(900_000 / piece.len()));
            let found = regex.captures(&text).unwrap().unwrap();
            assert_eq!(found.get(2), Some(900_001 - last..900_001));
        }
    }
}

#[test]
fn starts_whose_paths_merge_share_the_work() {
    for regex in compiled(r"a*(b)\1c") {
        assert_eq!(regex.find("a".repeat(200_000) + "bc"), Ok(None));
    }
}
