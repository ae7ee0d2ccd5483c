//! Tells from a program's file whether a preloaded library can replace its regex.

use std::ffi::OsStr;
use std::fs::{self, File, Metadata};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::{env, fmt};

use elf::ElfStream;
use elf::abi::PT_INTERP;
use elf::endian::AnyEndian;

/// A program that takes its regex from libc imports one of these.
const COMPILE_FUNCTIONS: [&str; 3] = ["regcomp", "re_compile_pattern", "re_comp"];

const SHELLS: &str = "ash bash csh dash fish ksh mksh sh tcsh yash zsh";
/// Like shells, these are run for the sake of the programs that they start.
const LAUNCHERS: &str = "chrt dialex env flock gmake ionice make nice ninja nohup setsid stdbuf \
    strace taskset time timeout valgrind watch xargs";

pub enum Obstacle {
    Static,
    Privileged,
    OtherArchitecture,
    NoRegexImports,
}

impl fmt::Display for Obstacle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Static => "is statically linked, so it will not use dialex",
            Self::Privileged => "is set-user-ID or set-group-ID, so it will not use dialex",
            Self::OtherArchitecture => "is built for another architecture and cannot load dialex",
            Self::NoRegexImports => {
                "does not take its regex from libc, so dialex reaches only the libraries that it \
                 loads and the programs that it starts"
            }
        })
    }
}

/// What keeps dialex out of the program at `path`. There is no telling for a script or an
/// unreadable file, so those get the benefit of the doubt.
pub fn obstacle(path: &Path) -> Option<Obstacle> {
    let mut program = open(path)?;
    let this = open(&env::current_exe().ok()?)?;
    if !program.segments().iter().any(|segment| segment.p_type == PT_INTERP) {
        return Some(Obstacle::Static);
    }
    if (program.ehdr.class, program.ehdr.e_machine) != (this.ehdr.class, this.ehdr.e_machine) {
        return Some(Obstacle::OtherArchitecture);
    }
    if changes_identity(&fs::metadata(path).ok()?) {
        return Some(Obstacle::Privileged);
    }
    if is_shell(path) || is_among(LAUNCHERS, path) {
        return None;
    }
    let (symbols, names) = program.dynamic_symbol_table().ok()??;
    let imports = symbols.iter().filter(|symbol| symbol.is_undefined());
    let mut imported_names = imports.flat_map(|symbol| names.get(symbol.st_name as usize));
    let compiles = imported_names.any(|name| COMPILE_FUNCTIONS.contains(&name));
    (!compiles).then_some(Obstacle::NoRegexImports)
}

pub fn is_shell(path: &Path) -> bool {
    is_among(SHELLS, path)
}

fn is_among(names: &str, path: &Path) -> bool {
    names.split(' ').any(|name| path.ends_with(name))
}

/// The file that `execvp` would run.
pub fn find(name: &OsStr) -> Option<PathBuf> {
    let is_executable = |path: &PathBuf| {
        fs::metadata(path).is_ok_and(|file| file.is_file() && file.mode() & 0o111 != 0)
    };
    if name.as_bytes().contains(&b'/') {
        return Some(name.into()).filter(is_executable);
    }
    let folders = env::var_os("PATH").unwrap_or_else(|| "/bin:/usr/bin".into());
    env::split_paths(&folders).map(|folder| folder.join(name)).find(is_executable)
}

fn open(path: &Path) -> Option<ElfStream<AnyEndian, File>> {
    ElfStream::open_stream(File::open(path).ok()?).ok()
}

#[allow(unsafe_code)]
fn changes_identity(file: &Metadata) -> bool {
    // SAFETY: these calls have no preconditions.
    let (user, group) = unsafe { (libc::getuid(), libc::getgid()) };
    let mode = file.mode() as libc::mode_t;
    (mode & libc::S_ISUID != 0 && file.uid() != user)
        || (mode & libc::S_ISGID != 0 && file.gid() != group)
}
