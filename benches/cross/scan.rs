//! Finds every match in a file, for `.ci/cross neon` to count the instructions.
//!
//! Usage: `scan PATTERN text|lines 0|1 PASSES FILE`, where 1 allows vectors.

use std::error::Error;
use std::hint::black_box;

use dialex::{Builder, Syntax, Tuning};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().collect();
    let [_, pattern, unit, vectors, passes, file] = &arguments[..] else {
        return Err("usage: scan PATTERN text|lines 0|1 PASSES FILE".into());
    };
    let vector_bits = if vectors == "1" { 128 } else { 0 };
    let tuning = Tuning { eager: true, vector_bits, ..Tuning::default() };
    let regex = Builder::new(Syntax::EGREP).locale("C").tuning(tuning).build(pattern)?;
    let text = std::fs::read_to_string(file)?;
    let subjects: Vec<&str> = if unit == "lines" { text.lines().collect() } else { vec![&text] };
    for _ in 0..passes.parse::<u32>()? {
        for subject in &subjects {
            for found in regex.find_iter(subject) {
                black_box(found?);
            }
        }
    }
    Ok(())
}
