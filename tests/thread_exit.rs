//! The personality routine of the shipped libraries still lets panics unwind. No call of theirs is
//! known to panic, so this program installs it for itself.
#![cfg(all(target_os = "linux", target_env = "gnu", target_arch = "x86_64"))]
#![allow(unsafe_code)]

extern crate dialex as dialex_core;

#[path = "../src/libdialex/thread_exit.rs"]
mod thread_exit;

use std::panic::{catch_unwind, resume_unwind};
use std::sync::Arc;

#[test]
fn a_panic_runs_destructors_and_is_caught() {
    let counted = Arc::new(());
    let outcome = catch_unwind(|| {
        let _copy = Arc::clone(&counted);
        resume_unwind(Box::new(()))
    });
    assert!(outcome.is_err());
    assert_eq!(Arc::strong_count(&counted), 1);
}
