//! Turning the parser's atoms into nodes and sets.

use super::list::Brackets;
use crate::error::Fallible;
use crate::locale::{Encoding, Unit};
use crate::tree::{Kind, List, Look, Rule, SetId, Sets, Tree, UNBOUNDED};
use crate::util::Interner;
use crate::util::heap::TryVec;

pub(super) struct Output {
    pub tree: Tree,
    pub sets: Sets,
    /// The tree is built for a split text: see [`Text`](crate::locale::Text).
    split: bool,
    /// A literal is an invalid byte that valid characters can contain.
    pub needs_split: bool,
    byte_literals: [Option<SetId>; 256],
    wide_literals: Interner,
    wide_literal_sets: Vec<SetId>,
    tail: Option<SetId>,
}

impl Output {
    pub fn new(tree: Tree, sets: Sets, split: bool) -> Self {
        Self {
            tree,
            sets,
            split,
            needs_split: false,
            byte_literals: [None; 256],
            wide_literals: Interner::default(),
            wide_literal_sets: Vec::new(),
            tail: None,
        }
    }

    /// Adds a literal, given as it is compared.
    pub fn literal(&mut self, unit: Unit) -> Fallible<()> {
        let Some(byte) = unit.as_byte() else {
            let (index, is_new) = self.wide_literals.intern(&[unit.index()])?;
            if is_new {
                self.wide_literal_sets.try_push(self.sets.add(Rule::Literal(unit))?)?;
            }
            return self.character(self.wide_literal_sets[index as usize]);
        };
        let charset = self.sets.charset();
        let is_in_no_character =
            matches!(byte, 0xc0 | 0xc1 | 0xfe | 0xff) && charset.encoding() == Encoding::Utf8;
        let is_raw = !charset.single_byte_characters().contains(byte) && !is_in_no_character;
        self.needs_split |= is_raw;
        let set = match self.byte_literals[usize::from(byte)] {
            Some(set) => set,
            None => {
                self.sets.add(if is_raw { Rule::RawByte(byte) } else { Rule::Literal(unit) })?
            }
        };
        self.byte_literals[usize::from(byte)] = Some(set);
        if is_raw { self.tree.push(Kind::Set(set)) } else { self.character(set) }
    }

    pub fn list(&mut self, list: List) -> Fallible<()> {
        let set = self.shared_set(Rule::List(list))?;
        self.character(set)
    }

    pub fn brackets(&mut self, mut brackets: Brackets) -> Fallible<()> {
        brackets.elements.sort_unstable_by_key(|element| std::cmp::Reverse(element.len()));
        for element in &brackets.elements {
            element.iter().try_for_each(|&unit| self.literal(unit))?;
            self.tree.concat(element.len() as u32)?;
        }
        self.list(brackets.list)?;
        self.tree.alternate(brackets.elements.len() as u32 + 1)
    }

    pub fn shared_set(&mut self, rule: Rule) -> Fallible<SetId> {
        self.sets.find_recent(&rule).map_or_else(|| self.sets.add(rule), Ok)
    }

    /// Adds a whole character of `set`, which in a split text includes its trailing bytes.
    fn character(&mut self, set: SetId) -> Fallible<()> {
        self.tree.push(Kind::Set(set))?;
        if !self.split || !self.sets[set].has_wide {
            return Ok(());
        }
        let tail = self.tail.map_or_else(|| self.sets.add(Rule::Tail), Ok)?;
        self.tail = Some(tail);
        self.tree.push(Kind::Set(tail))?;
        self.tree.push(Kind::Repeat { min: 0, max: UNBOUNDED })?;
        self.tree.push(Kind::Look(Look::CharBoundary))?;
        self.tree.concat(3)
    }
}
