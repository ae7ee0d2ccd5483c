//! Installs dialex into temporary folders, and uses it from there as other projects would.
//!
//! The ignored tests build everything anew: `cargo test --test install -- --ignored`.
#![cfg(target_os = "linux")]

mod cmake;
mod debian;
mod docs;
mod examples;
mod layout;
#[path = "../support/libraries.rs"]
mod libraries;
mod linking;
mod packages;
mod site;
#[path = "../support/skip.rs"]
mod skip;
