//! `dialex match`: searches a text or the lines of standard input, in one dialect or in all.

mod view;

use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::process::ExitCode;

use dialex::{Captures, Error, Regex};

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
        return Err(Failure::new(view::rejections(&args.pattern, &readings)));
    }
    let output = BufWriter::new(io::stdout().lock());
    let mut search = Search { readings, output, matched: false, failed: false, hinted: false };
    match &args.text {
        Some(text) => search.show(text, None)?,
        None => search.show_lines()?,
    }
    search.flush()?;
    Ok(if search.failed { report::TROUBLE } else { u8::from(!search.matched) }.into())
}

struct Search {
    readings: Vec<Named<Result<Regex, Error>>>,
    output: BufWriter<io::StdoutLock<'static>>,
    matched: bool,
    failed: bool,
    hinted: bool,
}

impl Search {
    fn show_lines(&mut self) -> Result<(), Failure> {
        let mut input = BufReader::new(io::stdin().lock());
        let mut line = Vec::new();
        for number in 1.. {
            // Whoever types the lines waits for each answer.
            if !input.buffer().contains(&b'\n') {
                self.flush()?;
            }
            line.clear();
            let unreadable = |error| Failure::new(format!("cannot read standard input: {error}"));
            if input.read_until(b'\n', &mut line).map_err(unreadable)? == 0 {
                break;
            }
            if number == 1 && matches!(line[..], [0xff, 0xfe, ..] | [0xfe, 0xff, ..]) {
                report::warn("the input looks like UTF-16; convert it first: iconv -f UTF-16");
            }
            self.show(line.strip_suffix(b"\n").unwrap_or(&line), Some(number))?;
        }
        Ok(())
    }

    fn show(&mut self, text: &[u8], line_number: Option<u64>) -> Result<(), Failure> {
        let mut outcomes = Vec::new();
        for (name, regex) in &self.readings {
            let outcome: Outcome = match regex {
                Ok(regex) => regex.captures(text).inspect_err(|_| self.failed = true),
                Err(rejection) => Err(rejection.clone()),
            };
            self.matched |= matches!(outcome, Ok(Some(_)));
            outcomes.push((*name, outcome));
        }
        let body = match (&outcomes[..], line_number) {
            ([(_, Ok(Some(groups)))], _) => view::groups(text, groups),
            ([(_, Ok(None))], None) => b"  no match\n".to_vec(),
            ([(_, Ok(None))], Some(number)) => return self.hint_at_invisible_bytes(text, number),
            ([(_, Err(error))], _) => {
                self.flush()?;
                let place = line_number.map(|number| format!("line {number}: "));
                report::complain(format!("{}{error}", place.unwrap_or_default()));
                return Ok(());
            }
            _ => view::comparison(text, &outcomes),
        };
        let block = [view::heading(text, line_number), body].concat();
        self.output.write_all(&block).map_err(Failure::output)
    }

    /// As in grep, what Windows editors add is part of the line. Says so once if it costs a match.
    fn hint_at_invisible_bytes(&mut self, line: &[u8], number: u64) -> Result<(), Failure> {
        let unmarked = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line);
        let visible = unmarked.strip_suffix(b"\r").unwrap_or(unmarked);
        let culprit = match (unmarked.len() < line.len(), visible.len() < unmarked.len()) {
            (false, false) => return Ok(()),
            (true, false) => "byte-order mark",
            (false, true) => "carriage return",
            (true, true) => "byte-order mark and carriage return",
        };
        let matches = |regex: &Regex| regex.is_match(visible) == Ok(true);
        if !self.hinted && self.readings.iter().flat_map(|(_, regex)| regex).any(matches) {
            self.hinted = true;
            self.flush()?;
            report::warn(&format!("line {number} would match without its {culprit}"));
        }
        Ok(())
    }

    fn flush(&mut self) -> Result<(), Failure> {
        self.output.flush().map_err(Failure::output)
    }
}
