//! The pieces that only the enhanced syntax has.

use super::{Parser, Readers, around, parse_with};
use crate::config::Config;
use crate::error::{Cause, Result};
use crate::locale::{Locale, Unit};
use crate::syntax::bits::Syntax;
use crate::syntax::enhanced::escape::{self, Escape};
use crate::syntax::enhanced::group::{self, Opener};
use crate::syntax::lexer::{Meaning, Token};
use crate::syntax::list;
use crate::syntax::names::Names;
use crate::syntax::parsed::{Failure, Parsed};
use crate::tree::{Kind, List, Look, MOST_REFERENCED};
use crate::util::ByteSet;
use crate::util::extensions;
use crate::util::heap::{self, TryVec};

/// Parses in any dialect, with any options.
pub(crate) fn parse(
    pattern: &[u8],
    syntax: Syntax,
    config: &Config,
    locale: &Locale,
) -> Result<Parsed, Failure> {
    static READERS: Readers = Readers {
        begin: group::begin,
        piece,
        close: around::close,
        check_reference: around::check_reference,
        item: list::enhanced_item,
    };
    extensions::admit();
    parse_with(pattern, syntax, config, locale, config.extensions.enhanced.then_some(&READERS))
}

/// Like [`Parser::piece`], for a token of [`Meaning::Enhanced`].
fn piece(parser: &mut Parser) -> Result<()> {
    let Token { start, end, .. } = parser.token;
    let opens_group = parser.lexer.posix_token(start, false).meaning == Meaning::OpenGroup;
    match group::opener(&parser.lexer, end).filter(|_| opens_group) {
        Some((opener, end)) => parser.extended_group(opener, end),
        None => parser.escape(),
    }
}

impl<'a> Parser<'a> {
    /// Goes on after an opener that ends at `at`.
    fn extended_group(&mut self, opener: Opener, at: usize) -> Result<()> {
        let start = self.token.start;
        match opener {
            Opener::Unnumbered => self.open_group(0, at),
            Opener::Around(kind) => self.open_around(kind, at),
            Opener::Named => {
                let (name, end) = self.bracketed_name(at)?;
                self.group_count += 1;
                let names = heap::get_or_build(&mut self.names, || Ok(Names::default()))?;
                if !names.add(name, self.group_count)? {
                    return Err(Cause::DuplicateGroupName.at(at));
                }
                self.open_group(self.group_count, end)
            }
            Opener::Reference => {
                let name = group::name(&self.lexer, at)?;
                let closer = self.lexer.posix_token(at + name.len(), false);
                if closer.meaning != Meaning::CloseGroup {
                    return Err(Cause::MalformedGroupName.at(at));
                }
                self.named_reference(name)?;
                self.repeats(closer.end)
            }
            Opener::Flags => self.inline_flags(at),
            // The lexer has passed over those that end.
            Opener::Comment => Err(Cause::UnclosedGroup.at(start)),
            Opener::Refused(construct) => Err(Cause::PerlSyntax(construct).at(start)),
        }
    }

    fn inline_flags(&mut self, letters: usize) -> Result<()> {
        let (flags, at) = group::flags(&self.lexer, letters)?;
        let next = self.lexer.posix_token(at, false);
        match next.meaning {
            Meaning::CloseGroup => {}
            _ if self.lexer.pattern.get(at) == Some(&b':') => self.open_group(0, next.end)?,
            _ => return Err(Cause::MalformedFlags.at(self.token.start)),
        }
        self.level.outer_flags.get_or_insert(self.lexer.flags);
        self.set_flags(flags);
        self.token = self.lexer.token(next.end, self.level.pieces == 0);
        Ok(())
    }

    fn escape(&mut self) -> Result<()> {
        let start = self.token.start;
        if let Some((number, end)) = self.python_reference() {
            self.far_reference(self.group_base + number)?;
            return self.repeats(end);
        }
        let (escape, mut end) = escape::read(&self.lexer, start)?;
        match escape {
            Escape::Char(unit, _) => self.output.literal(self.lexer.fold(unit))?,
            Escape::Class(escape) => self.class_escape(escape)?,
            Escape::Property(property) => {
                self.bytewise = false;
                self.output.list(list::of_property(&self.lexer, property)?)?;
            }
            Escape::LineBreak => self.line_break()?,
            Escape::NamedReference => {
                let name;
                (name, end) = self.bracketed_name(end)?;
                self.named_reference(name)?;
            }
            Escape::Quote => {
                end = self.verbatim(end, Some(br"\E"))?;
                // The last character is the atom of this piece.
                self.level.pieces -= 1;
            }
        }
        self.repeats(end)
    }

    /// In Python one or two digits are a reference, and three octal ones a character.
    fn python_reference(&self) -> Option<(u32, usize)> {
        let first = self.token.start + 1;
        let is_octal = escape::number(&self.lexer, first, 8, 3).1 == first + 3;
        let is_reference = matches!(self.lexer.pattern[first], b'1'..=b'9') && !is_octal;
        is_reference.then(|| escape::number(&self.lexer, first, 10, 2))
    }

    /// `\R`, which never takes half of a CR LF.
    fn line_break(&mut self) -> Result<()> {
        let (output, charset) = (&mut self.output, self.lexer.charset);
        output.literal(Unit::byte(b'\r'))?;
        output.literal(Unit::byte(b'\n'))?;
        output.tree.concat(2)?;
        output.literal(Unit::byte(b'\r'))?;
        output.tree.push(Kind::Look(Look::NotBeforeNewline))?;
        output.tree.concat(2)?;
        let mut others = List { bytes: ByteSet::range(0x0a..=0x0c), ..List::default() };
        for code_point in [0x85, 0x2028, 0x2029] {
            let is_assigned =
                |unit: &Unit| !unit.as_byte().is_some_and(|b| charset.is_unassigned(b));
            if let Some(unit) = charset.character(code_point).filter(is_assigned) {
                others.insert(unit)?;
            }
        }
        output.list(others)?;
        Ok(output.tree.alternate(3)?)
    }

    fn named_reference(&mut self, name: &str) -> Result<()> {
        match self.names.as_ref().and_then(|names| names.group(name.as_bytes())) {
            Some(group) if group as u32 > self.group_base => self.far_reference(group as u32),
            _ => Err(Cause::UnknownGroupName.at(self.token.start)),
        }
    }

    /// Adds a reference to a group of any number.
    fn far_reference(&mut self, group: u32) -> Result<()> {
        let (far, tree) = (&mut self.far_groups, &self.output.tree);
        far.nodes.try_resize(self.group_count as usize + 1, None)?;
        far.referenced.retain(|&group| group > self.group_base);
        for (id, node) in tree.nodes().iter().enumerate().skip(far.nodes_seen) {
            if let Kind::Group { index } = node.kind {
                far.nodes[index as usize] = Some(id as u32);
            }
        }
        far.nodes_seen = tree.nodes().len();
        let (start, number) = (self.token.start, group - self.group_base);
        let Some(&Some(target)) = far.nodes.get(group as usize) else {
            return Err(Cause::GroupNotClosedYet(number).at(start));
        };
        if number > 9 && !far.referenced.contains(&group) {
            if 9 + far.referenced.len() == MOST_REFERENCED {
                return Err(Cause::TooManyReferences.at(start));
            }
            far.referenced.try_push(group)?;
        }
        self.reference(number, target)
    }

    /// The name at `at`, and the end of the `>` after it.
    fn bracketed_name(&self, at: usize) -> Result<(&'a str, usize)> {
        let name = group::name(&self.lexer, at)?;
        match self.lexer.pattern.get(at + name.len()) {
            Some(b'>') => Ok((name, at + name.len() + 1)),
            _ => Err(Cause::MalformedGroupName.at(at)),
        }
    }
}
