//! `dialex run`.

use std::fs;
use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

use crate::libraries::compat_library;
use crate::{DIALEX, Outcome, expected, outcome, piped};

const PROGRAM: &str = include_str!("../../../../tests/install/programs/unchanged.c");

/// A folder that holds the command and the drop-in, as `target/release` does.
struct Folder(TempDir);

impl Folder {
    fn new(name: &str) -> Self {
        let folder = Self(TempDir::with_prefix_in(name, env!("CARGO_TARGET_TMPDIR")).unwrap());
        fs::hard_link(DIALEX, folder.path().join("dialex")).unwrap();
        fs::copy(compat_library(), folder.path().join("libdialex_compat.so")).unwrap();
        folder
    }

    fn path(&self) -> &Path {
        self.0.path()
    }

    fn compile(&self, source: &str, flags: &[&str]) {
        let mut cc = piped("cc");
        cc.args(["-xc", "-", "-o", "program"]).args(flags).current_dir(self.path());
        assert_eq!(outcome(&mut cc, source.as_bytes()), expected(0, "", ""));
    }

    fn command(&self, args: &[&str]) -> Command {
        let mut command = piped(self.path().join("dialex"));
        command.arg("run").args(args).current_dir(self.path()).env_remove("DIALEX_MODE");
        command
    }

    fn run(&self, args: &[&str]) -> Outcome {
        outcome(&mut self.command(args), b"")
    }
}

#[test]
fn the_program_and_its_children_get_dialex() {
    for name in ["plain", "with space"] {
        let folder = Folder::new(name);
        folder.compile(PROGRAM, &[]);
        assert_eq!(folder.run(&["--", "./program"]), expected(0, "1\n", ""));
        assert_eq!(folder.run(&["--mode", "posix", "./program"]), expected(0, "2\n", ""));
        assert_eq!(folder.run(&["-qm", "posix", "sh", "-c", "./program"]), expected(0, "2\n", ""));
    }
}

#[test]
fn passes_on_arguments_input_and_status() {
    let script = "cat; echo \"$@\"; exit 7";
    let folder = Folder::new("passing");
    let mut command = folder.command(&["-q", "sh", "-c", script, "sh", "--help", "--"]);
    assert_eq!(outcome(&mut command, b"in "), expected(7, "in --help --\n", ""));
}

#[test]
fn keeps_what_is_preloaded_and_adds_itself_once() {
    let folder = Folder::new("nested");
    let mut nested = folder.command(&["-q", "./dialex", "run", "-q", "printenv", "LD_PRELOAD"]);
    let (_, list, _) = outcome(nested.env("LD_PRELOAD", "libm.so.6"), b"");
    assert_eq!((list.matches(':').count(), list.starts_with("libm.so.6:")), (1, true), "{list}");
    assert!(list.ends_with("libdialex_compat.so\n"), "{list}");
}

#[test]
fn warns_of_programs_out_of_reach() {
    let own_copy = r#"#include <stdio.h>
        int regcomp(void) { return 0; }
        int main(void) { puts("1"); return regcomp(); }"#;
    let cases = [
        (PROGRAM, "-static", "is statically linked"),
        (PROGRAM, "-static-pie", "is statically linked"),
        (own_copy, "-rdynamic", "does not take its regex from libc"),
        (own_copy, "-s", "does not take its regex from libc"),
    ];
    let folder = Folder::new("warnings");
    for (source, flag, warning) in cases {
        folder.compile(source, &[flag]);
        let mut by_name = folder.command(&["--mode=posix", "program"]);
        let (status, stdout, stderr) = outcome(by_name.env("PATH", "missing:."), b"");
        assert_eq!((status, &*stdout), (0, "1\n"));
        assert!(stderr.starts_with(&format!("dialex: warning: program {warning}")), "{stderr}");
        assert_eq!(folder.run(&["--quiet", "./program"]), expected(0, "1\n", ""));
    }
}

#[test]
fn does_not_warn_of_programs_that_start_others() {
    let folder = Folder::new("launchers");
    for launcher in [&["sh", "-c"][..], &["/bin/sh", "-c"], &["env", "nice", "sh", "-c"]] {
        let args = [launcher, &["echo a | sed s/a/b/"]].concat();
        assert_eq!(folder.run(&args), expected(0, "b\n", ""));
    }
}

#[test]
fn names_the_flaw_of_a_script() {
    let direct = &["./script"][..];
    let cases = [
        ("#!/bin/sh\r\n", direct, "cannot run ./script: it has CR LF line ends"),
        ("#!/usr/bin/env sh\r\n", direct, "warning: ./script has CR LF line ends"),
        ("true\r\n", direct, "warning: ./script has CR LF line ends"),
        ("#!/bin/sh\r\n", &["sh", "-e", "script"], "warning: script has CR LF line ends"),
        ("\u{feff}#!/bin/sh\n", direct, "warning: ./script starts with a byte-order mark"),
        ("#! /no/sh -e\n", direct, "cannot run ./script: it names the interpreter /no/sh,"),
    ];
    let folder = Folder::new("scripts");
    let write = |text: &str| {
        // A child of another test could inherit our own descriptor, and keep the file busy.
        let mut shell = piped("sh");
        shell.args(["-c", "cat >script; chmod +x script"]).current_dir(folder.path());
        assert_eq!(outcome(&mut shell, text.as_bytes()), expected(0, "", ""));
    };
    for (text, args, message) in cases {
        write(text);
        let (_, _, stderr) = folder.run(args);
        assert!(stderr.starts_with(&format!("dialex: {message}")), "{text:?}: {stderr}");
        assert_eq!(stderr.matches("dialex: ").count(), 1, "{stderr}");
    }
    write("#!/bin/sh\necho fine\n");
    assert_eq!(folder.run(direct), expected(0, "fine\n", ""));
}

#[test]
fn says_why_nothing_ran() {
    let assert_fails = |(status, _, stderr): Outcome, expected_status, message: &str| {
        assert!(status == expected_status && stderr.contains(message), "{status}: {stderr}");
    };
    let folder = Folder::new("failures");
    assert_fails(folder.run(&["./missing"]), 127, "cannot run ./missing: No such file");
    assert_fails(folder.run(&["/"]), 126, "cannot run /: Permission denied");
    fs::remove_file(folder.path().join("libdialex_compat.so")).unwrap();
    assert_fails(folder.run(&["true"]), 125, "the drop-in is at neither");
    assert_fails(Folder::new("with:colon").run(&["true"]), 125, "would split the path");
}
