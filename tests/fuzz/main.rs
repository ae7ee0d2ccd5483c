//! Runs the fuzz targets' checks without a fuzzer: on each saved find, and on seeded noise.

mod checks;
#[path = "../support/random.rs"]
mod random;

use std::path::Path;
use std::{fs, panic};

use random::Random;

fn replay(target: &str, check: fn(&[u8]), random_inputs: usize) {
    let finds = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fuzz/finds").join(target);
    // A target without finds has no folder.
    for path in fs::read_dir(finds).into_iter().flatten().map(|entry| entry.unwrap().path()) {
        let input = fs::read(&path).unwrap();
        assert!(panic::catch_unwind(|| check(&input)).is_ok(), "{} fails", path.display());
    }
    let mut random = Random::new(target);
    for _ in 0..random_inputs * random::scale() {
        let input: Vec<_> = (0..random.below(200)).map(|_| random.below(256) as u8).collect();
        check(&input);
    }
}

#[test]
fn parser() {
    replay("parser", checks::parser::check, 10_000);
}

#[test]
fn engines() {
    replay("engines", checks::engines::check, 1500);
}

#[test]
fn gnu() {
    replay("gnu", checks::gnu::check, 5000);
}
