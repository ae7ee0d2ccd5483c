//! Where in a text a match is to lie.

use crate::error::Fallible;
use crate::input::{Anchors, Input, Want};
use crate::search::Searcher;

/// Where a match is to lie, by byte offset. Anchors see the whole text in every case.
///
/// No match starts inside a character or past the end of the text.
///
/// ```
/// use dialex::{Position, Regex, Syntax};
///
/// let number = Regex::new("[0-9]+", Syntax::EGREP)?;
/// assert_eq!(number.find_where("a12b3", Position::From(0))?, Some(1..3));
/// assert_eq!(number.find_where("a12b3", Position::At(0))?, None);
/// assert_eq!(number.find_where("a12b3", Position::AllFrom(4))?, Some(4..5));
/// assert_eq!(number.find_where("a12b3", Position::BackFrom(3))?, Some(2..3));
/// # Ok::<(), dialex::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Position {
    /// The first match that starts here or later.
    From(usize),
    /// A match that starts here.
    At(usize),
    /// A match that starts here and ends where the text does. Minimal repeats take what that needs.
    AllFrom(usize),
    /// The last match that starts here or earlier. It may end later.
    BackFrom(usize),
}

impl Position {
    /// If there is such a match, the slots of `searcher` then have what was wanted.
    #[inline]
    pub(crate) fn search(
        self,
        searcher: &mut Searcher,
        text: &[u8],
        anchors: Anchors,
        want: Want,
    ) -> Fallible<bool> {
        let starting = |first_start, last_start| Input {
            last_start,
            ..Input::new(text, first_start, anchors)
        };
        match self {
            Self::BackFrom(at) => searcher.search_backward(&starting(0, at.min(text.len())), want),
            Self::From(at) | Self::At(at) | Self::AllFrom(at) if at > text.len() => Ok(false),
            Self::From(at) => searcher.search(&starting(at, text.len()), want),
            Self::At(at) => searcher.search(&starting(at, at), want),
            Self::AllFrom(at) => searcher.search_whole(&starting(at, at), want),
        }
    }
}
