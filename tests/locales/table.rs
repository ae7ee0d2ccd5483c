//! Runs the tables in `cases/`, in both modes and with each tuning.
//!
//! A line `@ LOCALE OPTION...` applies to the rows after it; `CTYPE+COLLATE` mixes two locales. A
//! row is an extended pattern with subjects that it matches whole (`yes`), with subjects in which it
//! finds nothing (`no`), with one subject and a span, or with an error code. `<xx>` is one byte.

use std::ops::Range;

use dialex::{Builder, Mode, Regex, Syntax};

use crate::locales::{self, ThreadLocale};
use crate::tunings;

/// With the option `long`, each subject is also searched amid this many spaces on either side.
const PADDING: usize = 5_000;

fn bytes(mut text: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    while let Some(first) = text.chars().next() {
        let digits = text.get(1..3).filter(|_| first == '<' && text[3..].starts_with('>'));
        let byte = digits.and_then(|digits| u8::from_str_radix(digits, 16).ok());
        let (spelling, rest) = text.split_at(if byte.is_some() { 4 } else { first.len_utf8() });
        bytes.extend(byte.as_ref().map_or(spelling.as_bytes(), std::slice::from_ref));
        text = rest;
    }
    bytes
}

fn builders(options: &[&str]) -> Vec<Builder<'static>> {
    let has = |option| options.contains(&option);
    let case = if has("icase") { Syntax::ICASE } else { Syntax::default() };
    let builder = Builder::new(Syntax::POSIX_EXTENDED | case).code_point_ranges(has("code-points"));
    let modes = [(Mode::Posix, !has("compat")), (Mode::Compat, !has("posix"))];
    let modes = modes.into_iter().filter_map(|(mode, applies)| applies.then_some(mode));
    modes.flat_map(|mode| tunings().map(|tuning| builder.mode(mode).tuning(tuning))).collect()
}

fn expectations(words: &[&str]) -> Vec<(Vec<u8>, Option<Range<usize>>)> {
    let whole = |subject: Vec<u8>| (subject.clone(), Some(0..subject.len()));
    match words {
        ["yes", subjects @ ..] => subjects.iter().map(|subject| whole(bytes(subject))).collect(),
        ["no", subjects @ ..] => subjects.iter().map(|subject| (bytes(subject), None)).collect(),
        [span, subject] => {
            let (start, end) = span.split_once("..").unwrap();
            vec![(bytes(subject), Some(start.parse().unwrap()..end.parse().unwrap()))]
        }
        _ => panic!("a row cannot end in {words:?}"),
    }
}

fn check_searches(regex: &Regex, words: &[&str], is_long: bool) -> Result<(), String> {
    for (subject, span) in expectations(words) {
        for padding in [0, PADDING].into_iter().take(1 + usize::from(is_long)) {
            let text = [vec![b' '; padding], subject.clone(), vec![b' '; padding]].concat();
            let expected = span.clone().map(|span| span.start + padding..span.end + padding);
            let found = (regex.find(&text).unwrap(), regex.is_match(&text).unwrap());
            if found != (expected, span.is_some()) {
                return Err(format!("{found:?} on {} at {padding}", subject.escape_ascii()));
            }
        }
    }
    Ok(())
}

fn check_row(row: &str, options: &[&str]) -> Result<(), String> {
    let words: Vec<_> = row.split_whitespace().collect();
    builders(options).iter().try_for_each(|builder| {
        match (builder.build(bytes(words[0])), &words[1..]) {
            (Err(error), [code]) if format!("{:?}", error.code()) == *code => Ok(()),
            (Err(error), _) => Err(error.to_string()),
            (Ok(_), [_]) => Err("it compiles".into()),
            (Ok(regex), words) => check_searches(&regex, words, options.contains(&"long")),
        }
    })
}

fn check_table(table: &str) {
    let mut faults = Vec::new();
    for section in table.split("\n@ ").skip(1) {
        let (heading, rows) = section.split_once('\n').unwrap();
        let options: Vec<_> = heading.split(' ').collect();
        let (ctype, collate) = options[0].split_once('+').unwrap_or((options[0], options[0]));
        if !locales::available(&[ctype, collate]) {
            continue;
        }
        let _locale = ThreadLocale::mixed(ctype, collate);
        for row in rows.lines().filter(|row| !row.is_empty() && !row.starts_with('#')) {
            let fault = check_row(row, &options).err();
            faults.extend(fault.map(|fault| format!("{heading}: {row}: {fault}")));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn encodings() {
    check_table(include_str!("cases/encodings.txt"));
}

#[test]
fn case() {
    check_table(include_str!("cases/case.txt"));
}

#[test]
fn collation() {
    check_table(include_str!("cases/collation.txt"));
}
