//! What the find and grep manuals say about `LANG`, `LC_ALL`, `LC_CTYPE` and `LC_COLLATE`.

use std::env;
use std::process::Command;

use dialex::{Builder, Syntax};

use crate::locales;

/// Tells a copy of this test to report on its environment.
const CHILD: &str = "DIALEX_TEST_CHILD";
const TEST: &str = "environment::variables_choose_classes_and_ranges";

/// The variables, and whether `é` is then a letter and whether it is in `[d-f]`.
const CASES: [(&str, [bool; 2]); 7] = [
    ("", [false, false]),
    ("LANG=en_US.UTF-8", [true, true]),
    ("LANG=en_US.UTF-8 LC_ALL= LC_COLLATE=", [true, true]),
    ("LANG=en_US.UTF-8 LC_COLLATE=C", [true, false]),
    ("LANG=C LC_CTYPE=en_US.UTF-8", [true, false]),
    ("LC_CTYPE=en_US.UTF-8 LC_COLLATE=en_US.UTF-8 LC_ALL=C", [false, false]),
    ("LC_CTYPE=C LC_COLLATE=C LC_ALL=en_US.UTF-8", [true, true]),
];

#[test]
fn variables_choose_classes_and_ranges() {
    if env::var_os(CHILD).is_some() {
        let grep = Builder::new(Syntax::GREP).locale("");
        let matches = |pattern| grep.build(pattern).unwrap().is_match("é").unwrap();
        return println!("{:?}", ["[[:alpha:]]", "[d-f]"].map(matches));
    }
    if !locales::available(&["en_US.UTF-8"]) {
        return;
    }
    for (variables, expected) in CASES {
        let child = Command::new(env::current_exe().unwrap())
            .args([TEST, "--exact", "--nocapture"])
            .env_clear()
            .env(CHILD, "1")
            .envs(variables.split_whitespace().map(|pair| pair.split_once('=').unwrap()))
            .output()
            .unwrap();
        let report = String::from_utf8_lossy(&child.stdout);
        assert!(report.contains(&format!("{expected:?}")), "{variables}: {report}");
    }
}
