//! The memory of a process that searches a long pipe.

use std::io::{self, Write};
use std::process::{Command, Stdio};
use std::{env, fs};

use anyhow::{Context, Result, ensure};

use crate::{log, regex};

pub const READER_OPTION: &str = "read-pipe";
const PATTERN: &str = r#"(\d+) ERROR [^"]*-->"#;
const GOAL_KB: u64 = 16_000;

/// Prints the number of matches in standard input, the end of the last, and its own peak in KB.
pub fn read(pattern: &str) -> Result<()> {
    let (mut matches, mut count, mut end) = (regex(pattern)?.stream().read(io::stdin()), 0_u64, 0);
    while let Some(found) = matches.next_match()? {
        (count, end) = (count + 1, found.span().end);
    }
    let status = fs::read_to_string("/proc/self/status")?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).context("no peak")?;
    println!("{count} {end} {}", peak.trim_end_matches("kB").trim());
    Ok(())
}

pub fn run(gigabytes: u64) -> Result<bool> {
    let block = log(1 << 20);
    let spans = regex(PATTERN)?.find_iter(&block).collect::<Result<Vec<_>, _>>()?;
    let (len, last) = (block.len() as u64, spans.last().context("no match")?.end as u64);
    let blocks = (gigabytes * 1_000_000_000).div_ceil(len).max(1);
    let mut reader = Command::new(env::current_exe()?);
    reader.args([&format!("--{READER_OPTION}"), PATTERN]);
    let mut reader = reader.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let mut pipe = reader.stdin.take().context("no pipe")?;
    (0..blocks).try_for_each(|_| pipe.write_all(&block))?;
    drop(pipe);
    let report = String::from_utf8(reader.wait_with_output()?.stdout)?;
    let numbers = report.split_whitespace().map(str::parse).collect::<Result<Vec<u64>, _>>()?;
    let &[count, end, peak] = &numbers[..] else { anyhow::bail!("the reader has failed") };
    ensure!(
        (count, end) == (blocks * spans.len() as u64, (blocks - 1) * len + last),
        "wrong matches"
    );
    println!("\npipe: {count} matches in {} bytes, with a peak of {peak} KB", blocks * len);
    Ok(peak < GOAL_KB)
}
