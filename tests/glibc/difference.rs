//! One answer on which dialex and glibc disagree, and the means to find out why.

use dialex::Syntax;

use crate::case::{Bytes, Case, Span};
use crate::oracle::{self, Method};
use crate::setting::Setting;

/// Stands for a multibyte character in an outline.
pub const WIDE: u8 = 0xff;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    Error(i32),
    /// It compiled, with so many groups.
    Groups(usize),
    Match(Span),
}

pub struct Difference<'a> {
    pub setting: &'a Setting,
    pub case: &'a Case,
    pub subject: &'a [u8],
    pub ours: Outcome,
    pub theirs: Outcome,
}

impl Difference<'_> {
    pub fn has(&self, bits: Syntax) -> bool {
        self.case.call.syntax().contains(bits)
    }

    pub fn spans(&self) -> Option<(&Span, &Span)> {
        match (&self.ours, &self.theirs) {
            (Outcome::Match(ours), Outcome::Match(theirs)) => Some((ours, theirs)),
            _ => None,
        }
    }

    /// Our match, if it is further left or longer than glibc's.
    pub fn missed_by_glibc(&self) -> Option<&[u8]> {
        self.spans().and_then(|(ours, theirs)| self.better(ours, theirs))
    }

    /// glibc's match, if it is further left or longer than ours.
    pub fn found_only_by_glibc(&self) -> Option<&[u8]> {
        self.spans().and_then(|(ours, theirs)| self.better(theirs, ours))
    }

    fn better(&self, one: &Span, other: &Span) -> Option<&[u8]> {
        let one = one.clone()?;
        let wins =
            other.as_ref().is_none_or(|other| (one.start, other.end) < (other.start, one.end));
        wins.then(|| &self.subject[one])
    }

    /// Whether glibc, going start by start, finds `span` for a reworded question.
    pub fn glibc_finds(&self, span: &Span, pattern: &[u8], subject: &[u8]) -> bool {
        let case = Case {
            call: self.case.call,
            pattern: pattern.into(),
            subjects: [subject.into()].into(),
        };
        let answer = oracle::ask(&[case], Method::Stepwise).remove(0);
        answer.is_some_and(|answer| answer.is_ok_and(|compiled| compiled.spans[0] == *span))
    }

    /// `text` as glibc compares it.
    pub fn folded(&self, text: &[u8]) -> Bytes {
        if self.has(Syntax::ICASE) { self.setting.upper_cased(text) } else { text.into() }
    }

    /// `text` with one byte for each character.
    pub fn outline(&self, text: &[u8]) -> Bytes {
        let outline = |(bytes, _): (&[u8], _)| if bytes.len() > 1 { WIDE } else { bytes[0] };
        self.setting.decode(text).map(outline).collect()
    }

    pub fn pattern_has(&self, tokens: &[&str]) -> bool {
        let outline = self.outline(&self.case.pattern);
        tokens.iter().any(|token| memchr::memmem::find(&outline, token.as_bytes()).is_some())
    }

    /// The characters of the subject that hold, or whose folded forms hold, one of the pattern's invalid bytes.
    pub fn entered_characters(&self) -> Vec<&[u8]> {
        let units = self.setting.decode(&self.case.pattern);
        let invalid: Bytes =
            units.filter(|(_, wide)| wide.is_none()).map(|(bytes, _)| bytes[0]).collect();
        let holds_invalid =
            |bytes: &[u8]| bytes.len() > 1 && bytes.iter().any(|b| invalid.contains(b));
        let is_entered = |bytes: &&[u8]| holds_invalid(bytes) || holds_invalid(&self.folded(bytes));
        self.setting.decode(self.subject).map(|(bytes, _)| bytes).filter(is_entered).collect()
    }
}
