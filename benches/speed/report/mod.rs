//! Tables and the chart.

mod chart;
mod row;
mod speeds;
mod table;
mod targets;

pub use chart::chart;
pub use row::Row;
pub use speeds::Speeds;
pub use table::{Style, Table};
pub use targets::{Bound, print_targets};

/// `None` if there are no ratios.
pub fn geometric_mean(ratios: impl IntoIterator<Item = f64>) -> Option<f64> {
    let logs: Vec<_> = ratios.into_iter().map(f64::ln).collect();
    (!logs.is_empty()).then(|| (logs.iter().sum::<f64>() / logs.len() as f64).exp())
}

/// A figure in a table, or a dash.
pub fn figure(value: impl Into<Option<f64>>) -> String {
    value.into().map_or("-".to_owned(), |value| format!("{value:.2}"))
}
