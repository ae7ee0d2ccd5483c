//! Turning the parser's atoms into nodes and sets.

use super::list::Brackets;
use crate::error::Fallible;
use crate::locale::{Encoding, Unit};
use crate::tree::{Kind, List, Look, Rule, SetId, Sets, Tree, UNBOUNDED};
use crate::util::heap::TryVec;
use crate::util::{ByteSet, Interner};

pub(super) struct Output {
    pub tree: Tree,
    pub sets: Sets,
    /// The tree is built for a split text: see [`Text`](crate::locale::Text).
    split: bool,
    /// A literal is an invalid byte that valid characters can contain.
    pub needs_split: bool,
    /// Only a pattern with many sets needs a table to find those of its literals.
    literals: Interner,
    literal_sets: Vec<SetId>,
    /// Until then, the low bytes of the literals so far spare most searches among the sets.
    digests: ByteSet,
    tail: Option<SetId>,
}

impl Output {
    pub fn new(tree: Tree, sets: Sets, split: bool) -> Self {
        Self {
            tree,
            sets,
            split,
            needs_split: false,
            literals: Interner::default(),
            literal_sets: Vec::new(),
            digests: ByteSet::EMPTY,
            tail: None,
        }
    }

    /// Adds a literal, given as it is compared.
    pub fn literal(&mut self, unit: Unit) -> Fallible<()> {
        let charset = self.sets.charset();
        let is_in_no_character = |byte| {
            matches!(byte, 0xc0 | 0xc1 | 0xfe | 0xff) && charset.encoding() == Encoding::Utf8
        };
        let is_raw = |&byte: &u8| {
            !charset.single_byte_characters().contains(byte) && !is_in_no_character(byte)
        };
        if let Some(byte) = unit.as_byte().filter(is_raw) {
            self.needs_split = true;
            let set = self.literal_set(unit, Rule::RawByte(byte))?;
            return self.tree.push(Kind::Set(set));
        }
        let set = self.literal_set(unit, Rule::Literal(unit))?;
        self.character(set)
    }

    #[inline]
    fn literal_set(&mut self, unit: Unit, rule: Rule) -> Fallible<SetId> {
        if self.sets.ids().len() < Sets::FEW {
            let digest = unit.index() as u8;
            let may_exist = self.digests.contains(digest);
            self.digests.insert(digest);
            return if may_exist { self.shared_set(rule) } else { self.sets.add(rule) };
        }
        let (index, is_new) = self.literals.intern(&[unit.index()])?;
        if is_new {
            let earlier = self.sets.find(self.sets.ids().take(Sets::FEW), &rule);
            self.literal_sets.try_push(earlier.map_or_else(|| self.sets.add(rule), Ok)?)?;
        }
        Ok(self.literal_sets[index as usize])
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
        self.sets
            .find(self.sets.ids().rev().take(Sets::FEW), &rule)
            .map_or_else(|| self.sets.add(rule), Ok)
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
