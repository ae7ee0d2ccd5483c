//! dialex beside glibc, PCRE2 and Rust's regex. `--help` lists the commands and options.

mod compare;
mod engines;
mod enhanced;
mod options;
mod pass;
mod preload;
mod race;
mod subject;
mod summary;
#[path = "../support/mod.rs"]
mod support;
mod threads;
mod workload;

use anyhow::Result;

use options::{Command, Options};

fn main() -> Result<()> {
    if !support::started_by_cargo_bench() {
        return Ok(());
    }
    let options = Options::parse()?;
    match options.command {
        Command::Compare => compare::run(&workload::select(&options)?, &options),
        Command::Enhanced => enhanced::run(&workload::select(&options)?, &options),
        Command::Threads => threads::run(&workload::select(&options)?, &options),
        Command::Preload => preload::run(&options),
    }
}
