//! The drop-in under hosts that are built, loaded or run in unusual ways.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::exports::GLIBC_NAMES;
use crate::libraries::{compat_library, library_dir, project_root, static_library};
use crate::program::Library::{Compat, Dialex, Glibc};
use crate::program::{built, compiler, directly, isolated, run_quietly, work_dir};
use crate::{locales, skip};

/// Builds a file of `ctests/`, against the drop-in in `folder` if there is one.
fn build(source: &str, name: &str, flags: &[&str], folder: Option<&Path>) -> PathBuf {
    let (output, mut command) = (work_dir().join(name), compiler(false));
    command.current_dir(project_root().join("ctests")).args([source, "check.c", "-o"]);
    command.arg(&output).args(flags);
    if let Some(folder) = folder {
        command.arg("-L").arg(folder).args(["-Wl,--no-as-needed", "-ldialex_compat"]);
        command.arg(format!("-Wl,-rpath,{}", library_dir().display()));
    }
    run_quietly(&mut command);
    output
}

fn engine_of(command: &mut Command) -> String {
    run_quietly(command.env("DIALEX_MODE", "posix"))
}

#[test]
fn sanitizers_find_every_call() {
    for sanitizer in ["address", "thread"] {
        let flag = format!("-fsanitize={sanitizer}");
        let program = build("plug_in.c", sanitizer, &[&flag], Some(library_dir()));
        assert_eq!(engine_of(&mut isolated(program)), "dialex", "{flag}");
    }
}

#[test]
fn thread_sanitizer_reports_the_hosts_races_and_no_others() {
    let program = build("sharing.c", "sharing", &["-fsanitize=thread"], Some(library_dir()));
    run_quietly(&mut isolated(&program));
    let report = isolated(&program).arg("race").output().unwrap().stderr;
    assert!(String::from_utf8_lossy(&report).contains("global 'contested'"));
}

#[test]
fn a_thread_may_end_inside_a_search() {
    for library in [Compat, Dialex] {
        run_quietly(&mut directly("thread_exit", library));
    }
    // With exceptions, as in C++, the cleanup runs only if the unwinder gets past all our frames.
    let flags =
        ["-DWITH_DIALEX", "-pthread", "-fexceptions", &static_library().display().to_string()];
    run_quietly(&mut isolated(build("thread_exit.c", "thread_exit-static", &flags, None)));
}

#[test]
fn the_pattern_of_re_comp_outlasts_every_destructor() {
    let user = build("late_user.c", "late_user.so", &["-shared", "-fPIC"], None);
    for first in [String::new(), compat_library().display().to_string()] {
        let preloads = format!("{first} {}", user.display());
        assert_eq!(run_quietly(directly("abi", Glibc).env("LD_PRELOAD", preloads)), "1");
    }
}

#[test]
fn a_plug_in_gets_one_whole_engine() {
    let plug_in = build("plug_in.c", "plug_in.so", &["-shared", "-fPIC"], Some(library_dir()));
    let loaded_by = |library| {
        let mut command = directly("loader", library);
        command.arg(&plug_in);
        command
    };
    assert_eq!(engine_of(&mut loaded_by(Glibc)), "glibc");
    assert_eq!(engine_of(loaded_by(Glibc).arg("deep")), "dialex");
    assert_eq!(engine_of(loaded_by(Glibc).env("LD_PRELOAD", compat_library())), "dialex");
    assert_eq!(engine_of(&mut loaded_by(Compat)), "dialex");
}

/// The first release exported its names without versions.
#[test]
fn a_program_linked_against_names_without_versions_runs() {
    let folder = work_dir().join("unversioned");
    fs::create_dir_all(&folder).unwrap();
    let define = |name| match name {
        "re_syntax_options" => format!("unsigned long {name};\n"),
        _ => format!("void {name}(void) {{}}\n"),
    };
    fs::write(folder.join("names.c"), GLIBC_NAMES.split(' ').map(define).collect::<String>())
        .unwrap();
    let mut command = compiler(false);
    command.args(["-shared", "-fPIC", "-Wl,-soname,libdialex_compat.so.0", "names.c"]);
    run_quietly(command.args(["-o", "libdialex_compat.so"]).current_dir(&folder));
    assert_eq!(
        engine_of(&mut isolated(build("plug_in.c", "unversioned/program", &[], Some(&folder)))),
        "dialex"
    );
}

#[test]
fn a_jump_leaves_the_threads_locale_alone() {
    if locales::available(&["ja_JP.EUC-JP"]) {
        for library in [Compat, Dialex] {
            run_quietly(directly("jump_in_locale", library).env("LOCPATH", locales::FOLDER));
        }
    }
}

/// Runs the programs that search up to the edges of their memory on an emulated processor.
#[cfg(target_arch = "x86_64")]
fn run_on(processor: &str) {
    if skip::has_program("qemu-x86_64") {
        for name in ["posix", "gnu", "guard_pages", "long_strings"] {
            let mut command = isolated("qemu-x86_64");
            // The check only warns of system features that qemu leaves out.
            command.args(["-cpu", &format!("{processor},check=off")]);
            run_quietly(command.arg(built(name, Compat)));
        }
    }
}

#[test]
#[cfg(target_arch = "x86_64")]
fn the_baseline_runs_under_qemu() {
    run_on("qemu64");
}

#[test]
#[cfg(target_arch = "x86_64")]
fn avx2_runs_under_qemu() {
    run_on("Haswell");
}

#[test]
fn a_host_may_replace_just_the_four_calls_of_malloc() {
    for library in [Glibc, Compat, Dialex] {
        run_quietly(&mut directly("own_malloc", library));
    }
}

#[test]
fn many_jumps_cost_later_searches_nothing() {
    for library in [Compat, Dialex] {
        run_quietly(&mut directly("many_jumps", library));
    }
}
