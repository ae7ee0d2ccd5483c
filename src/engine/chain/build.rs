//! From a tree to a chain.

use super::{Chain, Link, MOST_LINKS, MOST_SLOTS, NO_LINK, Place};
use crate::engine::blocks::Starts;
use crate::engine::word::Word;
use crate::error::Fallible;
use crate::locale::Encoding;
use crate::tree::{Kind, Look, SetId, Sets, Shape, Tree, UNBOUNDED};
use crate::util::ByteSet;
use crate::util::heap::{self, TryVec};

const MOST_NODES: usize = 128;

const EMPTY: Link = Link {
    members: ByteSet::EMPTY,
    retry_bytes: ByteSet::EMPTY,
    literal: Word::EMPTY,
    min: 0,
    max: 0,
    decodes: false,
    look: None,
    fallback: NO_LINK,
};

struct Builder<'a> {
    sets: &'a Sets,
    /// Their `retry_bytes` are at first the bytes that the literal can start with.
    links: Vec<Link>,
    slots: [Place; MOST_SLOTS],
}

impl Chain {
    /// Whether the pattern is a chain. It may still be too long for one.
    #[inline]
    pub fn suits(tree: &Tree, sets: &Sets) -> bool {
        let nodes = tree.nodes();
        let fits = |id: usize| match nodes[id].kind {
            Kind::Repeat { min, max } => {
                max > 0 && (min == max || matches!(nodes[id - 1].kind, Kind::Set(_)))
            }
            Kind::Group { index } => (index as usize) < MOST_SLOTS / 2,
            Kind::Alt { .. } | Kind::BackRef { .. } => false,
            _ => true,
        };
        nodes.len() <= MOST_NODES
            && sets.charset().encoding() != Encoding::Legacy
            && (0..nodes.len()).all(fits)
    }

    /// Returns `None` if the pattern is no chain, or a long one.
    pub fn new(tree: &Tree, sets: &Sets, shape: &Shape) -> Fallible<Option<Self>> {
        if !Self::suits(tree, sets) {
            return Ok(None);
        }
        let charset = sets.charset();
        let links = heap::with_capacity(tree.nodes().len().min(8))?;
        let mut builder = Builder { sets, links, slots: [Place::default(); MOST_SLOTS] };
        if builder.walk(tree)?.is_none() {
            return Ok(None);
        }
        builder.find_retries();
        let Builder { links, slots, .. } = builder;
        let first_look = links[0].look.filter(|_| links[0].max == 0 && links[0].literal.len == 0);
        Ok(Some(Self {
            starts: Starts::new(shape.next_bytes, first_look, None, sets, shape),
            links,
            slots,
            word_bytes: *charset.word_bytes(),
            is_multibyte: charset.is_multibyte(),
            marks: [0; _],
            first_run_end: 0,
            wasted: 0,
            retried: 0,
        }))
    }
}

impl Builder<'_> {
    /// Adds the leaves from left to right, going round again for a repeat with a fixed count.
    fn walk(&mut self, tree: &Tree) -> Fallible<Option<()>> {
        // Where each subtree began: a repeat keeps the place of its first round.
        let (mut places, mut rounds) = ([Place::default(); MOST_NODES], [0_u16; MOST_NODES]);
        self.links.push(EMPTY);
        let mut id = 0;
        for _ in 0..4 * MOST_NODES {
            let Some(node) = tree.nodes().get(id) else {
                self.slots[1] = self.place();
                return Ok(Some(()));
            };
            places[id] = match tree.children_rev(id).last() {
                None => self.place(),
                Some(_) if rounds[id] > 0 => places[id],
                Some(first_child) => places[first_child],
            };
            match (node.kind, tree.nodes().get(id + 1).map(|parent| parent.kind)) {
                (Kind::Set(set), Some(Kind::Repeat { min, max })) => {
                    self.run(set, min, max)?;
                    places[id + 1] = places[id];
                    id += 1;
                }
                (Kind::Set(set), _) => self.set(set)?,
                (Kind::Look(look), _) => {
                    self.link_where(|link| link.look.is_none())?.look = Some(look)
                }
                (Kind::Group { index }, _) => {
                    self.slots[2 * index as usize] = places[id];
                    self.slots[2 * index as usize + 1] = self.place();
                }
                (Kind::Repeat { min, .. }, _) => {
                    rounds[id] = ((u32::from(rounds[id]) + 1) % min) as u16;
                    if rounds[id] > 0 {
                        id = tree.subtree(id).start;
                        continue;
                    }
                }
                _ => {}
            }
            if self.links.len() >= MOST_LINKS {
                break;
            }
            id += 1;
        }
        Ok(None)
    }

    /// Where the text matched so far ends.
    fn place(&self) -> Place {
        match self.links.split_last() {
            Some((last, earlier))
                if last.max > 0 || last.literal.len > 0 || !earlier.is_empty() =>
            {
                Place { mark: self.links.len() as u8, offset: last.literal.len }
            }
            _ => Place::default(),
        }
    }

    /// The last link if it `has_room`, or else a new one.
    #[inline]
    fn link_where(&mut self, has_room: impl Fn(&Link) -> bool) -> Fallible<&mut Link> {
        if !self.links.last().is_some_and(has_room) {
            self.links.try_push(EMPTY)?;
        }
        let last = self.links.len() - 1;
        Ok(&mut self.links[last])
    }

    fn set(&mut self, set: SetId) -> Fallible<()> {
        let Some(byte) = self.sets.as_literal(set) else { return self.run(set, 1, 1) };
        let bytes = self.sets[set].bytes;
        let link = self.link_where(|link| link.look.is_none() && !link.literal.is_full())?;
        if link.literal.len == 0 {
            link.retry_bytes = bytes;
        }
        link.literal.push(byte);
        Ok(())
    }

    fn run(&mut self, set: SetId, min: u32, max: u32) -> Fallible<()> {
        let (members, decodes) = (self.sets.direct_bytes(set), self.sets.needs_decoding(set));
        let max = if max == UNBOUNDED { usize::MAX } else { max as usize };
        let link =
            self.link_where(|link| link.max == 0 && link.literal.len == 0 && link.look.is_none())?;
        (link.members, link.min, link.max, link.decodes) = (members, min as usize, max, decodes);
        Ok(())
    }

    /// A shorter run can only help before a byte that what follows it could take.
    fn find_retries(&mut self) {
        // `None` while the rest is sure to match.
        let mut viable: Option<ByteSet> = None;
        for link in self.links.iter_mut().rev() {
            viable = match link.look {
                _ if link.literal.len > 0 => Some(link.retry_bytes),
                Some(Look::LineEnd | Look::TextEnd) => Some(ByteSet::of(b'\n')),
                Some(_) => Some(viable.unwrap_or(ByteSet::ALL)),
                None => viable,
            };
            link.retry_bytes =
                viable.filter(|_| link.min < link.max).unwrap_or_default() & link.members;
            viable = if link.min > 0 {
                Some(link.members)
            } else {
                viable.map(|rest| rest | link.members)
            };
        }
        let mut fallback = NO_LINK;
        for (link, index) in self.links.iter_mut().zip(0..) {
            fallback = if link.retry_bytes.is_empty() { fallback } else { index };
            link.fallback = fallback;
        }
    }
}
