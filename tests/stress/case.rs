//! A pattern, a subject, and the answer that follows from how the two are built.

use std::ffi::c_int;

use dialex::Mode;

use crate::support::posix::REG_ENHANCED;

/// A start and an end.
pub type Span = (usize, usize);

/// What an answer may depend on.
#[derive(Clone, Copy)]
pub struct Setting {
    pub mode: Mode,
    pub utf8: bool,
}

impl Setting {
    pub fn by_mode<T>(self, posix: T, compat: T) -> T {
        if self.mode == Mode::Posix { posix } else { compat }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Search {
    /// One `regexec`.
    First,
    /// `regexec` again from the end of each match, with `REG_NOTBOL` and no `REG_STARTEND`.
    Advancing,
    /// The Rust iterator, which keeps what one search learns for the next, as `dialex_replace` does.
    Iterating,
    /// One `re_search` from the end to the start.
    Backward,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    NoMatch,
    /// The match and its groups, as far as they were asked for.
    Match(Vec<Option<Span>>),
    Matches {
        count: usize,
        bytes: usize,
    },
    /// `REG_ESIZE` or `REG_ESPACE`.
    Refusal,
}

pub struct Case {
    pub pattern: String,
    pub cflags: c_int,
    pub subject: String,
    pub search: Search,
    pub answer: Answer,
    pub may_refuse: bool,
}

/// A case in extended syntax. It expects no match until it is told of one.
pub fn extended(pattern: impl Into<String>, subject: impl Into<String>) -> Case {
    Case { cflags: libc::REG_EXTENDED, ..basic(pattern, subject) }
}

/// The same in basic syntax.
pub fn basic(pattern: impl Into<String>, subject: impl Into<String>) -> Case {
    let (pattern, subject) = (pattern.into(), subject.into());
    let (search, answer) = (Search::First, Answer::NoMatch);
    Case { pattern, cflags: 0, subject, search, answer, may_refuse: false }
}

impl Case {
    /// Expects the match and all of its groups.
    pub fn finds(self, spans: &[Span]) -> Self {
        Self { answer: Answer::Match(spans.iter().copied().map(Some).collect()), ..self }
    }

    /// Expects so many matches, of so many bytes in all.
    pub fn finds_many(self, count: usize, bytes: usize) -> Self {
        Self { search: Search::Advancing, answer: Answer::Matches { count, bytes }, ..self }
    }

    pub fn iterating(self) -> Self {
        Self { search: Search::Iterating, ..self }
    }

    pub fn backward(self) -> Self {
        Self { search: Search::Backward, ..self }
    }

    pub fn ignoring_case(self) -> Self {
        Self { cflags: self.cflags | libc::REG_ICASE, ..self }
    }

    pub fn enhanced(self) -> Self {
        Self { cflags: self.cflags | REG_ENHANCED, ..self }
    }

    pub fn or_refuses(self) -> Self {
        Self { may_refuse: true, ..self }
    }
}
