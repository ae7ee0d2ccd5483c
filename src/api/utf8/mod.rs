//! Searching `&str`: always UTF-8, in no installed locale, and never inside a character.
//!
//! The names are those of the `regex` crate. A search returns a `Result`, because it can reach one
//! of the [`Limits`](crate::Limits).

mod approximate;
mod matches;
mod regex;
mod replace;
mod set;

pub use matches::{CaptureMatches, Captures, Match, Matches, Split};
pub use regex::Regex;
pub use replace::{NoExpand, Replacer};
pub use set::RegexSet;
