//! Pattern sets, held against a loop over their patterns.

#[path = "../support/locales.rs"]
mod locales;
#[path = "../support/random.rs"]
mod seeds;

mod everyday;
mod random;
