//! Timing several passes against each other.

use std::time::{Duration, Instant};

use anyhow::{Result, ensure};

use crate::engines::Engine;
use crate::pass::Pass;
use crate::workload::Workload;

#[derive(Clone, Copy)]
pub struct Effort {
    pub rounds: usize,
    /// How long an engine repeats its pass in one round. A short pass gets warm caches that way.
    pub turn: Duration,
}

/// The seconds of each engine's best pass. They take turns, so that a busy spell hits all alike.
pub fn run<const N: usize>(
    engines: &[Engine; N],
    workload: &Workload,
    checksum: u64,
    effort: Effort,
) -> [Result<f64>; N] {
    let mut runners = engines.map(|engine| {
        let mut pass = engine.prepare(workload)?;
        verify(&mut pass, checksum)?;
        Ok((pass, Duration::MAX))
    });
    for _ in 0..effort.rounds {
        for runner in &mut runners {
            let Ok((pass, best)) = runner else { continue };
            match best_pass(pass, checksum, effort.turn) {
                Ok(time) => *best = time.min(*best),
                Err(error) => *runner = Err(error),
            }
        }
    }
    runners.map(|runner| runner.map(|(_, best)| best.as_secs_f64()))
}

/// Runs one pass and checks it.
pub fn verify(pass: &mut Pass, expected: u64) -> Result<()> {
    let found = pass()?;
    ensure!(found == expected, "the checksum is {found} instead of {expected}");
    Ok(())
}

fn best_pass(pass: &mut Pass, checksum: u64, turn: Duration) -> Result<Duration> {
    let (mut spent, mut best) = (Duration::ZERO, Duration::MAX);
    while spent < turn {
        let start = Instant::now();
        verify(pass, checksum)?;
        let took = start.elapsed();
        best = best.min(took);
        spent += took;
    }
    Ok(best)
}
