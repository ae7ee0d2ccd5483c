//! dialex against itself: more threads, more text, another locale, and being loaded at all.

mod growth;
mod locales;
mod preload;
mod threads;

pub use growth::run as growth;
pub use locales::run as locales;
pub use preload::run as preload;
pub use threads::run as threads;

use dialex::Mode;

use crate::report::{Bound, Style, Table, geometric_mean};
use crate::support::mode_name;

/// A table with a row for each workload, whose columns repeat for each mode.
struct Ratios {
    table: Table,
    columns: Vec<(Bound, Vec<f64>)>,
}

impl Ratios {
    fn start(style: Style, title: &str, modes: &[Mode], columns: &[(&str, Bound)]) -> Self {
        let (mut headings, mut all_columns) = (Vec::new(), Vec::new());
        for &mode in modes {
            for &(label, bound) in columns {
                headings.push(format!("{}: {label}", mode_name(mode)));
                all_columns.push((bound, Vec::new()));
            }
        }
        let table = Table::start(style, title, &[("workload", 22)], &headings);
        Self { table, columns: all_columns }
    }

    fn print(&mut self, name: &str, ratios: &[f64]) {
        let mut cells = vec![name.to_owned()];
        for ((bound, seen), &ratio) in self.columns.iter_mut().zip(ratios) {
            seen.push(ratio);
            cells.push(bound.judge(ratio));
        }
        self.table.print(cells);
    }

    fn finish(mut self) {
        let means = self.columns.iter().map(|(_, seen)| geometric_mean(seen.iter().copied()));
        match means.collect::<Option<Vec<_>>>() {
            Some(means) => self.print("geometric mean", &means),
            None => println!("No chosen workload is of this kind."),
        }
    }
}
