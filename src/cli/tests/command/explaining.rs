//! `dialex explain`.

use crate::{dialex, outcome};

fn explain(args: &[&str], input: &str) -> String {
    let (status, output, errors) =
        outcome(&mut dialex(&[&["explain"], args].concat()), input.as_bytes());
    assert_eq!((status, &*errors), (0, ""));
    output
}

#[test]
fn it_names_what_suits_each_shape() {
    for (pattern, part) in [
        ("^/usr/lib/", "since every match begins with ^"),
        (r"\.[ch]$", "since every match ends with $"),
        ("^([^;]*);([^;]*);", "a chain"),
        ("(one|two)+x", "a DFA"),
        (r"(.)\1", "since it has back-references"),
    ] {
        assert!(explain(&[pattern], "").contains(part), "{pattern}");
    }
}

#[test]
fn the_text_decides_what_is_looked_for() {
    let on = |line: &str| explain(&["(cat|dog)s? [0-9]+ (XYZ)", "-"], &line.repeat(200));
    assert!(on("cats 12 and dog 7\n").contains(" XYZ\""));
    assert!(!on("1 XYZ 22 XYZ\n").contains(" XYZ\""));
}

#[test]
fn mistakes_are_named() {
    for (args, message) in [
        (&["explain"][..], "explain needs a PATTERN"),
        (&["explain", "a", "no such file"], "cannot read no such file"),
        (&["explain", "a", "b", "c"], "explain takes one FILE"),
        (&["explain", "-a", "a"], "one dialect"),
        (&["explain", "a{2,1}"], "the minimum exceeds the maximum"),
    ] {
        let (status, output, errors) = outcome(&mut dialex(args), b"");
        assert_eq!((status, &*output), (2, ""));
        assert!(errors.contains(message), "{errors}");
    }
}
