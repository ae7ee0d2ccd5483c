//! The safe Rust API: [`Regex`] for bytes, and [`utf8::Regex`] on top of it for strings.

mod approximate;
mod builder;
mod escape;
mod matches;
mod position;
mod python;
mod regex;
mod replace;
mod series;
mod set;
mod split;
mod template;
pub mod utf8;
mod watched;

pub use builder::Builder;
pub use escape::escape;
pub use matches::{CaptureMatches, Captures, Matches};
pub use position::Position;
pub use python::PythonReading;
pub use regex::Regex;
pub use series::Series;
pub use set::RegexSet;
pub use split::Split;
pub use watched::Watched;

pub(crate) use matches::Cursor;
pub(crate) use replace::{replace, replace_with};
pub(crate) use template::warnings as template_warnings;
