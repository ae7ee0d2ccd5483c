//! One library on one case, in a process of its own.
#![allow(unsafe_code)]

use std::ffi::CString;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use dialex::Mode;

use crate::calls;
use crate::case::Case;
use crate::support::dynamic::Library;
use crate::support::{locale, mode_name};

/// Some patterns make glibc take all the memory there is.
const MOST_MEMORY: u64 = 2 << 30;

pub struct Answer {
    pub seconds: f64,
    /// Each whole match, as `start-end`.
    pub spans: Vec<String>,
}

/// The inner error says why there is no answer: a refusal, a crash or the time-out.
pub fn run(
    library: &Path,
    mode: Mode,
    number: u64,
    timeout: u32,
) -> Result<Result<Answer, String>> {
    let output = Command::new(std::env::current_exe()?)
        .args(["--case", &number.to_string(), "--child", &timeout.to_string()])
        .arg(library)
        .env("DIALEX_MODE", mode_name(mode))
        .output()?;
    if output.status.code().is_none() {
        return Ok(Err(format!("ends with {} (SIGALRM comes after {timeout} s)", output.status)));
    }
    ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let report = String::from_utf8(output.stdout)?;
    if report.starts_with("refuses") {
        return Ok(Err(report));
    }
    let mut words = report.split_whitespace();
    let seconds = words.next().context("a trial printed nothing")?.parse()?;
    Ok(Ok(Answer { seconds, spans: words.map(String::from).collect() }))
}

/// The child's side of [`run`].
pub fn child(library: &Path, number: u64, timeout: u32) -> Result<()> {
    let case = Case::new(number);
    let text = CString::new(&*case.text)?;
    let library = Library::open(library)?;
    locale::set(case.locale)?;
    // SAFETY: the calls only set limits of this process, from valid structures.
    unsafe {
        libc::setrlimit(
            libc::RLIMIT_AS,
            &libc::rlimit { rlim_cur: MOST_MEMORY, rlim_max: MOST_MEMORY },
        );
        libc::setrlimit(libc::RLIMIT_CORE, &libc::rlimit { rlim_cur: 0, rlim_max: 0 });
        libc::alarm(timeout);
    }
    let start = Instant::now();
    match calls::run(library, &case, &text) {
        Ok(spans) => {
            print!("{}", start.elapsed().as_secs_f64());
            spans.iter().for_each(|[start, end]| print!(" {start}-{end}"));
        }
        Err(error) => print!("refuses: {error}"),
    }
    Ok(())
}
