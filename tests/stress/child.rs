//! Running trials in this process. Each prints its seconds, its peak memory and its verdict.

use std::ffi::CString;
use std::path::Path;
use std::{fs, thread};

use anyhow::{Context, Result, anyhow};

use crate::calls::{Caller, Question};
use crate::case::Answer;
use crate::options::Options;
use crate::support::dynamic::Library;
use crate::support::locale;
use crate::trial::Trial;

/// The smallest stack that the library promises to work on.
const STACK_BYTES: usize = 64 << 10;

pub const RIGHT: &str = "right";
pub const REFUSED: &str = "refused";

pub fn run(options: &Options, library: &Path) -> Result<()> {
    let library = Library::open(library)?;
    for trial in Trial::all().filter(|trial| options.wants(&trial.to_string())) {
        let (seconds, verdict) = attempt(trial, library)?;
        println!("{seconds:.6}\t{:.1}\t{verdict}", peak_megabytes()?);
    }
    Ok(())
}

/// The time covers compiling, searching and freeing, but not building the case.
fn attempt(trial: Trial, library: Library) -> Result<(f64, String)> {
    locale::set(trial.locale())?;
    let caller = Caller::load(library, trial.setting.mode)?;
    let case = trial.build();
    let (pattern, subject) = (&CString::new(case.pattern)?, &CString::new(case.subject)?);
    let question =
        Question { pattern, cflags: case.cflags, subject, search: case.search, ask: trial.ask };
    let start = processor_seconds();
    let answer = thread::scope(|scope| {
        let small = thread::Builder::new().stack_size(STACK_BYTES);
        let search = small.spawn_scoped(scope, || caller.answer(&question))?;
        search.join().map_err(|_| anyhow!("the search panicked"))
    })?;
    let seconds = processor_seconds() - start;
    let verdict = match answer {
        Ok(answer) if answer == case.answer => RIGHT.to_owned(),
        Ok(Answer::Refusal) if case.may_refuse => REFUSED.to_owned(),
        Ok(answer) => {
            let [found, expected] = [answer, case.answer].map(|answer| format!("{answer:?}"));
            format!("{found:.200} instead of {expected:.200}")
        }
        Err(code) => code.to_string(),
    };
    Ok((seconds, verdict))
}

/// Unlike the wall clock, this does not count the time that a busy machine gives to others.
#[allow(unsafe_code)]
fn processor_seconds() -> f64 {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the place is writable.
    unsafe { libc::clock_gettime(libc::CLOCK_PROCESS_CPUTIME_ID, &mut time) };
    time.tv_sec as f64 + time.tv_nsec as f64 / 1e9
}

/// The most that this process has had resident, the subject included.
fn peak_megabytes() -> Result<f64> {
    // `getrusage` would also count what the parent had resident before `exec`.
    let status = fs::read_to_string("/proc/self/status")?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"));
    Ok(peak.context("the kernel reports no peak memory")?.trim().parse::<f64>()? * 1024.0 / 1e6)
}
