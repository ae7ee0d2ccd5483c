//! Warnings about patterns and templates that were written for another library.

use dialex::{Builder, Regex, Syntax, Warning};
use proptest::prelude::*;

const ERE: Syntax = Syntax::POSIX_EXTENDED;

fn warnings(builder: Builder, pattern: &str) -> Vec<Warning> {
    builder.build(pattern).expect(pattern).warnings().unwrap()
}

#[track_caller]
fn check_sole(found: &[Warning], offset: usize, words: &str) {
    let shown: Vec<_> = found.iter().map(|it| (it.offset(), it.to_string())).collect();
    assert!(matches!(&shown[..], [(at, it)] if *at == offset && it.contains(words)), "{shown:?}");
}

#[test]
fn a_misread_pattern_is_told_the_spelling_that_works() {
    for (syntax, pattern, offset, words) in [
        (ERE, r"é\d+\.\d+", 2, "write [0-9]"),
        (ERE, r"a\n", 1, r"\n is a newline only with"),
        (ERE, r"\Aa", 0, "write ^"),
        (ERE, r"a\K", 1, r"\K is not supported"),
        (ERE, r"[^\s]+", 2, "write [:space:]"),
        (ERE, r"[[:alpha:]\w]", 10, "write [:alnum:]_"),
        (ERE, r"[a\]b]", 2, "put ] first"),
        (ERE, r"[a\-z]", 2, "- last"),
        (ERE, "<.*?>", 2, "minimal"),
        (ERE, "a{1,2}?", 1, "minimal"),
        (ERE, "c++", 1, "write [+]"),
        (ERE, "x[:digit:]", 1, "write [[:digit:]]"),
        (ERE, r"\</a", 0, "write [<]"),
        (ERE, r"-\>", 1, "write [>]"),
        (ERE, r"it\'s", 2, "write [']"),
        (ERE, r"()()()()()()()()()(a)\10", 21, "one digit"),
        (Syntax::AWK, r"\w", 0, "write [[:alnum:]_]"),
        (Syntax::GNU_AWK, r"[\d]", 1, "write 0-9"),
        (Syntax::EGREP, "(?i)abc", 0, "(?i) needs the enhanced option"),
        (Syntax::EGREP, "a(?:b)", 1, "(?:...) needs"),
        (Syntax::EGREP, "(?>b)", 0, "atomic groups"),
        (Syntax::GREP, "(?i)abc", 0, "(?i) needs"),
        (Syntax::EMACS, r"\(?:a\)", 0, "(?:...) needs"),
        (
            Syntax::ENHANCED,
            r"(?x: # [:alpha:]
            )\Q[:upper:]\E#[:digit:]",
            44,
            "[[:digit:]]",
        ),
    ] {
        check_sole(&warnings(Builder::new(syntax), pattern), offset, words);
    }
}

#[test]
fn what_is_read_as_it_was_meant_has_no_warning() {
    let plain = [
        r"\\d\w\s\b",
        r"\*?\++",
        "[]*?]",
        r#"[\/][^\"]"#,
        r"[\]x[a]",
        r"[\\n]",
        r"[a\-]",
        "a{2}?b{1,2}+",
        r"\<a\>",
        r"\<-?1",
        r"\`a\'",
        r"(a)\10",
        "[:a:]",
        "",
        "a\n",
    ];
    for pattern in plain {
        assert_eq!(warnings(Builder::new(ERE), pattern), [], "{pattern}");
    }
    for (builder, pattern) in [
        (Builder::new(Syntax::ENHANCED), r"(?i)(?<n>\d+?)[^\s\]]\k<n>\Z"),
        (Builder::new(Syntax::ENHANCED), "(?x)\n"),
        (Builder::new(ERE).minimal(true), "a*?"),
        (Builder::new(ERE).nospec(true), r"\d*?[\s]"),
        (Builder::new(ERE).awk_escapes(true), r"\t[\n]\x41"),
        (Builder::new(Syntax::GNU_AWK), r"[a\]b\-z]"),
        (Builder::new(Syntax::SED), "c++(?:"),
    ] {
        assert_eq!(warnings(builder, pattern), [], "{pattern}");
    }
}

#[test]
fn a_files_contents_are_no_list_of_patterns() {
    let list = Builder::new(ERE).pattern_list(true);
    for builder in [list, list.nospec(true), list.enhanced(true), Builder::new(Syntax::GREP)] {
        check_sole(&warnings(builder, "a\nb\n"), 3, "final newline");
        check_sole(&warnings(builder, "a\n\nb"), 2, "empty line");
        check_sole(&warnings(builder, "\nb"), 0, "empty line");
        check_sole(&warnings(builder, "a\r\nb"), 1, "carriage return");
        assert_eq!(warnings(builder, "a\nb"), []);
        assert_eq!(warnings(builder, ""), []);
    }
    check_sole(&warnings(list, "\u{feff}a\nb"), 0, "byte-order mark");
    check_sole(&warnings(list, "[a]\n\\d"), 4, "digit");
}

#[test]
fn each_pattern_of_a_set_has_its_own() {
    let set = dialex::utf8::RegexSet::new(["a", r"a\t"], ERE).unwrap();
    assert_eq!(set.warnings(0), Ok(vec![]));
    check_sole(&set.warnings(1).unwrap(), 1, "a tab");
}

#[test]
fn a_misread_template_is_told_the_spelling_that_works() {
    let named = Regex::new(format!("(?<word>a){}", "()".repeat(10)), Syntax::ENHANCED).unwrap();
    for (template, offset, words) in [
        (r"&\n\n", 1, "the letter n"),
        (r"\U\1", 0, "to change case"),
        ("<$1>", 1, r"write \1"),
        ("${word}", 0, r"\k<name>"),
        ("$word", 0, r"\k<name>"),
        (r"\g<1>", 0, r"write \1"),
        (r"\11", 0, r"write \k<12>"),
    ] {
        check_sole(&named.template_warnings(template).unwrap(), offset, words);
    }
    for template in [r"\\n\$1\&\k<word>", "$1.50 $100 $HOME ${x} $&", r"\12"] {
        assert_eq!(named.template_warnings(template), Ok(vec![]), "{template}");
    }
    let plain = Regex::new("a", ERE).unwrap();
    assert_eq!(plain.template_warnings("$1"), Ok(vec![]));
    check_sole(&plain.template_warnings(r"\k<x>").unwrap(), 0, "copied as text");
    assert_eq!(plain.template_warnings(r"\1"), Err(plain.replace("", r"\1").unwrap_err()));
}

proptest! {
    #![proptest_config(crate::seeds::property_test(3000))]

    #[test]
    fn any_pattern_that_compiles_can_be_checked(
        pattern in r"(\\?[()|{}*+?\[\]<>'dQE1]|\(\?(:|x\)|x:|i\)|<n>|#)|\[\\?.\]|[aé #\n,2^$]){0,7}",
        bits: u64,
        is_list: bool,
    ) {
        let syntax = Syntax::from_bits(bits);
        for syntax in [syntax.without(Syntax::NOSPEC), Syntax::ENHANCED, Syntax::EGREP] {
            if let Ok(regex) = Builder::new(syntax).pattern_list(is_list).build(&pattern) {
                let found = regex.warnings();
                prop_assert!(found.is_ok(), "{syntax:?}: {found:?}");
                prop_assert!(found.unwrap().iter().all(|it| it.offset() < pattern.len()));
                let mut closed = regex.closing_order().unwrap();
                closed.sort_unstable();
                prop_assert!(closed.into_iter().eq(1..=regex.group_count()), "{syntax:?}");
            }
        }
    }
}
