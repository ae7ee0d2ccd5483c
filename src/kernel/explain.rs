//! A kernel in words, for `dialex explain`.

use std::fmt;

use super::gate::Gate;
use super::matcher::{Groups, Matcher};
use super::{Driver, Kernel};

impl fmt::Display for Kernel {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("gate: ")?;
        match &self.gate {
            Gate::Open => writeln!(f, "none, since no quick test rules out enough strings"),
            Gate::Prefilter => writeln!(f, "the prefilter, in the pass that finds the terminator"),
            Gate::Prefix(needle) => {
                writeln!(f, "the first byte and the prefix {needle}, unmeasured")
            }
            Gate::Dfa => writeln!(f, "the DFA on the first bytes, unmeasured"),
        }?;
        if self.driver == Driver::Scanning || matches!(self.gate, Gate::Prefilter) {
            writeln!(f, "prefilter: {}", self.prefilter)?;
        }
        let starts = match self.driver {
            Driver::Anchored => "only the first, since every match begins with ^",
            Driver::Ending => "backwards from the end, since every match ends with $",
            Driver::Scanning => "each that the prefilter leaves",
        };
        write!(f, "starts: {starts}\nmatcher: ")?;
        let dfa = |f: &mut fmt::Formatter, states: usize, is_complete: bool, groups: &Groups| {
            let rest = if is_complete { "" } else { ", and the general search beyond them" };
            let groups = if groups.are_known() { "the span" } else { "the general search" };
            writeln!(f, "a DFA of {states} states{rest}\ngroups: from {groups}")
        };
        match &self.matcher {
            Matcher::General => writeln!(f, "the general search"),
            Matcher::Chain(chain) => {
                writeln!(f, "a chain of {} links, which sets the groups too", chain.len())
            }
            Matcher::Forward(it, groups) => dfa(f, it.states, it.is_complete, groups),
            Matcher::Reverse(it, groups) => dfa(f, it.states, it.is_complete, groups),
        }
    }
}
