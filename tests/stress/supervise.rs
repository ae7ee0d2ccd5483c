//! Starting a process for each trial, and judging what it reports.

use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::Command;
use std::{env, io};

use anyhow::{Context, Result, ensure};
use dialex::Mode;

use crate::child::{REFUSED, RIGHT};
use crate::far_offset;
use crate::options::Options;
use crate::support::posix::build;
use crate::trial::Trial;

const MOST_SECONDS: f64 = 2.0;
const MOST_MEGABYTES: f64 = 256.0;

/// Far enough past the bounds that a near miss still shows its figures.
const PROCESSOR_SECONDS: u32 = 4;
/// For a trial that hangs without using the processor.
const DEADLINE_SECONDS: u32 = 120;
const ADDRESS_SPACE_BYTES: u64 = 4 << 30;

struct Report {
    seconds: f64,
    megabytes: f64,
    verdict: String,
}

impl Report {
    fn passes(&self) -> bool {
        let answered = [RIGHT, REFUSED].contains(&&*self.verdict);
        answered && self.seconds <= MOST_SECONDS && self.megabytes <= MOST_MEGABYTES
    }

    fn print(&self, name: &str) {
        let Self { seconds, megabytes, verdict } = self;
        let mark = if self.passes() { "ok" } else { "FAILED" };
        println!("{mark:<6}  {name:<52} {seconds:>7.3} s {megabytes:>6.0} MB  {verdict}");
    }
}

pub fn run(options: &Options) -> Result<()> {
    let trials: Vec<_> = Trial::all().filter(|trial| options.wants(&trial.to_string())).collect();
    let far = options.wants(far_offset::NAME);
    ensure!(far || !trials.is_empty(), "no trial fits the options");
    let (posix, compat) = (build(Mode::Posix)?, build(Mode::Compat)?);

    println!("Each case's worst trial, against {MOST_SECONDS} s and {MOST_MEGABYTES} MB\n");
    let mut failures = 0;
    for siblings in trials.chunk_by(|a, b| a.case_name() == b.case_name()) {
        let mut reports = Vec::new();
        for &trial in siblings {
            let report = start(trial, trial.setting.by_mode(&posix, &compat))?;
            if options.verbose || !report.passes() {
                report.print(&format!("  {trial}"));
            }
            failures += usize::from(!report.passes());
            reports.push(report);
        }
        worst(&reports).print(siblings[0].case_name());
    }
    if far {
        let outcome = far_offset::check(&posix);
        failures += usize::from(outcome.is_err());
        match outcome {
            Ok(()) => println!("ok      {}", far_offset::NAME),
            Err(error) => println!("FAILED  {}: {error:#}", far_offset::NAME),
        }
    }
    let total = trials.len() + usize::from(far);
    ensure!(failures == 0, "{failures} of {total} trials failed");
    println!("\nAll {total} trials passed.");
    Ok(())
}

fn worst(reports: &[Report]) -> Report {
    let most = |figure: fn(&Report) -> f64| reports.iter().map(figure).fold(0.0, f64::max);
    let failed = reports.iter().filter(|report| !report.passes()).count();
    let verdict = match failed {
        0 if reports.iter().any(|report| report.verdict == REFUSED) => REFUSED.to_owned(),
        0 => RIGHT.to_owned(),
        _ => format!("{failed} of {} trials failed", reports.len()),
    };
    Report { seconds: most(|r| r.seconds), megabytes: most(|r| r.megabytes), verdict }
}

fn start(trial: Trial, library: &Path) -> Result<Report> {
    let mut command = Command::new(env::current_exe()?);
    command.args(["--only", &format!("/{trial}"), "--library"]).arg(library);
    confine(&mut command);
    let output = command.output()?;
    // The library never prints, so anything on stderr is a fault too.
    if !output.status.success() || !output.stderr.is_empty() {
        let (seconds, verdict) = match output.status.signal() {
            Some(libc::SIGXCPU) => (PROCESSOR_SECONDS.into(), "stopped".to_owned()),
            Some(libc::SIGALRM) => (DEADLINE_SECONDS.into(), "hung".to_owned()),
            _ => (0.0, format!("{} {}", output.status, String::from_utf8_lossy(&output.stderr))),
        };
        return Ok(Report { seconds, megabytes: 0.0, verdict });
    }
    let line = String::from_utf8(output.stdout)?;
    let fields: Vec<_> = line.trim_end().split('\t').collect();
    let [seconds, megabytes, verdict] =
        fields[..].try_into().with_context(|| format!("{trial} reported {line:?}"))?;
    Ok(Report { seconds: seconds.parse()?, megabytes: megabytes.parse()?, verdict: verdict.into() })
}

/// Keeps a runaway trial from taking the machine with it. The bounds survive `exec`.
#[allow(unsafe_code)]
fn confine(command: &mut Command) {
    let limits = [
        (libc::RLIMIT_AS, ADDRESS_SPACE_BYTES),
        (libc::RLIMIT_CPU, PROCESSOR_SECONDS.into()),
        (libc::RLIMIT_CORE, 0),
    ];
    // SAFETY: these are plain system calls, which are safe between `fork` and `exec`.
    unsafe {
        command.pre_exec(move || {
            libc::alarm(DEADLINE_SECONDS);
            for (resource, most) in limits {
                let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
                libc::getrlimit(resource, &mut limit);
                limit.rlim_cur = most.min(limit.rlim_max);
                if libc::setrlimit(resource, &limit) != 0 {
                    return Err(io::Error::last_os_error());
                }
            }
            Ok(())
        });
    }
}
