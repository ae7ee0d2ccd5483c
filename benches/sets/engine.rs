//! Three ways to learn which rules match each line.

use std::time::{Duration, Instant};

use anyhow::Result;
use dialex::{Syntax, utf8};

use crate::workload::Workload;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Engine {
    Set,
    Loop,
    RustSet,
}

pub struct Measurement {
    pub compile: Duration,
    pub search: Duration,
    /// The bytes held after the last line, caches included.
    pub heap: usize,
    /// Each line and rule that match.
    pub found: Vec<(usize, usize)>,
}

impl Measurement {
    pub fn total(&self) -> Duration {
        self.compile + self.search
    }
}

impl Engine {
    pub const ALL: [Self; 3] = [Self::Set, Self::Loop, Self::RustSet];

    pub fn name(self) -> &'static str {
        match self {
            Self::Set => "set",
            Self::Loop => "loop",
            Self::RustSet => "RegexSet",
        }
    }

    pub fn measure(self, workload: &Workload) -> Result<Measurement> {
        let Workload { rules, perl_rules, lines, ignore_case, .. } = workload;
        let syntax = if *ignore_case { Syntax::EGREP | Syntax::ICASE } else { Syntax::EGREP };
        match self {
            Self::Set => measure(
                lines,
                || Ok(utf8::RegexSet::new(rules, syntax)?),
                |set, line| Ok(set.matches(line)?),
            ),
            Self::Loop => measure(
                lines,
                || rules.iter().map(|rule| Ok(utf8::Regex::new(rule, syntax)?)).collect(),
                |each: &Vec<_>, line| {
                    let mut found = Vec::new();
                    for (index, regex) in each.iter().enumerate() {
                        if regex.is_match(line)? {
                            found.push(index);
                        }
                    }
                    Ok(found)
                },
            ),
            // At its best: without Unicode classes, and with room for its lazy DFA.
            Self::RustSet => measure(
                lines,
                || {
                    let mut builder = regex::bytes::RegexSetBuilder::new(perl_rules);
                    Ok(builder
                        .unicode(false)
                        .case_insensitive(*ignore_case)
                        .size_limit(1 << 30)
                        .dfa_size_limit(1 << 30)
                        .build()?)
                },
                |set, line| Ok(set.matches(line.as_bytes()).into_iter().collect()),
            ),
        }
    }
}

fn measure<T>(
    lines: &[String],
    compile: impl FnOnce() -> Result<T>,
    search: impl Fn(&T, &str) -> Result<Vec<usize>>,
) -> Result<Measurement> {
    let (mut found, start) = (Vec::new(), Instant::now());
    let compiled = compile()?;
    let compile = start.elapsed();
    for (number, line) in lines.iter().enumerate() {
        found.extend(search(&compiled, line)?.into_iter().map(|rule| (number, rule)));
    }
    let (search, held) = (start.elapsed() - compile, heap_in_use());
    drop(compiled);
    Ok(Measurement { compile, search, heap: held.saturating_sub(heap_in_use()), found })
}

#[allow(unsafe_code)]
fn heap_in_use() -> usize {
    // SAFETY: it only reads the allocator's counters.
    let libc::mallinfo2 { uordblks, hblkhd, .. } = unsafe { libc::mallinfo2() };
    uordblks + hblkhd
}
