//! Every engine, forced in turn, against a naive matcher.
//!
//! These tests live in the crate because they drive the whole of [`Input`](crate::input::Input).
//! `DIALEX_TEST_SCALE=100` makes them long, and `DIALEX_TEST_SEED` picks other random cases.

mod approximate;
mod exhaustive;
mod expr;
mod factors;
mod harness;
mod kernels;
mod limits;
mod minimal;
mod pages;
mod random;
mod reference;
mod texts;
mod vectors;
mod wide;
