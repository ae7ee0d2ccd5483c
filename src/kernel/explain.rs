//! A kernel in words, for `dialex explain`.

use std::fmt;

use super::Kernel;
use super::choose::{Facts, choose};
use super::driver::Driver;
use super::gate::Gate;
use super::groups::Groups;
use super::matcher::Matcher;
use crate::error::Fallible;
use crate::locale::Encoding;
use crate::prefilter::Sample;
use crate::tree::Side;
use crate::util::heap::TryVec;

/// The steps that a pattern in heavy use may have wasted.
const HEAVY_USE: usize = 1 << 22;

impl Facts<'_> {
    /// The kernel for subjects like `lines`, with a line for each of its parts.
    pub fn explain<'t>(&self, lines: impl Iterator<Item = &'t [u8]>) -> Fallible<String> {
        let mut text = Vec::new();
        for line in lines {
            let Some(room) = Sample::LEN.checked_sub(text.len() + 1) else { break };
            text.try_extend(&line[..line.len().min(room)])?;
            text.try_push(0)?;
        }
        let sample = Sample::new(&text, self.isa);
        let Some(kernel) = choose(self, &sample, HEAVY_USE, None)? else {
            return Ok(String::new());
        };
        let basis = match text.len() {
            0 => "no text, so the choice goes by the bytes of English and code".into(),
            len if kernel.prefilter.finder.skips_nothing() => format!("{len} bytes"),
            len => {
                let candidates = kernel.prefilter.finder.rate_in(&sample) * len as f32;
                format!("{len} bytes; the prefilter stops at about {candidates:.0}")
            }
        };
        let reason = match kernel.matcher {
            Matcher::General if self.outline.is_some() => ", since it has look-around",
            Matcher::General if self.shape.has_back_refs => ", since it has back-references",
            Matcher::General if self.shape.has_minimal() => ", since it has minimal repeats",
            Matcher::General if self.parsed.sets.charset().encoding() == Encoding::Legacy => {
                ", since the encoding can only be read forwards"
            }
            Matcher::General if !self.is_regular() => {
                ", since it names bytes that are no character"
            }
            Matcher::General if self.shape.looks.has(Side::PAIRED_CR) => {
                ", since its $ heeds CR LF"
            }
            Matcher::General => ", since no small DFA fits it",
            _ => "",
        };
        Ok(format!("sample: {basis}\n{kernel}{reason}\n"))
    }
}

impl fmt::Display for Kernel {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("gate: ")?;
        match &self.gate {
            Gate::Open => writeln!(f, "none, since no quick test rules out enough strings"),
            Gate::Prefilter => writeln!(f, "the prefilter, in the pass that finds the terminator"),
            Gate::Prefix(needle) => {
                writeln!(f, "the first byte and the prefix {needle}, unmeasured")
            }
            Gate::Suffix(bytes) => writeln!(f, "the last byte, which must be {bytes}"),
            Gate::Dfa => writeln!(f, "the DFA on the first bytes, unmeasured"),
        }?;
        if matches!(self.driver, Driver::Candidates | Driver::Leads | Driver::General)
            || matches!(self.gate, Gate::Prefilter)
        {
            writeln!(f, "prefilter: {}", self.prefilter)?;
        }
        if self.walk.is_some() {
            writeln!(f, "strings: matched by a DFA, unmeasured")?;
        }
        let starts = match self.driver {
            Driver::Anchored => "only the first, since every match begins with ^",
            Driver::Ending => "backwards from the end, since every match ends with $",
            Driver::Endings => "backwards from the end, and from before a final newline",
            Driver::Dense => "each that the next byte allows, since they are too many to skip",
            Driver::Candidates | Driver::Leads | Driver::General => {
                "each that the prefilter leaves"
            }
        };
        write!(f, "starts: {starts}\nmatcher: ")?;
        let dfa = |f: &mut fmt::Formatter, states: usize, is_complete: bool| {
            let rest = if is_complete { "" } else { ", and the general search beyond them" };
            let groups =
                if let Groups::Unknown = self.groups { "the general search" } else { "the span" };
            write!(f, "a DFA of {states} states{rest}\ngroups: from {groups}")
        };
        match (&self.chain, &self.forward, &self.reverse) {
            (Some(_), ..) => {
                write!(f, "a chain of runs and literals, which sets the groups too")
            }
            _ if self.backtracker.is_some() => {
                write!(f, "the backtracker, for its minimal repeats")
            }
            (_, Some(it), _) => dfa(f, it.states, it.is_complete),
            (_, _, Some(it)) => dfa(f, it.states, it.is_complete),
            _ => write!(f, "the general search"),
        }
    }
}
