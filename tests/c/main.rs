//! The C ABI, tested from C: builds the programs in `ctests/` against the shipped libraries.

mod header;
#[path = "../support/libraries.rs"]
mod libraries;
