//! Running the patterns that no literal tells apart as one automaton.
//!
//! ```text
//! pattern ─▶ piece ─▶ union of all pieces ─▶ lazy DFA ─▶ candidates
//! ```
//!
//! Like an index, it only rules patterns out. So it may match more than they do, which keeps it
//! small, and it may decline a text.

mod dfa;
mod piece;
mod symbols;
mod union;

pub(super) use dfa::Dfa;
pub(super) use piece::Piece;
pub(super) use union::{Union, UnionBuilder};
