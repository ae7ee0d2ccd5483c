//! ASCII text in a locale with collation rules, against the same text in locales without.

use anyhow::Result;

use super::Ratios;
use crate::built_locales;
use crate::engines::{Engine, Name};
use crate::options::Options;
use crate::race::{self, Entrant};
use crate::reference::Reference;
use crate::report::Bound;
use crate::workload::{Task, Workload};

const RICH: &str = "en_US.UTF-8";
const SEARCH_TARGET: Bound = Bound::AtMost(1.1);
const ONCE_TARGET: Bound = Bound::AtLeast(1.0);

pub fn run(workloads: &[Workload], options: &Options) -> Result<()> {
    if !built_locales::available(&[RICH]) {
        return Ok(());
    }
    let modes = options.modes();
    let engines = modes.iter().map(|&mode| Engine::load(Name::Dialex(mode)));
    let engines = engines.collect::<Result<Vec<_>>>()?;
    let is_ascii = |w: &&Workload| w.subject.whole().is_ascii() && w.pattern.as_bytes().is_ascii();
    let (once, searches): (Vec<_>, Vec<_>) =
        workloads.iter().filter(is_ascii).partition(|workload| workload.task == Task::Once);

    let title = format!("The time on ASCII text in {RICH} over that elsewhere, {SEARCH_TARGET}");
    let columns = [("C.UTF-8", SEARCH_TARGET), ("plain C", SEARCH_TARGET)];
    let mut table = Ratios::start(options.style, &title, &modes, &columns);
    for workload in searches {
        let times = times(workload, &[RICH, "C.UTF-8", "C"], &engines, options)?;
        let ratios = times.chunks(3).flat_map(|times| [times[0] / times[1], times[0] / times[2]]);
        table.print(&workload.name, &ratios.collect::<Vec<_>>());
    }
    table.finish();

    let title = format!("The speed of `once` in {RICH} as a multiple of glibc's, {ONCE_TARGET}");
    let mut table = Ratios::start(options.style, &title, &modes, &[("speed", ONCE_TARGET)]);
    let engines = [vec![Engine::load(Name::Glibc)?], engines].concat();
    for workload in once {
        let times = times(workload, &[RICH], &engines, options)?;
        let ratios: Vec<_> = times[1..].iter().map(|time| times[0] / time).collect();
        table.print(&workload.name, &ratios);
    }
    table.finish();
    Ok(())
}

/// The first engine's time in each locale, then the second's, and so on.
fn times(
    workload: &Workload,
    locales: &[&str],
    engines: &[Engine],
    options: &Options,
) -> Result<Vec<f64>> {
    let mut variants = Vec::new();
    for &locale in locales {
        let variant = Workload { locale: locale.to_owned(), ..workload.clone() };
        variants.push((Reference::of(&variant)?, variant));
    }
    let mut entrants = Vec::new();
    for &engine in engines {
        for (reference, workload) in &variants {
            let checksum = reference.for_engine(engine.name());
            entrants.push(Entrant { engine, workload, checksum });
        }
    }
    race::times(&entrants, options.effort)
}
