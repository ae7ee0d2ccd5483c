//! Streams, pieces and cancelling, each beside a search of one buffer.

mod cancel;
mod chunks;
mod growth;
mod pipe;

use std::time::Duration;

use anyhow::{Result, bail};
use dialex::{Builder, Regex, Syntax};
use lexopt::prelude::*;

const USAGE: &str = "\
cargo bench --bench texts -- [PART]... [--rounds N] [--gigabytes N]

Without a PART, all of them run. It fails if one misses its goal.
  chunks          streams and pieces of 64 KB: 0.8 of the speed on one buffer, in the mean
  pipe            a stream from a pipe: under 16 MB
  growth          one long match, a byte at a time: linear time
  cancel          the longest wait for a search to stop: about 10 ms
  --rounds N      the best of so many rounds counts (5)
  --gigabytes N   what goes through the pipe (5)";

fn main() -> Result<()> {
    let (mut parts, mut rounds, mut gigabytes, mut is_bench) = (Vec::new(), 5, 5, false);
    let mut parser = lexopt::Parser::from_env();
    while let Some(argument) = parser.next()? {
        match argument {
            Long("bench") => is_bench = true,
            Long("rounds") => rounds = parser.value()?.parse::<usize>()?.max(1),
            Long("gigabytes") => gigabytes = parser.value()?.parse()?,
            Long(pipe::READER_OPTION) => return pipe::read(&parser.value()?.string()?),
            Long("help") => {
                println!("{USAGE}");
                return Ok(());
            }
            Value(part) => parts.push(part.string()?),
            _ => return Err(argument.unexpected().into()),
        }
    }
    // `cargo test --all-targets` starts this program too.
    if !is_bench {
        return Ok(());
    }
    if parts.is_empty() {
        parts = ["chunks", "pipe", "growth", "cancel"].map(String::from).into();
    }
    let mut missed = Vec::new();
    for part in parts {
        let meets_goal = match &*part {
            "chunks" => chunks::run(rounds)?,
            "pipe" => pipe::run(gigabytes)?,
            "growth" => growth::run(rounds)?,
            "cancel" => cancel::run()?,
            _ => bail!("no part is called {part:?}\n{USAGE}"),
        };
        missed.extend((!meets_goal).then_some(part));
    }
    if missed.is_empty() { Ok(()) } else { bail!("short of the goal: {}", missed.join(", ")) }
}

/// Enhanced syntax in UTF-8, where `.` stays in its line.
fn regex(pattern: &str) -> Result<Regex> {
    let builder = Builder::new(Syntax::POSIX_EXTENDED.without(Syntax::DOT_NEWLINE));
    Ok(builder.enhanced(true).newline_anchor(true).locale("C.UTF-8").build(pattern)?)
}

/// About `len` bytes of a web server's log, the same in every run.
fn log(len: usize) -> Vec<u8> {
    const WORDS: [&str; 8] = ["index", "login", "größe", "static", "api", "v2", "поиск", "item"];
    let (mut random, mut text) = (fastrand::Rng::with_seed(1), String::new());
    while text.len() < len {
        let [a, b, c, d] = [(); 4].map(|()| random.u8(..));
        let [folder, file] = [(); 2].map(|()| WORDS[random.usize(..WORDS.len())]);
        let (id, size) = (random.u32(..100_000), random.u32(..9000));
        let note = match random.u32(..1000) {
            0 => "ERROR upstream timed out <!-- retry -->",
            1..10 => "WARN slow slow reply for ann@example.org",
            _ => "ok",
        };
        text += &format!("{a}.{b}.{c}.{d} - \"GET /{folder}/{file}?id={id}\" 200 {size} {note}\n");
    }
    text.into()
}

/// What this thread has had of the processor, which other load hardly changes.
#[allow(unsafe_code)]
fn processor_time() -> Duration {
    // SAFETY: all zeros are a `timespec`, and the call only writes to it.
    let time = unsafe {
        let mut time = std::mem::zeroed();
        libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time);
        time
    };
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}

/// The result of `work`, and its seconds.
fn timed<T>(work: impl FnOnce() -> Result<T>) -> Result<(T, f64)> {
    let start = processor_time();
    Ok((work()?, (processor_time() - start).as_secs_f64()))
}
