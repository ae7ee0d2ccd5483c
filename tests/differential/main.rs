//! Random patterns on long texts: whatever glibc answers in a second, dialex has to answer alike.

mod calls;
mod case;
#[path = "../support/shipped/mod.rs"]
#[allow(dead_code, reason = "the other benchmarks use the rest")]
mod support;
mod trial;

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use dialex::Mode;
use lexopt::prelude::*;

use case::Case;
use support::{MODES, mode_name};
use trial::Answer;

const USAGE: &str = "\
usage: cargo test --release --test differential -- [OPTION]... [LIBRARY]

  LIBRARY      a libdialex_compat.so (default: build this tree's)
  --seed N     which cases to draw (default 1)
  --count N    how many (default 500)
  --case N     only this case, as a finding names it";

const GLIBC: &str = "libc.so.6";
const GLIBC_SECONDS: u32 = 1;
const MOST_RATIO: f64 = 10.0;
const NOISE_SECONDS: f64 = 0.005;
const REMEASUREMENTS: usize = 2;

fn main() -> Result<()> {
    let (mut seed, mut count, mut only, mut child, mut given) = (1, 500, None, None, None);
    let mut parser = lexopt::Parser::from_env();
    while let Some(argument) = parser.next()? {
        match argument {
            Long("seed") => seed = parser.value()?.parse()?,
            Long("count") => count = parser.value()?.parse()?,
            Long("case") => only = Some(parser.value()?.parse()?),
            Long("child") => child = Some(parser.value()?.parse()?),
            Short('h') | Long("help") => {
                println!("{USAGE}");
                return Ok(());
            }
            Value(path) if given.is_none() => given = Some(PathBuf::from(path)),
            _ => return Err(argument.unexpected().into()),
        }
    }
    if let (Some(timeout), Some(number), Some(library)) = (child, only, &given) {
        return trial::child(library, number, timeout);
    }
    let library = match given {
        Some(path) => std::path::absolute(path)?,
        None => support::posix::build(Mode::Compat)?,
    };
    let mut rng = fastrand::Rng::with_seed(seed);
    let numbers = only.map_or_else(|| (0..count).map(|_| rng.u64(..)).collect(), |only| vec![only]);
    compare_all(&library, &numbers)
}

fn compare_all(library: &Path, numbers: &[u64]) -> Result<()> {
    let (mut judged, mut findings) = (0, 0);
    for &number in numbers {
        let Ok(glibc) = run_glibc(number)? else { continue };
        judged += 1;
        for mode in MODES {
            let Some(finding) = compare(library, mode, number, &glibc)? else { continue };
            findings += 1;
            let Case { pattern, locale, ignore_case, newline, groups, call, text } =
                Case::new(number);
            println!("{} mode {finding}\n  {pattern}", mode_name(mode));
            println!(
                "  {call:?}, {locale}, {} bytes, icase={ignore_case} newline={newline} groups={groups}",
                text.len()
            );
            println!("  cargo test --release --test differential -- --case {number} {library:?}");
        }
    }
    println!("glibc answered {judged} of {} cases in time; {findings} findings", numbers.len());
    ensure!(findings == 0, "dialex falls short of glibc, or differs from it");
    Ok(())
}

fn run_glibc(number: u64) -> Result<Result<Answer, String>> {
    trial::run(GLIBC.as_ref(), Mode::Compat, number, GLIBC_SECONDS)
}

/// What is amiss, if anything. A slow time or a time-out counts only if it recurs.
fn compare(library: &Path, mode: Mode, number: u64, glibc: &Answer) -> Result<Option<String>> {
    let (mut glibc_seconds, mut finding) = (glibc.seconds, None);
    for attempt in 0..=REMEASUREMENTS {
        if attempt > 0
            && let Ok(again) = run_glibc(number)?
        {
            glibc_seconds = again.seconds;
        }
        let allowed = glibc_seconds * MOST_RATIO + NOISE_SECONDS;
        finding = Some(match trial::run(library, mode, number, allowed.ceil() as u32 + 1)? {
            Err(reason) => reason,
            Ok(answer) if answer.spans != glibc.spans => {
                return Ok(Some(difference(&answer.spans, &glibc.spans)));
            }
            Ok(answer) if answer.seconds <= allowed => return Ok(None),
            Ok(answer) => format!("takes {:.4} s, glibc {glibc_seconds:.4} s", answer.seconds),
        });
    }
    Ok(finding)
}

fn difference(dialex: &[String], glibc: &[String]) -> String {
    let index = dialex.iter().zip(glibc).take_while(|(ours, theirs)| ours == theirs).count();
    let [ours, theirs] = [dialex, glibc].map(|spans| spans.get(index).map_or("none", |span| span));
    format!("differs in match {}: {ours}, glibc {theirs}", index + 1)
}
