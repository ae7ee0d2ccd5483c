//! Searches for the bindings of other languages, which have signals and their own iterators.

use std::ops::Range;

use super::{Captures, Position, Regex, Series};
use crate::engine::Watch;
use crate::error::Error;
use crate::input::{Input, Want};

/// A pattern whose slow searches can be ended. See [`Regex::watched`].
#[doc(hidden)]
pub struct Watched<'a> {
    regex: &'a Regex,
    watch: Watch<'a>,
}

impl Regex {
    /// Its searches call `should_stop` every few milliseconds of slow work, and fail if it says so.
    #[doc(hidden)]
    #[inline]
    pub fn watched<'a>(&'a self, should_stop: &'a dyn Fn() -> bool) -> Watched<'a> {
        Watched { regex: self, watch: Watch::new(should_stop) }
    }
}

impl Watched<'_> {
    /// [`Regex::find_where`]. A search from a position may be one of a `series`.
    pub fn find(
        &self,
        text: &[u8],
        position: Position,
        series: Option<&mut Series>,
    ) -> Result<Option<Range<usize>>, Error> {
        self.search(text, position, series, Want::Span, |slots| Ok(slots[0]..slots[1]))
    }

    /// The same with groups.
    pub fn captures(
        &self,
        text: &[u8],
        position: Position,
        series: Option<&mut Series>,
    ) -> Result<Option<Captures>, Error> {
        self.search(text, position, series, Want::Groups, |slots| Captures::new(self.regex, slots))
    }

    fn search<T>(
        &self,
        text: &[u8],
        position: Position,
        series: Option<&mut Series>,
        want: Want,
        read: impl FnOnce(&[usize]) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        let (mut searcher, anchors) = (self.regex.pattern().searcher()?, self.regex.anchors);
        searcher.watch = Some(&self.watch);
        let found = match (series, position) {
            (Some(series), Position::From(at)) if at <= text.len() => {
                series.search(&mut searcher, &Input::new(text, at, anchors), want)?
            }
            _ => position.search(&mut searcher, text, anchors, want)?,
        };
        found.then(|| read(searcher.slots())).transpose()
    }
}
