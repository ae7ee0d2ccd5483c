//! Rules, and lines to try them on.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

const HOST_RULES: usize = 20_000;
const LISTED_LINES: usize = 200;

pub struct Workload {
    pub name: &'static str,
    pub rules: Vec<String>,
    pub ignore_case: bool,
    /// The rules as Rust's regex spells them.
    pub perl_rules: Vec<String>,
    pub lines: Vec<String>,
}

impl Workload {
    /// All of logcheck's rules on the harvest's log, which is repeated to make up the lines.
    pub fn logcheck(harvest: &Path, line_count: usize) -> Result<Self> {
        let read = |name: &str| -> Result<Vec<String>> {
            let path = harvest.join(name);
            let text = fs::read_to_string(&path)
                .with_context(|| format!("reading {}, which harvest writes", path.display()))?;
            Ok(text.lines().map(String::from).collect())
        };
        Ok(Self {
            name: "logcheck",
            ignore_case: false,
            rules: read("sets/logcheck")?,
            perl_rules: read("sets/logcheck-perl")?.into_iter().map(or_nothing).collect(),
            lines: read("text/log")?.into_iter().cycle().take(line_count).collect(),
        })
    }

    /// A block list. A tenth of the hosts are on it, and another tenth only end like one that is.
    pub fn hosts(line_count: usize) -> Self {
        let mut random = fastrand::Rng::with_seed(1);
        let mut label =
            || -> String { (0..random.usize(4..14)).map(|_| random.lowercase()).collect() };
        let names: Vec<_> = (0..HOST_RULES).map(|_| label()).collect();
        let host = |number: usize| match (number % 10, &names[number * 7 / 10 % HOST_RULES]) {
            (0, listed) => format!("{}.{listed}.test", label()),
            (1, listed) => format!("www.{}{listed}.test", label()),
            _ => format!("{}.{}.test", label(), label()),
        };
        let lines = (0..line_count).map(host).collect();
        let rules: Vec<_> = names.iter().map(|name| format!(r"(^|\.){name}\.test$")).collect();
        Self { name: "hosts", ignore_case: false, perl_rules: rules.clone(), rules, lines }
    }

    /// A word filter on lines of ten words. However many lines there are, about
    /// [`LISTED_LINES`] have a word that is listed.
    pub fn words(spelling: Spelling, rule_count: usize, line_count: usize) -> Self {
        let mut random = fastrand::Rng::with_seed(2);
        let mut word =
            || -> String { (0..random.usize(4..10)).map(|_| random.lowercase()).collect() };
        let listed: Vec<_> = (0..rule_count).map(|_| word()).collect();
        let gap = line_count.div_ceil(LISTED_LINES);
        let line = |number: usize| {
            let mut words: Vec<_> = (0..10).map(|_| word()).collect();
            if number.is_multiple_of(gap) {
                words[number / gap % 10] = listed[number / gap % rule_count].clone();
            }
            words.join(" ")
        };
        let lines = (0..line_count).map(line).collect();
        let rules: Vec<_> = listed.iter().map(|word| spelling.rule(word)).collect();
        let (name, ignore_case) = (spelling.name(), spelling == Spelling::Plain);
        Self { name, ignore_case, perl_rules: rules.clone(), rules, lines }
    }
}

/// How the rules of a word filter are written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spelling {
    /// `\bword\b`, ignoring case.
    Plain,
    /// `\b[Ww][Oo][Rr][Dd]\b`
    BothCases,
    /// `\bw[._ ]?o[._ ]?r[._ ]?d\b`
    Gaps,
}

impl Spelling {
    pub const ALL: [Self; 3] = [Self::Plain, Self::BothCases, Self::Gaps];

    pub fn name(self) -> &'static str {
        match self {
            Self::Plain => "icase",
            Self::BothCases => "cases",
            Self::Gaps => "gaps",
        }
    }

    fn rule(self, word: &str) -> String {
        let spell = |letter: char| match self {
            Self::BothCases => format!("[{}{letter}]", letter.to_ascii_uppercase()),
            _ => letter.into(),
        };
        let letters: Vec<_> = word.chars().map(spell).collect();
        format!(r"\b{}\b", letters.join(if self == Self::Gaps { "[._ ]?" } else { "" }))
    }
}

/// Rust's regex refuses a few rules, such as those with back-references. It is spared them.
fn or_nothing(rule: String) -> String {
    let is_taken = regex::bytes::RegexBuilder::new(&rule).unicode(false).build().is_ok();
    if is_taken { rule } else { r"[^\x00-\xff]".into() }
}
