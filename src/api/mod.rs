//! The safe Rust API: [`Regex`] for bytes, and [`utf8::Regex`] on top of it for strings.

mod approximate;
mod builder;
mod cancellable;
mod escape;
mod matches;
mod partial;
mod position;
mod python;
mod regex;
mod replace;
mod series;
mod set;
mod split;
mod stream;
mod template;
pub mod utf8;

pub use builder::Builder;
pub use cancellable::{Cancellable, CancellableSet};
pub use escape::escape;
pub use matches::{CaptureMatches, Captures, Matches};
pub use position::Position;
pub use python::PythonReading;
pub use regex::Regex;
pub use set::RegexSet;
pub use split::Split;
pub use stream::{Progress, ReaderMatches, Stream, StreamMatch};

pub(crate) use matches::Cursor;
pub(crate) use replace::{replace, replace_with};
use series::Series;
pub(crate) use template::warnings as template_warnings;
