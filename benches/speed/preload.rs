//! What `LD_PRELOAD` of the drop-in library adds to starting a process.

use std::process::Command;
use std::time::Instant;

use anyhow::{Result, ensure};
use dialex::Mode;

use crate::options::Options;
use crate::summary::{cell, percentile};
use crate::support::posix::build;

const PROGRAM: &str = "/bin/true";
const STARTS_PER_ROUND: usize = 300;

pub fn run(options: &Options) -> Result<()> {
    // Cargo's LD_LIBRARY_PATH would make the loader search folders that a user's does not.
    let mut commands = [(); 2].map(|()| Command::new(PROGRAM));
    commands[0].env_clear();
    commands[1].env_clear().env("LD_PRELOAD", build(Mode::Compat)?);
    // The loader only warns about a library that it cannot preload.
    let warning = commands[1].output()?.stderr;
    ensure!(warning.is_empty(), "{}", String::from_utf8_lossy(&warning));

    let starts = options.effort.rounds * STARTS_PER_ROUND;
    let mut times = [Vec::new(), Vec::new()];
    for _ in 0..starts {
        for (command, times) in commands.iter_mut().zip(&mut times) {
            let start = Instant::now();
            ensure!(command.status()?.success(), "{PROGRAM} failed");
            times.push(start.elapsed().as_secs_f64() * 1e6);
        }
    }
    let [bare, preloaded] = times.map(|times| cell(percentile(times, 50)));
    println!("{PROGRAM}, median of {starts} starts: {bare} µs bare, {preloaded} µs preloaded");
    Ok(())
}
