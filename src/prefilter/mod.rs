//! Skipping text in which no match can start.
//!
//! A *factor* is something that every match contains and that vector code can find: one of some
//! strings of byte sets, or a long run of one set. Wherever in the pattern it lies, a match can
//! start no earlier than its *lead*, the stretch before it that the pattern's beginning could
//! consume. So one mechanism serves for prefixes, inner literals and suffixes.
//!
//! [`Prefilter::quick`] takes the pattern's best plain literal, which costs next to nothing to find.
//! [`Prefilter::fitted`] weighs every factor on a sample of the text, in tens of microseconds.

mod anchor;
mod bytes;
mod candidates;
mod extent;
mod factor;
mod finder;
mod fit;
mod frequency;
mod hashed;
mod literal;
mod members;
mod needle;
mod outline;
mod probes;
mod required;
mod run;
mod sample;
mod starts;
mod strings;
mod teddy;

pub(crate) use anchor::Anchor;
pub(crate) use candidates::{Prefilter, Target, Window};
pub(crate) use finder::Finder;
pub(crate) use fit::{Estimate, Fitting};
pub(crate) use frequency::frequency;
pub(crate) use needle::Needle;
pub(crate) use outline::Outline;
pub(crate) use required::required_strings;
pub(crate) use sample::Sample;
pub(crate) use starts::Starts;
