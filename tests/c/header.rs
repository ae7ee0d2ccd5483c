//! The committed headers are current, complete, and valid C and C++.

use std::{env, fs};

use crate::libraries::{include_dir, project_root};
use crate::program::{compiler, run_quietly};
use crate::skip;

/// In the order in which the header shows them.
const SOURCES: &[&str] = &[
    "src/capi/constants.rs",
    "src/capi/types.rs",
    "src/capi/tre/types.rs",
    "src/capi/native/error.rs",
    "src/capi/native/options.rs",
    "src/capi/native/replace.rs",
    "src/capi/native/pieces.rs",
    "src/libdialex/native.rs",
    "src/libdialex/texts.rs",
    "src/libdialex/inspect.rs",
    "src/libdialex/posix.rs",
    "src/libdialex/gnu.rs",
    "src/libdialex/tre.rs",
];

#[test]
fn header_is_current() {
    let root = project_root();
    let config = cbindgen::Config::from_file(root.join("cbindgen.toml")).unwrap();
    let builder = cbindgen::Builder::new().with_config(config);
    let builder = SOURCES.iter().fold(builder, |builder, file| builder.with_src(root.join(file)));
    let mut generated = Vec::new();
    builder.generate().unwrap().write(&mut generated);

    let path = root.join("include/dialex.h");
    if env::var_os("DIALEX_WRITE_HEADER").is_some() {
        fs::write(&path, &generated).unwrap();
    }
    assert!(
        fs::read(&path).unwrap() == generated,
        "include/dialex.h is stale: run `DIALEX_WRITE_HEADER=1 cargo test --test c header`"
    );
}

fn check_compiles(is_cpp: bool, standard: &str) {
    let orders = [
        ["regex.h", "dialex.h", "limits.h"],
        ["dialex.h", "regex.h", "limits.h"],
        ["dialex/regex.h", "regex.h", "limits.h"],
        ["limits.h", "dialex/regex.h", "dialex.h"],
    ];
    for headers in orders {
        let mut command = compiler(is_cpp);
        command.args([standard, "-D_GNU_SOURCE", "-pedantic-errors", "-Wundef", "-fsyntax-only"]);
        command.args(headers.iter().flat_map(|header| ["-include", header]));
        run_quietly(command.args(["-x", if is_cpp { "c++" } else { "c" }, "/dev/null"]));
    }
}

#[test]
fn headers_are_c_of_every_age() {
    for standard in ["-std=c89", "-std=c99", "-std=c2x"] {
        check_compiles(false, standard);
    }
}

#[test]
fn headers_are_cpp() {
    if skip::has_program("c++") {
        for standard in ["-std=c++98", "-std=c++11", "-std=c++20"] {
            check_compiles(true, standard);
        }
    }
}

#[test]
fn including_the_systems_header_first_gives_one_error() {
    let mut command = compiler(false);
    command.env("LC_ALL", "C").args(["-D_GNU_SOURCE", "-fsyntax-only", "-include", "regex.h"]);
    let output = command.arg(include_dir().join("dialex/regex.h")).output();
    let messages = String::from_utf8(output.unwrap().stderr).unwrap();
    let errors: Vec<_> = messages.lines().filter(|line| line.contains("error: ")).collect();
    assert!(matches!(errors[..], [only] if only.contains("replaces <regex.h>")), "{messages}");
}

#[test]
fn every_standard_name_is_mapped() {
    let read = |name| fs::read_to_string(include_dir().join(name)).unwrap();
    let (prefixed, standard) = (read("dialex.h"), read("dialex/regex.h"));
    let constants = prefixed.lines().filter_map(|line| line.strip_prefix("#define DIALEX_RE"));
    for rest in constants.map(|definition| definition.split(' ').next().unwrap()) {
        let mapping = format!("#define RE{rest} DIALEX_RE{rest}\n");
        assert!(rest == "_DUP_MAX" || standard.contains(&mapping), "RE{rest} is not mapped");
    }
}
