//! Locales for the tests, built with `localedef` into the target folder and found through `LOCPATH`.
//!
//! Every process that includes this module has `LOCPATH` set, and so do its children.
#![allow(dead_code, unsafe_code)]

// A binary that needs it too loads it again, which is harmless.
#[allow(clippy::duplicate_mod)]
#[path = "skip.rs"]
mod skip;

use std::ffi::{CStr, CString};
use std::fs::{self, File};
use std::path::Path;
use std::process::Command;
use std::ptr::null_mut;
use std::thread;

/// The value of `LOCPATH`.
pub const FOLDER: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/locales");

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

/// Makes a locale the calling thread's own until it is dropped, and then frees it.
pub struct ThreadLocale {
    ours: libc::locale_t,
    previous: libc::locale_t,
}

impl ThreadLocale {
    /// Takes `LC_CTYPE` and `LC_COLLATE` from one locale.
    pub fn new(name: &str) -> Self {
        Self::mixed(name, name)
    }

    /// Takes `LC_CTYPE` and `LC_COLLATE` from a locale each.
    pub fn mixed(ctype: &str, collate: &str) -> Self {
        let add = |mask, name: &CStr, base| {
            // SAFETY: the name is terminated, and `base` is null or ours to give away.
            let locale = unsafe { libc::newlocale(mask, name.as_ptr(), base) };
            assert!(!locale.is_null(), "locale {name:?} does not load");
            locale
        };
        let base = add(libc::LC_CTYPE_MASK, &CString::new(ctype).unwrap(), null_mut());
        let ours = add(libc::LC_COLLATE_MASK, &CString::new(collate).unwrap(), base);
        // SAFETY: the locale stays live until `drop` has put the previous one back.
        Self { ours, previous: unsafe { libc::uselocale(ours) } }
    }
}

impl Drop for ThreadLocale {
    fn drop(&mut self) {
        // SAFETY: guards nest, so the previous locale is live; ours is then no longer in use.
        unsafe {
            libc::uselocale(self.previous);
            libc::freelocale(self.ours);
        }
    }
}
