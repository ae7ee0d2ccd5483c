//! Repeatable randomness. `DIALEX_TEST_SEED` picks other cases, and `DIALEX_TEST_SCALE` more.
#![allow(dead_code)]

use std::sync::LazyLock;

use proptest::test_runner::{Config as ProptestConfig, RngSeed};

fn setting(variable: &str) -> usize {
    let parse = |value: String| value.parse().unwrap_or_else(|_| panic!("{variable} is no number"));
    std::env::var(variable).map_or(1, parse)
}

/// How many times the usual number of cases to run.
pub fn scale() -> usize {
    static SCALE: LazyLock<usize> = LazyLock::new(|| setting("DIALEX_TEST_SCALE"));
    *SCALE
}

/// The same for a property test that usually has so many `cases`.
pub fn property_test(cases: usize) -> ProptestConfig {
    ProptestConfig {
        cases: (cases * scale()) as u32,
        rng_seed: RngSeed::Fixed(setting("DIALEX_TEST_SEED") as u64),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// The SplitMix64 generator, whose sequence no library upgrade can change.
pub struct Random(u64);

impl Random {
    /// A sequence that depends on the seed and on `purpose`, so that tests do not share cases.
    pub fn new(purpose: &str) -> Self {
        let seed = Self(setting("DIALEX_TEST_SEED") as u64);
        purpose.bytes().fold(seed, |mut random, byte| Self(random.next() ^ u64::from(byte)))
    }

    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }

    pub fn below(&mut self, limit: usize) -> usize {
        (self.next() % limit as u64) as usize
    }

    pub fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.below(items.len())]
    }
}
