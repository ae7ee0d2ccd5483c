//! Two threads on one `regex_t`.

use std::sync::Barrier;
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

use crate::engines::{Engine, PosixMatcher, compile_posix, dialex_calls};
use crate::options::Options;
use crate::summary::{cell, geometric_mean};
use crate::support::locale;
use crate::support::posix::{Calls, Regex};
use crate::workload::Workload;
use crate::{pass, race};

/// A turn is this many times longer than usual, so that waking the threads does not count.
const LONGER_TURN: u32 = 3;

pub fn run(workloads: &[Workload], options: &Options) -> Result<()> {
    let calls = dialex_calls(options.mode)?;
    let (mut shared, mut separate) = (Vec::new(), Vec::new());
    for workload in workloads.iter().filter(|workload| workload.task.is_search()) {
        locale::set(&workload.locale)?;
        let Ok(mut pass) = Engine::Posix(calls).prepare(workload) else {
            println!("{} is left out: it does not compile", workload.name);
            continue;
        };
        let trial =
            Trial { workload, checksum: pass()?, length: options.effort.turn * LONGER_TURN };
        let gains =
            trial.gains(calls, options.effort.rounds).with_context(|| workload.name.clone())?;
        shared.push(gains[0]);
        separate.push(gains[1]);
    }
    let [shared, separate] = [shared, separate].map(|gains| cell(geometric_mean(&gains)));
    println!("Two threads over one: {shared} with a shared regex_t, {separate} with one each");
    Ok(())
}

struct Trial<'a> {
    workload: &'a Workload,
    checksum: u64,
    length: Duration,
}

impl Trial<'_> {
    /// What a second thread gains with the same pattern, and with a copy of it.
    fn gains(&self, calls: Calls, rounds: usize) -> Result<[f64; 2]> {
        let regex = compile_posix(calls, self.workload)?;
        let copy = compile_posix(calls, self.workload)?;
        let teams: [&[&Regex]; 3] = [&[&regex], &[&regex, &regex], &[&regex, &copy]];
        let mut best = [0.0; 3];
        for _ in 0..rounds {
            for (team, best) in teams.iter().zip(&mut best) {
                *best = self.throughput(team)?.max(*best);
            }
        }
        Ok([best[1] / best[0], best[2] / best[0]])
    }

    /// Passes a second, with a thread for each pattern of `team`.
    fn throughput(&self, team: &[&Regex]) -> Result<f64> {
        let ready = &Barrier::new(team.len());
        thread::scope(|scope| {
            let threads: Vec<_> =
                team.iter().map(|regex| scope.spawn(move || self.work(regex, ready))).collect();
            threads.into_iter().map(|thread| thread.join().expect("a search thread panicked")).sum()
        })
    }

    fn work(&self, regex: &Regex, ready: &Barrier) -> Result<f64> {
        let verify = |pass: &mut _| race::verify(pass, self.checksum);
        let warm = pass::prepare(self.workload, || PosixMatcher::new(regex))
            .and_then(|mut pass| verify(&mut pass).map(|()| pass));
        // A thread that failed still comes here, or the other would wait for ever.
        ready.wait();
        let mut pass = warm?;
        let (start, mut passes) = (Instant::now(), 0.0);
        while start.elapsed() < self.length {
            verify(&mut pass)?;
            passes += 1.0;
        }
        Ok(passes / start.elapsed().as_secs_f64())
    }
}
