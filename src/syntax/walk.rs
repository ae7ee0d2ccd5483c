//! The tokens of a pattern that has compiled, for questions that its tree cannot answer.

use super::bits::Syntax;
use super::enhanced::escape::{self, Escape};
use super::enhanced::group::{self, Opener};
use super::lexer::{Flags, Lexer, Meaning, Token};
use super::{interval, list};
use crate::config::Config;
use crate::error::Result;
use crate::locale::{Charset, Unit};
use crate::util::heap::TryVec;

/// A pattern as it was written, with all that decides how it is read.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    pub pattern: &'a [u8],
    pub syntax: Syntax,
    pub config: &'a Config<'a>,
    pub charset: &'a Charset,
}

impl Source<'_> {
    /// The numbers of the groups, in the order of their closers.
    pub fn closing_order(self) -> Result<Vec<usize>> {
        let mut walk = Walk::new(self);
        while walk.next()?.is_some() {}
        Ok(walk.closed_groups)
    }
}

/// Yields a list, an interval or an opener of any kind as one token, and an end for each line of a
/// pattern list.
pub(super) struct Walk<'a> {
    pub lexer: Lexer<'a>,
    pub groups_opened: usize,
    whole: &'a [u8],
    /// Past the pattern once its end has been yielded.
    at: usize,
    starts_branch: bool,
    /// The number of each open group, or 0, and the flags outside it.
    open_groups: Vec<(usize, Flags)>,
    closed_groups: Vec<usize>,
}

impl<'a> Walk<'a> {
    pub fn new(Source { pattern, syntax, config, charset }: Source<'a>) -> Self {
        let mut lexer = Lexer::new(pattern, syntax, config, charset);
        if config.extensions.enhanced {
            group::begin(&mut lexer);
        }
        Self {
            lexer,
            groups_opened: 0,
            whole: pattern,
            at: lexer.start,
            starts_branch: true,
            open_groups: Vec::new(),
            closed_groups: Vec::new(),
        }
    }

    pub fn next(&mut self) -> Result<Option<Token>> {
        if self.at > self.whole.len() {
            return Ok(None);
        }
        let options = self.lexer.config.extensions;
        if self.at == self.lexer.start || self.at > self.lexer.pattern.len() {
            let rest = &self.whole[self.at..];
            let len = options.pattern_list.then(|| memchr::memchr(b'\n', rest)).flatten();
            let pattern = &self.whole[..self.at + len.unwrap_or(rest.len())];
            self.lexer = Lexer { pattern, start: self.at, ..self.lexer };
        }
        let token = match self.lexer.character(self.at) {
            Some((unit, end)) if options.literal => {
                Token { meaning: Meaning::Literal, unit, start: self.at, end }
            }
            _ => self.complete(self.lexer.token(self.at, self.starts_branch))?,
        };
        self.at = token.end + usize::from(token.meaning == Meaning::End);
        self.starts_branch =
            matches!(token.meaning, Meaning::End | Meaning::Bar | Meaning::OpenGroup);
        Ok(Some(token))
    }

    fn complete(&mut self, token: Token) -> Result<Token> {
        let literal = Token { meaning: Meaning::Literal, ..token };
        Ok(match token.meaning {
            Meaning::OpenList => {
                let is_enhanced = self.lexer.config.extensions.enhanced;
                let read_item = is_enhanced.then_some(list::enhanced_item as list::ItemReader);
                Token { end: list::read(&self.lexer, token.start, read_item)?.end, ..token }
            }
            Meaning::OpenInterval => match interval::read(&self.lexer, token) {
                Ok(Some(interval)) => Token { end: interval.end, ..token },
                _ => literal,
            },
            Meaning::OpenGroup => self.open(true).map(|()| token)?,
            Meaning::CloseGroup => {
                let Some((group, flags)) = self.open_groups.pop() else { return Ok(literal) };
                self.lexer.set_flags(flags);
                if group > 0 {
                    self.closed_groups.try_push(group)?;
                }
                token
            }
            Meaning::Enhanced => {
                let is_opener =
                    self.lexer.posix_token(token.start, false).meaning == Meaning::OpenGroup;
                match group::opener(&self.lexer, token.end).filter(|_| is_opener) {
                    Some((opener, at)) => {
                        let end = self.extended_group(opener, at)?;
                        Token { meaning: Meaning::OpenGroup, end, ..token }
                    }
                    None => Token { end: self.end_of_escape(token), ..token },
                }
            }
            _ => token,
        })
    }

    fn open(&mut self, is_numbered: bool) -> Result<()> {
        self.groups_opened += usize::from(is_numbered);
        let group = if is_numbered { self.groups_opened } else { 0 };
        Ok(self.open_groups.try_push((group, self.lexer.flags))?)
    }

    /// Goes on after an opener that ends at `at`, to the end of its name or its flags.
    fn extended_group(&mut self, opener: Opener, at: usize) -> Result<usize> {
        match opener {
            Opener::Named => {
                self.open(true)?;
                Ok(at + group::name(&self.lexer, at)?.len() + 1)
            }
            Opener::Flags => {
                let (flags, at) = group::flags(&self.lexer, at)?;
                let next = self.lexer.posix_token(at, false);
                if next.meaning != Meaning::CloseGroup {
                    self.open(false)?;
                }
                self.lexer.set_flags(flags);
                Ok(next.end)
            }
            _ => self.open(false).map(|()| at),
        }
    }

    fn end_of_escape(&self, token: Token) -> usize {
        match escape::read(&self.lexer, token.start) {
            Ok((Escape::Quote, mut at)) => {
                while let Some((unit, end)) = self.lexer.character(at)
                    && !(unit == Unit::byte(b'\\') && self.lexer.byte(end) == Some(b'E'))
                {
                    at = end;
                }
                at
            }
            Ok((_, end)) => end,
            // One of Python's numbered references.
            Err(_) => token.end,
        }
    }
}
