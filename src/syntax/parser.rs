//! The grammar: branches, groups, repeats and back-references. Open groups wait on a heap stack.

mod around;
pub(super) mod enhanced;

use super::bits::Syntax;
use super::enhanced::group::explain_leading_repeat;
use super::lexer::{ClassEscape, Flags, Lexer, Meaning, Token};
use super::names::Names;
use super::output::Output;
use super::parsed::{Failure, Parsed};
use super::{interval, list};
use crate::config::{Config, Mapping, Mode};
use crate::error::{Cause, Construct, Error, Result};
use crate::locale::{Encoding, Locale, Unit};
use crate::tree::{self, Around, AroundKind, Kind, List, Look, Rule, SetId, Sets, Tree, UNBOUNDED};
use crate::util::heap::TryVec;

/// How the grammar reaches the enhanced syntax. A library that calls only [`parse_standard`], as the
/// drop-in does, links none of that code and no table of Unicode.
struct Readers {
    /// Sets a lexer up. If the pattern has flags about case, it says whether subjects are mapped.
    begin: fn(&mut Lexer) -> Option<bool>,
    /// Parses what a token of [`Meaning::Enhanced`] starts.
    piece: fn(&mut Parser) -> Result<()>,
    /// Completes a group that has no number.
    close: fn(&mut Parser) -> Result<()>,
    check_reference: fn(&Parser, u32) -> Result<()>,
    item: list::ItemReader,
}

/// An open group, or the expression itself.
#[derive(Clone, Copy, Default)]
struct Level {
    /// 0 for the expression, and for `(?:...)`.
    group: u32,
    opener: usize,
    finished_branches: u32,
    /// How many pieces the current branch has.
    pieces: u32,
    /// How many groups had been opened when it began, and when its current branch did.
    groups_before: u32,
    groups_before_branch: u32,
    /// The flags that come back at its end, if it has changed them.
    outer_flags: Option<Flags>,
    around: Option<AroundKind>,
    /// How many look-arounds are open, itself included.
    around_depth: u8,
}

/// What references beyond `\9` need to know. It is gathered when the first one is met.
#[derive(Default)]
struct FarGroups {
    /// The node of each closed group among the first `nodes_seen` nodes.
    nodes: Vec<Option<u32>>,
    nodes_seen: usize,
    /// Those beyond the ninth that the current expression refers to.
    referenced: Vec<u32>,
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    enhanced: Option<&'static Readers>,
    token: Token,
    output: Output,
    level: Level,
    outer_levels: Vec<Level>,
    group_count: u32,
    /// How many groups the earlier lines of a pattern list have.
    group_base: u32,
    /// The node of each group that a digit can name, once it is closed.
    closed: [Option<u32>; 10],
    far_groups: FarGroups,
    arounds: Vec<Around>,
    names: Option<Box<Names>>,
    anything: Option<SetId>,
    /// glibc would search for this pattern byte by byte, so a match can start inside a character.
    bytewise: bool,
}

/// Parses without the enhanced syntax.
#[inline(always)]
pub(crate) fn parse_standard(
    pattern: &[u8],
    syntax: Syntax,
    config: &Config,
    locale: &Locale,
) -> Result<Parsed, Failure> {
    debug_assert!(!config.extensions.enhanced);
    parse_with(pattern, syntax, config, locale, None)
}

fn parse_with(
    pattern: &[u8],
    syntax: Syntax,
    config: &Config,
    locale: &Locale,
    enhanced: Option<&'static Readers>,
) -> Result<Parsed, Failure> {
    let mut lexer = Lexer::new(pattern, syntax, config, locale);
    let ignore_case = enhanced.and_then(|it| (it.begin)(&mut lexer));
    let unopened = |error: Error| Failure { error, groups_opened: 0 };
    let mut parser = Parser::new(lexer, enhanced, locale, ignore_case, false).map_err(unopened)?;
    let mut outcome = parser.pattern(false);
    let split = outcome.is_ok() && parser.output.needs_split;
    if split {
        let starts_at_characters = !parser.bytewise;
        parser = Parser::new(lexer, enhanced, locale, ignore_case, true).map_err(unopened)?;
        outcome = parser.pattern(starts_at_characters);
    }
    let Parser { output: Output { tree, sets, .. }, anything, group_count, names, arounds, .. } =
        parser;
    let group_count = group_count as usize;
    match outcome.and_then(|()| tree::check_limits(&tree, config)) {
        Ok(()) => Ok(Parsed { tree, sets, arounds, group_count, names, anything, split }),
        Err(error) => Err(Failure { error, groups_opened: group_count }),
    }
}

impl<'a> Parser<'a> {
    /// `ignore_case` is whether subjects are mapped, if the pattern's own flags settle that.
    #[inline(always)]
    fn new(
        lexer: Lexer<'a>,
        enhanced: Option<&'static Readers>,
        locale: &Locale,
        ignore_case: Option<bool>,
        split: bool,
    ) -> Result<Self> {
        let mapping =
            Mapping { translate: lexer.config.translate, ignore_case: lexer.has(Syntax::ICASE) };
        let mut subject_mapping = lexer.config.subject_mapping.unwrap_or(mapping);
        subject_mapping.ignore_case = ignore_case.unwrap_or(subject_mapping.ignore_case);
        let sets = Sets::new(locale.clone(), subject_mapping)?;
        let tree = Tree::with_capacity(lexer.pattern.len().min(1024) + 2)?;
        let mut output = Output::new(tree, sets, split);
        output.folds = mapping.ignore_case && ignore_case == Some(false);
        Ok(Self {
            lexer,
            enhanced,
            token: Token::end(0),
            output,
            level: Level::default(),
            outer_levels: Vec::new(),
            group_count: 0,
            group_base: 0,
            closed: [None; 10],
            far_groups: FarGroups::default(),
            arounds: Vec::new(),
            names: None,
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
        (self.group_base, self.closed) = (self.group_count, [None; 10]);
        self.level = self.new_level(0, 0);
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
                    self.level.groups_before_branch = self.group_count;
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
        Ok(())
    }

    fn finish_level(&mut self) -> Result<()> {
        self.finish_branch()?;
        if let Some(flags) = self.level.outer_flags {
            self.set_flags(flags);
        }
        Ok(self.output.tree.alternate(self.level.finished_branches)?)
    }

    /// Only a pattern whose subjects keep their case has a flag that changes case midway.
    fn set_flags(&mut self, flags: Flags) {
        if flags.ignore_case != self.lexer.flags.ignore_case {
            self.output.folds = flags.ignore_case;
        }
        self.lexer.set_flags(flags);
    }

    fn new_level(&self, group: u32, opener: usize) -> Level {
        let (groups_before, groups_before_branch) = (self.group_count, self.group_count);
        let around_depth = self.level.around_depth;
        Level {
            group,
            opener,
            groups_before,
            groups_before_branch,
            around_depth,
            ..Level::default()
        }
    }

    /// Opens the group whose opener is the token and ends at `end`.
    fn open_group(&mut self, group: u32, end: usize) -> Result<()> {
        let start = self.token.start;
        if self.outer_levels.len() >= self.lexer.config.limits.nesting {
            return Err(Cause::NestingLimit.at(start));
        }
        self.outer_levels.try_push(self.level)?;
        self.level = self.new_level(group, start);
        self.token = self.lexer.token(end, true);
        Ok(())
    }

    fn close_group(&mut self) -> Result<()> {
        self.finish_level()?;
        if let index @ 1.. = self.level.group {
            self.output.tree.push(Kind::Group { index })?;
            if let Some(closed) = self.closed.get_mut((index - self.group_base) as usize) {
                *closed = Some(self.output.tree.root() as u32);
            }
        } else if let Some(enhanced) = self.enhanced {
            (enhanced.close)(self)?;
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
            Meaning::OpenGroup => {
                self.group_count += 1;
                return self.open_group(self.group_count, end);
            }
            Meaning::TrailingBackslash => return Err(Cause::TrailingBackslash.at(start)),
            Meaning::CloseGroup if !self.lexer.has(Syntax::UNMATCHED_RIGHT_PAREN_ORD) => {
                return Err(Cause::UnopenedGroup.at(start));
            }
            Meaning::Look(look) => return self.assertion(look, end),
            Meaning::Enhanced if let Some(enhanced) = self.enhanced => {
                return (enhanced.piece)(self);
            }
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
                let brackets = list::read(&self.lexer, start, self.enhanced.map(|it| it.item))?;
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
            return Err(explain_leading_repeat(lexer, opener, start).at(start));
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
            return Err(Cause::GroupNotClosedYet(digit.into()).at(start));
        };
        self.reference(digit.into(), target)
    }

    /// Adds a reference to the group with this number in the expression, which is at node `target`.
    fn reference(&mut self, number: u32, target: u32) -> Result<()> {
        let group = self.group_base + number;
        if let Some(enhanced) = self.enhanced {
            (enhanced.check_reference)(self, target)?;
        }
        if self.lexer.config.mode == Mode::Compat && self.is_in_other_branch(group) {
            return Err(Cause::GroupInOtherBranch(number).at(self.token.start));
        }
        if self.anything.is_none() {
            self.anything = Some(self.output.sets.add(Rule::Anything)?);
        }
        let (group_base, ignore_case) = (self.group_base, self.output.folds);
        Ok(self.output.tree.push(Kind::BackRef { target, group_base, ignore_case })?)
    }

    /// Whether a closed group lies in a finished branch of the innermost open one around it.
    fn is_in_other_branch(&self, group: u32) -> bool {
        let is_around = |level: &Level| level.groups_before < group;
        let outer = &self.outer_levels[..self.outer_levels.partition_point(is_around)];
        let around = Some(&self.level).filter(|level| is_around(level)).or(outer.last());
        around.is_some_and(|level| group <= level.groups_before_branch)
    }

    /// Finishes the piece whose atom was just added, and ends at `atom_end`.
    #[inline(always)]
    fn repeats(&mut self, atom_end: usize) -> Result<()> {
        use Meaning::{OpenInterval, Plus, Question, Star};
        self.level.pieces += 1;
        self.advance_to(atom_end);
        match self.token.meaning {
            Star | Plus | Question | OpenInterval => self.apply_repeats(),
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
        let (options, token) = (self.lexer.config.extensions, self.lexer.token(at, false));
        let next = self.lexer.byte(token.start);
        if options.enhanced && next == Some(b'+') && token.meaning == Meaning::Plus {
            return Err(Cause::PerlSyntax(Construct::PossessiveRepeat).at(at));
        }
        let is_inverted = next == Some(b'?');
        if options.minimal != is_inverted {
            self.output.tree.make_minimal()?;
        }
        Ok(if is_inverted { token.start + 1 } else { at })
    }
}
