//! POSIX regular expressions in every GNU dialect: exact, fast and bounded.
//!
//! ```
//! use dialex::Syntax;
//! use dialex::utf8::Regex;
//!
//! let date = Regex::new(r"\([0-9]\{4\}\)-\([0-9][0-9]\)", Syntax::GREP)?;
//! let groups = date.captures("due 2031-07")?.unwrap();
//! assert_eq!(&groups[1], "2031");
//! assert_eq!(date.replace_all("2031-07", r"\2/\1")?, "07/2031");
//! # Ok::<(), dialex::Error>(())
//! ```
//!
//! [`utf8::Regex`] searches `&str`. [`Regex`] searches bytes in a locale of the C library, which
//! by default makes each byte a character. [`utf8::RegexSet`] and [`RegexSet`] tell which of many
//! patterns match.
//!
//! A match is the leftmost one, and the longest of those unless it has minimal repeats. [`Syntax`]
//! picks the dialect, [`Mode`] the rule for groups, and [`Builder`] the locale, options and
//! [`Limits`]. [`Syntax::ENHANCED`] has `\d`, `*?`, names and more of Perl's syntax. In the other
//! dialects, [`Regex::warnings`] tells where a pattern seems to count on those.

mod api;
#[doc(hidden)]
pub mod capi;
mod config;
mod engine;
mod error;
mod input;
mod kernel;
mod locale;
mod nfa;
#[doc(hidden)]
pub mod platform;
mod prefilter;
mod search;
mod set;
mod simd;
mod syntax;
mod tree;
mod util;
mod warning;

pub use api::{
    Builder, Cancellable, CancellableSet, CaptureMatches, Captures, Matches, Position,
    ReaderMatches, Regex, RegexSet, Split, Stream, StreamMatch, escape, utf8,
};
#[doc(hidden)]
pub use api::{Progress, PythonReading};
#[doc(hidden)]
pub use config::PythonFlags;
#[doc(hidden)]
pub use config::{Forced, ForcedFinder, ForcedGate, Tuning};
pub use config::{Limits, Mode};
pub use error::{Error, ErrorCode};
pub use search::{Edits, Partial, Pieces, Tolerance};
pub use set::SetError;
pub use syntax::Syntax;
#[doc(hidden)]
pub use warning::Habits;
pub use warning::Warning;

#[cfg(test)]
mod tests;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../docs/rust.md")]
struct RustPage;

#[cfg(doctest)]
#[doc = include_str!("../docs/tre.md")]
struct TrePage;

#[cfg(doctest)]
#[doc = include_str!("../docs/streams.md")]
struct StreamsPage;
