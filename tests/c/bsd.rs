//! What macOS and FreeBSD do otherwise than glibc, mocked.

use std::fs;

use crate::locales;
use crate::program::Library::Dialex;
use crate::program::{compiler, directly, run_quietly, work_dir};

fn run(part: &str, needed: &[&str]) {
    if locales::available(needed) {
        run_quietly(directly("bsd_locales", Dialex).env("LOCPATH", locales::FOLDER).arg(part));
    }
}

#[test]
fn case_pairs_are_found_where_wide_values_are_bytes() {
    run("case_pairs", &["ja_JP.EUC-JP", "zh_CN.GB18030"]);
}

#[test]
fn escapes_name_code_points_where_wide_values_are_bytes() {
    run("code_points", &["ja_JP.EUC-JP", "ru_RU.KOI8-R"]);
}

#[test]
fn utf8_is_recognised_without_its_name() {
    run("empty_codeset", &[]);
}

#[test]
fn a_partial_copy_of_the_locale_is_never_used() {
    run("files_out_of_reach", &["ja_JP.EUC-JP"]);
}

#[test]
fn our_header_outlasts_later_system_headers() {
    let folder = work_dir().join("bsd-headers");
    fs::create_dir_all(&folder).unwrap();
    for (name, text) in [
        ("regex.h", "#ifndef _REGEX_H_\n#define _REGEX_H_\ntypedef char regex_t;\n#endif\n"),
        ("limits.h", "#ifndef _LIMITS_H_\n#define _LIMITS_H_\n#define RE_DUP_MAX 255\n#endif\n"),
        ("check.c", "typedef char check[RE_DUP_MAX == DIALEX_RE_DUP_MAX ? 1 : -1];\n"),
    ] {
        fs::write(folder.join(name), text).unwrap();
    }
    let compile = |headers: [&str; 2]| {
        let mut command = compiler(false);
        command.args(["-fsyntax-only", "-isystem"]).arg(&folder).arg(folder.join("check.c"));
        command.args(headers.iter().flat_map(|header| ["-include", header]));
        command
    };
    run_quietly(&mut compile(["dialex/regex.h", "regex.h"]));
    run_quietly(&mut compile(["dialex/regex.h", "limits.h"]));
    run_quietly(&mut compile(["limits.h", "dialex/regex.h"]));
    let messages = compile(["regex.h", "dialex/regex.h"]).output().unwrap().stderr;
    assert!(String::from_utf8_lossy(&messages).contains("replaces <regex.h>"));
}
