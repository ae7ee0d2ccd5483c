//! Skipping a test that needs more than Rust and a C compiler.
#![allow(dead_code)]

use std::io::Write;
use std::process::{Command, Stdio};

/// Says what was skipped and why. Where the variable `CI` is set, the test fails instead.
pub fn skip(reason: &str) {
    assert!(std::env::var_os("CI").is_none(), "CI may skip nothing: {reason}");
    // The test harness would hide what `eprintln!` prints.
    let _ = writeln!(std::io::stderr(), "SKIPPED: {reason}");
}

/// Whether `program --version` runs. If it does not, that is reported as a skip.
pub fn has_program(program: &str) -> bool {
    let status =
        Command::new(program).arg("--version").stdout(Stdio::null()).stderr(Stdio::null()).status();
    let is_there = status.is_ok_and(|status| status.success());
    if !is_there {
        skip(&format!("{program} is not installed"));
    }
    is_there
}
