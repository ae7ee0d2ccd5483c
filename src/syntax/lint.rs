//! Finds the places where a pattern was surely meant as Perl or Python would read it.

use super::bits::Syntax;
use super::enhanced::escape::has_meaning;
use super::enhanced::group::explain_leading_repeat;
use super::lexer::{Lexer, Meaning, Token};
use super::walk::{Source, Walk};
use crate::error::{Cause, Result};
use crate::locale::{Class, Unit};
use crate::tree::Look;
use crate::warning::{Habits, Mistake, Warning, Warnings};

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

impl Source<'_> {
    /// The first place of each mistake, in order.
    pub fn warnings(self, habits: Habits) -> Result<Vec<Warning>> {
        let (mut walk, mut warnings) = (Walk::new(self), Warnings::default());
        if self.config.extensions.pattern_list && self.pattern.starts_with(BYTE_ORDER_MARK) {
            warnings.add(Mistake::ByteOrderMark, 0)?;
        }
        let mut before = Token::end(0);
        while let Some(token) = walk.next()? {
            let (lexer, is_python) = (&walk.lexer, habits == Habits::Python);
            let place = Place { lexer, before, token, groups: walk.groups_opened, is_python };
            if token.meaning == Meaning::OpenList {
                place.check_list(&mut warnings)?;
            } else if let Some((mistake, offset)) = place.mistake(self.pattern) {
                warnings.add(mistake, offset)?;
            }
            before = token;
        }
        Ok(warnings.into())
    }
}

/// A token in its surroundings.
struct Place<'a> {
    lexer: &'a Lexer<'a>,
    /// An end, at the start of an expression.
    before: Token,
    token: Token,
    /// How many have been opened so far.
    groups: usize,
    /// What POSIX's users may well mean is a mistake too.
    is_python: bool,
}

impl Place<'_> {
    fn text(&self, token: Token) -> &[u8] {
        &self.lexer.pattern[token.start..token.end]
    }

    fn is_enhanced(&self) -> bool {
        self.lexer.config.extensions.enhanced
    }

    fn mistake(&self, whole: &[u8]) -> Option<(Mistake, usize)> {
        let Token { meaning, start, .. } = self.token;
        let mistake = match (meaning, self.text(self.token)) {
            (Meaning::End, _) | (Meaning::Bar, b"\n") => return self.at_line_end(whole),
            _ if self.lexer.config.extensions.literal => return None,
            (Meaning::Literal, &[b'\\', letter]) if self.is_plain_letter(letter, start) => {
                self.escape(letter, false)
            }
            (Meaning::Look(look), &[b'\\', spelling]) => self.anchor(look, spelling)?,
            (Meaning::BackRef(_), _) => self.long_reference()?,
            (_, b"?") => return Some((self.question_mark()?, self.before.start)),
            (Meaning::Plus, b"+") if self.follows_repeat(false) => {
                return Some((Mistake::PossessiveRepeat, self.before.start));
            }
            _ => return None,
        };
        Some((mistake, start))
    }

    /// A file's contents that were taken for a list of patterns as they stood.
    fn at_line_end(&self, whole: &[u8]) -> Option<(Mistake, usize)> {
        let at = self.token.start;
        let is_empty = match self.before.meaning {
            Meaning::End => at == 0 || self.lexer.config.extensions.pattern_list,
            Meaning::Bar => self.text(self.before) == b"\n",
            _ => false,
        };
        match (at.checked_sub(1).map(|last| whole[last]), whole.get(at)) {
            (Some(b'\r'), Some(b'\n')) => Some((Mistake::CarriageReturn, at - 1)),
            (None | Some(b'\n'), Some(b'\n')) if is_empty => Some((Mistake::EmptyLine, at)),
            (Some(b'\n'), None) if is_empty => Some((Mistake::FinalNewline, at - 1)),
            _ => None,
        }
    }

    /// Whether the backslash at `at` leaves `letter` as it is, where Perl's would not.
    fn is_plain_letter(&self, letter: u8, at: usize) -> bool {
        (has_meaning(letter) || b"AZz".contains(&letter))
            && !self.is_enhanced()
            && self.lexer.awk_escape(at).is_none()
    }

    fn escape(&self, letter: u8, is_in_list: bool) -> Mistake {
        let has_classes = self.lexer.has(Syntax::CHAR_CLASSES);
        Mistake::Escape { letter, is_in_list, has_classes, is_python: self.is_python }
    }

    /// A quoted bracket or quotation mark that is one of GNU's anchors, where none could hold.
    fn anchor(&self, look: Look, spelling: u8) -> Option<Mistake> {
        let after = self.lexer.token(self.token.end, false);
        let is_optional = matches!(
            self.lexer.token(after.end, false).meaning,
            Meaning::Star | Meaning::Question | Meaning::OpenInterval
        );
        let needed_after = Some(after).filter(|_| !is_optional);
        let is_no_word =
            |it: Token| it.meaning == Meaning::Literal && !self.lexer.charset.is_word(it.unit);
        let is_word =
            |it: Token| it.meaning == Meaning::Literal && self.lexer.charset.is_word(it.unit);
        let consumes = |it: Token| {
            use Meaning::{ClassEscape, Dot, Literal, OpenList};
            matches!(it.meaning, Literal | Dot | OpenList | ClassEscape(_))
        };
        let is_mistaken = match spelling {
            b'<' => is_word(self.before) || needed_after.is_some_and(is_no_word),
            b'>' => is_no_word(self.before) || needed_after.is_some_and(is_word),
            // A raw string of Python's keeps the backslash that its own quotation mark needs.
            b'\'' => self.is_python || needed_after.is_some_and(consumes),
            b'`' => self.is_python || consumes(self.before),
            b'Z' if self.is_python && look == Look::FinalLineEnd => {
                return Some(Mistake::PerlsTextEnd);
            }
            _ => false,
        };
        is_mistaken.then_some(Mistake::Anchor(spelling))
    }

    /// `\12` after twelve groups, or Python's octal `\101`.
    fn long_reference(&self) -> Option<Mistake> {
        let is_mistaken = match self.lexer.pattern[self.token.start + 1..] {
            [b'1'..=b'3', b'0'..=b'7', b'0'..=b'7', ..] if self.is_python => true,
            [tens, units @ b'0'..=b'9', ..] => {
                usize::from(10 * (tens - b'0') + (units - b'0')) <= self.groups
            }
            _ => false,
        };
        is_mistaken.then_some(Mistake::LongReference)
    }

    fn question_mark(&self) -> Option<Mistake> {
        let (lexer, before) = (self.lexer, self.before);
        if self.is_enhanced() {
            return None;
        } else if self.follows_repeat(true) {
            return (!lexer.config.extensions.minimal).then_some(Mistake::MinimalRepeat);
        }
        match before.meaning {
            Meaning::OpenGroup => {
                match explain_leading_repeat(lexer, before.start, self.token.start) {
                    Cause::NothingToRepeat => None,
                    cause => Some(Mistake::Opener(cause)),
                }
            }
            // This one needs no backslashes in any dialect.
            _ if self.token.start == 1 && lexer.pattern.starts_with(b"(?i)") => {
                Some(Mistake::Opener(Cause::NeedsEnhanced(&"(?i)")))
            }
            _ => None,
        }
    }

    /// In POSIX a repeat of `{2}` has its uses, and so has `+` after any interval.
    fn follows_repeat(&self, counts_ranges: bool) -> bool {
        match self.before.meaning {
            Meaning::Star | Meaning::Plus | Meaning::Question => true,
            Meaning::OpenInterval => {
                self.is_python || counts_ranges && self.text(self.before).contains(&b',')
            }
            _ => false,
        }
    }

    fn check_list(&self, warnings: &mut Warnings) -> Result<()> {
        let (lexer, Token { start, end, .. }) = (self.lexer, self.token);
        if let [b'[', b':', name @ .., b':', b']'] = self.text(self.token)
            && let Some(class) = Class::from_name(name).filter(|_| lexer.has(Syntax::CHAR_CLASSES))
        {
            warnings.add(Mistake::BareClass(class.name()), start)?;
        }
        let mut at = start;
        while let Some((unit, next)) = lexer.character(at).filter(|_| at < end) {
            let quoted = lexer.character(next).filter(|_| unit == Unit::byte(b'\\'));
            if let Some(mistake) = quoted.and_then(|(quoted, _)| self.backslash_in_list(quoted, at))
            {
                warnings.add(mistake, at)?;
            }
            at = quoted.map_or(next, |(_, end)| end);
        }
        Ok(())
    }

    fn backslash_in_list(&self, quoted: Unit, at: usize) -> Option<Mistake> {
        let lexer = self.lexer;
        let is_mistaken = match quoted.as_byte() {
            Some(letter) if letter.is_ascii_alphabetic() || letter == b'0' => {
                let is_code = has_meaning(letter) && self.is_plain_letter(letter, at);
                if is_code || !self.is_python {
                    return is_code.then(|| self.escape(letter, true));
                }
                true
            }
            Some(b'\\') => false,
            _ if self.is_python => true,
            // The rest of the list that was meant is still to come.
            Some(b']') => {
                let rest = &lexer.pattern[self.token.end..];
                memchr::memchr2(b'[', b']', rest).is_some_and(|len| rest[len] == b']')
            }
            // It starts a range, which nobody starts at the backslash.
            Some(b'-') => at + 3 < self.token.end,
            // `[\/]` and `[^\"]` are how POSIX's users name two characters.
            _ => false,
        };
        let quotes = self.is_enhanced()
            || lexer.has(Syntax::BACKSLASH_ESCAPE_IN_LISTS)
            || lexer.awk_escape(at).is_some();
        (is_mistaken && !quotes).then_some(Mistake::BackslashInList)
    }
}
