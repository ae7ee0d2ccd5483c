//! glibc and the shipped dialex libraries, through `regexec`.

use std::borrow::Borrow;
use std::ffi::CStr;
use std::ops::Range;

use anyhow::{Result, ensure};
use libc::{REG_EXTENDED, REG_ICASE, REG_NEWLINE, REG_NOSUB, regmatch_t};

use crate::pass::Matcher;
use crate::support::posix::{Calls, REG_ENHANCED, Regex, UNSET};
use crate::workload::{Task, Workload};

/// The spans are an array, as in a C caller, so that a `once` pass does not allocate them.
const MOST_SPANS: usize = 64;

pub fn compile(calls: Calls, workload: &Workload) -> Result<Regex> {
    let bit = |wanted: bool, bit| if wanted { bit } else { 0 };
    let cflags = bit(workload.flags.extended, REG_EXTENDED)
        | bit(workload.flags.ignore_case, REG_ICASE)
        | bit(workload.flags.newline, REG_NEWLINE)
        | bit(workload.flags.enhanced, REG_ENHANCED)
        | bit(workload.task == Task::Filter, REG_NOSUB);
    Ok(calls.compile(&workload.pattern, cflags)?)
}

/// Owns its pattern, or borrows one that threads share.
pub struct PosixMatcher<R> {
    regex: R,
    spans: [regmatch_t; MOST_SPANS],
}

impl<R: Borrow<Regex>> PosixMatcher<R> {
    pub fn new(regex: R) -> Result<Self> {
        ensure!(regex.borrow().span_count() <= MOST_SPANS, "too many groups for the benchmark");
        Ok(Self { regex, spans: [UNSET; MOST_SPANS] })
    }
}

impl<R: Borrow<Regex>> Matcher for PosixMatcher<R> {
    fn is_match(&mut self, line: &CStr) -> Result<bool> {
        Ok(self.regex.borrow().search(line, &mut [], 0)?)
    }

    fn group_lengths(&mut self, line: &CStr) -> Result<Option<usize>> {
        let regex = self.regex.borrow();
        let spans = &mut self.spans[..regex.span_count()];
        let found = regex.search(line, spans, 0)?;
        Ok(found.then(|| spans.iter().map(|span| (span.rm_eo - span.rm_so) as usize).sum()))
    }

    fn find_at(&mut self, text: &[u8], start: usize) -> Result<Option<Range<usize>>> {
        let span = self.regex.borrow().search_from(text, start)?;
        Ok(span.map(|span| span.rm_so as usize..span.rm_eo as usize))
    }
}
