//! Pattern sets, held against a loop over their patterns.

#[path = "../support/locales.rs"]
mod locales;

mod everyday;
mod random;
