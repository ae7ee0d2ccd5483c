//! `dialex match`: searches a text or the lines of standard input, in one dialect or in all.

mod explain;
mod hints;
mod patterns;
mod rule_file;
mod rules;
mod stream;
mod view;
mod wide;

use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::process::ExitCode;

use dialex::Tolerance;

pub use self::explain::explain;
use self::hints::Hints;
use self::patterns::Patterns;
use self::view::Outcome;
use crate::args::MatchArgs;
use crate::excerpt::Length;
use crate::report::{self, Failure};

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

#[derive(PartialEq)]
enum Verdict {
    Match,
    Miss,
    Error,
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
        match input.fill_buf().map_err(Failure::input)? {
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
            if input.read_until(b'\n', &mut line).map_err(Failure::input)? == 0 {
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
