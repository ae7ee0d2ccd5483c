//! A pattern buffer with any [`Config`], so that tests can force a kernel under `regexec`.

use super::compiled::Compiler;
use super::constants::*;
use super::flags::{self, Flags};
use super::posix::regexec;
use super::types::{Match, PatternBuffer};
use crate::config::Config;
use crate::input::Anchors;
use crate::locale::Locale;
use crate::search::Pattern;

pub(crate) struct Buffer(PatternBuffer);

impl Buffer {
    pub fn new(pattern: &str, ignore_case: bool, config: &Config<'static>, locale: &str) -> Self {
        let mut buffer = PatternBuffer::empty();
        let syntax = RE_SYNTAX_POSIX_EXTENDED | if ignore_case { RE_ICASE } else { 0 };
        let locale = Ok(Locale::named(locale.as_bytes()).unwrap());
        assert!(
            buffer
                .compile(Ok(pattern.as_bytes()), syntax, false, &Compiler::new(*config), locale)
                .is_ok()
        );
        Self(buffer)
    }

    pub fn pattern(&self) -> &Pattern {
        &self.0.compiled().ok().unwrap().pattern
    }

    /// The first `count` spans of the match, as slots. Without a `start`, `text` is terminated.
    pub fn search(
        &mut self,
        text: &[u8],
        start: Option<usize>,
        anchors: Anchors,
        count: usize,
    ) -> Result<Option<Vec<usize>>, i32> {
        assert!(start.is_some() || text.ends_with(&[0]));
        self.0.flags = Flags::new(flags::when(anchors.newline(), flags::NEWLINE_ANCHOR));
        let when = |holds: bool, flag: i32| if holds { flag } else { 0 };
        let eflags = when(start.is_some(), REG_STARTEND)
            | when(anchors.not_bol(), REG_NOTBOL)
            | when(anchors.not_eol(), REG_NOTEOL);
        let span = Match { rm_so: start.unwrap_or(0) as _, rm_eo: text.len() as _ };
        let mut spans = vec![span; count.max(1)];
        // SAFETY: the text is terminated or has the span, and there are `count` entries.
        match unsafe { regexec(&self.0, text.as_ptr().cast(), count, spans.as_mut_ptr(), eflags) } {
            REG_NOERROR => {
                let offsets = spans[..count].iter().flat_map(|span| [span.rm_so, span.rm_eo]);
                Ok(Some(offsets.map(|offset| offset as usize).collect()))
            }
            REG_NOMATCH => Ok(None),
            code => Err(code),
        }
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        self.0.free();
    }
}
