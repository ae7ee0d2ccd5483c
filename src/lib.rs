//! POSIX regular expressions in every GNU dialect: exact, fast and bounded.
//!
//! ```
//! use dialex::{Regex, Syntax};
//!
//! let date = Regex::new(r"\([0-9]\{4\}\)-\([0-9][0-9]\)", Syntax::GREP)?;
//! let groups = date.captures("due 2031-07")?.unwrap();
//! assert_eq!(groups.get(1), Some(4..8));
//! assert_eq!(date.replace_all("2031-07", r"\2/\1")?, b"07/2031");
//! # Ok::<(), dialex::Error>(())
//! ```
//!
//! A match is the leftmost one, and the longest of those. [`Syntax`] picks the dialect, [`Mode`]
//! the rule for groups, and [`Builder`] the locale, options and [`Limits`].

mod api;
#[doc(hidden)]
pub mod capi;
mod config;
mod engine;
mod error;
mod input;
mod locale;
mod nfa;
mod prefilter;
mod search;
mod simd;
mod syntax;
mod tree;
mod util;

pub use api::{Builder, CaptureMatches, Captures, Matches, Regex};
#[doc(hidden)]
pub use config::Tuning;
pub use config::{Limits, Mode};
pub use error::{Error, ErrorCode};
pub use syntax::Syntax;

#[cfg(test)]
mod tests;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
