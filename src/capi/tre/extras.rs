//! What these calls add to a compiled pattern when they first need it.

use crate::capi::compiled::Compiled;
use crate::capi::fault::{Outcome, Refusal};
use crate::error::Fallible;
use crate::locale::{Charset, Encoding, Locale};
use crate::search::{Approximation, Pattern, Transcript, WideChar};
use crate::simd::Isa;
use crate::util::RacyOnce;
use crate::util::heap::{self, TryVec};

struct Extras {
    approximation: Approximation,
    /// The pattern compiled again for wide text, if its locale has another encoding.
    in_utf8: RacyOnce<(Pattern, Approximation)>,
}

impl Compiled {
    fn extras(&self) -> Fallible<&Extras> {
        let new = || Extras { approximation: Approximation::default(), in_utf8: RacyOnce::new() };
        let extras = self.extras.get_or_build(|| Ok(heap::boxed(new())?))?;
        Ok(extras.downcast_ref().expect("only this module fills the field"))
    }

    pub(super) fn approximation(&self) -> Fallible<&Approximation> {
        Ok(&self.extras()?.approximation)
    }

    #[inline(always)]
    pub(super) fn wide_pattern(&self) -> Outcome<&Pattern, Refusal> {
        Ok(if self.is_in_utf8() { &self.pattern } else { &self.in_utf8()?.0 })
    }

    pub(super) fn wide_approximation(&self) -> Outcome<&Approximation, Refusal> {
        Ok(if self.is_in_utf8() { self.approximation()? } else { &self.in_utf8()?.1 })
    }

    #[inline(always)]
    fn is_in_utf8(&self) -> bool {
        self.pattern.locale().encoding() == Encoding::Utf8
    }

    fn in_utf8(&self) -> Outcome<&(Pattern, Approximation), Refusal> {
        let slot = &self.extras()?.in_utf8;
        if let Some(built) = slot.get() {
            return Ok(built);
        }
        let source = to_utf8(&widen(self.source(), self.pattern.locale())?)?;
        let pattern = self.compile_again(&source, &Locale::builtin_utf8()?, None);
        let pattern = pattern.map_err(|failure| Refusal::Text(failure.error))?;
        Ok(slot.get_or_build(|| Ok((pattern, Approximation::default())))?)
    }
}

/// The characters of `text`. A byte that is ASCII, or no character, stands for its value.
pub(super) fn widen(mut text: &[u8], charset: &Charset) -> Fallible<Vec<u32>> {
    let mut wide = Vec::new();
    while let Some(&byte) = text.first() {
        let (unit, len) = charset.decode(text);
        let is_character = |&value: &u32| !byte.is_ascii() && char::from_u32(value).is_some();
        wide.try_push(charset.code_point(unit).filter(is_character).unwrap_or(byte.into()))?;
        text = &text[len..];
    }
    Ok(wide)
}

pub(super) fn to_utf8(text: &[impl WideChar]) -> Fallible<Vec<u8>> {
    let mut transcript = Transcript::new(Isa::Portable);
    transcript.grow_to(text)?;
    heap::collect(transcript.bytes().iter().copied())
}
