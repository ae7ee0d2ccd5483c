//! `dialex match -f`: rules from files, each named by its file and line.

use std::collections::BTreeMap;
use std::path::PathBuf;

use dialex::{RegexSet, SetError};

use super::rule_file::{self, Rule};
use super::view;
use crate::args::{ENHANCED_OPTION, MatchArgs};
use crate::excerpt::Length;
use crate::report::{self, Failure};
use crate::terminal::{Shown, table};

pub struct Rules {
    pub set: RegexSet,
    rules: Vec<Rule>,
}

impl Rule {
    fn remark(&self, message: &str) -> Vec<u8> {
        [&Shown::plain(&self.name).bytes[..], b": ", message.as_bytes()].concat()
    }

    fn blame(&self, error: &SetError) -> Vec<u8> {
        self.remark(&error.error().naming(ENHANCED_OPTION).to_string())
    }
}

impl Rules {
    pub fn compile(files: &[PathBuf], args: &MatchArgs) -> Result<Self, Failure> {
        let mut rules = Vec::new();
        for path in files {
            rules.append(&mut rule_file::read(path)?);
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
        let rules = Self { set, rules };
        rules.warn(args.length)?;
        Ok(rules)
    }

    /// Shows each mistake in the first rule that has it, since thousands may.
    fn warn(&self, length: Length) -> Result<(), Failure> {
        let mut places = BTreeMap::<String, Vec<(usize, usize)>>::new();
        for (index, rule) in self.rules.iter().enumerate() {
            let found =
                self.set.warnings(index).map_err(|error| Failure::new(error.to_string()))?;
            let found =
                found.iter().map(|it| (it.naming(ENHANCED_OPTION).to_string(), it.offset()));
            for (message, offset) in rule.hidden_fault().into_iter().chain(found) {
                places.entry(message).or_default().push((index, offset));
            }
        }
        let mut mistakes: Vec<_> = places.into_iter().collect();
        mistakes.sort_by_key(|(_, places)| places[0]);
        for (message, places) in mistakes {
            let (rule, offset) = (&self.rules[places[0].0], places[0].1);
            let others = match places.len() {
                1 => String::new(),
                count => format!(" ({count} rules have this)"),
            };
            let caret = view::caret(&rule.pattern, offset, length);
            report::warn_in_bytes(&[rule.remark(&(message + &others)), caret].concat());
        }
        Ok(())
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
