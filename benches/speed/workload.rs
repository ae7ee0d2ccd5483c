//! Workloads, and the tables that list them.

use std::collections::HashMap;
use std::ffi::CString;
use std::sync::Arc;
use std::{fmt, fs};

use anyhow::{Context, Result, bail, ensure};

use crate::options::{Options, choose};
use crate::subject::Subject;
use crate::text;

/// What one pass does: the `mode` column of a table.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Task {
    /// Asks of each line whether it matches.
    Filter,
    /// Finds the first match in each line, with all groups.
    Groups,
    /// Finds every match in the whole text.
    All,
    /// Compiles, finds all groups and frees, for each of the first lines.
    Once,
}

impl Task {
    pub const ALL: [Self; 4] = [Self::Filter, Self::Groups, Self::All, Self::Once];

    pub fn wants_groups(self) -> bool {
        matches!(self, Self::Groups | Self::Once)
    }
}

impl fmt::Display for Task {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["filter", "groups", "all", "once"][*self as usize])
    }
}

/// Where a workload is listed: in the folder on the command line, or beside the benchmark.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Set {
    Given,
    Own,
}

impl Set {
    pub const ALL: [Self; 2] = [Self::Given, Self::Own];
}

impl fmt::Display for Set {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["given", "own"][*self as usize])
    }
}

#[derive(Clone, Copy)]
pub struct Flags {
    pub extended: bool,
    pub ignore_case: bool,
    pub newline: bool,
}

impl Flags {
    pub fn parse(letters: &str) -> Result<Self> {
        ensure!(letters.chars().all(|c| "Ein-".contains(c)), "unknown flag in {letters:?}");
        let has = |letter| letters.contains(letter);
        Ok(Self { extended: has('E'), ignore_case: has('i'), newline: has('n') })
    }
}

#[derive(Clone)]
pub struct Workload {
    pub name: String,
    pub set: Set,
    pub task: Task,
    pub locale: String,
    pub flags: Flags,
    pub subject: Arc<Subject>,
    pub pattern: CString,
    /// The pattern as PCRE2 and Rust's regex spell it.
    pub perl: String,
}

impl Workload {
    pub fn is_utf8(&self) -> bool {
        self.locale.to_ascii_lowercase().replace('-', "").contains(".utf8")
    }
}

/// The workloads that the options ask for. Only their texts are read or generated.
pub fn select(options: &Options) -> Result<Vec<Workload>> {
    let mut workloads = Vec::new();
    if let Some(folder) = &options.folder {
        let path = folder.join("workloads.tsv");
        let context = || format!("reading {}", path.display());
        let table = fs::read_to_string(&path).with_context(context)?;
        let read = |name: &str| Ok(fs::read(folder.join("text").join(name))?);
        workloads = parse(&table, Set::Given, options, read).with_context(context)?;
    }
    workloads.extend(parse(include_str!("../workloads.tsv"), Set::Own, options, text::generate)?);
    Ok(workloads)
}

fn parse(
    table: &str,
    set: Set,
    options: &Options,
    read_text: impl Fn(&str) -> Result<Vec<u8>>,
) -> Result<Vec<Workload>> {
    let mut subjects = HashMap::new();
    let mut workloads = Vec::new();
    for row in table.lines().skip(1).filter(|row| !row.is_empty() && !row.starts_with('#')) {
        let fields: Vec<_> = row.split('\t').collect();
        let [name, task, locale, flags, text, pattern, perl] = fields[..] else {
            bail!("the row of {} has {} columns instead of 7", fields[0], fields.len());
        };
        let task = choose(&Task::ALL, task)?;
        let named = options.only.is_empty() || options.only.iter().any(|glob| fits(glob, name));
        if !named || !options.tasks.contains(&task) || options.set.is_some_and(|only| only != set) {
            continue;
        }
        if !subjects.contains_key(text) {
            let subject = read_text(text).and_then(Subject::new);
            subjects.insert(text, subject.with_context(|| format!("the text {text}"))?);
        }
        let spell = |pattern: &str| match set {
            Set::Given => Ok(pattern.to_owned()),
            Set::Own => text::fill_in_words(pattern),
        };
        workloads.push(Workload {
            name: name.to_owned(),
            set,
            task,
            locale: options.locale.as_deref().unwrap_or(locale).to_owned(),
            flags: Flags::parse(flags)?,
            subject: Arc::clone(&subjects[text]),
            pattern: CString::new(spell(pattern)?)?,
            perl: spell(if perl == "-" { pattern } else { perl })?,
        });
    }
    Ok(workloads)
}

/// Whether `name` is `glob`, in which `*` stands for any text.
fn fits(glob: &str, name: &str) -> bool {
    let Some((head, tail)) = glob.split_once('*') else { return glob == name };
    let Some(rest) = name.strip_prefix(head) else { return false };
    (0..=rest.len()).any(|skipped| rest.get(skipped..).is_some_and(|rest| fits(tail, rest)))
}
