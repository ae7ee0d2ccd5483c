//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use dialex::Mode;
use lexopt::prelude::*;

use crate::race::Effort;
use crate::support::{MODES, mode_name};

const USAGE: &str = "\
usage: cargo bench --bench speed -- [enhanced | threads | preload] [DIR] [OPTION]...

Races the engines on DIR/workloads.tsv, with the texts in DIR/text. `make bench` fills a DIR.

  enhanced       instead: libdialex against PCRE2's JIT, for patterns that glibc lacks
  threads        instead: two threads on one regex_t against one thread
  preload        instead: what preloading adds to a process start (needs no DIR)
  --only TEXT    workloads whose name contains TEXT
  --mode MODE    compat (the default) or posix
  --rounds N     interleaved rounds, of which the best pass counts (default 5)
  --turn MS      how long an engine repeats its pass in a round (default 10)";

pub enum Command {
    Compare,
    Enhanced,
    Threads,
    Preload,
}

pub struct Options {
    pub command: Command,
    pub folder: Option<PathBuf>,
    pub only: String,
    pub mode: Mode,
    pub effort: Effort,
}

impl Options {
    pub fn parse() -> Result<Self> {
        let mut options = Self {
            command: Command::Compare,
            folder: None,
            only: String::new(),
            mode: Mode::Compat,
            effort: Effort { rounds: 5, turn: Duration::from_millis(10) },
        };
        let mut parser = lexopt::Parser::from_env();
        while let Some(argument) = parser.next()? {
            match argument {
                Long("bench") => {}
                Long("only") => options.only = parser.value()?.string()?,
                Long("mode") => {
                    let word = parser.value()?;
                    let mode = MODES.into_iter().find(|&mode| word == mode_name(mode));
                    options.mode = mode.context("the mode is posix or compat")?;
                }
                Long("rounds") => options.effort.rounds = parser.value()?.parse()?,
                Long("turn") => {
                    options.effort.turn = Duration::from_millis(parser.value()?.parse()?)
                }
                Short('h') | Long("help") => {
                    println!("{USAGE}");
                    std::process::exit(0);
                }
                Value(word) if word == "enhanced" => options.command = Command::Enhanced,
                Value(word) if word == "threads" => options.command = Command::Threads,
                Value(word) if word == "preload" => options.command = Command::Preload,
                Value(word) if options.folder.is_none() => options.folder = Some(word.into()),
                _ => return Err(argument.unexpected().into()),
            }
        }
        let Effort { rounds, turn } = options.effort;
        ensure!(rounds > 0 && !turn.is_zero(), "--rounds and --turn must be at least 1");
        Ok(options)
    }
}
