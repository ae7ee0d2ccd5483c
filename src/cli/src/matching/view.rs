//! How matches, comparisons and bad patterns look.

use std::ops::Range;

use dialex::{Captures, Error, Regex};

use super::Outcome;
use crate::args::Named;
use crate::terminal::{Shown, table};

pub fn heading(text: &[u8], line_number: Option<u64>) -> Vec<u8> {
    let number = line_number.map(|number| format!("{number}: ")).unwrap_or_default();
    label(&number).quoted(text).ascii("\n").bytes
}

/// A row for the match and one for each group.
pub fn groups(text: &[u8], groups: &Captures) -> Vec<u8> {
    let row = |(index, span): (usize, Option<Range<usize>>)| {
        let name = if index == 0 { label("match") } else { label(&format!("\\{index}")) };
        match span {
            Some(span) => vec![name, label(&format!("{span:?}")), label("").quoted(&text[span])],
            None => vec![name, label("unset")],
        }
    };
    table(&groups.iter().enumerate().map(row).collect::<Vec<_>>())
}

/// A row for each dialect, with a column for the match and one for each group.
pub fn comparison(text: &[u8], outcomes: &[Named<Outcome>]) -> Vec<u8> {
    let cell = |(index, span): (usize, Option<Range<usize>>)| {
        let name = if index == 0 { label("") } else { label(&format!("\\{index} ")) };
        match span {
            Some(span) => name.ascii(&format!("{span:?} ")).quoted(&text[span]),
            None => name.ascii("unset"),
        }
    };
    let row = |(dialect, outcome): &Named<Outcome>| {
        let mut row = vec![label(dialect)];
        match outcome {
            Ok(Some(groups)) => row.extend(groups.iter().enumerate().map(cell)),
            Ok(None) => row.push(label("no match")),
            Err(error) => {
                let place = error.offset().map(|offset| format!(" at byte {offset}"));
                row.push(label(&format!("error{}: {error}", place.unwrap_or_default())));
            }
        }
        row
    };
    table(&outcomes.iter().map(row).collect::<Vec<_>>())
}

/// Each distinct error in the pattern, after the dialects that report it.
pub fn rejections(pattern: &[u8], readings: &[Named<Result<Regex, Error>>]) -> Vec<u8> {
    let mut errors: Vec<(&Error, Vec<&str>)> = Vec::new();
    for (dialect, reading) in readings {
        let Err(error) = reading else { continue };
        match errors.iter_mut().find(|(seen, _)| *seen == error) {
            Some((_, dialects)) => dialects.push(dialect),
            None => errors.push((error, vec![dialect])),
        }
    }
    let describe = |(error, dialects): &(&Error, Vec<&str>)| {
        let summary = format!("{}: {error}", dialects.join(", ")).into_bytes();
        [summary, error.offset().map(|offset| caret(pattern, offset)).unwrap_or_default()].concat()
    };
    errors.iter().map(describe).collect::<Vec<_>>().join(&b'\n')
}

/// The line of the pattern that holds `offset`, with a caret below that place.
fn caret(pattern: &[u8], offset: usize) -> Vec<u8> {
    let is_newline = |&byte: &u8| byte == b'\n';
    let start = pattern[..offset].iter().rposition(is_newline).map_or(0, |newline| newline + 1);
    let line = pattern[start..].split(is_newline).next().unwrap_or_default();
    let indent = " ".repeat(Shown::plain(&pattern[start..offset]).width);
    [b"\n  ", &Shown::plain(line).bytes[..], b"\n  ", indent.as_bytes(), b"^"].concat()
}

fn label(text: &str) -> Shown {
    Shown::default().ascii(text)
}
