//! Errors. They hold no heap memory, so that running out of it can be reported too.

use std::collections::TryReserveError;
use std::fmt;

/// How a message tells a caller in Rust to turn the enhanced syntax on.
pub(crate) const RUSTS_OPTION: &str = "Syntax::ENHANCED or Builder::enhanced";

/// The result of compiling or searching.
pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// The POSIX or GNU code of an [`Error`]. The discriminants are the `REG_*` values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorCode {
    /// `REG_BADPAT`: a fault with no more specific code, an unknown locale included.
    BadPattern = 2,
    /// `REG_ECOLLATE`: an unknown collating element.
    Collate = 3,
    /// `REG_ECTYPE`: an unknown or misspelled class.
    Class = 4,
    /// `REG_EESCAPE`: a backslash at the end, or a `\x` that names no character.
    Escape = 5,
    /// `REG_ESUBREG`: a reference to a group that is not available.
    BackReference = 6,
    /// `REG_EBRACK`: an unclosed list.
    Bracket = 7,
    /// `REG_EPAREN`: an unclosed group.
    Paren = 8,
    /// `REG_EBRACE`: an unclosed interval.
    Brace = 9,
    /// `REG_BADBR`: a malformed interval.
    BadInterval = 10,
    /// `REG_ERANGE`: a malformed range.
    Range = 11,
    /// `REG_ESPACE`: an allocation failed, or a search reached a limit.
    Space = 12,
    /// `REG_BADRPT`: a repeat with nothing to repeat, or syntax of Perl's that dialex lacks.
    BadRepeat = 13,
    /// `REG_ESIZE`: the pattern is beyond a limit.
    Size = 15,
    /// `REG_ERPAREN`: a group closer without an opener.
    RightParen = 16,
    /// `REG_CANCELLED`: the caller has stopped the search. glibc has no such code.
    Cancelled = 33,
    /// `REG_EREAD`: a text in [pieces](crate::Pieces) could not be read. Nor has glibc this one.
    Read = 34,
}

/// What exactly went wrong. Several causes share each [`ErrorCode`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    ListEndsPattern,
    UnclosedList,
    UnknownClass,
    /// `[:name:]` where `[[:name:]]` was meant; holds the name if it is a known one.
    BareClass(Option<&'static &'static str>),
    UnknownCollatingElement,
    UnorderedRangeEnd,
    BackwardRange,
    ClassInRange,
    MisplacedHyphen,
    TrailingBackslash,
    MalformedHexEscape,
    MalformedUnicodeEscape,
    UnknownCharacter,
    GroupNotClosedYet(u32),
    GroupInOtherBranch(u32),
    UnknownGroupName,
    MalformedGroupName,
    DuplicateGroupName,
    TooManyReferences,
    MalformedFlags,
    MalformedProperty,
    UnknownProperty,
    PropertyWithoutUnicode,
    GroupNotInPattern(u8),
    UnknownGroupInTemplate,
    UnclosedGroup,
    UnopenedGroup,
    UnclosedInterval,
    MalformedInterval,
    BackwardInterval {
        min: u32,
        max: u32,
    },
    CountTooLarge,
    NothingToRepeat,
    StackedRepeat,
    /// Holds the spelling of what needs the option.
    NeedsEnhanced(&'static &'static str),
    PerlSyntax(Construct),
    NewlineInPatternList,
    UnknownLocale,
    /// Holds the name of what an approximate search cannot take.
    NotApproximate(&'static &'static str),
    NestingLimit,
    AroundLimit,
    SizeLimit,
    MemoryLimit,
    StepLimit,
    EditStepLimit,
    StreamLimit,
    StreamEnded,
    ChunkNotSearched,
    PieceUnread,
    PieceMisplaced,
    Cancelled,
    OutOfMemory,
}

impl Cause {
    /// The error for this cause at a byte offset of the pattern.
    pub(crate) fn at(self, offset: usize) -> Error {
        Error { cause: self, offset: Some(offset) }
    }
}

/// Syntax of Perl's that is refused, since any other reading of it would mislead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Construct {
    ReferenceInAround,
    QuotedName,
    OtherReference,
    AtomicGroup,
    BranchReset,
    Conditional,
    Recursion,
    OtherGroup,
    PossessiveRepeat,
    /// Holds the letter.
    Flag(u8),
    /// These hold the character after the backslash.
    CharacterCode(u8),
    Escape(u8),
    EscapeInList(u8),
}

/// Why a pattern did not compile, or why a search gave no answer.
///
/// ```
/// use dialex::{ErrorCode, Regex, Syntax};
///
/// let error = Regex::new("ab{2,1}", Syntax::POSIX_EXTENDED).unwrap_err();
/// assert_eq!((error.code(), error.offset()), (ErrorCode::BadInterval, Some(2)));
/// assert_eq!(error.to_string(), "interval {2,1}: the minimum exceeds the maximum");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    cause: Cause,
    offset: Option<usize>,
}

impl Error {
    /// The POSIX or GNU error code.
    pub fn code(&self) -> ErrorCode {
        use Cause::*;
        match self.cause {
            ListEndsPattern | NewlineInPatternList | UnknownLocale => ErrorCode::BadPattern,
            MalformedGroupName | DuplicateGroupName => ErrorCode::BadPattern,
            NotApproximate(_) => ErrorCode::BadPattern,
            UnclosedList => ErrorCode::Bracket,
            UnknownClass | BareClass(_) => ErrorCode::Class,
            MalformedProperty | UnknownProperty | PropertyWithoutUnicode => ErrorCode::Class,
            UnknownCollatingElement | UnorderedRangeEnd => ErrorCode::Collate,
            BackwardRange | ClassInRange | MisplacedHyphen => ErrorCode::Range,
            TrailingBackslash | MalformedHexEscape | MalformedUnicodeEscape | UnknownCharacter => {
                ErrorCode::Escape
            }
            GroupNotClosedYet(_)
            | GroupInOtherBranch(_)
            | GroupNotInPattern(_)
            | UnknownGroupInTemplate
            | UnknownGroupName => ErrorCode::BackReference,
            UnclosedGroup => ErrorCode::Paren,
            UnopenedGroup => ErrorCode::RightParen,
            UnclosedInterval => ErrorCode::Brace,
            MalformedInterval | BackwardInterval { .. } => ErrorCode::BadInterval,
            NothingToRepeat | StackedRepeat | MalformedFlags | NeedsEnhanced(_) | PerlSyntax(_) => {
                ErrorCode::BadRepeat
            }
            CountTooLarge | TooManyReferences | NestingLimit | AroundLimit | SizeLimit => {
                ErrorCode::Size
            }
            MemoryLimit | StepLimit | EditStepLimit | StreamLimit | OutOfMemory => ErrorCode::Space,
            StreamEnded | ChunkNotSearched => ErrorCode::BadPattern,
            PieceUnread | PieceMisplaced => ErrorCode::Read,
            Cancelled => ErrorCode::Cancelled,
        }
    }

    /// The byte offset of the fault in the pattern, or in the replacement, where it has a place.
    pub fn offset(&self) -> Option<usize> {
        self.offset
    }

    /// The message for a caller who turns the enhanced syntax on with `option`.
    #[doc(hidden)]
    pub fn naming(&self, option: &str) -> impl fmt::Display {
        fmt::from_fn(move |f| self.describe(f, option))
    }

    pub(crate) fn describe(&self, f: &mut fmt::Formatter<'_>, option: &str) -> fmt::Result {
        use Cause::*;
        f.write_str(match self.cause {
            ListEndsPattern => "the pattern ends where a list begins",
            UnclosedList => "this list is never closed",
            UnknownClass => "no character class has this name",
            BareClass(name) => {
                let name = name.map_or("name", |name| name);
                return write!(f, "a class goes inside a list: write [[:{name}:]], not [:{name}:]");
            }
            UnknownCollatingElement => "the locale has no such collating element",
            UnorderedRangeEnd => "this range end has no place in the locale's collation order",
            BackwardRange => "this range ends before it starts",
            ClassInRange => "a class cannot be the end of a range",
            MisplacedHyphen => "a literal hyphen must come first or last in a list",
            TrailingBackslash => "a backslash at the end quotes nothing",
            MalformedHexEscape => r"a hexadecimal escape is \xH, \xHH or \x{H...}",
            MalformedUnicodeEscape => r"\u takes four hexadecimal digits, and \U eight",
            UnknownCharacter => "the locale's encoding has no character with this code point",
            GroupNotClosedYet(n) => {
                return write!(f, "back-reference \\{n}: no group {n} is complete at this point");
            }
            GroupInOtherBranch(n) => {
                return write!(f, "back-reference \\{n}: group {n} is in another alternative");
            }
            GroupNotInPattern(n) => {
                return write!(f, "replacement \\{n}: the pattern has no group {n}");
            }
            UnknownGroupInTemplate => r"a replacement's \k<...> names no group of the pattern",
            UnknownGroupName => "no group has this name at this point",
            MalformedGroupName => {
                "a group's name has 1 to 128 letters, digits and _, starts with no digit, and is closed"
            }
            DuplicateGroupName => "an earlier group has this name",
            TooManyReferences => "back-references name more than 23 groups beyond the ninth",
            MalformedFlags => "inline flags are (?imsx-imsx) or (?imsx-imsx:...)",
            MalformedProperty => r"a property is \p{Name}, \P{Name} or \pL",
            UnknownProperty => "no general category or script of Unicode has this name",
            PropertyWithoutUnicode => "this locale does not give its characters' code points",
            UnclosedGroup => "this group is never closed",
            UnopenedGroup => "there is no open group to close",
            UnclosedInterval => "this interval is never closed",
            MalformedInterval => "an interval is {n}, {n,}, {,m} or {n,m}",
            BackwardInterval { min, max } => {
                return write!(f, "interval {{{min},{max}}}: the minimum exceeds the maximum");
            }
            CountTooLarge => "a repeat count exceeds 32767",
            NothingToRepeat => "this operator has nothing to repeat",
            StackedRepeat => "this dialect does not allow a repeat of a repeat",
            NeedsEnhanced(spelling) => {
                return write!(f, "{spelling} needs the enhanced option, {option}");
            }
            PerlSyntax(construct) => return write!(f, "{construct}"),
            NewlineInPatternList => "a newline cannot be quoted in this pattern list",
            UnknownLocale => "no locale of this name is installed",
            NotApproximate(name) => return write!(f, "approximate search does not support {name}"),
            NestingLimit => "groups and repeats nest deeper than the nesting limit",
            AroundLimit => "look-around nests more than 32 deep, or occurs more than 65536 times",
            SizeLimit => "the pattern, with its repeats written out, exceeds the size limit",
            MemoryLimit => "the search needs more than the memory limit",
            StepLimit => "the back-references need more work than the step limit",
            StreamLimit => "a match could need more text than the stream's limit",
            StreamEnded => "the stream has ended",
            ChunkNotSearched => "the stream still has a chunk to search",
            PieceUnread => "a piece of the text could not be read",
            PieceMisplaced => "a piece of the text does not hold the offset asked for",
            Cancelled => "the search was cancelled",
            EditStepLimit => "the limits on kinds of edits need more work than the step limit",
            OutOfMemory => "out of memory",
        })
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.describe(f, RUSTS_OPTION)
    }
}

impl fmt::Display for Construct {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use Construct::*;
        f.write_str(match *self {
            ReferenceInAround => "back-references in or to look-around are not supported",
            QuotedName => "names in quotes are not supported: write (?<name>...)",
            OtherReference => {
                r"this kind of reference is not supported: write \1 to \9, or \k<name>"
            }
            AtomicGroup => "atomic groups are not supported",
            BranchReset => "branch reset groups are not supported",
            Conditional => "conditional groups are not supported",
            Recursion => "recursion is not supported",
            OtherGroup => "no group starts with ? and this character",
            PossessiveRepeat => "possessive repeats are not supported",
            Flag(letter) => {
                let letter = char::from(letter);
                return write!(
                    f,
                    "the inline flag {letter} is not supported here: i, m, s and x are"
                );
            }
            CharacterCode(letter) => {
                return write!(
                    f,
                    r"the escape \{} is not supported: write \x{{H...}}",
                    char::from(letter)
                );
            }
            Escape(letter) => {
                return write!(f, r"the escape \{} is not supported", char::from(letter));
            }
            EscapeInList(letter) => {
                return write!(f, r"the escape \{} is not supported in a list", char::from(letter));
            }
        })
    }
}

impl std::error::Error for Error {}

impl From<Cause> for Error {
    fn from(cause: Cause) -> Self {
        Self { cause, offset: None }
    }
}

/// Why an allocation or a search was abandoned: a one-byte error for the hot paths.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Exhausted {
    Heap,
    MemoryLimit,
    StepLimit,
    StreamLimit,
    PieceUnread,
    PieceMisplaced,
    Cancelled,
}

/// The result of work that can only fail for lack of resources, or of the caller's patience.
pub(crate) type Fallible<T> = Result<T, Exhausted>;

impl From<TryReserveError> for Exhausted {
    fn from(_: TryReserveError) -> Self {
        Self::Heap
    }
}

impl From<Exhausted> for Error {
    fn from(exhausted: Exhausted) -> Self {
        Self::from(match exhausted {
            Exhausted::Heap => Cause::OutOfMemory,
            Exhausted::MemoryLimit => Cause::MemoryLimit,
            Exhausted::StepLimit => Cause::StepLimit,
            Exhausted::StreamLimit => Cause::StreamLimit,
            Exhausted::PieceUnread => Cause::PieceUnread,
            Exhausted::PieceMisplaced => Cause::PieceMisplaced,
            Exhausted::Cancelled => Cause::Cancelled,
        })
    }
}
