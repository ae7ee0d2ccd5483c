//! The command line.

use std::path::PathBuf;

use anyhow::Result;
use lexopt::prelude::*;

const USAGE: &str = "\
usage: cargo test --release --test stress -- [OPTION]...

A trial is named like `restarts-miss/posix/C.UTF-8/nosub`: the case, the mode, the locale, and
what the call asks for (nosub, span or groups).

Options:
  --only A,B       trials whose name holds one of these texts; a leading `/` marks the start
  --verbose        a line for every trial, not only for each case and each failure
  --library FILE   run the trials in this process, without a deadline, on that build of the
                   library (libdialex.so for posix, libdialex_compat.so for compat): for a profiler";

#[derive(Default)]
pub struct Options {
    only: Vec<String>,
    pub verbose: bool,
    pub library: Option<PathBuf>,
}

impl Options {
    pub fn parse() -> Result<Self> {
        let mut options = Self::default();
        let mut parser = lexopt::Parser::from_env();
        while let Some(argument) = parser.next()? {
            match argument {
                Long("only") => {
                    options.only = parser.value()?.string()?.split(',').map(Into::into).collect();
                }
                Long("verbose") => options.verbose = true,
                Long("library") => options.library = Some(parser.value()?.into()),
                Short('h') | Long("help") => {
                    println!("{USAGE}");
                    std::process::exit(0);
                }
                // `cargo bench -- DIR` hands the workloads' folder to every benchmark.
                Value(folder) if PathBuf::from(&folder).is_dir() => {}
                _ => return Err(argument.unexpected().into()),
            }
        }
        Ok(options)
    }

    pub fn wants(&self, trial: &str) -> bool {
        self.only.is_empty() || self.only.iter().any(|part| format!("/{trial}").contains(part))
    }
}
