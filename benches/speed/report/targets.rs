//! The project's speed targets, held against one run.

use std::fmt;

use dialex::Mode;

use super::row::PEERS;
use super::{Row, Style, Table, figure, geometric_mean};
use crate::engines::Name;
use crate::workload::{Set, Task};

/// What a figure has to be.
#[derive(Clone, Copy)]
pub enum Bound {
    AtLeast(f64),
    AtMost(f64),
}

impl Bound {
    pub fn holds(self, value: f64) -> bool {
        match self {
            Self::AtLeast(least) => value >= least,
            Self::AtMost(most) => value <= most,
        }
    }

    /// The figure, marked if it is out of bounds.
    pub fn judge(self, value: f64) -> String {
        format!("{}{}", if self.holds(value) { "" } else { "MISSED " }, figure(value))
    }
}

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::AtLeast(least) => write!(f, "at least {least}"),
            Self::AtMost(most) => write!(f, "at most {most}"),
        }
    }
}

#[derive(Clone, Copy)]
enum Summary {
    Mean,
    Worst,
}

/// A label, the workloads, the rivals, how to sum up the speeds over them, and the least result.
struct Target(&'static str, &'static [Task], &'static [Name], Summary, f64);

const TARGETS: [Target; 6] = {
    use {Summary::*, Task::*};
    const GLIBC: &[Name] = &[Name::Glibc];
    [
        Target("search over the fastest peer, mean", &[Filter, Groups, All], PEERS, Mean, 1.2),
        Target("search over the fastest peer, worst", &[Filter, Groups, All], PEERS, Worst, 0.5),
        Target("groups over PCRE2's JIT, mean", &[Groups], &[Name::Pcre2], Mean, 1.0),
        Target("filter and all over glibc, mean", &[Filter, All], GLIBC, Mean, 8.0),
        Target("once over glibc, mean", &[Once], GLIBC, Mean, 6.0),
        Target("any task over glibc, worst", &Task::ALL, GLIBC, Worst, 1.0),
    ]
};

impl Target {
    /// The figure for `engine`, and the workloads behind a worst case.
    fn assess(&self, rows: &[&Row], engine: Name) -> (String, Option<String>) {
        let &Self(label, tasks, rivals, summary, least) = self;
        let rows = rows.iter().filter(|row| tasks.contains(&row.workload.task));
        if rows.clone().any(|row| row.seconds(engine).is_none()) {
            return ("WRONG ANSWER".to_owned(), None);
        }
        let mut speeds: Vec<_> =
            rows.filter_map(|row| Some((row.speed(engine, rivals)?, &row.workload.name))).collect();
        speeds.sort_by(|a, b| a.0.total_cmp(&b.0));
        let Some(mean) = geometric_mean(speeds.iter().map(|&(speed, _)| speed)) else {
            return (figure(None), None);
        };
        let bound = Bound::AtLeast(least);
        if let Summary::Mean = summary {
            return (bound.judge(mean), None);
        }
        let missed = speeds.partition_point(|&(speed, _)| !bound.holds(speed));
        let worst = speeds[..missed.max(1)].iter();
        let worst: Vec<_> = worst.map(|(speed, name)| format!("{name} {speed:.2}")).collect();
        (bound.judge(speeds[0].0), Some(format!("- {engine}, {label}: {}", worst.join(", "))))
    }
}

pub fn print_targets(rows: &[Row], modes: &[Mode], style: Style) {
    let engines: Vec<_> = modes.iter().copied().map(Name::Dialex).collect();
    let headings: Vec<_> = engines.iter().map(|name| format!("dialex, {name}")).collect();
    for set in Set::ALL {
        let rows: Vec<_> = rows.iter().filter(|row| row.workload.set == set).collect();
        if rows.is_empty() || engines.is_empty() {
            continue;
        }
        let title = format!("Targets on {} {set} workloads (means are geometric)", rows.len());
        let table = Table::start(style, &title, &[("speed", 36), ("target", 12)], &headings);
        let mut notes = Vec::new();
        for target @ Target(label, .., least) in &TARGETS {
            let mut cells = vec![label.to_string(), Bound::AtLeast(*least).to_string()];
            for &engine in &engines {
                let (cell, note) = target.assess(&rows, engine);
                cells.push(cell);
                notes.extend(note);
            }
            table.print(cells);
        }
        println!("\n{}", notes.join("\n"));
    }
}
