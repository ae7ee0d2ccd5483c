//! What the engines did on one workload.

use crate::engines::Name;
use crate::race::{Fault, Outcome};
use crate::reference::Reference;
use crate::workload::Workload;

pub struct Row<'a> {
    pub workload: &'a Workload,
    pub reference: Reference,
    pub outcomes: Vec<(Name, Outcome)>,
}

/// The engines that dialex is to beat.
pub const PEERS: &[Name] = &[Name::Pcre2, Name::Regex];

impl Row<'_> {
    /// `None` if the engine did not run, or gave no right answer.
    pub fn seconds(&self, engine: Name) -> Option<f64> {
        let (_, outcome) = self.outcomes.iter().find(|(name, _)| *name == engine)?;
        outcome.as_ref().ok().copied()
    }

    /// How many times faster `engine` is than the fastest of `rivals`.
    pub fn speed(&self, engine: Name, rivals: &[Name]) -> Option<f64> {
        let fastest = rivals.iter().filter_map(|&rival| self.seconds(rival)).reduce(f64::min)?;
        Some(fastest / self.seconds(engine)?)
    }

    pub fn faults(&self) -> impl Iterator<Item = (Name, &Fault)> {
        self.outcomes.iter().filter_map(|(name, outcome)| Some((*name, outcome.as_ref().err()?)))
    }
}
