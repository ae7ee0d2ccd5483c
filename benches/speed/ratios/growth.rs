//! The time for ten times the text.
//!
//! Ten times as many lines would prove nothing, so it is the subject of one search that grows.

use std::ffi::CString;

use anyhow::Result;

use super::Ratios;
use crate::engines::{Engine, Name, plain_checksum};
use crate::options::Options;
use crate::race::{self, Entrant};
use crate::report::Bound;
use crate::subject::Subject;
use crate::workload::{Flags, Set, Task, Workload};

const TARGET: Bound = Bound::AtMost(11.0);

/// Too much for a first-level cache, whose edge is not what is measured.
const SHORT_BYTES: usize = 60_000;

/// Searches that must read all of one long line: a name, the task, the pattern, the text that
/// repeats, and the end of the line.
const LONG_LINES: [(&str, Task, &str, &str, &str); 8] = [
    ("line-restarts", Task::Filter, "[a-z]+[0-9]", "letters", " 1"),
    ("line-nested-stars", Task::Filter, "((a*)*b*)*[^ab]", "aab", ""),
    ("line-inner-literal", Task::Filter, "[a-z ]+ing [0-9]+", "going on ", ""),
    ("line-end-anchor", Task::Groups, "[[:space:]]+$", "        x", " "),
    ("line-one-pass", Task::Groups, "^(([a-z]+),)*([0-9]+)$", "field,", "42"),
    ("line-greedy-split", Task::Groups, r"^(.*)/(.*)\.(.*)$", "dir.d/", "name.c"),
    ("line-ambiguous", Task::Groups, "^((a|ab)*)(b*)=", "ab", "="),
    ("line-cyrillic", Task::Groups, "([[:alpha:]]+) ([0-9]+)", "слово ", "7"),
];

pub fn run(workloads: &[Workload], options: &Options) -> Result<()> {
    let modes = options.modes();
    let engines = modes.iter().map(|&mode| Engine::load(Name::Dialex(mode)));
    let engines = engines.collect::<Result<Vec<_>>>()?;
    let title = format!("The time for ten times the text, {TARGET}");
    let mut table = Ratios::start(options.style, &title, &modes, &[("growth", TARGET)]);
    let whole_texts = workloads.iter().filter(|workload| workload.task == Task::All);
    for pair in LONG_LINES.into_iter().map(long_lines).chain(whole_texts.map(repeated_texts)) {
        let pair = pair?;
        let mut entrants = Vec::new();
        for (&mode, &engine) in modes.iter().zip(&engines) {
            for workload in &pair {
                // glibc is quadratic on several of these, so the plain engine is the reference.
                let checksum = plain_checksum(workload, mode)?;
                entrants.push(Entrant { engine, workload, checksum });
            }
        }
        let times = race::times(&entrants, options.effort)?;
        let [short, long] = pair.each_ref().map(|workload| workload.subject.whole().len() as f64);
        let growth = |times: &[f64]| 10.0 * (times[1] / long) / (times[0] / short);
        let ratios: Vec<_> = times.chunks(2).map(growth).collect();
        table.print(&pair[0].name, &ratios);
    }
    table.finish();
    Ok(())
}

/// Ten lines, and one that is ten times as long, so that both take the same room in the caches.
fn long_lines(row: (&str, Task, &str, &str, &str)) -> Result<[Workload; 2]> {
    let (name, task, pattern, unit, end) = row;
    let sized = |times: usize| {
        let line = unit.repeat(SHORT_BYTES / unit.len() * times) + end + "\n";
        anyhow::Ok(Workload {
            name: name.to_owned(),
            set: Set::Own,
            task,
            locale: "C.UTF-8".to_owned(),
            flags: Flags::parse("E")?,
            subject: Subject::new(line.repeat(10 / times).into_bytes())?,
            pattern: CString::new(pattern)?,
            perl: pattern.to_owned(),
        })
    };
    Ok([sized(1)?, sized(10)?])
}

/// The workload on the first lines of its text, and on ten times as much of the same text.
fn repeated_texts(workload: &Workload) -> Result<[Workload; 2]> {
    let text = workload.subject.whole();
    let last_newline = text.iter().take(SHORT_BYTES).rposition(|&byte| byte == b'\n');
    let head = last_newline.map_or(text, |end| &text[..=end]);
    let sized = |times| {
        anyhow::Ok(Workload { subject: Subject::new(head.repeat(times))?, ..workload.clone() })
    };
    Ok([sized(1)?, sized(10)?])
}
