//! Turning the parser's atoms into nodes and sets.

use super::list::Brackets;
use crate::error::Fallible;
use crate::locale::{Encoding, Unit};
use crate::tree::{Kind, List, Look, Rule, SetId, Sets, Tree, UNBOUNDED};
use crate::util::Interner;
use crate::util::heap::TryVec;

/// Looking through this many sets costs less than keeping a table of them.
const FEW: usize = 16;

pub(super) struct Output {
    pub tree: Tree,
    pub sets: Sets,
    /// The tree is built for a split text: see [`Text`](crate::locale::Text).
    split: bool,
    /// A literal is an invalid byte that valid characters can contain.
    pub needs_split: bool,
    /// Case is ignored at this point of the pattern, though subjects are not mapped.
    pub folds: bool,
    /// The unit of each of the first sets that is a literal. Later ones take a table.
    first_literals: [u32; FEW],
    literals: Interner,
    literal_sets: Vec<SetId>,
    tail: Option<SetId>,
}

impl Output {
    pub fn new(tree: Tree, sets: Sets, split: bool) -> Self {
        Self {
            tree,
            sets,
            split,
            needs_split: false,
            folds: false,
            literals: Interner::default(),
            literal_sets: Vec::new(),
            first_literals: [u32::MAX; FEW],
            tail: None,
        }
    }

    /// Adds a literal, given as it is compared.
    #[inline(always)]
    pub fn literal(&mut self, unit: Unit) -> Fallible<()> {
        match unit.as_byte().filter(|_| !self.folds).and_then(|byte| self.sets.share(byte)) {
            Some(set) => self.tree.push_set(set),
            None => self.own_literal(unit),
        }
    }

    #[inline(never)]
    fn own_literal(&mut self, unit: Unit) -> Fallible<()> {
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
        if self.folds && charset.has_case(unit)? {
            let mut list = List::default();
            list.insert(unit)?;
            return self.list(list);
        }
        let shared = unit.as_byte().and_then(|byte| self.sets.share(byte));
        let set = shared.map_or_else(|| self.literal_set(unit, Rule::Literal(unit)), Ok)?;
        self.character(set)
    }

    #[inline]
    fn literal_set(&mut self, unit: Unit, rule: Rule) -> Fallible<SetId> {
        let known = self.first_literals.iter().position(|&known| known == unit.index());
        if let Some(set) = known.and_then(|index| self.sets.own_ids().nth(index)) {
            return Ok(set);
        }
        if let Some(vacant) = self.first_literals.get_mut(self.sets.own_ids().len()) {
            *vacant = unit.index();
            return self.sets.add(rule);
        }
        let (index, is_new) = self.literals.intern(&[unit.index()])?;
        if is_new {
            self.literal_sets.try_push(self.sets.add(rule)?)?;
        }
        Ok(self.literal_sets[index as usize])
    }

    pub fn list(&mut self, mut list: List) -> Fallible<()> {
        list.ignore_case = self.folds && list.may_name_letters(self.sets.charset());
        let same =
            self.sets.own_ids().rev().take(FEW).find(|&set| self.sets.list(set) == Some(&list));
        let set = same.map_or_else(|| self.sets.add(Rule::List(list)), Ok)?;
        self.character(set)
    }

    pub fn brackets(&mut self, mut brackets: Brackets) -> Fallible<()> {
        if brackets.elements.is_empty() {
            return self.list(brackets.list);
        }
        brackets.elements.sort_unstable_by_key(|element| std::cmp::Reverse(element.len()));
        for element in &brackets.elements {
            element.iter().try_for_each(|&unit| self.literal(unit))?;
            self.tree.concat(element.len() as u32)?;
        }
        self.list(brackets.list)?;
        self.tree.alternate(brackets.elements.len() as u32 + 1)
    }

    /// Adds a whole character of `set`, which in a split text includes its trailing bytes.
    fn character(&mut self, set: SetId) -> Fallible<()> {
        self.tree.push_set(set)?;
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
