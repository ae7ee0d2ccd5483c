//! dialex beside glibc, PCRE2 and Rust's regex. `--help` lists the commands and options.

#[path = "../../tests/support/locales.rs"]
#[allow(clippy::explicit_write, reason = "it is written for tests, whose output is captured")]
mod built_locales;
mod compare;
mod engines;
mod options;
mod pass;
mod race;
mod ratios;
mod reference;
mod report;
mod subject;
#[path = "../support/mod.rs"]
mod support;
mod text;
mod workload;

use anyhow::{Result, ensure};

use options::{Command, Options};
use workload::Workload;

fn main() -> Result<()> {
    if !support::started_by_cargo_bench() {
        return Ok(());
    }
    let options = Options::parse()?;
    let workloads = workload::select(&options)?;
    ensure!(!workloads.is_empty(), "no workload fits the options");
    for Workload { locale, .. } in &workloads {
        ensure!(built_locales::available(&[locale]), "cannot build the locale {locale}");
    }
    for command in &options.commands {
        match command {
            Command::Compare => compare::run(&workloads, &options)?,
            Command::Loop => compare::repeat(&workloads, &options)?,
            Command::Threads => ratios::threads(&workloads, &options)?,
            Command::Preload => ratios::preload(&options)?,
            Command::Growth => ratios::growth(&workloads, &options)?,
            Command::Locales => ratios::locales(&workloads, &options)?,
            Command::Texts => text::save(&options.output)?,
        }
    }
    Ok(())
}
