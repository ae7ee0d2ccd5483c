//! No empty match falls inside a CR LF that ends a line.

use dialex::{Builder, Position, Regex, Syntax, Tuning};

fn by_lines() -> Builder<'static> {
    let syntax = Syntax::POSIX_EXTENDED.without(Syntax::DOT_NEWLINE);
    Builder::new(syntax | Syntax::HAT_LISTS_NOT_NEWLINE).newline_anchor(true).crlf(true)
}

fn with_each_engine(pattern: &str) -> [Regex; 3] {
    let eager = Tuning { eager: true, ..Tuning::default() };
    [Tuning::default(), eager, Tuning::PLAIN]
        .map(|tuning| by_lines().enhanced(true).tuning(tuning).build(pattern).unwrap())
}

#[test]
fn replacing_leaves_the_pair_whole() {
    for (pattern, text, expected) in [
        (".*", "a\r\nb", "[a]\r\n[b]"),
        ("[a-z]*", "a\r\nb", "[a]\r\n[b]"),
        (r"(.?)\1", "\r\n\r\n", "[]\r\n[]\r\n[]"),
        ("", "\r\r\n\n", "[]\r[]\r\n[]\n[]"),
        (r"\B", "a\r\nb\r\ncd", "a\r\nb\r\nc[]d"),
        // A match that is not empty may start or end there.
        (r"\n*", "a\r\nb", "[]a[]\r[\n]b[]"),
        (r"\r*", "a\r\nb", "[]a[\r]\n[]b[]"),
        (r"(\n\r)?", "\r\n\r\n", "[]\r[\n\r]\n[]"),
    ] {
        for regex in with_each_engine(pattern) {
            let replaced = regex.replace_all(text, "[&]").unwrap();
            assert_eq!(str::from_utf8(&replaced), Ok(expected), "{pattern}");
        }
    }
}

#[test]
fn a_single_search_passes_over_the_pair() {
    for regex in ["x*", "(x*)", "x*?", r"(x?)\1"].into_iter().flat_map(with_each_engine) {
        let find = |position| regex.find_where("a\r\nb", position).unwrap();
        assert_eq!(find(Position::From(2)), Some(3..3));
        assert_eq!(find(Position::At(2)), None);
        assert_eq!(find(Position::BackFrom(2)), Some(1..1));
    }
    for regex in with_each_engine(r"\B") {
        assert_eq!(regex.is_match("a\r\nb"), Ok(false));
    }
    for regex in with_each_engine(r"\n??") {
        assert_eq!(regex.find_where("\r\n", Position::AllFrom(1)), Ok(Some(1..2)));
    }
    assert_eq!(by_lines().build_set([r"\B", "x*"]).unwrap().matches("a\r\nb"), Ok(vec![1]));
}

#[test]
fn the_pair_is_only_special_where_it_ends_a_line() {
    for builder in [by_lines().crlf(false), by_lines().newline_anchor(false)] {
        let regex = builder.build("x*").unwrap();
        assert_eq!(regex.find_where("\r\n", Position::At(1)), Ok(Some(1..1)));
    }
}
