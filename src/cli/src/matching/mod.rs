//! `dialex match`: searches a text or the lines of standard input, in one dialect or in all.

mod excerpt;
mod hints;
mod perl;
mod view;

use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::process::ExitCode;

use dialex::{Captures, Error, Regex};

pub use self::excerpt::Length;
use self::hints::Hints;
use crate::args::{MatchArgs, Named};
use crate::report::{self, Failure};
use crate::terminal;

/// What one dialect makes of the pattern and a text.
type Outcome = Result<Option<Captures>, Error>;

pub fn search(args: &MatchArgs) -> Result<ExitCode, Failure> {
    if !terminal::adopt_locale() {
        report::warn(
            "the locale in LC_ALL, LC_CTYPE, LC_COLLATE or LANG is not installed; using C",
        );
    }
    let compile = |&(name, syntax)| (name, args.builder(syntax).build(&args.pattern));
    let readings: Vec<_> = args.dialects.iter().map(compile).collect();
    if readings.iter().all(|(_, regex)| regex.is_err()) {
        return Err(Failure::new(view::rejections(&args.pattern, &readings, args.length)));
    }
    perl::hint(args).iter().for_each(|hint| report::warn(hint));
    let output = BufWriter::new(io::stdout().lock());
    let mut search =
        Search { readings, output, length: args.length, matched: false, failed: false };
    match &args.text {
        Some(text) => search.show(text, None).map(drop)?,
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

struct Search {
    readings: Vec<Named<Result<Regex, Error>>>,
    output: BufWriter<io::StdoutLock<'static>>,
    length: Length,
    matched: bool,
    failed: bool,
}

impl Search {
    fn show_lines(&mut self, mut hints: Hints, crlf: bool) -> Result<(), Failure> {
        let unreadable = |error| Failure::new(format!("cannot read standard input: {error}"));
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
                && let Some(hint) = hints.for_miss(line, |text| self.is_match(text))
            {
                self.flush()?;
                report::warn(&format!("line {number} {hint}"));
            }
        }
        Ok(())
    }

    fn is_match(&self, text: &[u8]) -> bool {
        let mut regexes = self.readings.iter().flat_map(|(_, regex)| regex);
        regexes.any(|regex| regex.is_match(text) == Ok(true))
    }

    fn show(&mut self, text: &[u8], line_number: Option<u64>) -> Result<Verdict, Failure> {
        let mut outcomes = Vec::new();
        for (name, regex) in &self.readings {
            let outcome: Outcome = match regex {
                Ok(regex) => regex.captures(text).inspect_err(|_| self.failed = true),
                Err(rejection) => Err(rejection.clone()),
            };
            outcomes.push((*name, outcome));
        }
        let found =
            outcomes.iter().find_map(|(_, outcome)| outcome.as_ref().ok()?.as_ref()?.get(0));
        self.matched |= found.is_some();
        let body = match (&outcomes[..], line_number) {
            ([(_, Ok(Some(groups)))], _) => view::groups(text, groups, self.length),
            ([(_, Ok(None))], None) => b"  no match\n".to_vec(),
            ([(_, Ok(None))], Some(_)) => return Ok(Verdict::Miss),
            ([(_, Err(error))], _) => {
                self.flush()?;
                let place = line_number.map(|number| format!("line {number}: "));
                report::complain(format!("{}{error}", place.unwrap_or_default()));
                return Ok(Verdict::Error);
            }
            _ => view::comparison(text, &outcomes, self.length),
        };
        let focus = found.as_ref().map_or(0, |span| span.start);
        let block = [view::heading(text, line_number, focus, self.length), body].concat();
        self.output.write_all(&block).map_err(Failure::output)?;
        Ok(if found.is_some() { Verdict::Match } else { Verdict::Miss })
    }

    fn flush(&mut self) -> Result<(), Failure> {
        self.output.flush().map_err(Failure::output)
    }
}
