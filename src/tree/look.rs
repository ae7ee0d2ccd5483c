//! Assertions, and the little that they need to know about the text.

use std::ops::{BitAnd, BitOr};

use crate::input::Anchors;
use crate::locale::{Charset, Text, Unit};
use crate::util::ByteSet;

/// A look-around's place in its pattern's list, in which each comes after those inside it.
pub(crate) type AroundId = u16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Look {
    LineStart,
    LineEnd,
    /// `$` where a line may also end in CR LF: it holds before the pair, and not inside it.
    CrLfLineEnd,
    /// Those three under `(?m)`: they hold beside a newline whatever the search says.
    AnyLineStart,
    AnyLineEnd,
    AnyCrLfLineEnd,
    /// `^` and `$` under `(?-m)`: they never hold beside one.
    FirstLineStart,
    LastLineEnd,
    /// `\Z`: the end of the text, or before a newline that ends it.
    FinalLineEnd,
    /// It has no syntax: it keeps `\R` from taking half of a CR LF.
    NotBeforeNewline,
    TextStart,
    TextEnd,
    WordStart,
    WordEnd,
    WordBoundary,
    NotWordBoundary,
    /// Not inside a character. It has no syntax: see [`Text`] on split texts.
    CharBoundary,
    /// The two sides do not tell, so here it always holds. An engine that must know asks its
    /// [`Query`](crate::engine::Query).
    Around(AroundId),
}

impl Look {
    #[inline(always)]
    pub fn holds(self, before: Side, after: Side) -> bool {
        let words = (before.has(Side::WORD), after.has(Side::WORD));
        match self {
            Self::LineStart => before.has(Side::LINE_EDGE),
            Self::LineEnd => after.has(Side::LINE_EDGE),
            Self::CrLfLineEnd => {
                after.has(Side::PAIRED_CR)
                    || after.has(Side::LINE_EDGE) && !before.has(Side::PAIRED_CR)
            }
            Self::AnyLineStart => before.has(Side::LINE_EDGE | Side::NEWLINE),
            Self::AnyLineEnd => after.has(Side::LINE_EDGE | Side::NEWLINE),
            Self::AnyCrLfLineEnd => {
                after.has(Side::PAIRED_CR)
                    || after.has(Side::LINE_EDGE | Side::NEWLINE) && !before.has(Side::PAIRED_CR)
            }
            Self::FirstLineStart => before.has(Side::TEXT_EDGE) && before.has(Side::LINE_EDGE),
            Self::LastLineEnd => after.has(Side::TEXT_EDGE) && after.has(Side::LINE_EDGE),
            Self::FinalLineEnd => after.has(Side::TEXT_EDGE | Side::FINAL_NEWLINE),
            Self::NotBeforeNewline => !after.has(Side::NEWLINE),
            Self::TextStart => before.has(Side::TEXT_EDGE),
            Self::TextEnd => after.has(Side::TEXT_EDGE),
            Self::WordStart => words == (false, true),
            Self::WordEnd => words == (true, false),
            Self::WordBoundary => words.0 != words.1,
            Self::NotWordBoundary => words.0 == words.1,
            Self::CharBoundary => !after.has(Side::TAIL),
            Self::Around(_) => true,
        }
    }

    /// The same as `holds`, reading only as much of the text as this assertion needs.
    #[inline(always)]
    pub fn holds_at(self, text: &Text, anchors: Anchors, at: usize) -> bool {
        match self {
            Self::LineStart => Self::starts_line(text.bytes, anchors, at),
            Self::LineEnd => Self::ends_line(text.bytes, anchors, at),
            Self::CrLfLineEnd => Self::ends_crlf_line(text.bytes, anchors, at),
            Self::FinalLineEnd => Self::ends_final_line(text.bytes, at),
            Self::AnyCrLfLineEnd if anchors.newline() => {
                Self::ends_crlf_line(text.bytes, anchors, at)
            }
            _ => self.holds(Side::before(text, anchors, at), Side::after(text, anchors, at)),
        }
    }

    #[inline(always)]
    pub fn ends_final_line(text: &[u8], at: usize) -> bool {
        matches!(text.get(at..), Some([] | [b'\n']))
    }

    #[inline(always)]
    pub fn starts_line(text: &[u8], anchors: Anchors, at: usize) -> bool {
        text.get(at.wrapping_sub(1))
            .map_or(!anchors.not_bol(), |&byte| byte == b'\n' && anchors.newline())
    }

    #[inline(always)]
    pub fn ends_line(text: &[u8], anchors: Anchors, at: usize) -> bool {
        text.get(at).map_or(!anchors.not_eol(), |&byte| byte == b'\n' && anchors.newline())
    }

    #[inline(always)]
    pub fn ends_crlf_line(text: &[u8], anchors: Anchors, at: usize) -> bool {
        let is_pair = |at| anchors.is_crlf(text, at);
        is_pair(at) || Self::ends_line(text, anchors, at) && !is_pair(at.wrapping_sub(1))
    }

    /// The bytes that can follow where it holds, if it says that a line ends.
    pub fn line_end_bytes(self) -> Option<ByteSet> {
        match self {
            Self::TextEnd | Self::LastLineEnd => Some(ByteSet::EMPTY),
            Self::LineEnd | Self::AnyLineEnd | Self::FinalLineEnd => Some(ByteSet::of(b'\n')),
            Self::CrLfLineEnd | Self::AnyCrLfLineEnd => {
                Some(ByteSet::of(b'\r') | ByteSet::of(b'\n'))
            }
            _ => None,
        }
    }

    /// Whether it can depend on what follows.
    pub fn looks_ahead(self) -> bool {
        use Look::*;
        !matches!(self, LineStart | AnyLineStart | FirstLineStart | TextStart)
    }

    /// What it asks of the two sides.
    pub fn needs(self) -> Side {
        match self {
            Self::LineStart | Self::LineEnd => Side::LINE_EDGE,
            Self::CrLfLineEnd => Side::LINE_EDGE | Side::PAIRED_CR,
            Self::AnyLineStart | Self::AnyLineEnd => Side::LINE_EDGE | Side::NEWLINE,
            Self::AnyCrLfLineEnd => Side::LINE_EDGE | Side::NEWLINE | Side::PAIRED_CR,
            Self::FirstLineStart | Self::LastLineEnd => Side::TEXT_EDGE | Side::LINE_EDGE,
            Self::FinalLineEnd => Side::TEXT_EDGE | Side::FINAL_NEWLINE,
            Self::NotBeforeNewline => Side::NEWLINE,
            Self::TextStart | Self::TextEnd => Side::TEXT_EDGE,
            Self::CharBoundary => Side::TAIL,
            Self::Around(_) => Side::PLAIN,
            _ => Side::WORD,
        }
    }
}

/// What lies on one side of a position.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Side(pub u8);

impl Side {
    pub const PLAIN: Self = Self(0);
    pub const TEXT_EDGE: Self = Self(1);
    pub const LINE_EDGE: Self = Self(2);
    pub const WORD: Self = Self(4);
    pub const TAIL: Self = Self(8);
    /// The CR of a CR LF that ends a line. The unit alone does not tell: see [`Self::pairing`].
    pub const PAIRED_CR: Self = Self(16);
    /// A newline, whether or not the search lets it end a line.
    pub const NEWLINE: Self = Self(32);
    /// A newline that ends the text. Again the unit alone does not tell.
    pub const FINAL_NEWLINE: Self = Self(64);
    /// How many values there are.
    pub const COUNT: usize = 128;

    /// Whether it has any of these.
    #[inline(always)]
    pub fn has(self, flag: Self) -> bool {
        self.0 & flag.0 != 0
    }

    #[inline(always)]
    fn when(self, condition: bool) -> Self {
        Self(self.0 * u8::from(condition))
    }

    /// The end of the text, which is also the end of a line unless the caller says otherwise.
    #[inline(always)]
    pub fn edge(mid_line: bool) -> Self {
        Self::TEXT_EDGE | Self::LINE_EDGE.when(!mid_line)
    }

    #[inline(always)]
    pub fn of(unit: Unit, charset: &Charset, newline_anchor: bool) -> Self {
        Self::WORD.when(charset.is_word(unit))
            | Self::LINE_EDGE.when(newline_anchor && unit == Unit::byte(b'\n'))
            | Self::NEWLINE.when(unit == Unit::byte(b'\n'))
            | Self::TAIL.when(unit.is_tail())
    }

    /// What the unit at `at` has beyond [`Self::of`] because of what follows it.
    #[inline(always)]
    pub fn pairing(text: &Text, anchors: Anchors, at: usize) -> Self {
        Self::PAIRED_CR.when(anchors.is_crlf(text.bytes, at))
            | Self::FINAL_NEWLINE.when(text.bytes.get(at..) == Some(b"\n"))
    }

    #[inline(always)]
    pub fn before(text: &Text, anchors: Anchors, at: usize) -> Self {
        match at {
            0 => Self::edge(anchors.not_bol()),
            _ => Self::of(text.unit_before(at).0, text.charset, anchors.newline()),
        }
    }

    #[inline(always)]
    pub fn after(text: &Text, anchors: Anchors, at: usize) -> Self {
        match at == text.bytes.len() {
            true => Self::edge(anchors.not_eol()),
            false => Self::of(text.unit_at(at).0, text.charset, anchors.newline()),
        }
    }
}

impl BitOr for Side {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Side {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}
