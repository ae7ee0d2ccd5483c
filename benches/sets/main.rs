//! Pattern sets beside a loop over the same patterns, and beside `RegexSet` of Rust's regex.

mod engine;
mod workload;

use std::path::PathBuf;

use anyhow::{Result, ensure};
use lexopt::prelude::*;

use engine::{Engine, Measurement};
use workload::{Spelling, Workload};

const USAGE: &str = "\
cargo bench --bench sets -- [HARVEST] [--lines N] [--rounds N] [--only WORKLOAD] [--without ENGINE]

HARVEST is the folder that benches/harvest/harvest fills. Without it, logcheck is left out.
  --lines N         lines that each workload searches (logcheck 20000, hosts 400, the others 2000)
  --rounds N        the best of so many rounds counts (3)
  --only WORKLOAD   logcheck, hosts, icase, cases or gaps
  --without ENGINE  leave out loop or RegexSet";

const WORD_RULES: usize = 2000;
/// Ten times the rules or the lines may take this many times as long, which allows for caches.
const MOST_GROWTH: f64 = 20.0;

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
    let is_wanted = |name: &str| only.as_ref().is_none_or(|only| only == name);
    let mut workloads = Vec::new();
    if let Some(harvest) = harvest {
        workloads.push(Workload::logcheck(&harvest, lines.unwrap_or(20_000))?);
    }
    // The other engines take milliseconds for each host.
    workloads.push(Workload::hosts(lines.unwrap_or(400)));
    let lines = lines.unwrap_or(2000);
    workloads.extend(Spelling::ALL.map(|spelling| Workload::words(spelling, WORD_RULES, lines)));
    workloads.retain(|workload| is_wanted(workload.name));
    ensure!(!workloads.is_empty(), "no workload has that name, or it needs HARVEST");
    workloads.iter().try_for_each(|workload| race(workload, &engines, rounds))?;
    let mut spellings = Spelling::ALL.into_iter().filter(|spelling| is_wanted(spelling.name()));
    spellings.try_for_each(|spelling| grow(spelling, lines, rounds))
}

/// Holds the set's time to linear growth in the rules, in the lines, and in the length of a line.
fn grow(spelling: Spelling, lines: usize, rounds: usize) -> Result<()> {
    let seconds = |rules, lines, as_one_line| -> Result<f64> {
        let mut workload = Workload::words(spelling, rules, lines);
        if as_one_line {
            workload.lines = vec![workload.lines.join(" ")];
        }
        (0..rounds).try_fold(f64::INFINITY, |best, _| {
            Ok(best.min(Engine::Set.measure(&workload)?.total().as_secs_f64()))
        })
    };
    println!("\n{}: the set at ten times the size", spelling.name());
    println!("more        before_ms   after_ms  growth");
    for (what, more_rules, more_lines, as_one_line) in
        [("rules", 10, 1, false), ("lines", 1, 10, false), ("one text", 1, 10, true)]
    {
        let before = seconds(WORD_RULES, lines, as_one_line)?;
        let after = seconds(more_rules * WORD_RULES, more_lines * lines, as_one_line)?;
        println!("{what:10} {:10.1} {:10.1} {:7.1}", before * 1e3, after * 1e3, after / before);
        ensure!(after / before <= MOST_GROWTH, "the time grows faster than the size");
    }
    Ok(())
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
