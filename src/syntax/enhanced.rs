//! What the enhanced option takes from Perl.
//!
//! The grammar reaches all of it through the pointers of an [`Enhanced`], so a library that never
//! makes one, as the drop-in does not, links none of this code and no table of Unicode.

pub(super) mod escape;
pub(super) mod group;
mod property;
mod token;

use super::lexer::{Lexer, Token};
use super::list::{self, Item};
use super::parser::{self, Parser};
use crate::error::Result;
use crate::search::around;

/// The enhanced option, turned on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Enhanced {
    pub(super) readers: &'static Readers,
    /// Sets up the search for a pattern with look-around.
    pub prepare_around: around::Prepare,
    /// Where Python's `re` and Perl differ, the pattern is read as by `re`, with these flags.
    pub python: Option<PythonFlags>,
}

/// The flags of Python's `re` that change how a pattern is read.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PythonFlags {
    pub ascii: bool,
    pub multiline: bool,
    pub verbose: bool,
}

#[derive(Debug)]
pub(super) struct Readers {
    /// Sets a lexer up. If the pattern has flags about case, it says whether subjects are mapped.
    pub begin: fn(&mut Lexer) -> Option<bool>,
    pub token: fn(&Lexer, usize, bool) -> Token,
    /// Parses what a token of [`Meaning::Enhanced`](super::lexer::Meaning) starts.
    pub piece: fn(&mut Parser) -> Result<()>,
    /// Completes a group that has no number.
    pub close: fn(&mut Parser) -> Result<()>,
    pub check_reference: fn(&Parser, u32) -> Result<()>,
    pub item: ItemReader,
}

/// Gives an item of a list, and its end, unless POSIX's reading holds.
type ItemReader = fn(&Lexer, usize) -> Result<Option<(Item, usize)>>;

impl Enhanced {
    pub fn when(is_on: bool) -> Option<Self> {
        static READERS: Readers = Readers {
            begin: group::begin,
            token: token::read,
            piece: parser::enhanced::piece,
            close: parser::around::close,
            check_reference: parser::around::check_reference,
            item: list::enhanced_item,
        };
        is_on.then_some(Self { readers: &READERS, prepare_around: around::prepare, python: None })
    }
}

impl PartialEq for Enhanced {
    fn eq(&self, other: &Self) -> bool {
        self.python == other.python
    }
}

impl Eq for Enhanced {}
