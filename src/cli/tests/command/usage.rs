//! Help, the version, and mistakes on the command line.

use dialex::Syntax;

use crate::{dialex, expected, outcome};

#[test]
fn prints_the_version() {
    let version = concat!("dialex ", env!("CARGO_PKG_VERSION"), "\n");
    assert_eq!(outcome(&mut dialex(&["--version"]), b""), expected(0, version, ""));
}

#[test]
fn help_and_man_page_name_the_same_options_and_all_dialects() {
    let man_page = include_str!("../../../../docs/dialex.1").replace("\\-", "-");
    let words = |text: &str| -> Vec<String> {
        text.split(|c: char| !c.is_ascii_lowercase() && c != '-').map(Into::into).collect()
    };
    let options = |text: &str| -> std::collections::BTreeSet<_> {
        words(text).into_iter().filter(|word| word.starts_with("--")).collect()
    };
    for args in [&["--help"][..], &["match", "-h"], &["run", "--help"]] {
        let (status, help, _) = outcome(&mut dialex(args), b"");
        assert_eq!((status, options(&help)), (0, options(&man_page)));
        for name in Syntax::NAMED.iter().map(|(name, _)| name.to_string()) {
            assert!(words(&help).contains(&name) && words(&man_page).contains(&name), "{name}");
        }
    }
}

#[test]
fn names_each_mistake() {
    let mistakes: &[(&[&str], &str)] = &[
        (&[], "a command is missing"),
        (&["grep"], "unknown command \"grep\""),
        (&["match"], "match needs a PATTERN"),
        (&["match", "a", "b", "c"], "match takes one TEXT"),
        (&["match", "-x"], "put -- before a PATTERN"),
        (&["match", "a", "--syntax"], "missing argument for option '--syntax'"),
        (&["match", "--syntax", "perl", "a"], "unknown syntax \"perl\": choose from findutils-"),
        (&["match", "--mode=gnu", "a"], "unknown mode \"gnu\": choose from posix, compat"),
        (&["match", "-a", "-s", "sed", "a"], "exclude each other"),
        (&["match", "-a", "-f", "rules"], "exclude each other"),
        (
            &["match", "--errors", "-1", "a"],
            "--errors takes a number from 0 to 4294967295, not \"-1\"",
        ),
        (&["match", "--errors", "1", "-f", "rules"], "exclude each other"),
        (&["explain", "--errors", "1", "a"], "does not take --errors"),
        (&["match", "-f", "/no/rules"], "cannot read /no/rules"),
        (&["run", "--"], "run needs a PROGRAM"),
        (&["run", "-i", "sed"], "invalid option '-i'"),
    ];
    for (args, message) in mistakes {
        let (status, stdout, stderr) = outcome(&mut dialex(args), b"");
        assert_eq!((status, &*stdout), (2, ""), "{args:?}");
        assert!(stderr.contains(message), "{args:?}: {stderr}");
    }
}
