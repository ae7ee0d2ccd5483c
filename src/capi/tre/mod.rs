//! The wide and the approximate calls of the TRE library.

mod approximate;
mod extras;
mod types;
mod wide;

pub use approximate::{regaexec, regaparams_default, regawexec};
pub use types::{ApproximateMatch, ApproximateParameters};
pub use wide::{NativeChar, regwcomp, regwexec};

use std::ffi::c_int;

use super::boundary::required;
use super::constants::{REG_NOMATCH, REG_STARTEND};
use super::fault::{Fault, Outcome};
use super::posix::{Matches, anchors};
use super::search::{Report, Search, TOO_LONG};
use super::types::{Match, PatternBuffer};
use crate::input::{Anchors, Want};

/// The checked arguments that all these searches have.
struct Call<'a> {
    search: Search<'a>,
    anchors: Anchors,
    start: usize,
    /// `None` for a terminated subject.
    length: Option<usize>,
    matches: Matches<'a>,
}

impl Call<'_> {
    /// # Safety
    /// `buffer` is null or valid. `pmatch` is null or has `nmatch` entries, and at least one with
    /// `REG_STARTEND`.
    #[inline(always)]
    unsafe fn new(
        buffer: *const PatternBuffer,
        mut length: Option<usize>,
        (pmatch, nmatch): (*mut Match, usize),
        eflags: c_int,
    ) -> Outcome<Self> {
        // SAFETY: the caller vouches for the buffer.
        let (search, mut start) = (Search::new(unsafe { buffer.as_ref() })?, 0);
        let anchors = anchors(search.buffer, eflags & !REG_STARTEND)?;
        if !search.is_as_compiled() {
            return Err(Fault::InvalidArgument);
        }
        if eflags & REG_STARTEND != 0 {
            // SAFETY: with this flag the first entry is an input.
            let Match { rm_so, rm_eo } = *required(unsafe { pmatch.as_ref() })?;
            if rm_so < 0 || rm_so > rm_eo || length.is_some_and(|length| length < rm_eo as usize) {
                return Err(Fault::InvalidArgument);
            }
            (start, length) = (rm_so as usize, Some(rm_eo as usize));
        }
        if length >= Some(TOO_LONG) {
            return Err(Fault::SubjectTooLong);
        }
        // SAFETY: the caller vouches for the entries.
        let matches = unsafe { Matches::new(search.buffer, (pmatch, nmatch)) }?;
        Ok(Self { search, anchors, start, length, matches })
    }

    /// What the call returns, given the slots of any match.
    #[inline(always)]
    fn conclude(mut self, slots: Option<&[usize]>) -> Outcome<c_int> {
        match slots {
            None => Ok(REG_NOMATCH),
            Some(slots) if self.matches.want() > Want::Existence && slots[1] >= TOO_LONG => {
                Err(Fault::SubjectTooLong)
            }
            Some(slots) => self.matches.report(slots),
        }
    }
}
