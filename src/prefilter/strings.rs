//! The strings of byte sets with which the matches of part of a pattern begin.

use super::needle::Needle;
use super::sample::Sample;
use crate::error::Fallible;
use crate::locale::Encoding;
use crate::tree::{Kind, Look, NodeId, SetId, Sets, Tree};
use crate::util::ByteSet;
use crate::util::heap::{self, TryVec};

/// Choices multiply to no more strings than this. A list of words may have more, up to the second.
const MOST_PRODUCTS: usize = 64;
pub(super) const MOST_BRANCHES: usize = 1 << 14;
/// How many offsets the search for strings looks at by table.
pub(super) const MOST_PROBES: usize = 8;
/// A search of a range of starts shows the finder no more than this beyond the last.
const LONGEST: usize = Needle::LONGEST;
/// Bounds the recursion, whatever the nesting of the pattern.
pub(super) const MOST_DEPTH: usize = 8;
/// How many sets may be appended, besides some for each node.
const FUEL: usize = 20_000;
/// A string this rare gains nothing from more sets.
const RARE: f32 = 1e-6;

#[derive(Debug)]
pub(super) struct SetString {
    pub sets: Vec<ByteSet>,
    /// It spells out all that was appended, so more can follow.
    is_open: bool,
    /// Its last set is what an assertion asks of the next byte, with 0 for the end of the text.
    pub looks_ahead: bool,
}

impl SetString {
    /// How many bytes of text it takes.
    pub fn len(&self) -> usize {
        self.sets.len() - usize::from(self.looks_ahead)
    }

    /// The chance that it starts at a given byte.
    pub fn rate(&self, sample: &Sample) -> f32 {
        // The search checks only so many large sets.
        let mut large = 0..MOST_PROBES;
        let checked = |set: &ByteSet| set.len() <= 2 || large.next().is_some();
        sample.expected_rate(self.sets.iter().copied().filter(checked))
    }

    fn close(&mut self) {
        self.is_open = false;
    }

    fn duplicate(&self) -> Fallible<Self> {
        Ok(Self { sets: heap::collect(self.sets.iter().copied())?, ..*self })
    }
}

impl Needle {
    pub(super) fn of(string: &SetString) -> Self {
        Self::covering(string.len(), &string.sets)
    }

    /// One that starts wherever any of `strings` does. `columns` has their bytes at each offset.
    pub(super) fn common_to(strings: &[SetString], columns: &[ByteSet]) -> Self {
        Self::covering(strings.iter().map(SetString::len).min().unwrap_or(0), columns)
    }
}

pub(super) struct Speller<'a> {
    pub tree: &'a Tree,
    pub sets: &'a Sets,
    /// Appending stops when this runs out, which keeps the work on huge patterns small.
    fuel: usize,
}

impl<'a> Speller<'a> {
    pub fn new(tree: &'a Tree, sets: &'a Sets) -> Self {
        Self { tree, sets, fuel: FUEL + 4 * tree.nodes().len().min(16 * MOST_BRANCHES) }
    }

    /// Just the empty string.
    pub fn start(&self) -> Fallible<Vec<SetString>> {
        heap::collect([SetString { sets: Vec::new(), is_open: true, looks_ahead: false }])
    }

    /// Appends the subtree at `id` to the open strings, or closes them.
    pub fn append(
        &mut self,
        strings: &mut Vec<SetString>,
        id: NodeId,
        depth: usize,
    ) -> Fallible<()> {
        if !has_open(strings) {
            return Ok(());
        }
        if depth > MOST_DEPTH || self.fuel < strings.len() {
            close_all(strings);
            return Ok(());
        }
        self.fuel -= strings.len();
        match self.tree[id].kind {
            Kind::Empty => {}
            Kind::Look(look) => self.append_look(strings, look, id)?,
            Kind::Set(set) => self.append_set(strings, set)?,
            Kind::Concat { .. } => {
                for child in self.tree.children(id)? {
                    self.append(strings, child, depth + 1)?;
                }
            }
            Kind::Alt { count } if count as usize <= MOST_BRANCHES => {
                let most = if strings.len() == 1 { 4 * count as usize } else { 0 };
                self.append_any(strings, self.tree.children_rev(id).map(Some), most, depth + 1)?;
            }
            Kind::Repeat { min, max } => {
                self.append_times(strings, id - 1, min, depth + 1)?;
                match max - min {
                    0 => {}
                    1 => {
                        self.append_any(strings, [None, Some(id - 1)].into_iter(), 0, depth + 1)?
                    }
                    _ => close_all(strings),
                }
            }
            _ => close_all(strings),
        }
        Ok(())
    }

    /// An assertion that closes the pattern, or a line, says what the next byte can be.
    fn append_look(&self, strings: &mut [SetString], look: Look, id: NodeId) -> Fallible<()> {
        let charset = self.sets.charset();
        let words = *charset.word_bytes() & charset.self_contained_bytes();
        let is_last = self.tree.nodes()[id + 1..].iter().all(|node| node.kind.arity() > 0);
        for string in strings.iter_mut() {
            let Some(last) = string.sets.last().filter(|_| string.is_open) else { continue };
            let ends_word = !last.intersects(&!words) && charset.encoding() != Encoding::Legacy;
            let next = match look {
                _ if let Some(bytes) = look.line_end_bytes() => bytes | ByteSet::of(b'\n'),
                Look::WordEnd if is_last => !words,
                Look::WordBoundary if is_last && ends_word => !words,
                _ => continue,
            };
            string.sets.try_push(next | ByteSet::of(0))?;
            (string.looks_ahead, string.is_open) = (true, false);
        }
        Ok(())
    }

    pub fn append_times(
        &mut self,
        strings: &mut Vec<SetString>,
        id: NodeId,
        times: u32,
        depth: usize,
    ) -> Fallible<()> {
        for _ in 0..times.min(LONGEST as u32) {
            self.append(strings, id, depth)?;
        }
        if times > LONGEST as u32 {
            close_all(strings);
        }
        Ok(())
    }

    fn append_any(
        &mut self,
        strings: &mut Vec<SetString>,
        branches: impl Iterator<Item = Option<NodeId>>,
        most: usize,
        depth: usize,
    ) -> Fallible<()> {
        let closed_count = strings.iter().filter(|string| !string.is_open).count();
        let mut continued = Vec::new();
        for branch in branches {
            let mut copies = Vec::new();
            for string in strings.iter().filter(|string| string.is_open) {
                copies.try_push(string.duplicate()?)?;
            }
            branch.map_or(Ok(()), |branch| self.append(&mut copies, branch, depth))?;
            if closed_count + continued.len() + copies.len() > most.max(MOST_PRODUCTS) {
                close_all(strings);
                return Ok(());
            }
            copies.into_iter().try_for_each(|copy| continued.try_push(copy))?;
        }
        strings.retain(|string| !string.is_open);
        continued.into_iter().try_for_each(|string| strings.try_push(string))
    }

    /// Only characters of one length can be continued. Longer ones end a string of their own.
    fn append_set(&mut self, strings: &mut Vec<SetString>, set: SetId) -> Fallible<()> {
        let Spelling { shortest, longer } = self.spell(set)?;
        let count = strings.len();
        let open_count = strings.iter().filter(|string| string.is_open).count();
        if !longer.is_empty() && count + open_count > MOST_PRODUCTS {
            close_all(strings);
        }
        for index in 0..count {
            if strings[index].sets.len() + shortest.len().max(longer.len()) > LONGEST {
                strings[index].close();
            }
            if !strings[index].is_open {
                continue;
            }
            if !longer.is_empty() {
                let mut variant = strings[index].duplicate()?;
                variant.sets.try_extend(&longer)?;
                variant.close();
                strings.try_push(variant)?;
            }
            strings[index].sets.try_extend(&shortest)?;
        }
        strings.retain(|string| !string.sets.iter().any(ByteSet::is_empty));
        Ok(())
    }

    fn spell(&self, set: SetId) -> Fallible<Spelling> {
        let (charset, bytes) = (self.sets.charset(), self.sets[set].bytes);
        let mut spelling = Spelling { shortest: heap::filled(bytes, 1)?, longer: Vec::new() };
        let Some(members) = self.sets.wide_members(set)? else {
            spelling.longer = heap::filled(ByteSet::HIGH, 1)?;
            return Ok(spelling);
        };
        let encoded = heap::collect(members.into_iter().filter_map(|unit| charset.encode(unit)))?;
        let mut shortest_len = 1;
        if bytes.is_empty()
            && let Some(len) = encoded.iter().map(|bytes| bytes.len()).min()
        {
            shortest_len = len;
            spelling.shortest = heap::filled(ByteSet::EMPTY, len)?;
        }
        for bytes in &encoded {
            if bytes.len() != shortest_len {
                spelling.longer.try_resize(2, ByteSet::EMPTY)?;
            }
            let is_short = bytes.len() == shortest_len;
            let columns = if is_short { &mut spelling.shortest } else { &mut spelling.longer };
            columns.iter_mut().zip(bytes.iter()).for_each(|(column, &byte)| column.insert(byte));
        }
        Ok(spelling)
    }
}

/// The bytes of the members of a set, column by column.
struct Spelling {
    shortest: Vec<ByteSet>,
    /// How the longer members begin; empty if there are none.
    longer: Vec<ByteSet>,
}

pub(super) fn has_open(strings: &[SetString]) -> bool {
    strings.iter().any(|string| string.is_open)
}

pub(super) fn close_all(strings: &mut [SetString]) {
    strings.iter_mut().for_each(SetString::close);
}

/// A class with wide members forks a string in two. If the part before the first such fork is rare
/// enough, it replaces the strings that begin with it. Returns whether it did.
pub(super) fn cut_at_rare_stem(strings: &mut Vec<SetString>, sample: &Sample) -> bool {
    let forks =
        (0..strings.len()).filter(|&index| strings[index].sets.last() == Some(&ByteSet::HIGH));
    let stem = |index: usize| strings[index].sets.iter().copied().rev().skip(1);
    let is_rare = |&index: &usize| sample.expected_rate(stem(index)) < RARE;
    let Some(fork) = forks.filter(is_rare).min_by_key(|&index| strings[index].sets.len()) else {
        return false;
    };
    let mut stem = strings.swap_remove(fork);
    stem.sets.pop();
    strings.retain(|string| string.looks_ahead || !string.sets.starts_with(&stem.sets));
    strings.push(stem);
    true
}

/// The bytes that any of `strings` has at each offset that all of them reach.
pub(super) fn columns(strings: &[SetString]) -> Fallible<Vec<ByteSet>> {
    let shortest = strings.iter().map(|string| string.sets.len()).min().unwrap_or(0);
    let union = |at: usize| strings.iter().fold(ByteSet::EMPTY, |all, it| all | it.sets[at]);
    heap::collect((0..shortest.min(LONGEST)).map(union))
}
