//! Turning a tree into the links of a chain.

use super::{Chain, Link, MOST_RETRIED, Run};
use crate::engine::wide::{NO_BOUND, Repeat};
use crate::engine::word::Word;
use crate::error::Fallible;
use crate::tree::{Kind, Look, SetId, Sets, Tree, UNBOUNDED};
use crate::util::ByteSet;
use crate::util::heap::{self, TryVec};

const MOST_NODES: usize = 512;
const NO_SAVE: (u16, u8) = (0, 0);

struct Compiler<'a> {
    sets: &'a Sets,
    /// Last first, as they are made.
    links: Vec<Link>,
    /// The link whose head is not known yet.
    open: Link,
    /// The bytes before which the rest of the pattern can match.
    follows: ByteSet,
}

impl Chain {
    /// `None` if the tree is no chain. The sets are in UTF-8 or an encoding of single bytes, and
    /// none has an invalid byte.
    pub fn new(tree: &Tree, sets: &Sets, newline_anchor: bool) -> Fallible<Option<Self>> {
        let nodes = tree.nodes();
        let is_link = |id: usize| match nodes[id].kind {
            Kind::Repeat { min, max } => {
                let is_small = |count: u32| count < NO_BOUND.into();
                matches!(nodes[id - 1].kind, Kind::Set(_))
                    && is_small(min)
                    && (is_small(max) || max == UNBOUNDED)
            }
            kind => !matches!(kind, Kind::Alt { .. } | Kind::BackRef { .. } | Kind::Minimal),
        };
        if nodes.len() > MOST_NODES || !(0..nodes.len()).all(is_link) {
            return Ok(None);
        }
        let mut compiler =
            Compiler { sets, links: Vec::new(), open: Link::EMPTY, follows: ByteSet::ALL };
        // The groups whose first node is still to come, innermost last.
        let mut groups = Vec::new();
        let mut id = nodes.len();
        while id > 0 {
            id -= 1;
            match nodes[id].kind {
                Kind::Group { index } => {
                    groups.try_push((tree.subtree(id).start, index as u16))?;
                    compiler.save(2 * index as u16 + 1)?;
                }
                Kind::Repeat { min, max } => {
                    id -= 1;
                    let Kind::Set(set) = nodes[id].kind else { return Ok(None) };
                    compiler.run(Repeat { set, min: min as u16, max: max as u16 })?;
                }
                Kind::Set(set) => compiler.set(set)?,
                Kind::Look(look) => compiler.look(look, newline_anchor)?,
                _ => {}
            }
            while let Some((_, index)) = groups.pop_if(|(first, _)| *first == id) {
                compiler.save(2 * index)?;
            }
        }
        if compiler.open.tail.len > 0 || compiler.open.saves[0] != NO_SAVE {
            compiler.close()?;
        }
        let links = heap::collect(compiler.links.into_iter().rev())?;
        let retried = links.iter().filter(|link| link.run.is_some_and(|run| run.retries)).count();
        let can_fail = |link: &Link| {
            link.look.is_some()
                || link.tail.len > 0
                || link.run.is_some_and(|run| run.repeat.min > 0)
        };
        let needed = links.iter().rposition(can_fail).map_or(0, |last| last + 1);
        Ok((retried <= MOST_RETRIED).then_some(Self { links, needed }))
    }
}

impl Link {
    const EMPTY: Self = Self {
        run: None,
        look: None,
        tail: Word::EMPTY,
        saves: [NO_SAVE; 2],
        bytes: ByteSet::EMPTY,
        follows: ByteSet::EMPTY,
    };
}

impl Compiler<'_> {
    fn close(&mut self) -> Fallible<()> {
        // A run ends only at a boundary.
        let inner = if self.sets.charset().is_multibyte() {
            ByteSet::range(0x80..=0xbf)
        } else {
            ByteSet::EMPTY
        };
        let follows = self.follows & !inner;
        let open = std::mem::replace(&mut self.open, Link::EMPTY);
        self.links.try_push(Link { follows, ..open })
    }

    fn save(&mut self, slot: u16) -> Fallible<()> {
        if self.open.saves[1].0 != NO_SAVE.0 {
            self.close()?;
        }
        self.open.saves = [(slot, 0), self.open.saves[0]];
        Ok(())
    }

    fn set(&mut self, set: SetId) -> Fallible<()> {
        match (self.sets.as_literal(set), self.sets.as_wide_literal(set)) {
            (Some(byte), _) => self.literal(byte)?,
            (_, Some(bytes)) => {
                bytes.iter().rev().try_for_each(|&byte| self.literal((byte, 0xff)))?
            }
            _ => return self.run(Repeat { set, min: 1, max: 1 }),
        }
        self.follows = self.sets.first_bytes(set);
        Ok(())
    }

    fn literal(&mut self, byte: (u8, u8)) -> Fallible<()> {
        if self.open.tail.len == 8 {
            self.close()?;
        }
        self.open.tail.prepend(byte);
        let saves = self.open.saves.iter_mut().filter(|save| save.0 != NO_SAVE.0);
        saves.for_each(|(_, offset)| *offset += 1);
        Ok(())
    }

    fn run(&mut self, mut repeat: Repeat) -> Fallible<()> {
        let (sets, set) = (self.sets, repeat.set);
        // `...` is one run.
        if let Some(Link {
            run: Some(Run { repeat: later, most, takes_all_wide: false, .. }), ..
        }) = self.links.last_mut()
            && (self.open.tail.len, self.open.saves[0]) == (0, NO_SAVE)
            && (later.set, repeat.min, repeat.max) == (set, 1, 1)
            && later.min < NO_BOUND - 1
            && later.max != NO_BOUND - 1
        {
            repeat = Repeat { set, min: later.min + 1, max: later.max.saturating_add(1) };
            (*later, *most) = (repeat, *most + 1);
        } else {
            let retries =
                repeat.min < repeat.max && self.follows.intersects(&sets.first_bytes(set));
            let most = if repeat.max == NO_BOUND {
                usize::MAX / 2 - MOST_NODES
            } else {
                repeat.max.into()
            };
            let takes_all_wide =
                sets[set].has_all_wide && repeat.min <= 1 && repeat.max == NO_BOUND;
            let decodes = sets.needs_decoding(set);
            self.open.run = Some(Run { repeat, most, decodes, takes_all_wide, retries });
            self.open.bytes = sets.direct_bytes(set);
            self.close()?;
        }
        let skipped = if repeat.min == 0 { self.follows } else { ByteSet::EMPTY };
        self.follows = sets.first_bytes(set) | skipped;
        Ok(())
    }

    fn look(&mut self, look: Look, newline_anchor: bool) -> Fallible<()> {
        (self.open.look, self.open.bytes) = (Some(look), *self.sets.charset().word_bytes());
        self.close()?;
        self.follows &= match look {
            Look::LineEnd if !newline_anchor => ByteSet::EMPTY,
            _ => look.line_end_bytes().unwrap_or(ByteSet::ALL),
        };
        Ok(())
    }
}
