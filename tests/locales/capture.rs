//! Which locale a pattern gets, and that it keeps it.

use std::thread;

use dialex::{Builder, ErrorCode, Regex, Syntax};

use crate::locales::{self, ThreadLocale};
use crate::tunings;

#[test]
fn an_unknown_name_is_an_error() {
    let unknown = if cfg!(windows) { "xx_YY.1252" } else { "xx_YY.UTF-8" };
    for name in [unknown, "C\0", "../C", &"x".repeat(1000)] {
        let error = Builder::new(Syntax::EGREP).locale(name).build("a").unwrap_err();
        assert_eq!(error.code(), ErrorCode::BadPattern, "{name}");
        assert_eq!(error.to_string(), "no locale of this name is installed");
    }
}

#[test]
fn a_name_overrides_the_threads_locale() {
    let _locale = ThreadLocale::new("C.UTF-8");
    let find = |builder: Builder| builder.build(".").unwrap().find("é").unwrap();
    assert_eq!(find(Builder::new(Syntax::EGREP).locale("C")), Some(0..1));
    assert_eq!(find(Builder::new(Syntax::EGREP)), Some(0..2));
}

#[test]
fn each_thread_has_its_own_locale() {
    let find = || Regex::new(".", Syntax::EGREP).unwrap().find("é").unwrap();
    let _locale = ThreadLocale::new("C.UTF-8");
    assert_eq!(thread::spawn(find).join().unwrap(), Some(0..1));
    assert_eq!(find(), Some(0..2));
}

#[test]
fn a_pattern_outlives_its_locale() {
    let cases: [(&str, &str, &[u8]); 2] = [
        ("cs_CZ.UTF-8", r"^\w[a-z][[=e=]][[.ch.]]é$", "жñĚchÉ".as_bytes()),
        ("ja_JP.EUC-JP", r"^\w.$", b"\xa4\xa2\x8f\xb0\xa1"),
    ];
    for (name, pattern, subject) in cases {
        if !locales::available(&[name]) {
            continue;
        }
        let regexes = {
            let _locale = ThreadLocale::new(name);
            let builder = Builder::new(Syntax::EGREP | Syntax::ICASE);
            tunings().map(|tuning| builder.tuning(tuning).build(pattern).unwrap())
        };
        for regex in regexes {
            assert_eq!(regex.find(subject), Ok(Some(0..subject.len())), "{name}");
        }
    }
}

#[test]
fn a_locale_loaded_later_is_not_taken_for_a_freed_one() {
    let answers = [("de_DE.ISO-8859-1", false), ("ru_RU.KOI8-R", true), ("C", false)];
    if !locales::available(&answers.map(|(name, _)| name)) {
        return;
    }
    for (name, is_letter) in answers.repeat(3) {
        let _locale = ThreadLocale::new(name);
        assert_eq!(Regex::new(r"\w", Syntax::EGREP).unwrap().is_match(b"\xd7"), Ok(is_letter));
    }
}
