//! Tokens outside lists, and the characters that all tokens are made of.

use super::bits::Syntax;
use crate::config::{Config, Mapping, PythonFlags};
use crate::locale::{Charset, Class, MAX_CHAR_LEN, Unit};
use crate::tree::{self, Look};
use crate::util::ByteSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Meaning {
    Literal,
    Dot,
    OpenList,
    ClassEscape(ClassEscape),
    /// The start of an escape or a group that only the enhanced syntax has.
    Enhanced,
    Look(Look),
    BackRef(u8),
    OpenGroup,
    CloseGroup,
    Bar,
    Star,
    Plus,
    Question,
    OpenInterval,
    CloseInterval,
    TrailingBackslash,
    End,
}

/// `\d`, `\s`, `\w` or one of their opposites.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct ClassEscape {
    pub class: Class,
    pub negated: bool,
}

impl ClassEscape {
    pub fn named(letter: u8) -> Option<Self> {
        let class = match letter {
            b'd' | b'D' => Class::DIGIT,
            b's' | b'S' => Class::SPACE,
            b'w' | b'W' => Class::ALNUM,
            _ => return None,
        };
        Some(Self { class, negated: letter.is_ascii_uppercase() })
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub meaning: Meaning,
    /// The character that it stands for if it is taken literally.
    pub unit: Unit,
    pub start: usize,
    pub end: usize,
}

impl Token {
    pub const fn end(at: usize) -> Self {
        Self { meaning: Meaning::End, unit: Unit::byte(0), start: at, end: at }
    }
}

/// What `(?imsx)` sets.
#[derive(Clone, Copy)]
pub(super) struct Flags {
    pub ignore_case: bool,
    /// With `None`, each search says whether `^` and `$` match beside a newline.
    pub multiline: Option<bool>,
    pub dot_newline: bool,
    pub verbose: bool,
}

/// One expression: a whole pattern, or a line of a pattern list.
#[derive(Clone, Copy)]
pub(super) struct Lexer<'a> {
    /// The pattern, up to the end of the expression.
    pub pattern: &'a [u8],
    pub start: usize,
    /// Its `ICASE` and `DOT_NEWLINE` follow the flags.
    pub syntax: Syntax,
    pub flags: Flags,
    pub config: &'a Config<'a>,
    pub charset: &'a Charset,
    /// What [`Lexer::token`] calls. The enhanced syntax puts its own here.
    pub read_token: fn(&Lexer, usize, bool) -> Token,
}

impl<'a> Lexer<'a> {
    #[inline]
    pub fn new(
        pattern: &'a [u8],
        syntax: Syntax,
        config: &'a Config,
        charset: &'a Charset,
    ) -> Self {
        let flags = Flags {
            ignore_case: syntax.contains(Syntax::ICASE),
            multiline: None,
            dot_newline: syntax.contains(Syntax::DOT_NEWLINE),
            verbose: false,
        };
        let read_token = |lexer: &Lexer, at, starts_branch| lexer.posix_token(at, starts_branch);
        Self { pattern, start: 0, syntax, flags, config, charset, read_token }
    }

    pub fn set_flags(&mut self, flags: Flags) {
        self.flags = flags;
        self.syntax = self.syntax.with_if(Syntax::ICASE, flags.ignore_case);
        self.syntax = self.syntax.with_if(Syntax::DOT_NEWLINE, flags.dot_newline);
    }

    #[inline]
    pub fn python(&self) -> Option<PythonFlags> {
        self.config.extensions.python
    }

    #[inline]
    pub fn has(&self, bits: Syntax) -> bool {
        self.syntax.contains(bits)
    }

    /// The character at `at` after `translate`, which can make an operator of it, and its end.
    #[inline]
    pub fn character(&self, at: usize) -> Option<(Unit, usize)> {
        let (unit, end) = self.raw_character(at)?;
        let mapping = Mapping { translate: self.config.translate, ignore_case: false };
        Some((tree::map(unit, mapping, self.charset), end))
    }

    #[inline(always)]
    fn raw_character(&self, at: usize) -> Option<(Unit, usize)> {
        #[inline(never)]
        fn decode(charset: &Charset, bytes: &[u8]) -> (Unit, usize) {
            charset.decode(bytes)
        }
        let byte = *self.pattern.get(at)?;
        let (unit, len) = if byte.is_ascii() {
            (Unit::byte(byte), 1)
        } else {
            decode(self.charset, &self.pattern[at..])
        };
        Some((unit, at + len))
    }

    pub fn byte(&self, at: usize) -> Option<u8> {
        self.character(at)?.0.as_byte()
    }

    /// The ASCII character at `at`, if it is a literal whatever the dialect and its neighbours.
    #[inline(always)]
    pub fn ordinary_byte(&self, at: usize) -> Option<u8> {
        const ORDINARY: ByteSet = ByteSet::ASCII.without(b"\\.[*+?{}()|^$\n");
        let is_as_written = self.config.translate.is_none() && !self.flags.verbose;
        self.pattern.get(at).copied().filter(|&byte| ORDINARY.contains(byte) && is_as_written)
    }

    /// A character as it is compared.
    #[inline]
    pub fn fold(&self, unit: Unit) -> Unit {
        if self.has(Syntax::ICASE) { self.charset.to_upper(unit) } else { unit }
    }

    /// What `.` and `[^x]` leave out where they stay within a line.
    #[inline]
    pub fn line_ends(&self) -> ByteSet {
        let mut bytes = ByteSet::of(b'\n');
        bytes.set(b'\r', self.config.extensions.crlf);
        bytes
    }

    /// What `$` asserts.
    #[inline]
    pub fn line_end(&self) -> Look {
        if self.config.extensions.crlf { Look::CrLfLineEnd } else { Look::LineEnd }
    }

    /// The next token. A `^` at `at` is an anchor in every dialect if it `starts_branch`.
    #[inline(always)]
    pub fn token(&self, at: usize, starts_branch: bool) -> Token {
        (self.read_token)(self, at, starts_branch)
    }

    /// The token at `at` without the enhanced syntax.
    #[inline(never)]
    pub fn posix_token(&self, at: usize, starts_branch: bool) -> Token {
        let token = self.token_without_anchors(at);
        let always = self.has(Syntax::CONTEXT_INDEP_ANCHORS);
        let look = match token.unit.as_byte() {
            Some(b'^') if token.end == at + 1 => {
                let after_newline =
                    || self.has(Syntax::NEWLINE_ALT) && self.byte(at - 1) == Some(b'\n');
                let leads = starts_branch || at == self.start || after_newline();
                (always || leads || self.has(Syntax::CARET_ANCHORS_HERE)).then_some(Look::LineStart)
            }
            Some(b'$') if token.end == at + 1 => {
                let next = self.token_without_anchors(token.end).meaning;
                let trails = matches!(next, Meaning::End | Meaning::Bar | Meaning::CloseGroup);
                (always || trails).then(|| self.line_end())
            }
            _ => None,
        };
        look.map_or(token, |look| Token { meaning: Meaning::Look(look), ..token })
    }

    #[inline(always)]
    fn token_without_anchors(&self, start: usize) -> Token {
        let Some((unit, end)) = self.character(start) else {
            return Token::end(start);
        };
        let meaning = match unit.as_byte() {
            Some(b'\\') => return self.escape(start),
            Some(b'.') => Meaning::Dot,
            Some(b'[') => Meaning::OpenList,
            Some(b'*') => Meaning::Star,
            Some(b'\n') if self.has(Syntax::NEWLINE_ALT) => Meaning::Bar,
            Some(byte) => self.operator(byte, false),
            None => Meaning::Literal,
        };
        Token { meaning, unit, start, end }
    }

    /// The operators that some dialects write with a backslash and others without.
    #[inline]
    fn operator(&self, byte: u8, escaped: bool) -> Meaning {
        let spelled = |bare: Syntax| self.has(bare) != escaped;
        let unlimited = !self.has(Syntax::LIMITED_OPS);
        let intervals = self.has(Syntax::INTERVALS) && spelled(Syntax::NO_BK_BRACES);
        match byte {
            b'|' if unlimited && spelled(Syntax::NO_BK_VBAR) => Meaning::Bar,
            b'+' if unlimited && !spelled(Syntax::BK_PLUS_QM) => Meaning::Plus,
            b'?' if unlimited && !spelled(Syntax::BK_PLUS_QM) => Meaning::Question,
            b'(' if spelled(Syntax::NO_BK_PARENS) => Meaning::OpenGroup,
            b')' if spelled(Syntax::NO_BK_PARENS) => Meaning::CloseGroup,
            b'{' if intervals => Meaning::OpenInterval,
            b'}' if intervals => Meaning::CloseInterval,
            _ => Meaning::Literal,
        }
    }

    /// The character after the backslash is not translated.
    fn escape(&self, start: usize) -> Token {
        let Some((unit, end)) = self.raw_character(start + 1) else {
            let (meaning, unit) = (Meaning::TrailingBackslash, Unit::byte(b'\\'));
            return Token { meaning, unit, start, end: start + 1 };
        };
        let meaning = match unit.as_byte() {
            Some(digit @ b'1'..=b'9') if !self.has(Syntax::NO_BK_REFS) => {
                Meaning::BackRef(digit - b'0')
            }
            Some(byte) => self.gnu_operator(byte).unwrap_or_else(|| self.operator(byte, true)),
            None => Meaning::Literal,
        };
        match self.awk_escape(start) {
            // A lone digit stays a back-reference; the parser falls back on `unit` if it cannot be.
            Some((unit, awk_end)) if matches!(meaning, Meaning::BackRef(_)) && awk_end == end => {
                Token { meaning, unit, start, end }
            }
            Some((unit, end)) => Token { meaning: Meaning::Literal, unit, start, end },
            None => Token { meaning, unit, start, end },
        }
    }

    fn gnu_operator(&self, byte: u8) -> Option<Meaning> {
        let meaning = match byte {
            b'w' | b'W' | b's' | b'S' => Meaning::ClassEscape(ClassEscape::named(byte)?),
            b'b' => Meaning::Look(Look::WordBoundary),
            b'y' if self.config.extensions.awk_escapes => Meaning::Look(Look::WordBoundary),
            b'B' => Meaning::Look(Look::NotWordBoundary),
            b'<' => Meaning::Look(Look::WordStart),
            b'>' => Meaning::Look(Look::WordEnd),
            b'`' => Meaning::Look(Look::TextStart),
            b'\'' => Meaning::Look(Look::TextEnd),
            _ => return None,
        };
        (!self.has(Syntax::NO_GNU_OPS)).then_some(meaning)
    }

    /// The character that the awk escape at `at` denotes, and its end, if that option is on.
    pub fn awk_escape(&self, at: usize) -> Option<(Unit, usize)> {
        if !self.config.extensions.awk_escapes {
            return None;
        }
        // Several escapes in a row can spell one multibyte character.
        let (mut bytes, mut ends, mut count) = ([0; MAX_CHAR_LEN], [at; MAX_CHAR_LEN + 1], 0);
        while count < MAX_CHAR_LEN
            && let Some((byte, len)) = awk_byte(&self.pattern[ends[count]..])
        {
            (bytes[count], ends[count + 1]) = (byte, ends[count] + len);
            count += 1;
        }
        let (unit, len) = (count > 0).then(|| self.charset.decode(&bytes[..count]))?;
        Some((unit, ends[len]))
    }
}

/// The byte that an awk escape at the start of `text` denotes, and the length of the escape.
fn awk_byte(text: &[u8]) -> Option<(u8, usize)> {
    let number = |skip: usize, radix: u8, most_digits: usize| {
        let mut read = None;
        for (index, &digit) in text.iter().enumerate().skip(skip).take(most_digits) {
            let shifted = read.map_or(Some(0), |(value, _): (u8, _)| value.checked_mul(radix));
            match (shifted, char::from(digit).to_digit(radix.into())) {
                (Some(shifted), Some(digit)) => read = Some((shifted + digit as u8, index + 1)),
                _ => break,
            }
        }
        read
    };
    let byte = match *text.strip_prefix(b"\\")?.first()? {
        b'x' => return number(2, 16, 2),
        b'a' => 0x07,
        b'b' => 0x08,
        b'f' => 0x0c,
        b'n' => b'\n',
        b'r' => b'\r',
        b't' => b'\t',
        b'v' => 0x0b,
        quoted @ (b'/' | b'"') => quoted,
        _ => return number(1, 8, 3),
    };
    Some((byte, 2))
}
