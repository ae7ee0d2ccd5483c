//! The safe Rust API.

mod builder;
mod matches;
mod regex;
mod replace;

pub use builder::Builder;
pub use matches::{CaptureMatches, Captures, Matches};
pub use regex::Regex;

pub(crate) use matches::Cursor;
pub(crate) use replace::replace;
