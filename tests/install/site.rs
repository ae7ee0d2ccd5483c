//! A folder outside the checkout, with an installation in it and a shell that is set up to use it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use tempfile::TempDir;

use crate::libraries::{library_dir, project_root};

pub const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Runs a command that must succeed, and returns its standard output.
#[track_caller]
pub fn run(command: &mut Command) -> String {
    let output = command.output().unwrap();
    let [stdout, stderr] = [&output.stdout, &output.stderr].map(|b| String::from_utf8_lossy(b));
    assert!(output.status.success(), "{command:?}: {}\n{stdout}{stderr}", output.status);
    stdout.into_owned()
}

/// make in the checkout, whose libraries are those that the other tests use.
pub fn make() -> Command {
    let mut make = Command::new("make");
    make.arg("--silent").current_dir(project_root());
    make.env("CARGO_TARGET_DIR", target_dir());
    for inherited in ["MAKEFLAGS", "PREFIX", "LIBDIR", "DESTDIR"] {
        make.env_remove(inherited);
    }
    make
}

/// Relative where it can be, because make cannot handle a space in the checkout's path.
pub fn target_dir() -> &'static Path {
    let target_dir = library_dir().parent().unwrap();
    target_dir.strip_prefix(project_root()).unwrap_or(target_dir)
}

/// `make install` after `make`, as a user without Rust.
pub fn install(variables: &[String]) {
    static BUILT: OnceLock<String> = OnceLock::new();
    BUILT.get_or_init(|| run(&mut make()));
    run(make().args(["install", "CARGO=false"]).args(variables));
}

pub struct Site(TempDir);

impl Site {
    pub fn empty() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// With dialex installed in the folder `prefix`.
    pub fn installed() -> Self {
        let site = Self::empty();
        install(&[site.variable("PREFIX", "prefix")]);
        site
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// An argument for make that names a folder of this site.
    pub fn variable(&self, variable: &str, name: &str) -> String {
        format!("{variable}={}", self.path(name).display())
    }

    pub fn write(&self, name: &str, contents: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    /// Runs a script that must succeed. `$STRICT` holds the compiler's warning flags.
    #[track_caller]
    pub fn shell(&self, script: &str) -> String {
        let inherited = std::env::var("PATH").unwrap();
        let path = format!("{}:{inherited}", self.path("prefix/bin").display());
        run(Command::new("sh")
            .args(["-ec", script])
            .current_dir(self.0.path())
            .env_remove("CARGO_TARGET_DIR")
            .env_remove("DIALEX_MODE")
            .env_remove("MAKEFLAGS")
            .env("CHECKOUT", project_root())
            .env("LC_ALL", "C.UTF-8")
            .env("LD_LIBRARY_PATH", self.path("prefix/lib"))
            .env("PATH", path)
            .env("PKG_CONFIG_PATH", self.path("prefix/lib/pkgconfig"))
            .env("STRICT", "-Wall -Wextra -Wpedantic -Werror"))
    }
}
