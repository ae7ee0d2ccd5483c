//! Pattern sets beside a loop over the same patterns, and beside `RegexSet` of Rust's regex.

mod engine;
mod workload;

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use lexopt::prelude::*;

use engine::{Engine, Measurement};
use workload::Workload;

const USAGE: &str = "\
cargo bench --bench sets -- HARVEST [--lines N] [--rounds N] [--only WORKLOAD] [--without ENGINE]

HARVEST is the folder that benches/harvest/harvest fills.
  --lines N         lines that each workload searches (logcheck 20000, hosts 400)
  --rounds N        the best of so many rounds counts (3)
  --only WORKLOAD   logcheck or hosts
  --without ENGINE  leave out loop or RegexSet";

fn main() -> Result<()> {
    let (mut harvest, mut lines, mut rounds) = (None, None, 3);
    let (mut only, mut engines, mut is_bench) = (None, Engine::ALL.to_vec(), false);
    let mut parser = lexopt::Parser::from_env();
    while let Some(argument) = parser.next()? {
        match argument {
            Long("bench") => is_bench = true,
            Long("lines") => lines = Some(parser.value()?.parse()?),
            Long("rounds") => rounds = parser.value()?.parse()?,
            Long("only") => only = Some(parser.value()?.string()?),
            Long("without") => {
                let name = parser.value()?;
                engines.retain(|&it| it == Engine::Set || name != it.name());
            }
            Long("help") => {
                println!("{USAGE}");
                return Ok(());
            }
            Value(folder) => harvest = Some(PathBuf::from(folder)),
            _ => return Err(argument.unexpected().into()),
        }
    }
    // `cargo test --all-targets` starts this program too.
    if !is_bench {
        return Ok(());
    }
    ensure!(lines != Some(0) && rounds > 0, "--lines and --rounds take a number above 0");
    let harvest = harvest.context(USAGE)?;
    let logcheck = Workload::logcheck(&harvest, lines.unwrap_or(20_000))?;
    // The other engines take milliseconds for each host.
    let mut workloads = vec![logcheck, Workload::hosts(lines.unwrap_or(400))];
    workloads.retain(|workload| only.as_ref().is_none_or(|only| only == workload.name));
    ensure!(!workloads.is_empty(), "no workload has that name");
    workloads.iter().try_for_each(|workload| race(workload, &engines, rounds))
}

fn race(workload: &Workload, engines: &[Engine], rounds: usize) -> Result<()> {
    let mut best: Vec<Measurement> = Vec::new();
    for _ in 0..rounds {
        for (index, engine) in engines.iter().enumerate() {
            let new = engine.measure(workload)?;
            match best.get_mut(index) {
                None => best.push(new),
                Some(old) if new.total() < old.total() => *old = new,
                Some(_) => {}
            }
        }
    }
    let (Workload { name, rules, lines, .. }, set) = (workload, &best[0]);
    println!("\n{name}: {} rules, {} lines, {} matches", rules.len(), lines.len(), set.found.len());
    println!("engine    compile_ms  search_ms   heap_kb  time/set  search/set  heap/set");
    for (engine, it) in engines.iter().zip(&best) {
        println!(
            "{:8} {:11.1} {:10.1} {:9} {:9.1} {:11.1} {:9.1}",
            engine.name(),
            it.compile.as_secs_f64() * 1e3,
            it.search.as_secs_f64() * 1e3,
            it.heap >> 10,
            it.total().div_duration_f64(set.total()),
            it.search.div_duration_f64(set.search),
            it.heap as f64 / set.heap as f64,
        );
        ensure!(it.found == set.found, "{} and the set find different matches", engine.name());
    }
    Ok(())
}
