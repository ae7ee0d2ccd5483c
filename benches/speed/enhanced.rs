//! The enhanced syntax beside PCRE2's JIT, the one peer that has it all.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use dialex::Mode;

use crate::engines::{self, Engine, Pcre2Calls};
use crate::options::Options;
use crate::race;
use crate::summary::{MOST_LEAD, cell, geometric_mean, percentile};
use crate::support::locale;
use crate::workload::Workload;

/// A workload counts where both compile it and agree. Longest and first matches can differ.
pub fn run(workloads: &[Workload], options: &Options) -> Result<()> {
    let calls = Pcre2Calls::load().context("install PCRE2 (Debian: libpcre2-8-0)")?;
    let jit = Engine::Pcre2 { calls: Box::leak(Box::new(calls)), jit: true };
    let entrants = [Engine::Posix(engines::dialex_calls(Mode::Posix)?), jit];

    println!("Microseconds a pass.\n\n{:26}    dialex pcre2-jit", "workload");
    let mut leads: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for workload in workloads {
        let name = &*workload.name;
        locale::set(&workload.locale)?;
        let Ok(checksum) = jit.prepare(workload).and_then(|mut pass| pass()) else {
            println!("{name:26} left out: PCRE2 refuses it");
            continue;
        };
        match race::run(&entrants, workload, checksum, options.effort) {
            [Ok(ours), Ok(theirs)] => {
                println!("{name:26}{:10.1}{:10.1}", ours * 1e6, theirs * 1e6);
                leads.entry(workload.family()).or_default().push((theirs / ours).min(MOST_LEAD));
            }
            [Err(error), _] | [_, Err(error)] => println!("{name:26} left out: {error}"),
        }
    }
    println!("\n| Workloads | Count | Over PCRE2's JIT | Median | Tenth percentile | Worst |");
    println!("|---|{}", "--:|".repeat(5));
    for (family, leads) in leads {
        let [median, tenth, worst] = [50, 10, 0].map(|percent| percentile(leads.clone(), percent));
        let figures = [geometric_mean(&leads), median, tenth, worst].map(cell);
        println!("| {family} | {} | {} |", leads.len(), figures.join(" | "));
    }
    Ok(())
}
