//! Building and running one program of `ctests/`.

use std::collections::HashMap;
use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Arc, LazyLock, Mutex, OnceLock};

use crate::libraries::{include_dir, library_dir, project_root};

/// Whose regex calls a program is linked with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Library {
    Dialex,
    Compat,
    Glibc,
}

pub fn work_dir() -> PathBuf {
    let dir = Path::new(env!("CARGO_TARGET_TMPDIR")).join("ctests");
    fs::create_dir_all(&dir).unwrap();
    dir
}

/// The C or C++ compiler, with warnings as errors and our headers on its path.
pub fn compiler(is_cpp: bool) -> Command {
    cc::Build::new()
        .target(env!("DIALEX_TARGET"))
        .host(env!("DIALEX_TARGET"))
        .cargo_metadata(false)
        .emit_rerun_if_env_changed(false)
        .out_dir(work_dir())
        .cpp(is_cpp)
        .opt_level(0)
        .debug(true)
        // Code for a shared library would not get the copy relocations that real programs have.
        .pic(false)
        .warnings(true)
        .extra_warnings(true)
        .warnings_into_errors(true)
        .include(include_dir())
        .get_compiler()
        .to_command()
}

/// Runs a command that must succeed with nothing on its standard error, and returns its output.
pub fn run_quietly(command: &mut Command) -> String {
    let output = command.output().unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.success() && errors.is_empty(),
        "{command:?}: {}\n{errors}",
        output.status
    );
    String::from_utf8_lossy(&output.stdout).into_owned()
}

/// Runs a compiler command, with the library added.
fn link(command: &mut Command, library: Library) {
    let linked = match library {
        Library::Dialex => Some("-ldialex"),
        Library::Compat => Some("-ldialex_compat"),
        Library::Glibc => None,
    };
    if let Some(linked) = linked {
        let dir = library_dir().display();
        command.args([&format!("-L{dir}"), &format!("-Wl,-rpath,{dir}")]);
        command.args(["-Wl,--no-as-needed", linked]);
    }
    run_quietly(command);
}

fn build(name: &str, library: Library) -> PathBuf {
    let sources = project_root().join("ctests");
    // Under nextest, several processes may build the same program at once.
    let program = work_dir().join(format!("{name}-{library:?}"));
    let unfinished = program.with_extension(std::process::id().to_string());
    let mut command = compiler(false);
    command.args(["-std=gnu11", "-pthread", "-o"]).arg(&unfinished);
    command.arg(format!("-DWITH_{}", format!("{library:?}").to_uppercase()));
    command.arg(concat!("-DVERSION=\"", env!("CARGO_PKG_VERSION"), "\""));
    command.args([sources.join(name).with_extension("c"), sources.join("check.c")]).arg("-ldl");
    link(&mut command, library);
    fs::rename(unfinished, &program).unwrap();
    program
}

/// The path of a program, which is built at most once in this process.
pub fn built(name: &'static str, library: Library) -> PathBuf {
    type Programs = HashMap<(&'static str, Library), Arc<OnceLock<PathBuf>>>;
    static PROGRAMS: LazyLock<Mutex<Programs>> = LazyLock::new(Mutex::default);
    let slot = Arc::clone(PROGRAMS.lock().unwrap().entry((name, library)).or_default());
    slot.get_or_init(|| build(name, library)).clone()
}

/// A command that the test's own environment does not disturb.
pub fn isolated(program: impl AsRef<OsStr>) -> Command {
    let mut command = Command::new(program);
    // Cargo's library path leads to debug builds of the libraries.
    for variable in ["DIALEX_MODE", "LANGUAGE", "LOCPATH", "LD_LIBRARY_PATH"] {
        command.env_remove(variable);
    }
    command
}

/// A command that runs `ctests/NAME.c`.
pub fn directly(name: &'static str, library: Library) -> Command {
    isolated(built(name, library))
}

/// The same under Valgrind, where even a block that is still reachable at the end is an error.
pub fn under_valgrind(name: &'static str, library: Library) -> Command {
    let mut command = isolated("valgrind");
    command.args(["--quiet", "--error-exitcode=1", "--leak-check=full"]);
    command.args(["--show-leak-kinds=all", "--errors-for-leak-kinds=all"]);
    // Leaves the malloc of allocation.c in place.
    command.arg("--soname-synonyms=somalloc=nouserintercepts");
    let suppressions = project_root().join("ctests/valgrind.supp");
    command.arg(format!("--suppressions={}", suppressions.display()));
    command.env("UNDER_VALGRIND", "1").arg(built(name, library));
    command
}
