//! The results by family and by kind, as a Markdown table.

use std::collections::BTreeSet;

use crate::workload::Workload;

/// A larger lead counts as this one, so that a few workloads cannot carry a mean.
pub const MOST_LEAD: f64 = 8.0;

/// dialex's speed on one workload, as a multiple of the others'.
pub struct Row<'a> {
    pub workload: &'a Workload,
    /// None if neither PCRE2 nor Rust's regex gives glibc's checksum.
    pub over_peer: Option<f64>,
    pub over_glibc: f64,
    /// The bytes that a warm pattern holds, in dialex and in glibc.
    pub heaps: Option<[usize; 2]>,
}

pub fn print(rows: &[Row]) {
    println!(
        "\n| Workloads | Count | Over the fastest peer | Median | Tenth percentile | Worst \
         | Over glibc | Worst | Heap, KB | glibc's |\n|---|{}",
        "--:|".repeat(9)
    );
    for family in rows.iter().map(|row| row.workload.family()).collect::<BTreeSet<_>>() {
        print_line(family, rows.iter().filter(|row| row.workload.family() == family).collect());
    }
    for kind in ["SEARCH", "LIFE", "ONCE"] {
        print_line(kind, rows.iter().filter(|row| row.workload.task.kind() == kind).collect());
    }
}

fn print_line(label: &str, rows: Vec<&Row>) {
    let peer: Vec<_> = rows.iter().filter_map(|row| row.over_peer).collect();
    let glibc: Vec<_> = rows.iter().map(|row| row.over_glibc).collect();
    let heap = |engine: usize| {
        let sizes = rows.iter().filter_map(|row| Some(row.heaps?[engine] as f64 / 1024.0));
        percentile(sizes.collect(), 50)
    };
    let [peer_mean, glibc_mean] = [geometric_mean(&peer), geometric_mean(&glibc)];
    let [median, tenth, worst] = [50, 10, 0].map(|percent| percentile(peer.clone(), percent));
    let figures =
        [peer_mean, median, tenth, worst, glibc_mean, percentile(glibc, 0), heap(0), heap(1)];
    println!("| {label} | {} | {} |", rows.len(), figures.map(cell).join(" | "));
}

pub fn cell(figure: Option<f64>) -> String {
    figure.map_or("-".into(), |figure| format!("{figure:.2}"))
}

pub fn geometric_mean(values: &[f64]) -> Option<f64> {
    let logarithms: f64 = values.iter().map(|value| value.ln()).sum();
    (!values.is_empty()).then(|| (logarithms / values.len() as f64).exp())
}

pub fn percentile(mut values: Vec<f64>, percent: usize) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    values.get(values.len() * percent / 100).copied()
}
