//! The `RE_*` bits that define a dialect, and the dialects that have names.

use std::ops::{BitOr, BitOrAssign};

use crate::config::Extensions;

/// A dialect: any combination of glibc's `RE_*` bits, with glibc's values, and of bits for options.
///
/// ```
/// use dialex::Syntax;
///
/// assert_eq!(Syntax::from_name("egrep"), Some(Syntax::EGREP));
/// let traditional_awk = Syntax::AWK.without(Syntax::CHAR_CLASSES);
/// assert!(!traditional_awk.contains(Syntax::CHAR_CLASSES));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Syntax(u32);

impl Syntax {
    /// A backslash quotes the next character inside a list.
    pub const BACKSLASH_ESCAPE_IN_LISTS: Self = Self(1);
    /// The operators are `\+` and `\?`; the bare characters are literals.
    pub const BK_PLUS_QM: Self = Self(1 << 1);
    /// Lists know classes such as `[:alpha:]`.
    pub const CHAR_CLASSES: Self = Self(1 << 2);
    /// `^` and `$` are anchors wherever they stand.
    pub const CONTEXT_INDEP_ANCHORS: Self = Self(1 << 3);
    /// A repeat without an operand is dropped rather than literal.
    pub const CONTEXT_INDEP_OPS: Self = Self(1 << 4);
    /// A repeat without an operand is an error.
    pub const CONTEXT_INVALID_OPS: Self = Self(1 << 5);
    /// `.` matches a newline.
    pub const DOT_NEWLINE: Self = Self(1 << 6);
    /// `.` does not match NUL.
    pub const DOT_NOT_NULL: Self = Self(1 << 7);
    /// A negated list does not match a newline.
    pub const HAT_LISTS_NOT_NEWLINE: Self = Self(1 << 8);
    /// Counted repeats exist.
    pub const INTERVALS: Self = Self(1 << 9);
    /// There is no `+`, `?` or `|` operator in any spelling.
    pub const LIMITED_OPS: Self = Self(1 << 10);
    /// A newline separates alternatives.
    pub const NEWLINE_ALT: Self = Self(1 << 11);
    /// Intervals are written with bare braces.
    pub const NO_BK_BRACES: Self = Self(1 << 12);
    /// Groups are written with bare parentheses.
    pub const NO_BK_PARENS: Self = Self(1 << 13);
    /// `\1` to `\9` are digits, not back-references.
    pub const NO_BK_REFS: Self = Self(1 << 14);
    /// Alternation is written with a bare bar.
    pub const NO_BK_VBAR: Self = Self(1 << 15);
    /// A backward range such as `[z-a]` is an error rather than empty.
    pub const NO_EMPTY_RANGES: Self = Self(1 << 16);
    /// A group closer without an opener is a literal.
    pub const UNMATCHED_RIGHT_PAREN_ORD: Self = Self(1 << 17);
    /// Has no effect: the match is always the longest.
    pub const NO_POSIX_BACKTRACKING: Self = Self(1 << 18);
    /// `\w`, `\b`, `\<` and the other GNU operators are literals.
    pub const NO_GNU_OPS: Self = Self(1 << 19);
    /// Has no effect.
    pub const DEBUG: Self = Self(1 << 20);
    /// A brace that starts no well-formed interval is a literal.
    pub const INVALID_INTERVAL_ORD: Self = Self(1 << 21);
    /// Matching ignores case.
    pub const ICASE: Self = Self(1 << 22);
    /// `^` is an anchor wherever it stands.
    pub const CARET_ANCHORS_HERE: Self = Self(1 << 23);
    /// `*` or an interval after another repeat, and an interval without an operand, are errors.
    pub const CONTEXT_INVALID_DUP: Self = Self(1 << 24);
    /// The GNU calls report no registers.
    pub const NO_SUB: Self = Self(1 << 25);

    /// The option of [`Builder::enhanced`](crate::Builder::enhanced). In C it is `RE_ENHANCED`.
    pub const ENHANCED_OPS: Self = Self(1 << 26);
    /// The option of [`Builder::minimal`](crate::Builder::minimal).
    pub const MINIMAL: Self = Self(1 << 27);
    /// The option of [`Builder::nospec`](crate::Builder::nospec).
    pub const NOSPEC: Self = Self(1 << 28);
    /// The option of [`Builder::crlf`](crate::Builder::crlf).
    pub const CRLF: Self = Self(1 << 29);
    /// `^` and `$` match beside a newline, and `.` and `[^x]` match none, as with `REG_NEWLINE`.
    pub const NEWLINE: Self = Self(1 << 31);

    /// `RE_COMPAT`, which in Rust is a [`Mode`](crate::Mode).
    const MODE_IN_C: u32 = 1 << 30;

    const POSIX_COMMON: Self = Self::CHAR_CLASSES
        .with(Self::DOT_NEWLINE)
        .with(Self::DOT_NOT_NULL)
        .with(Self::INTERVALS)
        .with(Self::NO_EMPTY_RANGES);

    /// GNU Emacs.
    pub const EMACS: Self = Self(0);
    /// `find -regex` without `-regextype`.
    pub const FINDUTILS_DEFAULT: Self = Self::DOT_NEWLINE;
    /// POSIX basic regular expressions, with GNU's operators.
    pub const POSIX_BASIC: Self =
        Self::POSIX_COMMON.with(Self::BK_PLUS_QM).with(Self::CONTEXT_INVALID_DUP);
    /// POSIX basic regular expressions without `\+`, `\?` and `\|`.
    pub const POSIX_MINIMAL_BASIC: Self = Self::POSIX_COMMON.with(Self::LIMITED_OPS);
    /// POSIX extended regular expressions, with GNU's operators.
    pub const POSIX_EXTENDED: Self = Self::POSIX_COMMON
        .with(Self::CONTEXT_INDEP_ANCHORS)
        .with(Self::CONTEXT_INDEP_OPS)
        .with(Self::CONTEXT_INVALID_OPS)
        .with(Self::NO_BK_BRACES)
        .with(Self::NO_BK_PARENS)
        .with(Self::NO_BK_VBAR)
        .with(Self::UNMATCHED_RIGHT_PAREN_ORD);
    /// POSIX extended regular expressions without back-references.
    pub const POSIX_MINIMAL_EXTENDED: Self =
        Self::POSIX_EXTENDED.with(Self::NO_BK_REFS).without(Self::CONTEXT_INDEP_OPS);
    /// GNU awk.
    pub const GNU_AWK: Self = Self::POSIX_EXTENDED
        .with(Self::BACKSLASH_ESCAPE_IN_LISTS)
        .with(Self::INVALID_INTERVAL_ORD)
        .without(Self::DOT_NOT_NULL)
        .without(Self::CONTEXT_INDEP_OPS)
        .without(Self::CONTEXT_INVALID_OPS);
    /// POSIX awk.
    pub const POSIX_AWK: Self = Self::POSIX_EXTENDED
        .with(Self::BACKSLASH_ESCAPE_IN_LISTS)
        .with(Self::INVALID_INTERVAL_ORD)
        .with(Self::NO_GNU_OPS);
    /// Traditional awk.
    pub const AWK: Self = Self::POSIX_MINIMAL_EXTENDED
        .with(Self::BACKSLASH_ESCAPE_IN_LISTS)
        .with(Self::NO_GNU_OPS)
        .without(Self::INTERVALS)
        .without(Self::NO_BK_BRACES)
        .without(Self::CONTEXT_INVALID_OPS);
    /// `grep`.
    pub const GREP: Self = Self::POSIX_BASIC
        .with(Self::NEWLINE_ALT)
        .without(Self::CONTEXT_INVALID_DUP)
        .without(Self::DOT_NOT_NULL);
    /// `grep -E`.
    pub const EGREP: Self = Self::POSIX_EXTENDED
        .with(Self::INVALID_INTERVAL_ORD)
        .with(Self::NEWLINE_ALT)
        .without(Self::CONTEXT_INVALID_OPS)
        .without(Self::DOT_NOT_NULL);
    /// The same as [`Syntax::EGREP`].
    pub const POSIX_EGREP: Self = Self::EGREP;
    /// The same as [`Syntax::POSIX_BASIC`].
    pub const ED: Self = Self::POSIX_BASIC;
    /// The same as [`Syntax::POSIX_BASIC`].
    pub const SED: Self = Self::POSIX_BASIC;
    /// The extended dialect with all that dialex takes from Perl. `.` matches all but a newline.
    pub const ENHANCED: Self = Self::POSIX_EXTENDED
        .with(Self::ENHANCED_OPS)
        .without(Self::DOT_NEWLINE)
        .without(Self::DOT_NOT_NULL);

    /// The dialects by the names that `find -regextype` uses.
    pub const NAMED: &'static [(&'static str, Self)] = &[
        ("findutils-default", Self::FINDUTILS_DEFAULT),
        ("emacs", Self::EMACS),
        ("gnu-awk", Self::GNU_AWK),
        ("grep", Self::GREP),
        ("posix-awk", Self::POSIX_AWK),
        ("awk", Self::AWK),
        ("posix-basic", Self::POSIX_BASIC),
        ("posix-egrep", Self::POSIX_EGREP),
        ("egrep", Self::EGREP),
        ("posix-extended", Self::POSIX_EXTENDED),
        ("posix-minimal-basic", Self::POSIX_MINIMAL_BASIC),
        ("ed", Self::ED),
        ("sed", Self::SED),
    ];

    /// Looks up one of [`Syntax::NAMED`], or `"enhanced"`.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::with_names().find(|&(known, _)| known == name).map(|(_, syntax)| syntax)
    }

    /// All that [`Syntax::from_name`] knows.
    pub fn with_names() -> impl DoubleEndedIterator<Item = (&'static str, Self)> {
        Self::NAMED.iter().copied().chain([("enhanced", Self::ENHANCED)])
    }

    /// The dialect with these `RE_*` bits. Bits without a meaning are ignored.
    pub const fn from_bits(bits: u64) -> Self {
        Self(bits as u32 & !Self::MODE_IN_C)
    }

    /// The `RE_*` bits.
    pub const fn bits(self) -> u64 {
        self.0 as u64
    }

    /// Whether every bit of `other` is set.
    pub const fn contains(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }

    /// This dialect with the bits of `other` set.
    pub const fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// This dialect with the bits of `other` cleared.
    pub const fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    /// This dialect with the bits that its [`Syntax::NEWLINE`] implies.
    pub(crate) const fn with_implied_bits(self) -> Self {
        match self.contains(Self::NEWLINE) {
            true => self.with(Self::HAT_LISTS_NOT_NEWLINE).without(Self::DOT_NEWLINE),
            false => self,
        }
    }

    /// This dialect with the bits of `other` set or cleared.
    pub(crate) const fn with_if(self, other: Self, is_set: bool) -> Self {
        if is_set { self.with(other) } else { self.without(other) }
    }
}

impl Extensions {
    /// These options, and those that the bits of `syntax` ask for.
    pub(crate) fn with_bits(self, syntax: Syntax) -> Self {
        Self {
            enhanced: self.enhanced || syntax.contains(Syntax::ENHANCED_OPS),
            minimal: self.minimal || syntax.contains(Syntax::MINIMAL),
            literal: self.literal || syntax.contains(Syntax::NOSPEC),
            crlf: self.crlf || syntax.contains(Syntax::CRLF),
            ..self
        }
    }
}

impl BitOr for Syntax {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        self.with(other)
    }
}

impl BitOrAssign for Syntax {
    fn bitor_assign(&mut self, other: Self) {
        *self = self.with(other);
    }
}
