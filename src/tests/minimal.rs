//! A search with minimal repeats reads no further than its match.

use crate::config::{Config, Extensions, Tuning};
use crate::input::{Anchors, Input, Want};
use crate::locale::Locale;
use crate::search::Pattern;
use crate::syntax::Syntax;

#[test]
fn a_short_prefix_of_a_line_is_enough() {
    let text = "x <a> y <bc>".repeat(20);
    let input = Input::new(text.as_bytes(), 0, Anchors::default());
    let extensions = Extensions { enhanced: true, ..Extensions::default() };
    for source in ["<.*?>", "<(.|..)*?>", "<(y.*?z|.)+?>", r"(<).*?\1?>"] {
        for tuning in [Tuning::default(), Tuning { eager: true, ..Tuning::default() }] {
            let config = Config { extensions, tuning, ..Config::default() };
            let locale = Locale::named(b"C").unwrap();
            let pattern =
                Pattern::compile(source.as_bytes(), Syntax::POSIX_EXTENDED, &config, &locale);
            let pattern = pattern.map_err(|failure| failure.error).unwrap();
            let mut searcher = pattern.searcher().unwrap();
            assert_eq!(searcher.search_prefix(&input, Want::Span).unwrap(), Some(true), "{source}");
            assert_eq!(searcher.slots()[..2], [2, 5], "{source}");
        }
    }
}

fn in_prefix(source: &str, text: &str, crlf: bool) -> Option<[usize; 2]> {
    let extensions = Extensions { enhanced: true, crlf, ..Extensions::default() };
    let (config, locale) =
        (Config { extensions, ..Config::default() }, Locale::named(b"C").unwrap());
    let pattern = Pattern::compile(source.as_bytes(), Syntax::POSIX_EXTENDED, &config, &locale);
    let pattern = pattern.map_err(|failure| failure.error).unwrap();
    let input = Input::new(text.as_bytes(), 0, Anchors::new(false, false, crlf));
    let mut searcher = pattern.searcher().unwrap();
    let found = searcher.search_prefix(&input, Want::Span).unwrap();
    found.map(|_| [searcher.slots()[0], searcher.slots()[1]])
}

#[test]
fn it_is_enough_where_the_backtracker_gives_up() {
    let text = r#"x "a\bc" y "#.repeat(40);
    assert_eq!(in_prefix(r#"(["'])(\\.|.)*?\1"#, &text, false), Some([2, 8]));
}

#[test]
fn an_empty_match_inside_a_pair_is_never_taken_for_final() {
    let text = "a\r\nbc".to_owned() + &" a".repeat(100);
    assert!(in_prefix(r"\Bx*?", &text, true).is_none_or(|span| span == [4, 4]));
}
