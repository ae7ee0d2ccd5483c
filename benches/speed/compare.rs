//! The engines side by side.

use anyhow::{Context, Result, ensure};

use crate::engines::{self, Engine, Pcre2Calls};
use crate::options::Options;
use crate::summary::{self, MOST_LEAD, Row};
use crate::support::locale;
use crate::workload::Workload;
use crate::{plot, race};

/// Fails if dialex does not give glibc's checksum.
pub fn run(workloads: &[Workload], options: &Options) -> Result<()> {
    let (glibc, dialex) = (engines::glibc_calls()?, engines::dialex_calls(options.mode)?);
    let calls = Pcre2Calls::load().context("install PCRE2 (Debian: libpcre2-8-0)")?;
    let calls = &*Box::leak(Box::new(calls));
    let [jit, interpreted] = [true, false].map(|jit| Engine::Pcre2 { calls, jit });
    let entrants = [Engine::Posix(glibc), Engine::Posix(dialex), jit, interpreted, Engine::Regex];

    println!("Microseconds a pass; - is a refusal, or a checksum that is not glibc's.\n");
    println!("{:22}     glibc    dialex pcre2-jit     pcre2     regex", "workload");
    let (mut rows, mut wrong) = (Vec::new(), Vec::new());
    for workload in workloads {
        let name = &*workload.name;
        locale::set(&workload.locale)?;
        let Ok(checksum) = Engine::Posix(glibc).prepare(workload).and_then(|mut pass| pass())
        else {
            println!("{name:22} left out: glibc refuses it");
            continue;
        };
        let times = race::run(&entrants, workload, checksum, options.effort);
        let cell = |time: &Result<f64>| match time {
            Ok(seconds) => format!("{:10.1}", seconds * 1e6),
            Err(_) => format!("{:>10}", "-"),
        };
        println!("{name:22}{}", times.iter().map(cell).collect::<String>());
        let [glibc_time, time, peers @ ..] = times;
        let Ok(time) = time.inspect_err(|error| wrong.push(format!("{name}: {error}"))) else {
            continue;
        };
        let heaps = if workload.task.is_search() {
            Some([engines::warm_heap(dialex, workload)?, engines::warm_heap(glibc, workload)?])
        } else {
            None
        };
        let glibc_time = glibc_time?;
        let fastest = peers.into_iter().flatten().reduce(f64::min).map(|peer| peer.min(glibc_time));
        let over_peer = fastest.map(|peer| (peer / time).min(MOST_LEAD));
        rows.push(Row { workload, over_peer, over_glibc: glibc_time / time, heaps });
    }
    summary::print(&rows);
    if let Some(folder) = &options.folder {
        let searches = rows.iter().filter(|row| row.workload.task.is_search());
        let path = folder.join("ratios.svg");
        std::fs::write(&path, plot::draw(searches.filter_map(|row| row.over_peer).collect())?)?;
        println!("\nThe searches are plotted in {}.", path.display());
    }
    ensure!(wrong.is_empty(), "dialex differs from glibc:\n{}", wrong.join("\n"));
    Ok(())
}
