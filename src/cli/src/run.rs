//! `dialex run`: becomes another program, with the drop-in library preloaded.

use std::convert::Infallible;
use std::env;
use std::ffi::{OsStr, OsString};
use std::io::ErrorKind;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::args::RunArgs;
use crate::program;
use crate::report::{self, CANNOT_PREPARE, Failure};
use crate::script::{self, Flaw};

/// Where the drop-in may be, seen from this program's folder. Cargo leaves it in the first place.
/// `make install` puts a link in the second, so that one build serves every PREFIX and LIBDIR.
const PLACES: [&str; 2] = ["libdialex_compat.so", "../libexec/dialex/libdialex_compat.so"];

// The statuses of `env` and `nice`, which keep clear of the program's own.
const CANNOT_EXECUTE: u8 = 126;
const NOT_FOUND: u8 = 127;

pub fn exec(args: &RunArgs) -> Result<Infallible, Failure> {
    let name = args.program.display();
    let mut command = Command::new(&args.program);
    command.args(&args.arguments).envs(args.mode.map(|mode| ("DIALEX_MODE", mode)));
    find_library()
        .and_then(|library| preload(&mut command, &library))
        .map_err(|message| Failure::new(message).with_status(CANNOT_PREPARE))?;
    let path = program::find(&args.program);
    if let Some(path) = path.as_ref().filter(|_| !args.quiet) {
        warn_of_trouble(args, path);
    }
    let error = command.exec();
    let status = if error.kind() == ErrorKind::NotFound { NOT_FOUND } else { CANNOT_EXECUTE };
    // The system's words would blame the script itself for its missing interpreter.
    let cause = match path.as_deref().and_then(script::flaw) {
        Some(flaw) if flaw.is_fatal() => format!("it {flaw}"),
        _ => error.to_string(),
    };
    Err(Failure::new(format!("cannot run {name}: {cause}")).with_status(status))
}

fn warn_of_trouble(args: &RunArgs, path: &Path) {
    let name = args.program.display();
    if let Some(obstacle) = program::obstacle(path) {
        report::warn(&format!("{name} {obstacle}"));
    }
    // A fatal flaw is reported when the start fails.
    if let Some(flaw) = script::flaw(path).filter(|flaw| !flaw.is_fatal()) {
        report::warn(&format!("{name} {flaw}"));
    }
    // A shell that is handed a script does not look for its interpreter.
    if program::is_shell(path)
        && let Some(operand) = args.arguments.iter().find(|word| !word.as_bytes().starts_with(b"-"))
        && let Some(flaw) = script::flaw(operand.as_ref())
        && !matches!(flaw, Flaw::MissingInterpreter(_))
    {
        report::warn(&format!("{} {flaw}", operand.display()));
    }
}

fn find_library() -> Result<PathBuf, String> {
    let this = env::current_exe().map_err(|error| format!("cannot locate myself: {error}"))?;
    let places = PLACES.map(|place| this.with_file_name(place));
    places.iter().find_map(|place| place.canonicalize().ok()).ok_or_else(|| {
        let [built, installed] = places.each_ref().map(|place| place.display());
        format!("the drop-in is at neither {built} nor {installed}: run make, or make install")
    })
}

fn preload(command: &mut Command, library: &Path) -> Result<(), String> {
    let holds = |bytes: &[u8]| library.as_os_str().as_bytes().iter().any(|b| bytes.contains(b));
    // The loader splits LD_PRELOAD at colons and spaces, and LD_LIBRARY_PATH at colons and
    // semicolons. Neither has an escape.
    match (library.parent(), library.file_name()) {
        _ if !holds(b": ") => append(command, "LD_PRELOAD", library.as_os_str()),
        (Some(folder), Some(file)) if !holds(b":;") => {
            append(command, "LD_LIBRARY_PATH", folder.as_os_str());
            append(command, "LD_PRELOAD", file);
        }
        _ => {
            let path = library.display();
            return Err(format!(
                "the loader would split the path {path}: install dialex elsewhere"
            ));
        }
    }
    Ok(())
}

/// Earlier entries stay in front: sanitizers insist on it, and tracers can then wrap the drop-in.
fn append(command: &mut Command, variable: &str, entry: &OsStr) {
    let mut list: OsString = env::var_os(variable).unwrap_or_default();
    if !env::split_paths(&list).any(|listed| listed == entry) {
        list.push(if list.is_empty() { "" } else { ":" });
        list.push(entry);
        command.env(variable, list);
    }
}
