//! Very deep and very large patterns and texts, on a stack that leaves no room for recursion.

use std::thread;

use dialex::{Builder, ErrorCode, Limits, Mode, Tuning};

use crate::extended;

fn on_small_stack(work: impl FnOnce() + Send + 'static) {
    thread::Builder::new().stack_size(64 << 10).spawn(work).unwrap().join().unwrap();
}

fn wrapped(opener: &str, core: &str, closer: &str, depth: usize) -> String {
    opener.repeat(depth) + core + &closer.repeat(depth)
}

/// Checks that all of `text` matches, in each mode and with the engines of a new and a hot pattern.
fn assert_matches_all(builder: Builder<'static>, pattern: String, text: String) {
    on_small_stack(move || {
        for (mode, eager) in [Mode::Posix, Mode::Compat].map(|m| [(m, false), (m, true)]).concat() {
            let builder = builder.mode(mode).tuning(Tuning { eager, ..Tuning::default() });
            let what = format!("{pattern:.30} in {mode:?} mode");
            let regex = builder.build(&pattern).expect(&what);
            assert_eq!(regex.is_match(&text), Ok(true), "{what}");
            let whole = regex.captures(&text).expect(&what).and_then(|found| found.get(0));
            assert_eq!(whole, Some(0..text.len()), "{what}");
        }
    });
}

fn without_nesting_limit() -> Builder<'static> {
    let mut limits = Limits::default();
    limits.nesting = usize::MAX;
    extended().limits(limits)
}

#[test]
fn deep_patterns_match() {
    let deep = without_nesting_limit();
    assert_matches_all(deep, wrapped("(", "p", ")", 100_000), "p".into());
    assert_matches_all(deep, wrapped("(", "p", ")", 20_000) + r"\1", "pp".into());
    assert_matches_all(extended(), wrapped("(q|", "p", ")", 2000), "p".into());
    assert_matches_all(extended(), wrapped("(p", "", ")?", 500), "p".repeat(500));
    assert_matches_all(extended(), wrapped("(", "p", ")+", 1000), "ppp".into());
    assert_matches_all(extended(), wrapped("(", "p", ")*", 200), "ppp".into());
}

#[test]
fn deeper_loops_match_or_are_refused() {
    on_small_stack(|| {
        for closer in [")+", ")*", "){1,2}"] {
            let built = without_nesting_limit().build(wrapped("(", "p", closer, 5000));
            match built.and_then(|regex| regex.captures("ppp")) {
                Ok(found) => assert_eq!(found.and_then(|found| found.get(0)), Some(0..3)),
                Err(error) => assert!(matches!(error.code(), ErrorCode::Size | ErrorCode::Space)),
            }
        }
    });
}

#[test]
fn large_patterns_match() {
    let numbers: Vec<_> = (0..30_000).map(|number| format!("p{number}q")).collect();
    assert_matches_all(extended(), numbers.join("|"), "p29999q".into());
    assert_matches_all(extended().pattern_list(true), numbers.join("\n"), "p29999q".into());
    assert_matches_all(extended(), numbers.concat(), numbers.concat());
    assert_matches_all(extended(), format!("[{}]+", numbers.concat()), "p47q".into());
    assert_matches_all(extended(), "^[pq]{32767}".into(), "p".repeat(32767));
    assert_matches_all(extended(), "(p?)".repeat(20_000), "ppp".into());
    assert_matches_all(extended(), "p".to_owned() + &"*".repeat(100_000), "ppp".into());
}

#[test]
fn long_matches_need_no_stack() {
    for pattern in ["(p|q|pq)*", "((p)(q)?)+", r"(pq)\1*", r"(.)(.\1)*q"] {
        assert_matches_all(extended(), pattern.into(), "pq".repeat(100_000));
    }
}

#[test]
fn the_size_limit_spares_what_is_spelled_out() {
    let regex = extended().build("p|".repeat(1_100_000) + "pq").unwrap();
    assert_eq!(regex.find("pq"), Ok(Some(0..2)));
}

#[test]
fn patterns_beyond_the_default_limits_are_refused() {
    let patterns = [
        wrapped("(", "p", ")", 1_000_000),
        "(".repeat(1_000_000),
        wrapped("(", "p", "){2}", 900),
        "p".to_owned() + &"{1,2}".repeat(100_000),
    ];
    on_small_stack(move || {
        for pattern in patterns {
            let error = extended().build(&pattern).unwrap_err();
            assert_eq!(error.code(), ErrorCode::Size, "{pattern:.30}");
        }
    });
}

#[test]
fn merged_counts_keep_their_bounds() {
    let regex = extended().build("^(p{2,300}){250,300}$").unwrap();
    for (len, matches) in [(499, false), (500, true), (90_000, true), (90_001, false)] {
        assert_eq!(regex.is_match("p".repeat(len)), Ok(matches), "{len}");
    }
}

#[test]
fn a_rare_byte_is_found_after_any_stretch_without_it() {
    for pattern in ["ab\\{c", "\\{(cd|ce|f[a-z])", "[a-z]+\\{c"] {
        let [fast, plain] = [Tuning { eager: true, ..Tuning::default() }, Tuning::PLAIN]
            .map(|tuning| extended().tuning(tuning).build(pattern).unwrap());
        for gap in (1900..2300).step_by(7).chain([3000, 5000]) {
            let decoy = " ".repeat(gap) + "ab{ ";
            for text in [decoy.repeat(2) + &" ".repeat(gap) + "ab{cd", decoy.repeat(3)] {
                assert_eq!(fast.find(&text), plain.find(&text), "{pattern} after {gap}");
            }
        }
    }
}
