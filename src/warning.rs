//! Warnings: places where a pattern or a template is valid, but surely not read as it was meant.

use std::fmt;

use crate::error::{Cause, Error, Fallible, RUSTS_OPTION};
use crate::util::heap::TryVec;

/// A place where a pattern or a template was surely written for another library's syntax.
///
/// The message says what is read there, and what to write instead.
///
/// ```
/// use dialex::{Regex, Syntax};
///
/// let warnings = Regex::new(r"id=\d+", Syntax::EGREP)?.warnings()?;
/// assert_eq!(warnings[0].offset(), 3);
/// assert!(warnings[0].to_string().ends_with("without it, write [0-9]"));
/// # Ok::<(), dialex::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    mistake: Mistake,
    offset: usize,
}

/// What the author of a pattern is taken to be used to.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Habits {
    /// POSIX's syntax, Perl's, or some of each.
    Mixed,
    /// Python's `re` alone.
    Python,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mistake {
    /// A backslash before a letter that stays a letter.
    Escape {
        letter: u8,
        is_in_list: bool,
        has_classes: bool,
        is_python: bool,
    },
    BackslashInList,
    BareClass(&'static &'static str),
    /// Holds the character after the backslash.
    Anchor(u8),
    PerlsTextEnd,
    LongReference,
    MinimalRepeat,
    PossessiveRepeat,
    /// `(?` where the dialect lets it pass. Holds the error that it is elsewhere.
    Opener(Cause),
    EmptyLine,
    FinalNewline,
    CarriageReturn,
    ByteOrderMark,
    /// The rest are in templates. This one holds the letter after the backslash.
    TemplateEscape(u8),
    DollarReference,
    PythonReference,
    LongTemplateReference,
    UnknownReference,
}

/// Keeps the first place of each mistake, so that no pattern has more than a few dozen.
#[derive(Default)]
pub(crate) struct Warnings(Vec<Warning>);

impl Warnings {
    pub fn add(&mut self, mistake: Mistake, offset: usize) -> Fallible<()> {
        match self.0.iter().any(|known| known.mistake == mistake) {
            true => Ok(()),
            false => self.0.try_push(Warning { mistake, offset }),
        }
    }
}

impl From<Warnings> for Vec<Warning> {
    fn from(warnings: Warnings) -> Self {
        warnings.0
    }
}

impl Warning {
    /// The byte offset of the place in the pattern, or in the template.
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// The message for a caller who turns the enhanced syntax on with `option`.
    #[doc(hidden)]
    pub fn naming(&self, option: &str) -> impl fmt::Display {
        fmt::from_fn(move |f| self.mistake.describe(f, option))
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.mistake.describe(f, RUSTS_OPTION)
    }
}

impl Mistake {
    fn describe(self, f: &mut fmt::Formatter<'_>, option: &str) -> fmt::Result {
        use Mistake::*;
        match self {
            Escape { letter, is_in_list, has_classes, is_python } => {
                let shown = char::from(letter);
                let Some(meaning) = meaning_of(letter, is_in_list, is_python) else {
                    return write!(f, r"Perl's \{shown} is not supported, and matches {shown} here");
                };
                write!(f, r"\{shown} is {meaning} only with {option}")?;
                match posix_spelling(letter, is_in_list) {
                    Some(spelling) if has_classes || !spelling.contains(':') => {
                        write!(f, "; without it, write {spelling}")
                    }
                    _ => Ok(()),
                }
            }
            BackslashInList => write!(
                f,
                r"a backslash in a list quotes only with {option}; without it, put ] first and - last, and write \\ for a backslash"
            ),
            BareClass(name) => Error::from(Cause::BareClass(Some(name))).describe(f, option),
            Anchor(spelling) => {
                let meaning = match spelling {
                    b'<' => "start of a word",
                    b'>' => "end of a word",
                    b'`' => "start of the text",
                    _ => "end of the text",
                };
                let shown = char::from(spelling);
                write!(f, r"\{shown} is the {meaning}; for the character, write [{shown}]")
            }
            PerlsTextEnd => {
                write!(f, r"\Z also matches before a final newline: write \z, or use {option}")
            }
            LongReference => write!(
                f,
                r"a back-reference has one digit; with {option}, \k<name> reaches any group and \xHH any character"
            ),
            MinimalRepeat => write!(
                f,
                "? makes a repeat minimal only with {option}; without it, repeat a list that leaves out what follows, as in <[^>]*>"
            ),
            PossessiveRepeat => f.write_str(
                "possessive repeats are not supported, and this + repeats a repeat; for the character, write [+]",
            ),
            Opener(cause) => Error::from(cause).describe(f, option),
            EmptyLine => f.write_str("an empty line is a pattern that matches everywhere: remove it"),
            FinalNewline => f.write_str(
                "the final newline starts an empty pattern, which matches everywhere: remove it",
            ),
            CarriageReturn => f.write_str(
                "the carriage return is part of this line's pattern: end the lines in LF, not CR LF",
            ),
            ByteOrderMark => {
                f.write_str("the byte-order mark is part of the first pattern: remove it")
            }
            TemplateEscape(letter) => {
                let shown = char::from(letter);
                write!(f, r"in a template \{shown} is the letter {shown}: ")?;
                f.write_str(match letter {
                    b'E' | b'L' | b'U' | b'l' | b'u' => "to change case, replace through a function",
                    _ => "write the character that you mean itself",
                })
            }
            DollarReference => f.write_str(
                r"in a template $ is itself: write \1 or \k<name> for a group, and \$ for the sign",
            ),
            PythonReference => {
                f.write_str(r"in a template \g is the letter g: write \1 or \k<name>")
            }
            LongTemplateReference => f.write_str(
                r"in a template \12 is group 1 and a digit: write \k<12>, or \k<1>2 if you mean that",
            ),
            UnknownReference => {
                f.write_str(r"this \k<...> is copied as text: it needs a pattern with names or ten groups, and one of those groups")
            }
        }
    }
}

/// What the enhanced syntax makes of a backslash and `letter`, unless it refuses them.
fn meaning_of(letter: u8, is_in_list: bool, is_python: bool) -> Option<&'static str> {
    Some(match letter {
        b'd' => "a digit",
        b'D' => "anything but a digit",
        b's' | b'S' | b'w' | b'W' if is_in_list => "a class inside a list",
        b's' | b'S' | b'w' | b'W' => "a class",
        b'h' => "a blank",
        b'p' | b'P' => "a Unicode property",
        b'n' => "a newline",
        b'r' => "a carriage return",
        b't' => "a tab",
        b'a' | b'e' | b'f' | b'v' => "a control character",
        b'x' => "a character's code",
        b'0' | b'u' | b'U' if is_python => "a character's code",
        _ if is_in_list => return None,
        b'A' => "the start of the text",
        b'z' | b'Z' => "the end of the text",
        b'R' => "a line break",
        b'Q' => "the start of literal text",
        b'k' => "a reference to a name",
        _ => return None,
    })
}

fn posix_spelling(letter: u8, is_in_list: bool) -> Option<&'static str> {
    let [outside, inside] = match letter {
        b'd' => ["[0-9]", "0-9"],
        b's' => ["[[:space:]]", "[:space:]"],
        b'w' => ["[[:alnum:]_]", "[:alnum:]_"],
        b'h' => ["[[:blank:]]", "[:blank:]"],
        b'0' | b'U' | b'a' | b'e' | b'f' | b'n' | b'r' | b't' | b'u' | b'v' | b'x' => {
            ["the character itself"; 2]
        }
        _ if is_in_list => return None,
        b'D' => return Some("[^0-9]"),
        b'S' => return Some("[^[:space:]]"),
        b'W' => return Some("[^[:alnum:]_]"),
        b'A' => return Some("^"),
        b'z' | b'Z' => return Some("$"),
        _ => return None,
    };
    Some(if is_in_list { inside } else { outside })
}
