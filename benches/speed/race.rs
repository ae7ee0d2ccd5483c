//! Timing several passes against each other.

use std::fmt;
use std::time::{Duration, Instant};

use anyhow::Result;

use crate::engines::Engine;
use crate::pass::Pass;
use crate::support::locale;
use crate::workload::Workload;

#[derive(Clone, Copy)]
pub struct Effort {
    pub rounds: usize,
    /// How long an entrant repeats its pass in one round. A short pass gets warm caches that way.
    pub turn: Duration,
}

/// An engine on a workload, and the checksum that it has to give.
pub struct Entrant<'a> {
    pub engine: Engine,
    pub workload: &'a Workload,
    pub checksum: u64,
}

/// Why an entrant has no time.
pub enum Fault {
    /// It does not compile the pattern.
    Refused(anyhow::Error),
    Failed(anyhow::Error),
    Differs {
        found: u64,
        expected: u64,
    },
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Refused(error) => write!(f, "does not compile the pattern: {error}"),
            Self::Failed(error) => write!(f, "fails to search: {error}"),
            Self::Differs { found, expected } => {
                write!(f, "gives the checksum {found} instead of {expected}")
            }
        }
    }
}

/// The seconds that an entrant's best pass took.
pub type Outcome = Result<f64, Fault>;

/// Lets the entrants take turns, so that a busy spell of the machine hits them all alike.
pub fn run(entrants: &[Entrant], effort: Effort) -> Result<Vec<Outcome>> {
    let mut runners = Vec::new();
    for entrant in entrants {
        locale::set(&entrant.workload.locale)?;
        runners.push(Runner::warm_up(entrant));
    }
    for _ in 0..effort.rounds {
        for (entrant, slot) in entrants.iter().zip(&mut runners) {
            locale::set(&entrant.workload.locale)?;
            if let Ok(runner) = slot
                && let Err(fault) = runner.take_turn(effort.turn)
            {
                *slot = Err(fault);
            }
        }
    }
    Ok(runners.into_iter().map(|runner| Ok(runner?.best.as_secs_f64())).collect())
}

/// Like [`run`], where every entrant has to finish.
pub fn times(entrants: &[Entrant], effort: Effort) -> Result<Vec<f64>> {
    let outcomes = run(entrants, effort)?.into_iter().zip(entrants);
    let explain = |Entrant { engine, workload, .. }: &Entrant, fault| {
        anyhow::anyhow!("{} in {}: {} {fault}", workload.name, workload.locale, engine.name())
    };
    outcomes.map(|(outcome, entrant)| outcome.map_err(|fault| explain(entrant, fault))).collect()
}

/// Runs one pass and checks it.
pub fn verify(pass: &mut Pass, expected: u64) -> Result<(), Fault> {
    match pass().map_err(Fault::Failed)? {
        found if found == expected => Ok(()),
        found => Err(Fault::Differs { found, expected }),
    }
}

struct Runner<'a> {
    pass: Pass<'a>,
    checksum: u64,
    best: Duration,
}

impl<'a> Runner<'a> {
    fn warm_up(entrant: &Entrant<'a>) -> Result<Self, Fault> {
        let mut pass = entrant.engine.prepare(entrant.workload).map_err(Fault::Refused)?;
        verify(&mut pass, entrant.checksum)?;
        Ok(Self { pass, checksum: entrant.checksum, best: Duration::MAX })
    }

    fn take_turn(&mut self, length: Duration) -> Result<(), Fault> {
        let mut spent = Duration::ZERO;
        while spent < length {
            let start = Instant::now();
            verify(&mut self.pass, self.checksum)?;
            let took = start.elapsed();
            self.best = self.best.min(took);
            spent += took;
        }
        Ok(())
    }
}
