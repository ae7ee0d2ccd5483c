//! The `dialex` command: tries and explains patterns, and runs programs with the drop-in library preloaded.

mod args;
mod excerpt;
mod locale;
mod matching;
#[cfg(target_os = "linux")]
mod program;
mod report;
#[cfg_attr(not(target_os = "linux"), path = "no_run.rs")]
mod run;
#[cfg(target_os = "linux")]
mod script;
mod terminal;

use std::io::{self, Write};
use std::process::ExitCode;

use args::Command;
use report::Failure;

fn main() -> ExitCode {
    let outcome = args::parse().and_then(|command| match command {
        Command::Help => print(&args::help()),
        Command::Version => print(concat!("dialex ", env!("CARGO_PKG_VERSION"), "\n")),
        Command::Match(args) => matching::search(&args),
        Command::Explain(args) => matching::explain(&args).and_then(|text| print(&text)),
        Command::Run(args) => run::exec(&args).map(|never| match never {}),
    });
    outcome.unwrap_or_else(Failure::report)
}

fn print(text: &str) -> Result<ExitCode, Failure> {
    io::stdout().write_all(text.as_bytes()).map_err(Failure::output)?;
    Ok(ExitCode::SUCCESS)
}
