//! Look-around. Its body is read as a group is, and then taken out of the tree.

use super::Parser;
use crate::error::{Cause, Construct, Result};
use crate::tree::{self, AroundId, AroundKind, Kind, Look, MOST_AROUND_DEPTH, NodeId};
use crate::util::heap::TryVec;

impl Parser<'_> {
    /// Goes on after an opener that ends at `end`.
    pub(super) fn open_around(&mut self, kind: AroundKind, end: usize) -> Result<()> {
        if self.level.around_depth == MOST_AROUND_DEPTH {
            return Err(Cause::AroundLimit.at(self.token.start));
        }
        self.open_group(0, end)?;
        self.level.around = Some(kind);
        self.level.around_depth += 1;
        self.bytewise = false;
        Ok(())
    }
}

/// Completes a group without a number, whose contents were added last.
pub(super) fn close(parser: &mut Parser) -> Result<()> {
    let (level, tree) = (parser.level, &mut parser.output.tree);
    let Some(kind) = level.around else { return Ok(()) };
    let id = AroundId::try_from(parser.arounds.len())
        .map_err(|_| Cause::AroundLimit.at(level.opener))?;
    let groups = level.groups_before + 1..parser.group_count + 1;
    let around = tree.look_around(id, kind, groups.clone())?;
    for (group, node) in groups.zip((0..=tree.root()).rev()) {
        if let Some(closed) = parser.closed.get_mut((group - parser.group_base) as usize) {
            *closed = Some(node as u32);
        }
    }
    tree::check_limits(&around.body, parser.lexer.config)?;
    Ok(parser.arounds.try_push(around)?)
}

/// Refuses a reference to the group at node `target` that crosses the edge of a look-around or lies
/// within one. Whether that holds would then depend on more than the position.
pub(super) fn check_reference(parser: &Parser, target: u32) -> Result<()> {
    let tree = &parser.output.tree;
    let leads_into = match tree[tree.subtree(target as NodeId).start].kind {
        Kind::Look(Look::Around(id)) => {
            parser.arounds[usize::from(id)].groups.contains(&tree.group_index(target))
        }
        _ => false,
    };
    if leads_into || parser.level.around_depth > 0 {
        return Err(Cause::PerlSyntax(Construct::ReferenceInAround).at(parser.token.start));
    }
    Ok(())
}
