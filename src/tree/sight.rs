//! What a pattern with look-around reads, beside what it consumes.

use super::{Around, Kind, Look, Sets, Side, Tree, relax};
use crate::error::Fallible;
use crate::util::ByteSet;
use crate::util::heap::{self, TryVec};

pub(crate) struct Sight {
    /// A relaxed pattern without look-around, whose attempts read ahead as far or further. There
    /// is none if a look-behind holds a look-ahead, which can set out from before the start.
    pub tree: Option<Tree>,
    /// What the assertions inside look-around need.
    pub looks: Side,
    /// No look-behind gets past any other byte.
    pub behind: ByteSet,
}

impl Sight {
    /// `tree` is relaxed.
    pub fn of(tree: &Tree, arounds: &[Around], sets: &Sets) -> Fallible<Self> {
        let (mut looks, mut behind) = (Side::PLAIN, ByteSet::EMPTY);
        let mut stand_ins = heap::with_capacity(arounds.len())?;
        for Around { kind, body, .. } in arounds {
            let mut holds_look_ahead = false;
            for node in body.nodes() {
                match node.kind {
                    Kind::Set(set) if kind.is_behind => behind |= sets.all_bytes(set),
                    Kind::Look(Look::Around(id)) => {
                        holds_look_ahead |= !arounds[usize::from(id)].kind.is_behind;
                    }
                    Kind::Look(look) => looks = looks | look.needs(),
                    _ => {}
                }
            }
            let body = body.with(&stand_ins)?.filter(|_| !(kind.is_behind && holds_look_ahead));
            stand_ins.try_push(body.map(|it| it.into_stand_in(kind.is_behind)).transpose()?)?;
        }
        let tree = tree.with(&stand_ins)?.map(|tree| relax(&tree, None)).transpose()?;
        Ok(Self { tree, looks, behind })
    }
}

impl Tree {
    /// Whether an assertion of it depends on what follows.
    pub fn looks_ahead(&self) -> bool {
        self.nodes.iter().any(|node| matches!(node.kind, Kind::Look(look) if look.looks_ahead()))
    }

    /// A copy with a stand-in for each look-around, if they all have one.
    fn with(&self, stand_ins: &[Option<Self>]) -> Fallible<Option<Self>> {
        let mut copy = Self::default();
        for node in &self.nodes {
            match node.kind {
                Kind::Look(Look::Around(id)) => match &stand_ins[usize::from(id)] {
                    Some(stand_in) => copy.nodes.try_extend(&stand_in.nodes)?,
                    None => return Ok(None),
                },
                kind => copy.push(kind)?,
            }
        }
        Ok(Some(copy))
    }

    /// `R?` for a look-ahead. A look-behind can only peek at the next unit, as `\'?` does.
    fn into_stand_in(mut self, is_behind: bool) -> Fallible<Self> {
        if is_behind {
            let peek = if self.looks_ahead() { Kind::Look(Look::TextEnd) } else { Kind::Empty };
            self.nodes.clear();
            self.push(peek)?;
        }
        self.push(Kind::Repeat { min: 0, max: 1 })?;
        Ok(self)
    }
}
