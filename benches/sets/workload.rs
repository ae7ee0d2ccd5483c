//! Rules, and lines to try them on.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

const HOST_RULES: usize = 20_000;

pub struct Workload {
    pub name: &'static str,
    pub rules: Vec<String>,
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
        Self { name: "hosts", perl_rules: rules.clone(), rules, lines }
    }
}

/// Rust's regex refuses a few rules, such as those with back-references. It is spared them.
fn or_nothing(rule: String) -> String {
    let is_taken = regex::bytes::RegexBuilder::new(&rule).unicode(false).build().is_ok();
    if is_taken { rule } else { r"[^\x00-\xff]".into() }
}
