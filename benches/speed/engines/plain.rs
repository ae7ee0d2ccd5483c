//! dialex with every fast path off. It is never timed: it says what the answer is.

use std::ffi::CStr;
use std::ops::Range;

use anyhow::Result;
use dialex::{Builder, Mode, Regex, Syntax, Tuning};

use crate::pass::{self, Matcher};
use crate::workload::Workload;

pub fn checksum(workload: &Workload, mode: Mode) -> Result<u64> {
    let flags = workload.flags;
    let mut syntax = if flags.extended { Syntax::POSIX_EXTENDED } else { Syntax::POSIX_BASIC };
    if flags.ignore_case {
        syntax |= Syntax::ICASE;
    }
    if flags.newline {
        syntax = syntax.without(Syntax::DOT_NEWLINE) | Syntax::HAT_LISTS_NOT_NEWLINE;
    }
    let builder = Builder::new(syntax)
        .mode(mode)
        .locale(&workload.locale)
        .newline_anchor(flags.newline)
        .tuning(Tuning::PLAIN);
    pass::prepare(workload, move || Ok(Plain(builder.build(workload.pattern.as_bytes())?)))?()
}

struct Plain(Regex);

impl Matcher for Plain {
    fn is_match(&mut self, line: &CStr) -> Result<bool> {
        Ok(self.0.is_match(line.to_bytes())?)
    }

    fn group_lengths(&mut self, line: &CStr) -> Result<Option<usize>> {
        let Some(groups) = self.0.captures(line.to_bytes())? else { return Ok(None) };
        let spans = (0..=self.0.group_count()).filter_map(|group| groups.get(group));
        Ok(Some(spans.map(|span| span.len()).sum()))
    }

    fn find_at(&mut self, text: &[u8], start: usize) -> Result<Option<Range<usize>>> {
        Ok(self.0.find_at(text, start)?)
    }
}
