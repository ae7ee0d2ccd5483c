//! The C ABI. The crates in `src/libdialex` and `src/libdialex_compat` give it its names.
//!
//! Nothing here is `no_mangle`, because a shared library also exports such items of its
//! dependencies. `docs/c-api.md` has the rules that every entry point's `# Safety` comes down to:
//! a pointer is null or valid for what its C declaration says, and a pattern is not compiled or
//! freed while another call uses it.
#![allow(unsafe_code, clippy::missing_safety_doc, clippy::too_many_arguments)]

mod block;
mod boundary;
pub mod bsd;
mod compiled;
pub mod constants;
mod fastmap;
mod fastmap_field;
mod fault;
mod flags;
pub mod gnu;
mod messages;
pub mod native;
pub mod posix;
mod registers;
mod search;
#[cfg(test)]
pub(crate) mod testing;
pub mod tre;
pub mod types;

pub use boundary::silence_panics;
