//! From the bytes of a pattern to a [`Tree`](crate::tree::Tree), in any dialect.
//!
//! Only the `RE_*` bits are consulted, never a named dialect, and a bad pattern gets the code that
//! glibc gives it.

mod bits;
mod enhanced;
mod escape;
mod interval;
mod lexer;
mod lint;
mod list;
mod names;
mod output;
mod parsed;
mod parser;
mod walk;

pub use bits::Syntax;
pub(crate) use escape::{escape_for, needs_backslash};
pub(crate) use names::Names;
pub(crate) use parsed::{Failure, Parsed};
pub(crate) use parser::enhanced::parse;
pub(crate) use parser::parse_standard;
pub(crate) use walk::Source;
