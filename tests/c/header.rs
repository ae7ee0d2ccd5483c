//! The committed headers are current, complete, and valid C and C++.

use std::{env, fs};

use crate::libraries::{include_dir, project_root};
use crate::program::{compiler, run_quietly};
use crate::skip;

/// In the order in which the header shows them.
const SOURCES: [&str; 7] = [
    "src/capi/constants.rs",
    "src/capi/types.rs",
    "src/capi/native/error.rs",
    "src/capi/native/options.rs",
    "src/libdialex/native.rs",
    "src/libdialex/posix.rs",
    "src/libdialex/gnu.rs",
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
        command.args([standard, "-D_GNU_SOURCE", "-pedantic", "-fsyntax-only"]);
        command.args(headers.iter().flat_map(|header| ["-include", header]));
        run_quietly(command.args(["-x", if is_cpp { "c++" } else { "c" }, "/dev/null"]));
    }
}

#[test]
fn headers_are_c99() {
    check_compiles(false, "-std=c99");
}

#[test]
fn headers_are_cpp() {
    if skip::has_program("c++") {
        check_compiles(true, "-std=c++11");
    }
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
