//! Bracket expressions.

use std::ops::Range;

use super::bits::Syntax;
use super::enhanced::escape::{self, Escape};
use super::lexer::{ClassEscape, Lexer};
use crate::config::Mode;
use crate::error::{Cause, Construct, Fallible, Result};
use crate::locale::{Class, Classes, Unit};
use crate::tree::{List, Member, Order, Property};
use crate::util::ByteSet;
use crate::util::heap::{self, TryVec};

/// glibc takes a longer `[:name:]` or `[.name.]` for an unclosed one.
const LONGEST_NAME: usize = 31;

pub(super) struct Brackets {
    pub list: List,
    /// The multi-character collating elements that the list names, as they are compared.
    pub elements: Vec<Vec<Unit>>,
    /// It only enumerates ASCII characters.
    pub is_plain: bool,
    pub end: usize,
}

pub(super) enum Item {
    Char(Unit),
    /// `\t` or `\x41`, with the order of a range that it is an end of.
    Code(Unit, Order),
    ClassEscape(ClassEscape),
    Property(Property),
    /// `[.name.]`, with the place of the name.
    Symbol(Range<usize>),
    Equivalence(Range<usize>),
    Class(Range<usize>),
}

/// What a `[.name.]` or `[=name=]` names.
enum Named {
    Char(Unit),
    Element { units: Vec<Unit>, number: u32 },
}

/// Gives an item of a list, and its end, unless POSIX's reading holds.
pub(super) type ItemReader = fn(&Lexer, usize) -> Result<Option<(Item, usize)>>;

struct Reader<'a> {
    lexer: &'a Lexer<'a>,
    read_item: Option<ItemReader>,
    opener: usize,
    at: usize,
    brackets: Brackets,
    /// The classes of its `\D`, `\S` and `\W`, whose multibyte characters are added last.
    complemented: Classes,
}

/// Reads the list whose `[` is at `opener`.
pub(super) fn read(
    lexer: &Lexer,
    opener: usize,
    read_item: Option<ItemReader>,
) -> Result<Brackets> {
    let brackets = Brackets { list: List::default(), elements: Vec::new(), is_plain: true, end: 0 };
    let mut reader = Reader {
        lexer,
        read_item,
        opener,
        at: opener + 1,
        brackets,
        complemented: Classes::default(),
    };
    if lexer.byte(reader.at) == Some(b'^') {
        reader.at += 1;
        reader.brackets.list.negated = true;
        reader.brackets.is_plain = false;
        if lexer.has(Syntax::HAT_LISTS_NOT_NEWLINE) {
            reader.brackets.list.bytes = lexer.line_ends();
        }
    }
    let first = reader.at;
    if first == lexer.pattern.len() {
        return Err(Cause::ListEndsPattern.at(opener));
    }
    while reader.at == first || lexer.byte(reader.at) != Some(b']') {
        if !reader.plain_term() {
            reader.term(reader.at == first)?;
        }
    }
    reader.reject_bare_class(first)?;
    if reader.brackets.list.negated {
        reader.brackets.elements.clear();
    }
    if reader.complemented != Classes::default() {
        add_wide_complements(&mut reader.brackets.list, reader.complemented)?;
    }
    Ok(Brackets { end: reader.at + 1, ..reader.brackets })
}

/// The list that `\w` or one of its kind stands for.
pub(super) fn of_class_escape(lexer: &Lexer, ClassEscape { class, negated }: ClassEscape) -> List {
    let mut list = List { negated, ..List::default() };
    list.bytes.set(b'_', class == Class::ALNUM);
    add_class(&mut list, lexer, class);
    list
}

/// The list that `\p{L}` or one of its kind stands for.
pub(super) fn of_property(lexer: &Lexer, property: Property) -> Fallible<List> {
    let member = Member::Property(Property { negated: false, ..property });
    let (negated, bytes) = (property.negated, member.bytes(lexer.charset));
    let wide = heap::collect(lexer.charset.is_multibyte().then_some(member))?;
    Ok(List { negated, bytes, wide, ..List::default() })
}

/// The item at `start` and its end, where the enhanced syntax has its own reading.
pub(super) fn enhanced_item(lexer: &Lexer, start: usize) -> Result<Option<(Item, usize)>> {
    let is_python = lexer.python().is_some();
    let ordinary = |byte, end| Ok(Some((Item::Char(Unit::byte(byte)), end)));
    let (unit, end) = match (lexer.byte(start), lexer.character(start + 1)) {
        (Some(b'-'), _) => return ordinary(b'-', start + 1),
        (Some(b'['), _) if is_python && !starts_with_class(&lexer.pattern[start..]) => {
            return ordinary(b'[', start + 1);
        }
        (Some(b'\\'), Some(next)) if lexer.awk_escape(start).is_none() => next,
        _ => return Ok(None),
    };
    // A backslash quotes anything but an ASCII letter or digit.
    let Some(letter) = unit.as_byte().filter(u8::is_ascii_alphanumeric) else {
        return Ok(Some((Item::Char(unit), end)));
    };
    let refusal = Cause::PerlSyntax(Construct::EscapeInList(letter)).at(start);
    if is_python && letter == b'b' {
        return ordinary(0x08, end);
    } else if !(escape::has_meaning(letter) || is_python && letter.is_ascii_digit()) {
        return Err(refusal);
    }
    let (escape, end) = escape::read(lexer, start)?;
    let item = match escape {
        Escape::Char(unit, order) => Item::Code(unit, order),
        Escape::Class(escape) => Item::ClassEscape(escape),
        Escape::Property(property) => Item::Property(property),
        Escape::Quote | Escape::LineBreak | Escape::NamedReference => return Err(refusal),
    };
    Ok(Some((item, end)))
}

fn starts_with_class(text: &[u8]) -> bool {
    let Some(rest) = text.strip_prefix(b"[:") else { return false };
    let len = rest.iter().take_while(|byte| byte.is_ascii_lowercase()).count();
    rest[len..].starts_with(b":]") && Class::from_name(&rest[..len]).is_some()
}

fn add_class(list: &mut List, lexer: &Lexer, class: Class) {
    let members = lexer.charset.class_bytes(class);
    list.bytes |= match lexer.config.translate {
        Some(table) => members.iter().map(|byte| table[usize::from(byte)]).collect(),
        None => members,
    };
    if lexer.charset.is_multibyte() && !class.is_ascii_only() {
        list.classes.insert(class);
    }
}

/// Adds the multibyte characters that are outside any of `classes`.
///
/// Where it can be, the list is restated by what it leaves out, which is quicker to test.
#[cold]
fn add_wide_complements(list: &mut List, classes: Classes) -> Fallible<()> {
    let is_named = |class| list.classes.iter().any(|named| named == class);
    let mut left_out = Classes::default();
    // No character is in two of these classes, so two complements leave nothing out.
    if let (Some(class), 1) = (classes.iter().next(), classes.iter().count())
        && !class.is_ascii_only()
        && !is_named(class)
    {
        if list.classes != Classes::default() || !list.wide.is_empty() {
            return list.wide.try_push(Member::Outside(class));
        }
        left_out = classes;
    }
    *list =
        List { negated: !list.negated, bytes: !list.bytes, classes: left_out, ..List::default() };
    Ok(())
}

impl Reader<'_> {
    /// Reads a term as most lists have them, where that takes no look at the locale.
    #[inline]
    fn plain_term(&mut self) -> bool {
        let (lexer, brackets) = (self.lexer, &mut self.brackets);
        let is_plain = |byte: u8| byte.is_ascii() && !matches!(byte, b'[' | b']' | b'\\' | b'-');
        match lexer.pattern[self.at..] {
            _ if lexer.config.translate.is_some() || lexer.has(Syntax::ICASE) => return false,
            [first, b'-', last, ..]
                if is_plain(first)
                    && is_plain(last)
                    && first <= last
                    && lexer.charset.collation().is_none()
                    && !lexer.config.extensions.code_point_ranges =>
            {
                brackets.list.bytes |= ByteSet::range(first..=last);
                (brackets.is_plain, self.at) = (false, self.at + 3);
            }
            [byte, next, ..] if is_plain(byte) && next != b'-' => {
                brackets.list.bytes.insert(byte);
                self.at += 1;
            }
            _ => return false,
        }
        true
    }

    /// Reads an item or a range.
    fn term(&mut self, is_first: bool) -> Result<()> {
        let start = self.at;
        let item = self.item(is_first)?;
        if matches!(item, Item::Char(_) | Item::Code(..) | Item::Symbol(_)) {
            if self.at == self.lexer.pattern.len() {
                return Err(Cause::UnclosedList.at(self.opener));
            }
            if self.lexer.byte(self.at) == Some(b'-') && self.lexer.byte(self.at + 1) != Some(b']')
            {
                self.at += 1;
                let last = self.item(true)?;
                return self.add_range(item, last, start);
            }
        }
        match item {
            Item::Char(unit) | Item::Code(unit, _) => self.add_named(Named::Char(unit))?,
            Item::ClassEscape(escape) => self.add_class_escape(escape),
            Item::Property(property) => self.add_member(Member::Property(property))?,
            Item::Symbol(name) => {
                let named = self.look_up(name)?;
                self.add_named(named)?;
            }
            Item::Equivalence(name) => self.add_equivalents(name)?,
            Item::Class(name) => {
                let class = match Class::from_name(&self.lexer.pattern[name]) {
                    Some(Class::LOWER | Class::UPPER) if self.lexer.has(Syntax::ICASE) => {
                        Class::ALPHA
                    }
                    class => class.ok_or(Cause::UnknownClass.at(start))?,
                };
                self.brackets.is_plain = false;
                add_class(&mut self.brackets.list, self.lexer, class);
            }
        }
        Ok(())
    }

    fn item(&mut self, allows_hyphen: bool) -> Result<Item> {
        let (lexer, start) = (self.lexer, self.at);
        let (mut unit, mut end) =
            lexer.character(start).ok_or(Cause::UnclosedList.at(self.opener))?;
        if let Some(read_item) = self.read_item
            && let Some((item, end)) = read_item(lexer, start)?
        {
            self.at = end;
            return Ok(item);
        }
        match (unit.as_byte(), lexer.byte(end)) {
            (Some(b'['), Some(b'.')) => return self.name(b'.').map(Item::Symbol),
            (Some(b'['), Some(b'=')) => return self.name(b'=').map(Item::Equivalence),
            (Some(b'['), Some(b':')) if lexer.has(Syntax::CHAR_CLASSES) => {
                return self.name(b':').map(Item::Class);
            }
            (Some(b'-'), next) if !allows_hyphen && next != Some(b']') => {
                return Err(Cause::MisplacedHyphen.at(start));
            }
            (Some(b'\\'), _) => {
                let quotes = lexer.has(Syntax::BACKSLASH_ESCAPE_IN_LISTS);
                let quoted = || lexer.character(end).filter(|_| quotes);
                (unit, end) = lexer.awk_escape(start).or_else(quoted).unwrap_or((unit, end));
            }
            _ => {}
        }
        self.at = end;
        Ok(Item::Char(unit))
    }

    /// Reads `[`, the delimiter, a name, the delimiter and `]`, and returns the place of the name.
    fn name(&mut self, delimiter: u8) -> Result<Range<usize>> {
        let start = self.at + 2;
        let mut end = start;
        while end - start <= LONGEST_NAME
            && let Some((unit, next)) = self.lexer.character(end)
        {
            if unit == Unit::byte(delimiter) && self.lexer.byte(next) == Some(b']') {
                self.at = next + 1;
                return Ok(start..end);
            }
            end = next;
        }
        Err(Cause::UnclosedList.at(self.at))
    }

    fn look_up(&self, name: Range<usize>) -> Result<Named> {
        let lexer = self.lexer;
        let unknown = Cause::UnknownCollatingElement.at(name.start - 2);
        let collation = lexer.charset.collation();
        let text = self.spelling(name.clone())?;
        if let Some(unit) = self.sole_character(name)
            && (text.len() == 1 || collation.is_none())
        {
            return Ok(Named::Char(unit));
        }
        let element = collation.and_then(|known| known.elements().find(|e| e.text == text));
        let number = element.ok_or(unknown)?.number;
        Ok(Named::Element { units: self.folded_units(&text)?, number })
    }

    fn sole_character(&self, name: Range<usize>) -> Option<Unit> {
        self.lexer.character(name.start).filter(|&(_, end)| end == name.end).map(|(unit, _)| unit)
    }

    /// The text by which a name is looked up. glibc upper-cases it first if case is ignored.
    fn spelling(&self, name: Range<usize>) -> Fallible<Vec<u8>> {
        let (lexer, mut at, mut text) = (self.lexer, name.start, Vec::new());
        while let Some((unit, end)) = lexer.character(at).filter(|_| at < name.end) {
            let unit = if lexer.config.mode == Mode::Compat { lexer.fold(unit) } else { unit };
            let encoded = lexer.charset.encode(unit);
            text.try_extend(encoded.as_deref().unwrap_or(&lexer.pattern[at..end]))?;
            at = end;
        }
        Ok(text)
    }

    fn folded_units(&self, mut text: &[u8]) -> Fallible<Vec<Unit>> {
        heap::collect(std::iter::from_fn(|| {
            let (unit, len) = (!text.is_empty()).then(|| self.lexer.charset.decode(text))?;
            text = &text[len..];
            Some(self.lexer.fold(unit))
        }))
    }

    fn add_named(&mut self, named: Named) -> Fallible<()> {
        let unit = match named {
            Named::Char(unit) => self.lexer.fold(unit),
            Named::Element { units, .. } => return self.brackets.elements.try_push(units),
        };
        self.brackets.list.insert(unit)?;
        self.brackets.is_plain &= unit.as_byte().is_some_and(|byte| byte.is_ascii());
        Ok(())
    }

    fn add_class_escape(&mut self, escape: ClassEscape) {
        let (members, list) = (of_class_escape(self.lexer, escape), &mut self.brackets.list);
        self.brackets.is_plain = false;
        if !escape.negated {
            list.bytes |= members.bytes;
            return members.classes.iter().for_each(|class| list.classes.insert(class));
        }
        list.bytes |= !members.bytes;
        if self.lexer.charset.is_multibyte() {
            self.complemented.insert(escape.class);
        }
    }

    fn add_member(&mut self, member: Member) -> Fallible<()> {
        let (charset, list) = (self.lexer.charset, &mut self.brackets.list);
        self.brackets.is_plain = false;
        list.bytes |= member.bytes(charset);
        let is_ascii = matches!(
            member,
            Member::Range {
                order: Order::Value | Order::CodePoint,
                last: 0..0x80,
                any_case: false,
                ..
            }
        );
        if charset.is_multibyte() && !is_ascii {
            list.wide.try_push(member)?;
        }
        Ok(())
    }

    fn add_range(&mut self, first: Item, last: Item, start: usize) -> Result<()> {
        let lexer = self.lexer;
        if !matches!(last, Item::Char(_) | Item::Code(..) | Item::Symbol(_)) {
            return Err(Cause::ClassInRange.at(start));
        }
        let order = match (&first, &last) {
            (Item::Code(_, Order::CodePoint), _) | (_, Item::Code(_, Order::CodePoint)) => {
                Order::CodePoint
            }
            (Item::Code(..), Item::Code(..)) => Order::Value,
            _ if lexer.config.extensions.code_point_ranges => Order::CodePoint,
            (Item::Code(..), _) | (_, Item::Code(..)) => Order::Value,
            _ if lexer.charset.collation().is_some() => Order::Collation,
            _ => Order::Value,
        };
        let any_case = lexer.has(Syntax::ICASE) && lexer.config.mode == Mode::Posix;
        let elements_before = self.brackets.elements.len();
        let mut number = |item| -> Result<u32> {
            let named = match item {
                Item::Char(unit) | Item::Code(unit, _) => Named::Char(unit),
                Item::Symbol(name) => self.look_up(name)?,
                _ => return Err(Cause::ClassInRange.at(start)),
            };
            let number = match named {
                Named::Char(unit) if any_case => order.number(unit, lexer.charset),
                Named::Char(unit) => order.number(lexer.fold(unit), lexer.charset),
                Named::Element { units, number } => {
                    self.brackets.elements.try_push(units)?;
                    (order == Order::Collation).then_some(number)
                }
            };
            number.ok_or(Cause::UnorderedRangeEnd.at(start))
        };
        let (first, last) = (number(first)?, number(last)?);
        if first > last {
            if lexer.has(Syntax::NO_EMPTY_RANGES) {
                return Err(Cause::BackwardRange.at(start));
            }
            self.brackets.elements.truncate(elements_before);
        }
        if any_case && order == Order::Value && last < 0x80 {
            // The common case, spared the table of all case variants.
            return Ok((first..=last)
                .try_for_each(|b| self.add_named(Named::Char(Unit::byte(b as u8))))?);
        }
        if any_case {
            lexer.charset.prepare_case_variants()?;
        }
        Ok(self.add_member(Member::Range { order, first, last, any_case })?)
    }

    fn add_equivalents(&mut self, name: Range<usize>) -> Result<()> {
        let lexer = self.lexer;
        let Some(collation) = lexer.charset.collation() else {
            let named = self.look_up(name)?;
            return Ok(self.add_named(named)?);
        };
        let unknown = Cause::UnknownCollatingElement.at(name.start - 2);
        let is_element = self.sole_character(name.clone()).is_none();
        let weight = collation.weight(&self.spelling(name)?).ok_or(unknown)?;
        for element in collation.elements().take_while(|_| is_element) {
            if collation.weight(element.text).is_some_and(|w| collation.are_equivalent(w, weight)) {
                let units = self.folded_units(element.text)?;
                self.brackets.elements.try_push(units)?;
            }
        }
        Ok(self.add_member(Member::Equivalent(weight))?)
    }

    /// The list between `first` and the closer is `:name:`, so `[[:name:]]` was surely meant.
    fn reject_bare_class(&self, first: usize) -> Result<()> {
        if self.lexer.config.extensions.strict_classes
            && self.lexer.has(Syntax::CHAR_CLASSES)
            && let [b':', name @ .., b':'] = &self.lexer.pattern[first..self.at]
            && !name.is_empty()
            && name.iter().all(u8::is_ascii_alphabetic)
        {
            return Err(Cause::BareClass(Class::from_name(name).map(Class::name)).at(self.opener));
        }
        Ok(())
    }
}
