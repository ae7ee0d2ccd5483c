//! The shipped libraries, built as `cargo build --release` builds them.
#![allow(dead_code)]

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

pub fn project_root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn include_dir() -> PathBuf {
    project_root().join("include")
}

/// The folder with both libraries, under their sonames too. The first call brings them up to date.
pub fn library_dir() -> &'static Path {
    static DIR: OnceLock<PathBuf> = OnceLock::new();
    DIR.get_or_init(|| {
        let target_dir = Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap();
        let output = Command::new(env!("CARGO"))
            .args(["build", "--release", "-p", "dialex-c", "-p", "dialex-compat", "--target-dir"])
            .arg(target_dir)
            .current_dir(project_root())
            .output()
            .unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        target_dir.join("release")
    })
}

pub fn shared_library() -> PathBuf {
    library_dir().join("libdialex.so")
}

pub fn static_library() -> PathBuf {
    library_dir().join("libdialex.a")
}

pub fn compat_library() -> PathBuf {
    library_dir().join("libdialex_compat.so")
}
