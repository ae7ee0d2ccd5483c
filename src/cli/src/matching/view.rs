//! How matches, comparisons and bad patterns look.

use std::fmt::Debug;
use std::ops::Range;

use dialex::{Captures, Edits, Error, Regex, StreamMatch};

use crate::args::{ENHANCED_OPTION, Named};
use crate::excerpt::{Length, dots};
use crate::terminal::{Shown, table};

/// What one dialect makes of the pattern and a text.
pub type Outcome = Result<Option<(Captures, Edits)>, Error>;

/// The text, or its part around the offset `focus`.
pub fn heading(text: &[u8], line_number: Option<u64>, focus: usize, length: Length) -> Vec<u8> {
    let number = line_number.map(|number| format!("{number}: ")).unwrap_or_default();
    length.around(label(&number), text, focus).ascii("\n").bytes
}

/// A row for the match, one for each group, and one for any edits.
pub fn groups(
    text: &[u8],
    regex: &Regex,
    groups: &Captures,
    edits: &Edits,
    length: Length,
) -> Vec<u8> {
    let row = |(index, span): (usize, Option<Range<usize>>)| {
        group_row(regex, index, span.map(|span| (span.clone(), &text[span])), length)
    };
    let errors =
        kinds(edits).map(|kinds| vec![label("errors"), label(&edits.cost.to_string()), kinds]);
    table(&groups.iter().enumerate().map(row).chain(errors).collect::<Vec<_>>())
}

/// A row for a match in a stream, and one for each group.
pub fn stream_match(regex: &Regex, found: &StreamMatch, length: Length) -> Vec<u8> {
    let rows = found.iter().enumerate().map(|(index, it)| group_row(regex, index, it, length));
    table(&rows.collect::<Vec<_>>())
}

fn group_row(
    regex: &Regex,
    index: usize,
    group: Option<(Range<impl Debug>, &[u8])>,
    length: Length,
) -> Vec<Shown> {
    let name = if index == 0 { label("match") } else { group_label(regex, index) };
    match group {
        Some((span, text)) => vec![name, label(&format!("{span:?}")), length.ends(label(""), text)],
        None => vec![name, label("unset")],
    }
}

/// A group's number, and its name if it has one.
fn group_label(regex: &Regex, index: usize) -> Shown {
    match regex.capture_names().nth(index).flatten() {
        Some(name) => Shown::plain(format!("\\{index} {name}").as_bytes()),
        None => label(&format!("\\{index}")),
    }
}

/// How many characters are extra, missing and wrong, if any is.
fn kinds(edits: &Edits) -> Option<Shown> {
    let counts =
        [(edits.insertions, "extra"), (edits.deletions, "missing"), (edits.substitutions, "wrong")];
    let present = counts.iter().filter(|(count, _)| *count > 0);
    let kinds: Vec<_> = present.map(|(count, kind)| format!("{count} {kind}")).collect();
    (!kinds.is_empty()).then(|| label(&kinds.join(", ")))
}

/// A row for each dialect, with a column for the match and one for each group.
pub fn comparison(
    text: &[u8],
    readings: &[Named<Result<Regex, Error>>],
    outcomes: &[Named<Outcome>],
    length: Length,
) -> Vec<u8> {
    let cell = |regex: Option<&Regex>, (index, span): (usize, Option<Range<usize>>)| {
        let name = regex.filter(|_| index > 0).map(|regex| group_label(regex, index).ascii(" "));
        let name = name.unwrap_or_default();
        match span {
            Some(span) => length.ends(name.ascii(&format!("{span:?} ")), &text[span]),
            None => name.ascii("unset"),
        }
    };
    let row = |((dialect, outcome), (_, regex)): (&Named<Outcome>, &Named<Result<_, _>>)| {
        let mut row = vec![label(dialect)];
        match outcome {
            Ok(Some((groups, edits))) => {
                let cells = groups.iter().enumerate().map(|it| cell(regex.as_ref().ok(), it));
                row.extend(cells.chain(kinds(edits)))
            }
            Ok(None) => row.push(label("no match")),
            Err(error) => {
                let place = error.offset().map(|offset| format!(" at byte {offset}"));
                let error = error.naming(ENHANCED_OPTION);
                row.push(label(&format!("error{}: {error}", place.unwrap_or_default())));
            }
        }
        row
    };
    table(&outcomes.iter().zip(readings).map(row).collect::<Vec<_>>())
}

/// Each distinct error in the pattern, after the dialects that report it.
pub fn rejections(
    pattern: &[u8],
    readings: &[Named<Result<Regex, Error>>],
    length: Length,
) -> Vec<u8> {
    let mut errors: Vec<(&Error, Vec<&str>)> = Vec::new();
    for (dialect, reading) in readings {
        let Err(error) = reading else { continue };
        match errors.iter_mut().find(|(seen, _)| *seen == error) {
            Some((_, dialects)) => dialects.push(dialect),
            None => errors.push((error, vec![dialect])),
        }
    }
    let describe = |(error, dialects): &(&Error, Vec<&str>)| {
        let summary =
            format!("{}: {}", dialects.join(", "), error.naming(ENHANCED_OPTION)).into_bytes();
        let place = error.offset().map(|offset| caret(pattern, offset, length));
        [summary, place.unwrap_or_default()].concat()
    };
    errors.iter().map(describe).collect::<Vec<_>>().join(&b'\n')
}

/// The line of the pattern that holds `offset`, with a caret below that place.
pub fn caret(pattern: &[u8], offset: usize, length: Length) -> Vec<u8> {
    let is_newline = |&byte: &u8| byte == b'\n';
    let start = pattern[..offset].iter().rposition(is_newline).map_or(0, |newline| newline + 1);
    let line = pattern[start..].split(is_newline).next().unwrap_or_default();
    let window = length.window(line, offset - start);
    let [before, after] = dots(line, &window);
    let indent = before.len() + Shown::plain(&line[window.start..offset - start]).width;
    let below = format!("{after}\n  {}^", " ".repeat(indent));
    [b"\n  ", before.as_bytes(), &Shown::plain(&line[window]).bytes, below.as_bytes()].concat()
}

fn label(text: &str) -> Shown {
    Shown::default().ascii(text)
}
