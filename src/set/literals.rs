//! Finding the candidates among some members by their literals.

use super::index::{Index, IndexBuilder, LONGEST};
use super::required::Required;
use super::{Candidates, POLLED_LEN, fold};
use crate::engine::Watch;
use crate::error::Fallible;
use crate::locale::Charset;
use crate::util::heap::TryVec;

#[derive(Default)]
pub(super) struct LiteralsBuilder {
    unindexed: Vec<u32>,
    raw: IndexBuilder,
    folded: IndexBuilder,
}

impl LiteralsBuilder {
    pub fn add(&mut self, member: u32, required: Option<Required>) -> Fallible<()> {
        let Some(required) = required else { return self.unindexed.try_push(member) };
        let index = if required.is_folded { &mut self.folded } else { &mut self.raw };
        required.literals().try_for_each(|literal| index.add(member, literal))
    }

    pub fn append(&mut self, other: &Self) -> Fallible<()> {
        self.unindexed.try_extend(&other.unindexed)?;
        self.raw.append(&other.raw)?;
        self.folded.append(&other.folded)
    }

    pub fn finish(self) -> Fallible<Literals> {
        let Self { unindexed, raw, folded } = self;
        Ok(Literals { unindexed, raw: raw.finish()?, folded: folded.finish()? })
    }
}

pub(super) struct Literals {
    /// The members that need no literal, and so are candidates in every text.
    unindexed: Vec<u32>,
    /// The literals to find in the text as it stands, and in its upper case.
    raw: Index,
    folded: Index,
}

impl Literals {
    pub fn scan(
        &self,
        text: &[u8],
        charset: &Charset,
        watch: Option<&Watch>,
        found: &mut Candidates,
    ) -> Fallible<()> {
        let mut rest = text;
        while let Some(watch) = watch.filter(|_| rest.len() > POLLED_LEN + LONGEST) {
            self.raw.scan(&rest[..POLLED_LEN + LONGEST], found)?;
            watch.spend(POLLED_LEN)?;
            rest = &rest[POLLED_LEN..];
        }
        self.raw.scan(rest, found)?;
        if !self.folded.is_empty() {
            fold::in_pieces(text, charset, |piece| {
                watch.map_or(Ok(()), |watch| watch.spend(piece.len()))?;
                self.folded.scan(piece, found)
            })?;
        }
        self.unindexed.iter().try_for_each(|&member| found.insert(member))
    }
}
