//! Compiles what the command line asks for: one pattern in each dialect, or rules from files.

use dialex::{Error, ErrorCode, Regex, Syntax, Tolerance};

use super::rules::Rules;
use super::view;
use crate::args::{ENHANCED_OPTION, MatchArgs, Named};
use crate::locale;
use crate::report::{self, Failure};

pub enum Patterns {
    /// One pattern, as each dialect reads it.
    Readings(Vec<Named<Result<Regex, Error>>>),
    Rules(Rules),
}

impl Patterns {
    pub fn compile(args: &MatchArgs) -> Result<Self, Failure> {
        if !locale::adopt() {
            report::warn(
                "the locale in LC_ALL, LC_CTYPE, LC_COLLATE or LANG is not installed; using C",
            );
        }
        if !args.rule_files.is_empty() {
            return Rules::compile(&args.rule_files, args).map(Self::Rules);
        }
        let read = |&(name, syntax)| (name, compile(args, syntax));
        let readings: Vec<_> = args.dialects.iter().map(read).collect();
        if readings.iter().all(|(_, regex)| regex.is_err()) {
            return Err(Failure::new(view::rejections(&args.pattern, &readings, args.length)));
        }
        // Comparing the dialects is asking what each makes of the pattern.
        if let [(_, Ok(regex))] = &readings[..] {
            for warning in regex.warnings().map_err(|error| Failure::new(error.to_string()))? {
                let message = warning.naming(ENHANCED_OPTION).to_string().into_bytes();
                let caret = view::caret(&args.pattern, warning.offset(), args.length);
                report::warn_in_bytes(&[message, caret].concat());
            }
        }
        Ok(Self::Readings(readings))
    }

    pub fn is_match(&self, text: &[u8], tolerance: Tolerance) -> bool {
        match self {
            Self::Readings(readings) => {
                let mut regexes = readings.iter().flat_map(|(_, regex)| regex);
                regexes.any(|regex| matches!(regex.find_approximate(text, tolerance), Ok(Some(_))))
            }
            Self::Rules(rules) => rules.set.is_match(text) == Ok(true),
        }
    }
}

fn compile(args: &MatchArgs, syntax: Syntax) -> Result<Regex, Error> {
    let regex = args.builder(syntax).build(&args.pattern)?;
    // A pattern that can have no edits is refused once, and not for each line.
    match regex.find_approximate("", args.tolerance()) {
        Err(error) if error.code() == ErrorCode::BadPattern => Err(error),
        _ => Ok(regex),
    }
}
