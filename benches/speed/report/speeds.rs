//! The main table: a row for each workload, a column for each engine.

use super::row::PEERS;
use super::{Row, Style, Table, figure, geometric_mean};
use crate::engines::Name;
use crate::race::Fault;
use crate::workload::{Set, Task};

#[derive(Clone, Copy)]
enum Column {
    Milliseconds(Name),
    OverGlibc(Name),
    OverPeers(Name),
}

impl Column {
    fn heading(self) -> String {
        match self {
            Self::Milliseconds(name) => format!("{name} ms"),
            Self::OverGlibc(name) => name.to_string(),
            Self::OverPeers(name) => format!("{name}/peer"),
        }
    }

    fn ratio(self, row: &Row) -> Option<f64> {
        match self {
            Self::Milliseconds(_) => None,
            Self::OverGlibc(name) => row.speed(name, &[Name::Glibc]),
            Self::OverPeers(name) => row.speed(name, PEERS),
        }
    }

    fn cell(self, row: &Row) -> String {
        let (Self::Milliseconds(name) | Self::OverGlibc(name) | Self::OverPeers(name)) = self;
        match (row.faults().find(|&(faulty, _)| faulty == name), row.seconds(name), self) {
            (Some((_, Fault::Differs { .. })), ..) => "differs".to_owned(),
            (Some((_, Fault::Failed(_))), ..) => "fails".to_owned(),
            (_, Some(seconds), Self::Milliseconds(_)) => format!("{:.3}", seconds * 1e3),
            _ => figure(self.ratio(row)),
        }
    }
}

pub struct Speeds {
    table: Table,
    columns: Vec<Column>,
}

impl Speeds {
    /// Shows speeds as multiples of glibc's if it runs, and otherwise times.
    pub fn start(set: Set, engines: &[Name], style: Style) -> Self {
        let has_glibc = engines.contains(&Name::Glibc);
        let column = |&name| match name {
            Name::Glibc => Column::Milliseconds(name),
            _ if has_glibc => Column::OverGlibc(name),
            _ => Column::Milliseconds(name),
        };
        let mut columns: Vec<_> = engines.iter().map(column).collect();
        let mut title = format!("The {set} workloads: ");
        title += if has_glibc { "speed as a multiple of glibc's" } else { "the time of a pass" };
        if PEERS.iter().any(|peer| engines.contains(peer)) {
            let modes = engines.iter().filter(|name| matches!(name, Name::Dialex(_)));
            columns.extend(modes.copied().map(Column::OverPeers));
            title += ", and dialex's speed over the fastest peer's";
        }
        let mut headings = vec!["checksum".to_owned()];
        headings.extend(columns.iter().map(|column| column.heading()));
        let table = Table::start(style, &title, &[("workload", 22), ("task", 6)], &headings);
        Self { table, columns }
    }

    pub fn print(&self, row: &Row) {
        let Row { workload, reference, .. } = row;
        let labels =
            [workload.name.clone(), workload.task.to_string(), reference.glibc.to_string()];
        self.table.print(labels.into_iter().chain(self.columns.iter().map(|c| c.cell(row))));
    }

    /// Prints the means, each over the workloads that its engine can run, and the notes.
    pub fn finish(&self, rows: &[Row]) {
        for (label, once) in [("search", false), ("once", true)] {
            let rows = rows.iter().filter(|row| (row.workload.task == Task::Once) == once);
            let mean = |column: &Column| geometric_mean(rows.clone().flat_map(|r| column.ratio(r)));
            let means: Vec<_> = self.columns.iter().map(mean).collect();
            if means.iter().any(Option::is_some) {
                let labels = ["geometric mean", label, ""].map(String::from);
                self.table.print(labels.into_iter().chain(means.into_iter().map(figure)));
            }
        }
        let notes: Vec<_> = rows.iter().flat_map(notes).collect();
        if !notes.is_empty() {
            println!("\n{}", notes.join("\n"));
        }
    }
}

fn notes(row: &Row) -> Vec<String> {
    let name = &row.workload.name;
    let mut notes = Vec::new();
    if row.reference.posix != row.reference.glibc {
        let sum = row.reference.posix;
        notes.push(format!(
            "- {name}: POSIX groups are not glibc's; posix is held to the plain engine's {sum}"
        ));
    }
    for (engine, fault) in row.faults() {
        // The regex crate quotes the pattern over several lines, and gives the reason last.
        let fault = fault.to_string();
        let reason = fault.rsplit_once("\nerror: ").map(|(_, reason)| format!("says: {reason}"));
        notes.push(format!("- {name}: {engine} {}", reason.unwrap_or(fault)));
    }
    notes
}
