//! Encodings, case and collation, against answers that are written down.

mod capture;
#[path = "../support/locales.rs"]
mod locales;
mod long_texts;
mod table;

use dialex::Tuning;

/// The plain engines, and each way to a fast path.
fn tunings() -> [Tuning; 4] {
    let eager = Tuning { eager: true, ..Tuning::default() };
    [Tuning::PLAIN, Tuning::default(), eager, Tuning { backtrack: false, chain: false, ..eager }]
}
