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
