//! `regaexec` and its relatives. Without a length, a subject is terminated.

use std::ffi::{c_char, c_int};

use super::extras::Engines;
use super::{ApproximateMatch, ApproximateParameters, Call};
use crate::capi::boundary::{self, guard, required, store};
use crate::capi::constants::REG_NOMATCH;
use crate::capi::fault::{Fault, Outcome, Refusal};
use crate::capi::search::Report;
use crate::capi::types::PatternBuffer;
use crate::error::Result;
use crate::input::{Input, Want};
use crate::search::{Edits, Pattern, Searcher, Tolerance, WideChar};

/// `regaparams_default`.
pub unsafe fn regaparams_default(parameters: *mut ApproximateParameters) {
    let defaults = ApproximateParameters {
        cost_ins: 1,
        cost_del: 1,
        cost_subst: 1,
        max_cost: c_int::MAX,
        max_ins: c_int::MAX,
        max_del: c_int::MAX,
        max_subst: c_int::MAX,
        max_err: c_int::MAX,
    };
    // SAFETY: the pointer is null or valid.
    unsafe { store(parameters, defaults) }
}

impl ApproximateParameters {
    #[inline]
    fn tolerance(&self) -> Outcome<Tolerance> {
        let number = |value| u32::try_from(value).or(Err(Fault::InvalidArgument));
        let limit = |value| if value == c_int::MAX { Ok(u32::MAX) } else { number(value) };
        Ok(Tolerance {
            insertion_cost: number(self.cost_ins)?,
            deletion_cost: number(self.cost_del)?,
            substitution_cost: number(self.cost_subst)?,
            max_cost: number(self.max_cost)?,
            max_insertions: limit(self.max_ins)?,
            max_deletions: limit(self.max_del)?,
            max_substitutions: limit(self.max_subst)?,
            max_edits: limit(self.max_err)?,
        })
    }
}

/// `regaexec` and `reganexec`.
pub unsafe fn regaexec(
    buffer: *const PatternBuffer,
    string: *const c_char,
    length: Option<usize>,
    found: *mut ApproximateMatch,
    parameters: ApproximateParameters,
    eflags: c_int,
) -> c_int {
    guard(
        |refusal: Refusal| refusal.code(),
        // SAFETY: the pointers are null or valid, and the string is terminated or has its length.
        || unsafe {
            let (call, tolerance) =
                (Call::approximate(buffer, length, found, eflags)?, parameters.tolerance()?);
            let text = call
                .length
                .map_or_else(|| boundary::string(string), |it| boundary::bytes(string, it))?;
            let (pattern, Engines { approximation, .. }) =
                call.search.compiled.for_narrow_text()?;
            let input = Input::new(text, call.start, call.anchors);
            if !approximation.admits(pattern, &input, &tolerance) {
                return Ok(REG_NOMATCH);
            }
            call.run(pattern, found, |searcher, want| {
                searcher.search_approximately(approximation, &input, &tolerance, want)
            })
        },
    )
}

/// `regawexec` and `regawnexec`.
pub unsafe fn regawexec<W: WideChar>(
    buffer: *const PatternBuffer,
    string: *const W,
    length: Option<usize>,
    found: *mut ApproximateMatch,
    parameters: ApproximateParameters,
    eflags: c_int,
) -> c_int {
    guard(
        |refusal: Refusal| refusal.code(),
        // SAFETY: the pointers are null or valid, and the string is terminated or has its length.
        || unsafe {
            let (call, tolerance) =
                (Call::approximate(buffer, length, found, eflags)?, parameters.tolerance()?);
            let input = call.wide_input(string)?;
            let (pattern, Engines { approximation, .. }) = call.search.compiled.for_wide_text()?;
            call.run(pattern, found, |searcher, want| {
                searcher.search_wide_approximately(approximation, input, &tolerance, want)
            })
        },
    )
}

impl Call<'_> {
    /// # Safety
    /// The pointers are null or valid, and so is the `pmatch` of `found`.
    #[inline(always)]
    unsafe fn approximate(
        buffer: *const PatternBuffer,
        length: Option<usize>,
        found: *mut ApproximateMatch,
        eflags: c_int,
    ) -> Outcome<Self> {
        required((!found.is_null()).then_some(()))?;
        // SAFETY: the caller vouches for the pointers, and has set these two fields of `found`.
        unsafe { Self::new(buffer, length, ((*found).pmatch, (*found).nmatch), eflags) }
    }

    /// Reports what `search` finds.
    ///
    /// # Safety
    /// `found` is the one that the call was made from.
    #[inline(never)]
    unsafe fn run(
        self,
        pattern: &Pattern,
        found: *mut ApproximateMatch,
        search: impl FnOnce(&mut Searcher, Want) -> Result<Option<Edits>>,
    ) -> Outcome<c_int, Refusal> {
        let mut searcher = pattern.searcher()?;
        let Some(edits) = search(&mut searcher, self.matches.want()).map_err(Refusal::Text)? else {
            return Ok(REG_NOMATCH);
        };
        let number = |count| c_int::try_from(count).or(Err(Fault::SubjectTooLong));
        let (cost, num_ins) = (number(edits.cost)?, number(edits.insertions)?);
        let (num_del, num_subst) = (number(edits.deletions)?, number(edits.substitutions)?);
        // SAFETY: the pointer is valid, and its first two fields are set.
        unsafe {
            let (nmatch, pmatch) = ((*found).nmatch, (*found).pmatch);
            found.write(ApproximateMatch { nmatch, pmatch, cost, num_ins, num_del, num_subst });
        }
        Ok(self.conclude(Some(searcher.slots()))?)
    }
}
