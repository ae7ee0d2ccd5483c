//! What the parser gives.

use super::names::Names;
use crate::error::{Error, Fallible};
use crate::tree::{Around, References, SetId, Sets, Tree, relax};
use crate::util::ByteSet;

/// A pattern that parsed.
pub(crate) struct Parsed {
    pub tree: Tree,
    pub sets: Sets,
    pub arounds: Vec<Around>,
    pub group_count: usize,
    pub names: Option<Box<Names>>,
    /// The set of all units, if the pattern has back-references.
    pub anything: Option<SetId>,
    /// Its subjects are read as split texts: see [`Text`](crate::locale::Text).
    pub split: bool,
}

impl Parsed {
    /// The tree without groups and back-references: see [`relax`].
    pub fn relaxed(&self) -> Fallible<Tree> {
        let copy_units = !self.split;
        relax(&self.tree, self.anything.map(|anything| References { anything, copy_units }))
    }

    /// The bytes that a match can contain, or a few more.
    pub fn consumable_bytes(&self) -> ByteSet {
        self.sets.all_bytes_but(self.anything)
    }
}

/// A pattern that did not compile.
#[derive(Debug)]
pub(crate) struct Failure {
    pub error: Error,
    /// glibc leaves this in `re_nsub`.
    pub groups_opened: usize,
}
