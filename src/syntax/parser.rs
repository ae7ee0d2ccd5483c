//! The grammar: branches, groups, repeats and back-references. Open groups wait on a heap stack.

use super::enhanced::{self, Escape};
use super::lexer::{ClassEscape, Lexer, Meaning, Token};
use super::output::Output;
use super::{Failure, Parsed, Syntax, interval, list};
use crate::config::{Config, Mapping, Mode};
use crate::error::{Cause, Construct, Error, Result};
use crate::locale::{Encoding, Locale, Unit};
use crate::tree::{self, Kind, List, Look, Rule, SetId, Sets, Tree, UNBOUNDED};
use crate::util::heap::TryVec;

/// One bit for each of `\1` to `\9`.
type Digits = u16;

/// An open group, or the expression itself.
#[derive(Clone, Copy, Default)]
struct Level {
    /// 0 for the expression, and for `(?:...)`.
    group: u32,
    opener: usize,
    finished_branches: u32,
    /// How many pieces the current branch has.
    pieces: u32,
    visible_at_start: Digits,
    visible_in_finished_branches: Digits,
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    token: Token,
    output: Output,
    level: Level,
    outer_levels: Vec<Level>,
    group_count: u32,
    /// How many groups the earlier lines of a pattern list have.
    group_base: u32,
    /// The node of each group that a digit can name, once it is closed.
    closed: [Option<u32>; 10],
    /// The closed groups that are not in another alternative.
    visible: Digits,
    anything: Option<SetId>,
    /// glibc would search for this pattern byte by byte, so a match can start inside a character.
    bytewise: bool,
}

pub(crate) fn parse(
    pattern: &[u8],
    syntax: Syntax,
    config: &Config,
    locale: &Locale,
) -> Result<Parsed, Failure> {
    let mut lexer = Lexer { pattern, start: 0, syntax, config, charset: locale };
    if config.extensions.enhanced
        && let Some(start) = enhanced::leading_case_flag(&lexer)
    {
        lexer = Lexer { start, syntax: syntax | Syntax::ICASE, ..lexer };
    }
    let unopened = |error: Error| Failure { error, groups_opened: 0 };
    let mut parser = Parser::new(lexer, locale, false).map_err(unopened)?;
    let mut outcome = parser.pattern(false);
    let split = outcome.is_ok() && parser.output.needs_split;
    if split {
        let starts_at_characters = !parser.bytewise;
        parser = Parser::new(lexer, locale, true).map_err(unopened)?;
        outcome = parser.pattern(starts_at_characters);
    }
    let Parser { output: Output { tree, sets, .. }, anything, group_count, .. } = parser;
    let group_count = group_count as usize;
    match outcome.and_then(|()| tree::check_limits(&tree, config)) {
        Ok(()) => Ok(Parsed { tree, sets, group_count, anything, split }),
        Err(error) => Err(Failure { error, groups_opened: group_count }),
    }
}

impl<'a> Parser<'a> {
    #[inline(always)]
    fn new(lexer: Lexer<'a>, locale: &Locale, split: bool) -> Result<Self> {
        let mapping =
            Mapping { translate: lexer.config.translate, ignore_case: lexer.has(Syntax::ICASE) };
        let mut subject_mapping = lexer.config.subject_mapping.unwrap_or(mapping);
        // A caller who clears `RE_ICASE` does not undo a `(?i)` that was skipped.
        subject_mapping.ignore_case |= lexer.start > 0;
        let sets = Sets::new(locale.clone(), subject_mapping)?;
        let tree = Tree::with_capacity(lexer.pattern.len().min(1024) + 2)?;
        Ok(Self {
            lexer,
            token: Token::end(0),
            output: Output::new(tree, sets, split),
            level: Level::default(),
            outer_levels: Vec::new(),
            group_count: 0,
            group_base: 0,
            closed: [None; 10],
            visible: 0,
            anything: None,
            bytewise: locale.encoding() == Encoding::Utf8 && mapping == Mapping::default(),
        })
    }

    fn pattern(&mut self, starts_at_characters: bool) -> Result<()> {
        if starts_at_characters {
            self.output.tree.push(Kind::Look(Look::CharBoundary))?;
        }
        let (pattern, is_list) = (self.lexer.pattern, self.lexer.config.extensions.pattern_list);
        let (mut start, mut expressions) = (self.lexer.start, 0);
        while start <= pattern.len() {
            let newline = is_list.then(|| memchr::memchr(b'\n', &pattern[start..])).flatten();
            let end = newline.map_or(pattern.len(), |len| start + len);
            self.lexer = Lexer { pattern: &pattern[..end], start, ..self.lexer };
            self.expression()?;
            (start, expressions) = (end + 1, expressions + 1);
        }
        self.output.tree.alternate(expressions)?;
        Ok(self.output.tree.concat(1 + u32::from(starts_at_characters))?)
    }

    fn expression(&mut self) -> Result<()> {
        (self.group_base, self.closed, self.visible) = (self.group_count, [None; 10], 0);
        self.level = Level::default();
        if self.lexer.config.extensions.literal {
            self.verbatim(self.lexer.start, None)?;
            return self.finish_level();
        }
        self.token = self.lexer.token(self.lexer.start, true);
        loop {
            match self.token.meaning {
                _ if self.output.tree.nodes().len() > tree::MOST_STATES => {
                    return Err(Cause::SizeLimit.into());
                }
                Meaning::End if self.outer_levels.is_empty() => return self.finish_level(),
                Meaning::End => return Err(Cause::UnclosedGroup.at(self.level.opener)),
                Meaning::Bar => {
                    self.finish_branch()?;
                    self.visible = self.level.visible_at_start;
                    self.token = self.lexer.token(self.token.end, true);
                }
                Meaning::CloseGroup if !self.outer_levels.is_empty() => self.close_group()?,
                _ => self.piece()?,
            }
        }
    }

    fn advance_to(&mut self, at: usize) {
        self.token = self.lexer.token(at, false);
    }

    fn finish_branch(&mut self) -> Result<()> {
        self.output.tree.concat(std::mem::take(&mut self.level.pieces))?;
        self.level.finished_branches += 1;
        self.level.visible_in_finished_branches |= self.visible;
        Ok(())
    }

    fn finish_level(&mut self) -> Result<()> {
        self.finish_branch()?;
        self.visible = self.level.visible_in_finished_branches;
        Ok(self.output.tree.alternate(self.level.finished_branches)?)
    }

    fn open_group(&mut self) -> Result<()> {
        let Token { start, end, .. } = self.token;
        let is_enhanced = self.lexer.config.extensions.enhanced;
        let (group, end) = match is_enhanced.then(|| enhanced::extended_group(&self.lexer, end)) {
            Some(Some(Ok(end))) => (0, end),
            Some(Some(Err(construct))) => return Err(Cause::PerlSyntax(construct).at(start)),
            _ => {
                self.group_count += 1;
                (self.group_count, end)
            }
        };
        if self.outer_levels.len() >= self.lexer.config.limits.nesting {
            return Err(Cause::NestingLimit.at(start));
        }
        self.outer_levels.try_push(self.level)?;
        self.level =
            Level { group, opener: start, visible_at_start: self.visible, ..Level::default() };
        self.token = self.lexer.token(end, true);
        Ok(())
    }

    fn close_group(&mut self) -> Result<()> {
        self.finish_level()?;
        if let index @ 1.. = self.level.group {
            self.output.tree.push(Kind::Group { index })?;
            let digit = index - self.group_base;
            if let Some(closed) = self.closed.get_mut(digit as usize) {
                *closed = Some(self.output.tree.root() as u32);
                self.visible |= 1 << digit;
            }
        }
        self.level = self.outer_levels.pop().unwrap_or_default();
        self.repeats(self.token.end)
    }

    /// Parses an atom with its repeats, or an assertion, or opens a group.
    fn piece(&mut self) -> Result<()> {
        while self.drops_leading_repeat()? {
            self.advance_to(self.token.end);
        }
        let Token { meaning, unit, start, mut end } = self.token;
        match meaning {
            Meaning::End | Meaning::Bar => return Ok(()),
            Meaning::OpenGroup => return self.open_group(),
            Meaning::TrailingBackslash => return Err(Cause::TrailingBackslash.at(start)),
            Meaning::CloseGroup if !self.lexer.has(Syntax::UNMATCHED_RIGHT_PAREN_ORD) => {
                return Err(Cause::UnopenedGroup.at(start));
            }
            Meaning::Look(look) => return self.assertion(look, end),
            Meaning::Enhanced => return self.enhanced_piece(),
            Meaning::Dot => {
                let mut list = List { negated: true, ..List::default() };
                if !self.lexer.has(Syntax::DOT_NEWLINE) {
                    list.bytes = self.lexer.line_ends();
                }
                list.bytes.set(0, self.lexer.has(Syntax::DOT_NOT_NULL));
                self.output.list(list)?;
            }
            Meaning::ClassEscape(escape) => self.class_escape(escape)?,
            Meaning::OpenList => {
                if self.lexer.config.extensions.enhanced
                    && let Some((look, end)) = enhanced::word_edge(&self.lexer, start)
                {
                    return self.assertion(look, end);
                }
                let brackets = list::read(&self.lexer, start)?;
                self.bytewise &= brackets.is_plain;
                end = brackets.end;
                self.output.brackets(brackets)?;
            }
            Meaning::BackRef(digit) => self.back_reference(digit)?,
            _ => {
                self.output.literal(self.lexer.fold(unit))?;
                // A character that is ordinary in every dialect cannot be a repeat either.
                while let Some(byte) = self.lexer.ordinary_byte(end) {
                    self.output.literal(self.lexer.fold(Unit::byte(byte)))?;
                    (self.level.pieces, end) = (self.level.pieces + 1, end + 1);
                }
            }
        }
        self.repeats(end)
    }

    fn assertion(&mut self, look: Look, end: usize) -> Result<()> {
        self.bytewise &= look.needs() != tree::Side::WORD;
        self.output.tree.push(Kind::Look(look))?;
        self.level.pieces += 1;
        self.advance_to(end);
        Ok(())
    }

    fn class_escape(&mut self, escape: ClassEscape) -> Result<()> {
        self.bytewise = false;
        Ok(self.output.list(list::of_class_escape(&self.lexer, escape))?)
    }

    /// Like `piece`, for an escape of the enhanced syntax.
    #[inline(never)]
    fn enhanced_piece(&mut self) -> Result<()> {
        if let Some(end) = enhanced::empty_quote(&self.lexer, self.token.start) {
            self.advance_to(end);
            return Ok(());
        }
        let (escape, mut end) = enhanced::escape(&self.lexer, self.token.start)?;
        match escape {
            Escape::Char(unit, _) => self.output.literal(self.lexer.fold(unit))?,
            Escape::Class(escape) => self.class_escape(escape)?,
            Escape::Quote => {
                end = self.verbatim(end, Some(br"\E"))?;
                // The last character is the atom of this piece.
                self.level.pieces -= 1;
            }
        }
        self.repeats(end)
    }

    /// Adds a piece for each character from `at` to `closer` or the end, and returns where that is.
    #[inline(never)]
    fn verbatim(&mut self, mut at: usize, closer: Option<&[u8]>) -> Result<usize> {
        while let Some((unit, end)) = self.lexer.character(at)
            && !closer.is_some_and(|closer| self.lexer.pattern[at..].starts_with(closer))
        {
            if self.output.tree.nodes().len() > tree::MOST_STATES {
                return Err(Cause::SizeLimit.into());
            }
            self.output.literal(self.lexer.fold(unit))?;
            (self.level.pieces, at) = (self.level.pieces + 1, end);
        }
        Ok(at)
    }

    /// Decides about a repeat operator with no operand: an error, dropped, or else a literal.
    fn drops_leading_repeat(&self) -> Result<bool> {
        let lexer = &self.lexer;
        let is_interval = match self.token.meaning {
            Meaning::Star | Meaning::Plus | Meaning::Question => false,
            Meaning::OpenInterval => true,
            _ => return Ok(false),
        };
        if lexer.has(Syntax::CONTEXT_INVALID_OPS)
            || is_interval && lexer.has(Syntax::CONTEXT_INVALID_DUP)
        {
            let (opener, start) = (self.level.opener, self.token.start);
            return Err(enhanced::explain_leading_repeat(lexer, opener, start).at(start));
        }
        let is_literal_brace = is_interval
            && lexer.config.mode == Mode::Posix
            && lexer.has(Syntax::INVALID_INTERVAL_ORD)
            && !matches!(interval::read(lexer, self.token), Ok(Some(_)));
        Ok(lexer.has(Syntax::CONTEXT_INDEP_OPS) && !is_literal_brace)
    }

    fn back_reference(&mut self, digit: u8) -> Result<()> {
        let Token { unit, start, .. } = self.token;
        let Some(target) = self.closed[usize::from(digit)] else {
            if self.lexer.awk_escape(start).is_some() {
                return Ok(self.output.literal(unit)?);
            }
            return Err(Cause::GroupNotClosedYet(digit).at(start));
        };
        if self.visible >> digit & 1 == 0 && self.lexer.config.mode == Mode::Compat {
            return Err(Cause::GroupInOtherBranch(digit).at(start));
        }
        if self.anything.is_none() {
            self.anything = Some(self.output.sets.add(Rule::Anything)?);
        }
        Ok(self.output.tree.push(Kind::BackRef { digit, target })?)
    }

    /// Finishes the piece whose atom was just added, and ends at `atom_end`.
    #[inline(always)]
    fn repeats(&mut self, atom_end: usize) -> Result<()> {
        use Meaning::{Enhanced, OpenInterval, Plus, Question, Star};
        self.level.pieces += 1;
        self.advance_to(atom_end);
        match self.token.meaning {
            // An empty quote may stand between an atom and its repeat.
            Star | Plus | Question | OpenInterval | Enhanced => self.apply_repeats(),
            _ => Ok(()),
        }
    }

    #[inline(never)]
    fn apply_repeats(&mut self) -> Result<()> {
        let mut stacked = 0;
        loop {
            let Token { meaning, start, end, .. } = self.token;
            let may_stack = !matches!(meaning, Meaning::Star | Meaning::OpenInterval);
            if stacked > 0 && !may_stack && self.lexer.has(Syntax::CONTEXT_INVALID_DUP) {
                return Err(Cause::StackedRepeat.at(start));
            }
            let (min, max, mut end) = match meaning {
                Meaning::Star => (0, UNBOUNDED, end),
                Meaning::Plus => (1, UNBOUNDED, end),
                Meaning::Question => (0, 1, end),
                Meaning::OpenInterval => match interval::read(&self.lexer, self.token)? {
                    Some(interval) => (interval.min, interval.max, interval.end),
                    None => {
                        self.token.meaning = Meaning::Literal;
                        return Ok(());
                    }
                },
                Meaning::Enhanced if let Some(end) = enhanced::empty_quote(&self.lexer, start) => {
                    self.advance_to(end);
                    continue;
                }
                _ => return Ok(()),
            };
            let nodes_before = self.output.tree.nodes().len();
            self.output.tree.repeat(min, max)?;
            let options = &self.lexer.config.extensions;
            if options.minimal || options.enhanced {
                end = self.repeat_modifier(end)?;
            }
            stacked = (stacked + self.output.tree.nodes().len() - nodes_before).max(1);
            if stacked > self.lexer.config.limits.nesting {
                return Err(Cause::NestingLimit.at(start));
            }
            self.advance_to(end);
        }
    }

    /// Settles whether the repeat that ends at `at` is minimal, and returns its end with any `?`.
    ///
    /// That `?` is bare in every dialect.
    #[inline(never)]
    fn repeat_modifier(&mut self, at: usize) -> Result<usize> {
        let (options, next) = (self.lexer.config.extensions, self.lexer.byte(at));
        if options.enhanced
            && next == Some(b'+')
            && self.lexer.token(at, false).meaning == Meaning::Plus
        {
            return Err(Cause::PerlSyntax(Construct::PossessiveRepeat).at(at));
        }
        let is_inverted = next == Some(b'?');
        if options.minimal != is_inverted {
            self.output.tree.make_minimal()?;
        }
        Ok(at + usize::from(is_inverted))
    }
}
