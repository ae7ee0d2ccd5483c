//! The wide and the approximate calls beside those of the TRE library.

mod calls;
#[path = "../../tests/support/shipped/dynamic.rs"]
mod dynamic;
#[path = "../../tests/support/libraries.rs"]
mod libraries;
#[path = "../../tests/support/shipped/locale.rs"]
mod locale;
mod workload;

use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use lexopt::prelude::*;

use calls::Calls;
use dynamic::Library;
use workload::{FAMILIES, Prose, Workload, cyrillic};

const USAGE: &str = "\
cargo bench --bench tre -- [PROSE] [--seed N] [--rounds N]

PROSE is a file of English text (/usr/share/common-licenses/GPL-3). It needs libtre.so.5.
  --seed N    draws other words (1)
  --rounds N  the best of so many rounds counts (5)";

fn main() -> Result<()> {
    let mut file = PathBuf::from("/usr/share/common-licenses/GPL-3");
    let (mut seed, mut rounds, mut is_bench) = (1, 5, false);
    let mut parser = lexopt::Parser::from_env();
    while let Some(argument) = parser.next()? {
        match argument {
            Long("seed") => seed = parser.value()?.parse()?,
            Long("rounds") => rounds = parser.value()?.parse::<std::num::NonZero<u32>>()?.get(),
            Long("bench") => is_bench = true,
            Value(path) => file = path.into(),
            _ => anyhow::bail!("{}\n\n{USAGE}", argument.unexpected()),
        }
    }
    // `cargo test --all-targets` starts this program too.
    if is_bench {
        let text = std::fs::read_to_string(&file).with_context(|| file.display().to_string())?;
        race(&text, &mut fastrand::Rng::with_seed(seed), rounds)?;
    }
    Ok(())
}

fn race(text: &str, rng: &mut fastrand::Rng, rounds: u32) -> Result<()> {
    locale::set("C.UTF-8")?;
    let tre = Calls::load(Library::open("libtre.so.5")?, "tre_")?;
    let dialex = Calls::load(Library::open(libraries::shared_library())?, "dialex_")?;
    let mut ratios = Vec::new();
    println!("family   pass       TRE µs  dialex µs   ratio  pattern");
    for prose in [Prose::new(text, |letter| letter), Prose::new(text, cyrillic)] {
        for workload in prose.workloads(rng) {
            ratios.push((workload.family, compare(&prose, &workload, [tre, dialex], rounds)?));
        }
    }
    let mut meets_targets = true;
    println!("\nfamily   target    mean   worst");
    for (family, target) in FAMILIES {
        let ratios: Vec<_> = ratios.iter().filter(|it| it.0 == family).map(|it| it.1).collect();
        let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
        let worst = ratios.into_iter().fold(f64::INFINITY, f64::min);
        println!("{:8} {target:6} {mean:7.1} {worst:7.1}", format!("{family:?}"));
        meets_targets &= mean >= target;
    }
    ensure!(meets_targets, "a geometric mean is below its target");
    Ok(())
}

/// Prints a row, and returns how many times as fast as the first library the second is.
fn compare(prose: &Prose, workload: &Workload, libraries: [Calls; 2], rounds: u32) -> Result<f64> {
    let regexes =
        [libraries[0].compile(&workload.pattern)?, libraries[1].compile(&workload.pattern)?];
    let (mut times, mut sums) = ([f64::INFINITY; 2], [0; 2]);
    for index in (0..rounds).flat_map(|_| 0..2) {
        let start = Instant::now();
        sums[index] = prose.run(workload, &regexes[index]);
        times[index] = times[index].min(start.elapsed().as_secs_f64() * 1e6);
    }
    let ([theirs, ours], Workload { family, pattern, pass }) = (times, workload);
    let note = if sums[0] == sums[1] { String::new() } else { format!("  (checksums {sums:?})") };
    let [family, pass] = [format!("{family:?}"), format!("{pass:?}")];
    println!("{family:8} {pass:8} {theirs:8.0} {ours:10.0} {:7.1}  {pattern}{note}", theirs / ours);
    Ok(theirs / ours)
}
