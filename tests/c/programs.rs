//! Which program of `ctests/` runs against which library.

use std::process::Command;

use crate::libraries::{compat_library, shared_library};
use crate::program::Library::{self, Compat, Dialex, Glibc};
use crate::program::{directly, run_quietly, under_valgrind};
use crate::{catalogue, locales, skip};

type Launcher = fn(&'static str, Library) -> Command;

/// A test for each program and its libraries, and one that runs it under Valgrind with the first.
macro_rules! programs {
    ($($name:ident: $first:ident $(, $others:ident)*;)*) => {$(
        mod $name {
            use super::*;

            #[test]
            fn passes() {
                for library in [$first $(, $others)*] {
                    run_quietly(&mut directly(stringify!($name), library));
                }
            }

            #[test]
            fn is_clean_under_valgrind() {
                if skip::has_program("valgrind") {
                    run_quietly(&mut under_valgrind(stringify!($name), $first));
                }
            }
        }
    )*};
}

// Running a program against glibc shows that it expects the right things.
programs! {
    posix: Compat, Dialex, Glibc;
    gnu: Compat, Dialex, Glibc;
    buffer: Compat, Dialex, Glibc;
    tables: Compat, Dialex, Glibc;
    callers: Compat, Dialex, Glibc;
    misuse: Compat, Dialex;
    ranges: Compat, Dialex;
    long_strings: Compat, Dialex;
    guard_pages: Compat, Dialex;
    allocation: Dialex, Compat;
    threads: Dialex, Compat;
    native: Dialex;
    enhanced: Dialex;
    sets: Dialex;
    texts: Dialex;
    tre: Dialex;
    tre_program: Dialex;
    syntax_options: Dialex, Compat, Glibc;
}

#[test]
fn layouts_and_constants_are_those_of_the_system() {
    run_quietly(&mut directly("abi", Glibc));
}

#[test]
fn preloading_serves_a_program_that_was_linked_with_glibc() {
    let preloaded = |name| {
        let mut command = directly(name, Glibc);
        command.env("LD_PRELOAD", compat_library());
        command
    };
    run_quietly(&mut preloaded("callers"));
    run_quietly(preloaded("modes").env("DIALEX_MODE", "posix").arg("posix"));
}

#[test]
fn each_library_has_its_default_mode_and_its_switch() {
    for (library, variable, expected) in [
        (Glibc, None, "compat"),
        (Compat, None, "compat"),
        (Compat, Some("posix"), "posix"),
        (Compat, Some("other"), "compat"),
        (Dialex, None, "posix"),
        (Dialex, Some("compat"), "posix"),
    ] {
        let environment = variable.map(|value| ("DIALEX_MODE", value));
        run_quietly(directly("modes", library).envs(environment).arg(expected));
    }
}

#[test]
fn subjects_beyond_32_bits() {
    run_quietly(&mut directly("huge", Dialex));
}

#[test]
fn fork_in_a_threaded_program() {
    run_quietly(&mut directly("fork", Compat));
}

fn unload(launch: Launcher) {
    for (library, prefix) in [(shared_library(), "dialex_"), (compat_library(), "")] {
        run_quietly(launch("unload", Glibc).arg(library).arg(prefix));
    }
}

#[test]
fn dlclose_unloads() {
    unload(directly);
}

#[test]
fn dlclose_is_clean_under_valgrind() {
    if skip::has_program("valgrind") {
        unload(under_valgrind);
    }
}

fn in_locales(launch: Launcher, libraries: &[Library], folder_name: &str) {
    if locales::available(&["de_DE.ISO-8859-1"]) {
        let catalogues = catalogue::write(folder_name);
        for &library in libraries {
            run_quietly(
                launch("locales", library).env("LOCPATH", locales::FOLDER).arg(&catalogues),
            );
        }
    }
}

#[test]
fn locales_are_captured_and_messages_translated() {
    in_locales(directly, &[Dialex, Compat, Glibc], "messages");
}

#[test]
fn allocations_fail_in_other_locales() {
    if locales::available(&["de_DE.ISO-8859-1", "ja_JP.EUC-JP"]) {
        run_quietly(directly("allocation", Compat).env("LOCPATH", locales::FOLDER).arg("locales"));
    }
}

#[test]
fn wide_calls_work_in_other_encodings() {
    if locales::available(&["de_DE.ISO-8859-1", "ja_JP.EUC-JP"]) {
        run_quietly(directly("tre", Dialex).env("LOCPATH", locales::FOLDER).arg("locales"));
    }
}

#[test]
fn locales_are_clean_under_valgrind() {
    if skip::has_program("valgrind") {
        in_locales(under_valgrind, &[Dialex], "messages-under-valgrind");
    }
}
