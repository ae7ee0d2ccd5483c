//! Rust's regex crate, on bytes, with Unicode only where the locale is UTF-8.

use std::ffi::CStr;
use std::ops::Range;

use anyhow::Result;
use regex::bytes::{CaptureLocations, Regex, RegexBuilder};

use super::measured;
use crate::pass::Matcher;
use crate::workload::Workload;

pub struct RustMatcher {
    regex: Regex,
    locations: CaptureLocations,
}

pub fn compiler(workload: &Workload) -> impl Fn() -> Result<RustMatcher> {
    let (flags, utf8) = (workload.flags, workload.is_utf8());
    move || {
        let regex = RegexBuilder::new(&workload.perl)
            .unicode(utf8)
            .case_insensitive(flags.ignore_case)
            .multi_line(flags.newline)
            .dot_matches_new_line(!flags.newline)
            .build()?;
        Ok(RustMatcher { locations: regex.capture_locations(), regex })
    }
}

impl Matcher for RustMatcher {
    fn is_match(&mut self, line: &CStr) -> Result<bool> {
        Ok(self.regex.is_match(measured(line)))
    }

    fn group_lengths(&mut self, line: &CStr) -> Result<Option<usize>> {
        let found = self.regex.captures_read(&mut self.locations, measured(line));
        let spans = (0..self.locations.len()).filter_map(|group| self.locations.get(group));
        Ok(found.map(|_| spans.map(|(start, end)| end - start).sum()))
    }

    fn find_at(&mut self, text: &[u8], start: usize) -> Result<Option<Range<usize>>> {
        Ok(self.regex.find_at(text, start).map(|found| found.range()))
    }
}
