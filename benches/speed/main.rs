//! dialex beside glibc, PCRE2 and Rust's regex. `--help` lists the commands and options.

mod compare;
mod engines;
mod enhanced;
mod options;
mod pass;
mod plot;
mod preload;
mod race;
mod subject;
mod summary;
#[path = "../../tests/support/shipped/mod.rs"]
mod support;
mod threads;
mod workload;

use anyhow::Result;

use options::{Command, Options};

fn main() -> Result<()> {
    // `cargo test --all-targets` starts it too.
    if !std::env::args_os().any(|argument| argument == "--bench") {
        return Ok(());
    }
    let options = Options::parse()?;
    let workloads = || workload::select(options.folder.as_deref(), &options.only);
    match options.command {
        Command::Compare => compare::run(&workloads()?, &options),
        Command::Enhanced => enhanced::run(&workloads()?, &options),
        Command::Threads => threads::run(&workloads()?, &options),
        Command::Preload => preload::run(&options),
    }
}
