//! Finding the groups of a match whose span is known, under either rule, in linear time.
//!
//! The span is read backwards, and [`choices`] says at each position which way each split goes.
//! [`registers`] carries the groups along in that same pass. [`trail`] caches the steps, records
//! them, and then walks the one best path forwards.

mod choices;
mod registers;
mod trail;

use super::Query;
use super::span::Resources;
use crate::config::Mode;
use crate::error::Fallible;
use crate::nfa::{Flavor, Nfa};
use crate::tree::{Sets, Side, Tree};
use choices::Chooser;
use registers::Registers;
use trail::Trail;

pub(crate) struct Resolver {
    chooser: Chooser,
    trail: Option<Trail>,
    registers: Registers,
}

impl Resolver {
    /// `tree` has no back-references, and `looks` is what its assertions need.
    pub fn new(
        tree: &Tree,
        sets: &Sets,
        mode: Mode,
        looks: Side,
        resources: Resources,
    ) -> Fallible<Self> {
        let nfa = Nfa::build(tree, Flavor::Groups(mode), resources.memory)?;
        Ok(Self {
            chooser: Chooser::new(nfa, resources.memory)?,
            trail: resources.cache.map(|capacity| Trail::new(sets, looks, capacity)).transpose()?,
            registers: Registers::new(resources.memory),
        })
    }

    /// Fills in the groups of the match in the first two of `slots`.
    pub fn resolve(&mut self, query: &Query, slots: &mut [usize]) -> Fallible<()> {
        if let Some(trail) = &mut self.trail
            && trail.resolve(&mut self.chooser, query, slots)?
        {
            return Ok(());
        }
        self.registers.resolve(&mut self.chooser, query, slots)
    }
}
