//! The tokens, escapes and groups that the enhanced option takes from Perl.

pub(super) mod escape;
pub(super) mod group;
mod property;
mod token;
