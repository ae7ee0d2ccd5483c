//! Reads a file of rules however it was saved, or says what stands in the way.

use std::fs;
use std::path::Path;

use super::hints::BYTE_ORDER_MARK;
use super::wide::Wide;
use crate::report::{self, Failure};
use crate::{locale, terminal};

/// What DOS put at the end of a text.
const END_OF_FILE: &[u8] = b"\x1a";

pub struct Rule {
    /// `FILE:LINE`.
    pub name: Vec<u8>,
    pub pattern: Vec<u8>,
}

/// Every line is a rule but an empty one, which would match everything.
pub fn read(path: &Path) -> Result<Vec<Rule>, Failure> {
    let text = decoded(path)?;
    let text = text.strip_suffix(END_OF_FILE).unwrap_or(&text);
    let rule = |(line, number): (&[u8], u64)| {
        // Files that were joined have a mark at the start of each.
        let pattern = line.strip_prefix(BYTE_ORDER_MARK).unwrap_or(line).to_vec();
        let name = [path.as_os_str().as_encoded_bytes(), format!(":{number}").as_bytes()].concat();
        (!pattern.is_empty()).then_some(Rule { name, pattern })
    };
    let rules: Vec<_> = lines(text).zip(1..).filter_map(rule).collect();
    if rules.is_empty() {
        report::warn(&format!("{} has no rules", path.display()));
    }
    Ok(rules)
}

/// A line ends in LF, in CR, or in any number of CRs and an LF.
fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(|&byte| byte == b'\n').flat_map(|line| {
        let len = line.iter().rposition(|&byte| byte != b'\r').map_or(0, |last| last + 1);
        line[..len].split(|&byte| byte == b'\r')
    })
}

/// The file's bytes, in UTF-8 if it is in a wider encoding.
fn decoded(path: &Path) -> Result<Vec<u8>, Failure> {
    let shown = path.display();
    let bytes =
        fs::read(path).map_err(|error| Failure::new(format!("cannot read {shown}: {error}")))?;
    let Some(wide) = Wide::of(&bytes) else { return Ok(bytes) };
    let fault = || Failure::new(format!("{shown} starts as {}, but is damaged", wide.name()));
    wide.decode(&bytes).map(String::into_bytes).ok_or_else(fault)
}

impl Rule {
    /// What may keep the rule from matching though it cannot be seen, and its offset.
    pub fn hidden_fault(&self) -> Option<(String, usize)> {
        let pattern = &self.pattern;
        let visible = pattern.trim_ascii_end();
        if let Some(fault) = other_encoding(pattern) {
            Some(fault)
        } else if let Some(at) = pattern.iter().position(|&byte| byte == 0) {
            Some(("the rule has a NUL byte; is the file in UTF-16?".into(), at))
        } else if visible.len() < pattern.len() && !visible.ends_with(b"\\") {
            let advice = "the blank at the end is part of the rule: remove it, or write [ ]";
            Some((advice.into(), visible.len()))
        } else {
            None
        }
    }
}

fn other_encoding(pattern: &[u8]) -> Option<(String, usize)> {
    let first = pattern.iter().position(|byte| !byte.is_ascii())?;
    let encoding = locale::encoding();
    // The C locale takes any bytes, but its texts are UTF-8 far more often than not.
    let expects_utf8 = matches!(&*encoding, "UTF-8" | "ANSI_X3.4-1968" | "ASCII" | "US-ASCII");
    let (fault, source, at) = match (str::from_utf8(pattern), expects_utf8) {
        (Ok(_), true) => return None,
        (Err(error), true) => ("is not valid UTF-8".into(), "LATIN1", error.valid_up_to()),
        (Ok(_), false) => (format!("looks like UTF-8, not {encoding}"), "UTF-8", first),
        (Err(_), false) => {
            (format!("is not valid {encoding}"), "LATIN1", terminal::first_invalid_byte(pattern)?)
        }
    };
    Some((format!("the rule {fault}; convert the file, as with iconv -f {source}"), at))
}
