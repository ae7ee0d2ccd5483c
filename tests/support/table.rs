//! Reads tables of cases and runs them through the Rust API.
//!
//! ```text
//! # A comment.
//! define extended egrep posix-extended
//! = A statement, which the rows below it test.
//! in extended +ICASE locale=C.UTF-8
//!     PATTERN  SUBJECT  ANSWER
//! ```
//!
//! An `in` line names dialects, and may add changes of bits (`+ICASE`, `-INTERVALS`), options
//! (`awk-escapes`), a locale (else C) and modes (`posix`, `compat`; else posix). Each row runs in
//! each dialect and mode.
//!
//! In patterns and subjects `∅` is nothing, `␣` a space, `␀` `␉` `␊` are NUL, tab and newline, and
//! `‹e9›` is a raw byte.
//!
//! | Answer | Meaning |
//! |---|---|
//! | `none` | No match. |
//! | `all` | The match is the whole subject. |
//! | `(1,3)` | The match; groups are not compared. |
//! | `(1,3)(?,?)` | The match and every group; this one is unset. |
//! | `Range`, `Range@1`, `Range@1 text` | The error's code, offset and message. |
//! | `09,30-39` | With the subject `⋯`: exactly these bytes match, each taken alone. |
#![allow(dead_code)]

use std::collections::HashMap;
use std::ops::Range;

use dialex::{Builder, Error, Mode, Regex, Syntax, Tuning};

use crate::{bits, locales};

pub struct Statement {
    pub text: &'static str,
    pub rows: Vec<Row>,
}

pub struct Row {
    line: usize,
    pub settings: Settings,
    pattern: &'static str,
    subject: &'static str,
    answer: &'static str,
}

#[derive(Clone, Default)]
pub struct Settings {
    pub dialects: Vec<&'static str>,
    modes: Vec<Mode>,
    locale: Option<&'static str>,
    changes: Vec<&'static str>,
    options: Vec<&'static str>,
}

pub fn read(table: &'static str) -> Vec<Statement> {
    let mut definitions = HashMap::<_, Vec<_>>::new();
    let mut statements = Vec::new();
    let mut settings = None;
    for (line, text) in (1..).zip(table.lines()) {
        let expand = |words: &'static str| -> Vec<_> {
            let meaning = |word| definitions.get(word).cloned().unwrap_or_else(|| vec![word]);
            words.split_whitespace().flat_map(meaning).collect()
        };
        match first_word(text) {
            ("" | "#", _) if !text.starts_with(' ') => {}
            ("define", rest) => {
                let (name, words) = first_word(rest);
                let words = expand(words);
                definitions.insert(name, words);
            }
            ("=", text) => {
                statements.push(Statement { text, rows: Vec::new() });
                settings = None;
            }
            ("in", words) => settings = Some(Settings::from_words(&expand(words))),
            ("", row) => {
                let (pattern, rest) = first_word(row);
                let (subject, answer) = first_word(rest);
                let settings = settings.clone().expect("an `in` line comes before a row");
                let row = Row { line, settings, pattern, subject, answer };
                statements.last_mut().expect("a statement comes first").rows.push(row);
            }
            (word, _) => panic!("line {line}: unknown keyword {word}"),
        }
    }
    statements
}

/// Runs every row, and fails with a list of all wrong answers.
pub fn check(table: &'static str) {
    let mut failures = String::new();
    for Statement { text, rows } in read(table) {
        assert!(!rows.is_empty(), "nothing tests: {text}");
        for row in rows.iter().filter(|row| locales::available(row.settings.locale.as_slice())) {
            let Row { line, pattern, subject, answer, .. } = row;
            let wrong: Vec<_> = row.wrong_answers().collect();
            if !wrong.is_empty() {
                failures += &format!("line {line}: {text}\n  {pattern}  {subject}  {answer}\n");
                failures += &format!("  but {}\n", wrong.join("; "));
            }
        }
    }
    assert!(failures.is_empty(), "\n{failures}");
}

impl Settings {
    fn from_words(words: &[&'static str]) -> Self {
        let mut settings = Self::default();
        for &word in words {
            match word {
                "posix" => settings.modes.push(Mode::Posix),
                "compat" => settings.modes.push(Mode::Compat),
                _ if word.starts_with("locale=") => settings.locale = word.strip_prefix("locale="),
                _ if word.starts_with(['+', '-']) => settings.changes.push(word),
                _ if Syntax::from_name(word).is_some() => settings.dialects.push(word),
                _ => settings.options.push(word),
            }
        }
        if settings.modes.is_empty() {
            settings.modes.push(Mode::Posix);
        }
        assert!(!settings.dialects.is_empty(), "no dialect in {words:?}");
        settings
    }

    fn builder(&self, dialect: &str) -> Builder<'static> {
        let named = Syntax::from_name(dialect).unwrap();
        let syntax = self.changes.iter().copied().fold(named, bits::change);
        let builder = Builder::new(syntax).locale(self.locale.unwrap_or("C"));
        self.options.iter().fold(builder, |builder, &option| match option {
            "awk-escapes" => builder.awk_escapes(true),
            "pattern-list" => builder.pattern_list(true),
            "strict-classes" => builder.strict_classes(true),
            "code-point-ranges" => builder.code_point_ranges(true),
            "newline-anchor" => builder.newline_anchor(true),
            _ => panic!("unknown setting {option}"),
        })
    }
}

impl Row {
    fn wrong_answers(&self) -> impl Iterator<Item = String> {
        let Settings { dialects, modes, .. } = &self.settings;
        let runs = dialects.iter().flat_map(|name| modes.iter().map(move |&mode| (name, mode)));
        runs.filter_map(|(dialect, mode)| {
            let builder = self.settings.builder(dialect).mode(mode);
            // A pattern changes engines as it gets hot, so one search would not meet them all.
            let hot = Tuning { eager: true, ..Tuning::default() };
            let tunings = [("new", Tuning::default()), ("hot", hot), ("plain", Tuning::PLAIN)];
            tunings.into_iter().find_map(|(engines, tuning)| {
                let answer = self.run(builder.tuning(tuning));
                (answer != self.answer).then(|| format!("{answer} ({dialect} {mode:?} {engines})"))
            })
        })
    }

    /// The actual answer, in as much detail as the expected one has.
    fn run(&self, builder: Builder) -> String {
        let answer = builder.build(bytes(self.pattern)).and_then(|regex| match self.subject {
            "⋯" => matching_bytes(&regex),
            subject => self.search(&regex, &bytes(subject)),
        });
        answer.unwrap_or_else(|error| {
            let (code, offset) = (error.code(), error.offset());
            let place = offset.map_or(String::new(), |offset| format!("@{offset}"));
            match (self.answer.contains('@'), self.answer.contains(' ')) {
                (_, true) => format!("{code:?}{place} {error}"),
                (true, _) => format!("{code:?}{place}"),
                _ => format!("{code:?}"),
            }
        })
    }

    fn search(&self, regex: &Regex, subject: &[u8]) -> Result<String, Error> {
        let (exists, span) = (regex.is_match(subject)?, regex.find(subject)?);
        Ok(match regex.captures(subject)? {
            groups
                if exists != span.is_some() || span != groups.as_ref().and_then(|g| g.get(0)) =>
            {
                format!("is_match {exists}, find {span:?} and {groups:?} disagree")
            }
            None => "none".into(),
            Some(_) if self.answer == "all" && span == Some(0..subject.len()) => "all".into(),
            Some(groups) if self.answer.contains(")(") => groups.iter().map(show).collect(),
            Some(_) => show(span),
        })
    }
}

fn show(span: Option<Range<usize>>) -> String {
    span.map_or("(?,?)".into(), |span| format!("({},{})", span.start, span.end))
}

fn matching_bytes(regex: &Regex) -> Result<String, Error> {
    let mut members = Vec::new();
    for byte in 0..=u8::MAX {
        if regex.find([byte])? == Some(0..1) {
            members.push(byte);
        }
    }
    let runs = members.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, .., last] => format!("{first:02x}-{last:02x}"),
        _ => format!("{:02x}", run[0]),
    });
    Ok(runs.collect::<Vec<_>>().join(","))
}

fn first_word(text: &str) -> (&str, &str) {
    text.split_once(' ').map_or((text, ""), |(word, rest)| (word, rest.trim()))
}

fn bytes(notation: &str) -> Vec<u8> {
    let signs = [("∅", ""), ("␣", " "), ("␀", "\0"), ("␉", "\t"), ("␊", "\n")];
    let text = signs.iter().fold(notation.to_owned(), |text, (sign, to)| text.replace(sign, to));
    let pieces = text.split(['‹', '›']).enumerate().flat_map(|(index, piece)| match index % 2 {
        0 => piece.as_bytes().to_vec(),
        _ => vec![u8::from_str_radix(piece, 16).unwrap()],
    });
    pieces.collect()
}
