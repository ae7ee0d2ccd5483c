//! What can take the place of a match.

use std::borrow::Cow;
use std::ops::Range;

use super::{Captures, Regex};
use crate::error::{Error, Exhausted};

/// A replacement: a template, a [`NoExpand`], or a closure from [`Captures`] to a string.
///
/// In a template, `&` and `\0` stand for the match, `\1` to `\9` for its groups, and `\k<name>` or
/// `\k<12>` for any group. A backslash before any other character stands for that character.
///
/// ```
/// use dialex::utf8::{Captures, NoExpand, Regex};
///
/// let word: Regex = r"(\w)(\w*)".parse()?;
/// assert_eq!(word.replace_all("un été", r"\1.")?, "u. é.");
/// assert_eq!(word.replace("un été", NoExpand("R&D"))?, "R&D été");
/// let capital = |groups: &Captures| groups[1].to_uppercase() + &groups[2];
/// assert_eq!(word.replace_all("un été", capital)?, "Un Été");
/// # Ok::<(), dialex::Error>(())
/// ```
pub trait Replacer {
    /// `text` with up to `most` matches replaced.
    #[doc(hidden)]
    fn replace_in(self, regex: &Regex, text: &str, most: usize) -> Result<String, Error>;
}

/// A replacement in which `&` and `\` stand for themselves.
#[derive(Clone, Copy, Debug)]
pub struct NoExpand<'a>(pub &'a str);

macro_rules! templates {
    ($($template:ty),*) => {$(
        impl Replacer for $template {
            fn replace_in(self, regex: &Regex, text: &str, most: usize) -> Result<String, Error> {
                let replaced = regex.0.replace_up_to(text.as_bytes(), self.as_bytes(), most)?;
                Ok(String::from_utf8(replaced).expect("every piece is whole characters"))
            }
        }
    )*};
}

templates!(&str, String, &String, Cow<'_, str>, &Cow<'_, str>);

impl Replacer for NoExpand<'_> {
    fn replace_in(self, regex: &Regex, text: &str, most: usize) -> Result<String, Error> {
        splice(text, regex.find_iter(text).take(most).map(|found| Ok((found?.range(), self.0))))
    }
}

impl<F: FnMut(&Captures<'_>) -> T, T: AsRef<str>> Replacer for F {
    fn replace_in(mut self, regex: &Regex, text: &str, most: usize) -> Result<String, Error> {
        let mut edit = |groups: Captures| (groups.get_match().range(), self(&groups));
        splice(text, regex.captures_iter(text).take(most).map(|groups| groups.map(&mut edit)))
    }
}

/// `text` with each span, in ascending order, replaced by the string beside it.
fn splice(
    text: &str,
    edits: impl Iterator<Item = Result<(Range<usize>, impl AsRef<str>), Error>>,
) -> Result<String, Error> {
    let mut output = String::new();
    let mut append = |piece: &str| {
        output.try_reserve(piece.len()).map(|()| output.push_str(piece)).map_err(Exhausted::from)
    };
    let mut copied = 0;
    for edit in edits {
        let (span, replacement) = edit?;
        append(&text[copied..span.start])?;
        append(replacement.as_ref())?;
        copied = span.end;
    }
    append(&text[copied..])?;
    Ok(output)
}
