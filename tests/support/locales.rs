//! Locales for the tests, built with `localedef` into the target folder and found through `LOCPATH`.
//!
//! Every process that includes this module has `LOCPATH` set, and so do its children.
#![allow(dead_code, unsafe_code)]

// A binary that needs it too loads it again, which is harmless.
#[allow(clippy::duplicate_mod)]
#[path = "skip.rs"]
mod skip;
#[cfg_attr(unix, path = "thread_locale.rs")]
#[cfg_attr(windows, path = "thread_locale_windows.rs")]
mod thread_locale;

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;
use std::thread;

#[allow(unused_imports)]
pub use thread_locale::ThreadLocale;

/// The value of `LOCPATH`.
pub const FOLDER: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/locales");

#[cfg(target_os = "linux")]
#[used]
#[unsafe(link_section = ".init_array")]
static BEFORE_MAIN: extern "C" fn() = {
    extern "C" fn set_locpath() {
        // SAFETY: no other thread exists before `main`.
        unsafe { std::env::set_var("LOCPATH", FOLDER) }
    }
    set_locpath
};

/// Builds the named locales, such as `ja_JP.EUC-JP`, where they are missing. If that fails, it
/// reports a skip and returns false.
///
/// Call it before the first use of each name, because glibc remembers a failed look-up.
#[must_use]
pub fn available(names: &[&str]) -> bool {
    // Windows has only the built-in locales, so there is nothing to install and no skip to report.
    if cfg!(windows) {
        return names.iter().all(|name| matches!(*name, "C" | "POSIX" | "C.UTF-8"));
    }
    let outcomes: Vec<_> = thread::scope(|scope| {
        let builds: Vec<_> = names.iter().map(|name| scope.spawn(|| build(name))).collect();
        builds.into_iter().map(|build| build.join().unwrap()).collect()
    });
    let outcome: Result<(), String> = outcomes.into_iter().collect();
    outcome.map_err(|reason| skip::skip(&reason)).is_ok()
}

fn build(name: &str) -> Result<(), String> {
    let Some((source, charmap)) = name.split_once('.').filter(|&(source, _)| source != "C") else {
        return Ok(());
    };
    let place = |suffix: &str| Path::new(FOLDER).join(format!("{name}{suffix}"));
    fs::create_dir_all(FOLDER).unwrap();
    // Other threads and test binaries wait here, and then find the locale built.
    let lock = File::create(place("-lock")).unwrap();
    lock.lock().unwrap();
    if place("").exists() {
        return Ok(());
    }
    let failure = |why: &dyn std::fmt::Display| {
        format!("locale {name}, which needs localedef and Debian's locales package: {why}")
    };
    let output = Command::new("localedef")
        .args(["--no-warnings=ascii", "-i", source, "-f", charmap])
        .arg(place("-unfinished"))
        .output()
        .map_err(|error| failure(&error))?;
    if !output.status.success() {
        return Err(failure(&String::from_utf8_lossy(&output.stderr).trim()));
    }
    fs::rename(place("-unfinished"), place("")).map_err(|error| failure(&error))
}
