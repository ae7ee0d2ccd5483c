//! Hostile patterns and texts, each held to its answer, 2 seconds and 256 MB.
//!
//! Every trial runs in a process of its own, so that a crash, a hang and the peak of memory are its
//! alone. `--help` lists the options.

mod calls;
mod case;
mod cases;
mod child;
mod far_offset;
mod options;
mod supervise;
#[path = "../support/shipped/mod.rs"]
mod support;
mod trial;

use anyhow::Result;

use options::Options;

fn main() -> Result<()> {
    let options = Options::parse()?;
    match &options.library {
        Some(library) => child::run(&options, library),
        None => supervise::run(&options),
    }
}
