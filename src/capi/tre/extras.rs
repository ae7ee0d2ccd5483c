//! What these calls add to a compiled pattern when they first need it.

use crate::capi::compiled::Compiled;
use crate::capi::fault::{Outcome, Refusal};
use crate::error::Fallible;
use crate::locale::{Charset, Encoding, Locale};
use crate::search::{Approximation, InPlace, Pattern, Transcript, WideChar};
use crate::simd::Isa;
use crate::util::RacyOnce;
use crate::util::heap::{self, TryVec};

/// For one compiled form of the pattern.
#[derive(Default)]
pub(super) struct Engines {
    pub approximation: Approximation,
    pub in_place: InPlace,
}

struct Extras {
    engines: Engines,
    /// The pattern compiled again for wide text, if its locale has another encoding.
    in_utf8: RacyOnce<(Pattern, Engines)>,
}

impl Compiled {
    #[inline(always)]
    fn extras(&self) -> Fallible<&Extras> {
        let new = || Extras { engines: Engines::default(), in_utf8: RacyOnce::new() };
        let extras = self.extras.get_or_build(|| Ok(heap::boxed(new())?))?;
        Ok(extras.downcast_ref().expect("only this module fills the field"))
    }

    #[inline(always)]
    pub(super) fn for_narrow_text(&self) -> Fallible<(&Pattern, &Engines)> {
        Ok((&self.pattern, &self.extras()?.engines))
    }

    #[inline(always)]
    pub(super) fn for_wide_text(&self) -> Outcome<(&Pattern, &Engines), Refusal> {
        if self.pattern.locale().encoding() == Encoding::Utf8 {
            return Ok(self.for_narrow_text()?);
        }
        self.in_utf8().map(|(pattern, engines)| (pattern, engines))
    }

    fn in_utf8(&self) -> Outcome<&(Pattern, Engines), Refusal> {
        let slot = &self.extras()?.in_utf8;
        if let Some(built) = slot.get() {
            return Ok(built);
        }
        let source = to_utf8(&widen(self.source(), self.pattern.locale())?)?;
        let pattern = self.compile_again(&source, &Locale::builtin_utf8()?, None);
        let pattern = pattern.map_err(|failure| Refusal::Text(failure.error))?;
        Ok(slot.get_or_build(|| Ok((pattern, Engines::default())))?)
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
