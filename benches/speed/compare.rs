//! The engines side by side.

use std::fs;

use anyhow::{Context, Result, bail, ensure};

use crate::engines::{Engine, Name};
use crate::options::Options;
use crate::race::{self, Entrant};
use crate::reference::Reference;
use crate::report::{self, Row};
use crate::support::locale;
use crate::workload::{Set, Workload};

/// Fails if dialex gives a wrong answer. A missed target is only reported.
pub fn run(workloads: &[Workload], options: &Options) -> Result<()> {
    let engines = load(&options.engines)?;
    let names: Vec<_> = engines.iter().map(|engine| engine.name()).collect();
    let mut rows = Vec::new();
    for set in Set::ALL {
        let first = rows.len();
        let mut chosen = workloads.iter().filter(|workload| workload.set == set).peekable();
        if chosen.peek().is_none() {
            continue;
        }
        let table = report::Speeds::start(set, &names, options.style);
        for workload in chosen {
            let row = measure(workload, &engines, options)?;
            table.print(&row);
            rows.push(row);
        }
        table.finish(&rows[first..]);
    }
    report::print_targets(&rows, &options.modes(), options.style);
    if let Some(path) = &options.svg {
        let chart = report::chart(&rows, &names)?;
        fs::write(path, chart).with_context(|| format!("writing {}", path.display()))?;
    }
    let is_wrong = |row: &&Row| row.faults().any(|(name, _)| matches!(name, Name::Dialex(_)));
    let wrong: Vec<_> = rows.iter().filter(is_wrong).map(|row| &*row.workload.name).collect();
    ensure!(wrong.is_empty(), "dialex has no right answer for {}", wrong.join(", "));
    Ok(())
}

fn load(names: &[Name]) -> Result<Vec<Engine>> {
    let mut engines = Vec::new();
    for &name in names {
        match Engine::load(name) {
            Ok(engine) => engines.push(engine),
            Err(error) if name == Name::Pcre2 => println!("PCRE2 is left out: {error:#}"),
            Err(error) => return Err(error),
        }
    }
    Ok(engines)
}

fn measure<'a>(workload: &'a Workload, engines: &[Engine], options: &Options) -> Result<Row<'a>> {
    let reference = Reference::of(workload)?;
    let enter = |&engine: &Engine| {
        let checksum = reference.for_engine(engine.name());
        Entrant { engine, workload, checksum }
    };
    let outcomes = race::run(&engines.iter().map(enter).collect::<Vec<_>>(), options.effort)?;
    let outcomes = engines.iter().map(|engine| engine.name()).zip(outcomes).collect();
    Ok(Row { workload, reference, outcomes })
}

/// Runs one engine and nothing else, not even the reference, so that a profile shows it alone.
pub fn repeat(workloads: &[Workload], options: &Options) -> Result<()> {
    let ([workload], &[name]) = (workloads, &options.engines[..]) else {
        bail!("loop takes one workload (--only) and one engine (--engines)");
    };
    locale::set(&workload.locale)?;
    let mut pass = Engine::load(name)?.prepare(workload)?;
    let checksum = pass()?;
    for _ in 1..options.passes {
        ensure!(pass()? == checksum, "the checksum changes from pass to pass");
    }
    println!("{name} on {}: {} passes, checksum {checksum}", workload.name, options.passes);
    Ok(())
}
