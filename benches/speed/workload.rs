//! Workloads, and the tables that list them.

use std::collections::HashMap;
use std::ffi::CString;
use std::fs;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};

use crate::subject::Subject;

/// What one pass does: the `mode` column of a table.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Task {
    /// Asks of each line whether it matches.
    Filter,
    /// Finds the first match in each line, with all groups.
    Groups,
    /// Finds every match in the whole text.
    All,
    /// Compiles, finds all groups in each line, and frees.
    Life,
    /// Compiles, finds all groups and frees, for each of the first lines.
    Once,
}

impl Task {
    fn parse(word: &str) -> Result<Self> {
        Ok(match word {
            "filter" => Self::Filter,
            "groups" => Self::Groups,
            "all" => Self::All,
            "life" => Self::Life,
            "once" => Self::Once,
            _ => bail!("unknown mode {word:?}"),
        })
    }

    pub fn wants_groups(self) -> bool {
        matches!(self, Self::Groups | Self::Life | Self::Once)
    }

    /// Whether the pattern is compiled before the clock starts.
    pub fn is_search(self) -> bool {
        !matches!(self, Self::Life | Self::Once)
    }

    pub fn kind(self) -> &'static str {
        match self {
            Self::Filter | Self::Groups | Self::All => "SEARCH",
            Self::Life => "LIFE",
            Self::Once => "ONCE",
        }
    }
}

#[derive(Clone, Copy)]
pub struct Flags {
    pub extended: bool,
    pub ignore_case: bool,
    pub newline: bool,
    pub enhanced: bool,
}

impl Flags {
    pub fn parse(letters: &str) -> Result<Self> {
        ensure!(letters.chars().all(|c| "Einp-".contains(c)), "unknown flag in {letters:?}");
        let has = |letter| letters.contains(letter);
        Ok(Self {
            extended: has('E'),
            ignore_case: has('i'),
            newline: has('n'),
            enhanced: has('p'),
        })
    }
}

#[derive(Clone)]
pub struct Workload {
    pub name: String,
    pub task: Task,
    pub locale: String,
    pub flags: Flags,
    pub subject: Arc<Subject>,
    pub pattern: CString,
    /// The pattern as PCRE2 and Rust's regex spell it.
    pub perl: String,
}

impl Workload {
    /// The name without its last part: `editor-line-7` is of the family `editor-line`.
    pub fn family(&self) -> &str {
        self.name.rsplit_once('-').map_or(&self.name, |(family, _)| family)
    }

    pub fn is_utf8(&self) -> bool {
        self.locale.to_ascii_lowercase().replace('-', "").contains(".utf8")
    }
}

/// The workloads in `folder` whose name contains `only`.
pub fn select(folder: Option<&Path>, only: &str) -> Result<Vec<Workload>> {
    let folder = folder.context("name a folder of workloads, or run `make bench`")?;
    let path = folder.join("workloads.tsv");
    let table = fs::read_to_string(&path).with_context(|| format!("reading {}", path.display()))?;
    let read_text = |name: &str| anyhow::Ok(fs::read(folder.join("text").join(name))?);
    let mut subjects = HashMap::new();
    let mut workloads = Vec::new();
    for row in table.lines().skip(1).filter(|row| !row.is_empty() && !row.starts_with('#')) {
        let fields: Vec<_> = row.split('\t').collect();
        let [name, task, locale, flags, text, pattern, perl] = fields[..] else {
            bail!("the row of {} has {} columns instead of 7", fields[0], fields.len());
        };
        if !name.contains(only) {
            continue;
        }
        if !subjects.contains_key(text) {
            let subject = read_text(text).and_then(Subject::new);
            subjects.insert(text, subject.with_context(|| format!("the text {text}"))?);
        }
        workloads.push(Workload {
            name: name.to_owned(),
            task: Task::parse(task)?,
            locale: locale.to_owned(),
            flags: Flags::parse(flags)?,
            subject: Arc::clone(&subjects[text]),
            pattern: CString::new(pattern)?,
            perl: if perl == "-" { pattern } else { perl }.to_owned(),
        });
    }
    ensure!(!workloads.is_empty(), "no workload fits the options");
    Ok(workloads)
}
