//! The C ABI, tested from C: builds the programs in `ctests/` against the shipped libraries.
#![cfg(all(target_os = "linux", target_env = "gnu"))]

mod bsd;
mod catalogue;
mod exports;
mod header;
mod hosts;
#[path = "../support/libraries.rs"]
mod libraries;
#[path = "../support/locales.rs"]
mod locales;
mod program;
mod programs;
#[path = "../support/skip.rs"]
mod skip;
