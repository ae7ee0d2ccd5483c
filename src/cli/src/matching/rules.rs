//! `dialex match -f`: rules from files, each named by its file and line.

use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use dialex::{RegexSet, SetError};

use super::excerpt::Length;
use super::hints::BYTE_ORDER_MARK;
use super::view;
use crate::args::MatchArgs;
use crate::report::{self, Failure};
use crate::terminal::{Shown, table};

pub struct Rules {
    pub set: RegexSet,
    rules: Vec<Rule>,
}

struct Rule {
    /// `FILE:LINE`.
    name: Vec<u8>,
    pattern: Vec<u8>,
}

impl Rule {
    fn blame(&self, error: &SetError) -> Vec<u8> {
        [&Shown::plain(&self.name).bytes[..], format!(": {}", error.error()).as_bytes()].concat()
    }
}

impl Rules {
    pub fn compile(files: &[PathBuf], args: &MatchArgs) -> Result<Self, Failure> {
        let mut rules = Vec::new();
        for path in files {
            rules.append(&mut read(path)?);
        }
        let (_, syntax) = args.dialects[0];
        let rejection = |error: SetError| {
            let Some(index) = error.index() else { return Failure::new(error.to_string()) };
            let (rule, offset): (&Rule, _) = (&rules[index], error.error().offset());
            let caret = offset.map(|offset| view::caret(&rule.pattern, offset, args.length));
            Failure::new([rule.blame(&error), caret.unwrap_or_default()].concat())
        };
        let patterns = rules.iter().map(|rule| &rule.pattern);
        let set = args.builder(syntax).build_set(patterns).map_err(rejection)?;
        Ok(Self { set, rules })
    }

    /// A row for each rule that matches `text`, or the message of an error.
    pub fn matching(&self, text: &[u8], length: Length) -> Result<Option<Vec<u8>>, Vec<u8>> {
        let found = self.set.matches(text).map_err(|error| match error.index() {
            Some(index) => self.rules[index].blame(&error),
            None => error.to_string().into_bytes(),
        })?;
        let row = |&index: &usize| {
            let Rule { name, pattern } = &self.rules[index];
            vec![Shown::plain(name), length.ends(Shown::default(), pattern)]
        };
        Ok((!found.is_empty()).then(|| table(&found.iter().map(row).collect::<Vec<_>>())))
    }
}

/// Every line is a rule but an empty one, which would match everything.
fn read(path: &Path) -> Result<Vec<Rule>, Failure> {
    let shown = path.display();
    let bytes =
        fs::read(path).map_err(|error| Failure::new(format!("cannot read {shown}: {error}")))?;
    if bytes.starts_with(BYTE_ORDER_MARK) {
        report::warn(&format!("{shown} starts with a byte-order mark, which is part of its rule"));
    }
    if bytes.windows(2).any(|pair| pair == b"\r\n") {
        report::warn(&format!("{shown} has CR LF line ends, and each CR is part of its rule"));
    }
    let rule = |(pattern, number): (&[u8], u64)| Rule {
        name: [path.as_os_str().as_bytes(), format!(":{number}").as_bytes()].concat(),
        pattern: pattern.to_vec(),
    };
    let lines = bytes.split(|&byte| byte == b'\n').zip(1..);
    Ok(lines.filter(|(line, _)| !line.is_empty()).map(rule).collect())
}
