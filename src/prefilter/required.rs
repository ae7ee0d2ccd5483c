//! The best factor of a pattern, for a caller that searches for it in its own way.

use super::factor::{self, Factor, Form};
use super::sample::Sample;
use crate::error::Fallible;
use crate::simd::Isa;
use crate::syntax::Parsed;
use crate::util::{ByteSet, heap};

/// Strings of byte sets of which every match contains one, if the best factor has that form.
pub(crate) fn required_strings(parsed: &Parsed) -> Fallible<Option<Vec<Vec<ByteSet>>>> {
    let no_text = Sample::new(&[], Isa::Portable);
    let best = factor::best(&parsed.relaxed()?, &parsed.sets, &no_text)?;
    let Some(Factor { form: Form::Strings(strings), .. }) = best else { return Ok(None) };
    let consumed = strings.into_iter().map(|mut string| {
        string.sets.truncate(string.len());
        string.sets
    });
    heap::collect(consumed).map(Some)
}
