//! `dialex match`: searches a text or the lines of standard input, in one dialect or in all.

mod excerpt;
mod explain;
mod hints;
mod rule_file;
mod rules;
mod stream;
mod view;
mod wide;

use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::process::ExitCode;

use dialex::{Captures, Edits, Error, ErrorCode, Regex, Syntax, Tolerance};

pub use self::excerpt::Length;
pub use self::explain::explain;
use self::hints::Hints;
use self::rules::Rules;
use crate::args::{MatchArgs, Named};
use crate::locale;
use crate::report::{self, Failure};

/// How a message tells the user to turn the enhanced syntax on.
const ENHANCED_OPTION: &str = "--enhanced";

/// What one dialect makes of the pattern and a text.
type Outcome = Result<Option<(Captures, Edits)>, Error>;

pub fn search(args: &MatchArgs) -> Result<ExitCode, Failure> {
    let patterns = Patterns::compile(args)?;
    if let Patterns::Readings(readings) = &patterns
        && let ([(_, Ok(regex))], true) = (&readings[..], args.stream)
    {
        return stream::search(regex, args.length);
    }
    let output = BufWriter::new(io::stdout().lock());
    let (tolerance, length) = (args.tolerance(), args.length);
    let mut search = Search { patterns, tolerance, output, length, matched: false, failed: false };
    match &args.text {
        Some(text) => search.show(text.as_encoded_bytes(), None).map(drop)?,
        None => search.show_lines(Hints::new(args), args.crlf)?,
    }
    search.flush()?;
    Ok(if search.failed { report::TROUBLE } else { u8::from(!search.matched) }.into())
}

fn unreadable(error: io::Error) -> Failure {
    Failure::new(format!("cannot read standard input: {error}"))
}

#[derive(PartialEq)]
enum Verdict {
    Match,
    Miss,
    Error,
}

enum Patterns {
    /// One pattern, as each dialect reads it.
    Readings(Vec<Named<Result<Regex, Error>>>),
    Rules(Rules),
}

impl Patterns {
    fn compile(args: &MatchArgs) -> Result<Self, Failure> {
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

    fn is_match(&self, text: &[u8], tolerance: Tolerance) -> bool {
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

/// What to show below a text.
struct Answer {
    /// The offset to show the text around, if it has a match.
    focus: Option<usize>,
    body: Vec<u8>,
}

struct Search {
    patterns: Patterns,
    tolerance: Tolerance,
    output: BufWriter<io::StdoutLock<'static>>,
    length: Length,
    matched: bool,
    failed: bool,
}

impl Search {
    fn show_lines(&mut self, mut hints: Hints, crlf: bool) -> Result<(), Failure> {
        let mut input = BufReader::new(io::stdin().lock());
        match input.fill_buf().map_err(unreadable)? {
            // A terminal would wait for a second end of input.
            [] => return Ok(()),
            head => hints.for_head(head).iter().for_each(|hint| report::warn(hint)),
        }
        let mut line = Vec::new();
        for number in 1.. {
            // Whoever types the lines waits for each answer.
            if !input.buffer().contains(&b'\n') {
                self.flush()?;
            }
            line.clear();
            if input.read_until(b'\n', &mut line).map_err(unreadable)? == 0 {
                break;
            }
            let without_pair = line.strip_suffix(b"\r\n").filter(|_| crlf);
            let line = without_pair.or(line.strip_suffix(b"\n")).unwrap_or(&line);
            if self.show(line, Some(number))? == Verdict::Miss
                && let Some(hint) =
                    hints.for_miss(line, |text| self.patterns.is_match(text, self.tolerance))
            {
                self.flush()?;
                report::warn(&format!("line {number} {hint}"));
            }
        }
        Ok(())
    }

    fn show(&mut self, text: &[u8], line_number: Option<u64>) -> Result<Verdict, Failure> {
        let Answer { focus, body } = match (self.answer(text), line_number) {
            (Ok(Some(answer)), _) => answer,
            (Ok(None), None) => Answer { focus: None, body: b"  no match\n".to_vec() },
            (Ok(None), Some(_)) => return Ok(Verdict::Miss),
            (Err(message), _) => {
                self.failed = true;
                self.flush()?;
                let place = line_number.map(|number| format!("line {number}: "));
                report::complain([place.unwrap_or_default().into_bytes(), message].concat());
                return Ok(Verdict::Error);
            }
        };
        self.matched |= focus.is_some();
        let heading = view::heading(text, line_number, focus.unwrap_or(0), self.length);
        self.output.write_all(&[heading, body].concat()).map_err(Failure::output)?;
        Ok(if focus.is_some() { Verdict::Match } else { Verdict::Miss })
    }

    /// `None` for a plain miss, and a message for an error that no table shows.
    fn answer(&mut self, text: &[u8]) -> Result<Option<Answer>, Vec<u8>> {
        let readings = match &self.patterns {
            Patterns::Readings(readings) => readings,
            Patterns::Rules(rules) => {
                let rows = rules.matching(text, self.length)?;
                return Ok(rows.map(|body| Answer { focus: Some(0), body }));
            }
        };
        let mut outcomes = Vec::new();
        for (name, regex) in readings {
            let outcome: Outcome = match regex {
                Ok(regex) => regex
                    .captures_approximate(text, self.tolerance)
                    .inspect_err(|_| self.failed = true),
                Err(rejection) => Err(rejection.clone()),
            };
            outcomes.push((*name, outcome));
        }
        let found =
            outcomes.iter().find_map(|(_, outcome)| outcome.as_ref().ok()?.as_ref()?.0.get(0));
        let body = match (&outcomes[..], &readings[0].1) {
            ([(_, Ok(Some((groups, edits))))], Ok(regex)) => {
                view::groups(text, regex, groups, edits, self.length)
            }
            ([(_, Ok(None))], _) => return Ok(None),
            ([(_, Err(error))], _) => return Err(error.to_string().into_bytes()),
            _ => view::comparison(text, readings, &outcomes, self.length),
        };
        Ok(Some(Answer { focus: found.map(|span| span.start), body }))
    }

    fn flush(&mut self) -> Result<(), Failure> {
        self.output.flush().map_err(Failure::output)
    }
}
