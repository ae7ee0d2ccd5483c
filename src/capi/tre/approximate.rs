//! `regaexec` and its relatives. Without a length, a subject is terminated.

use std::ffi::{c_char, c_int};

use super::{ApproximateMatch, ApproximateParameters, Call};
use crate::capi::boundary::{self, guard, required, store};
use crate::capi::fault::{Fault, Outcome, Refusal};
use crate::capi::search::Report;
use crate::capi::types::PatternBuffer;
use crate::input::Input;
use crate::search::{Edits, Searcher, Tolerance, WideChar};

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
    // SAFETY: the pointers are null or valid, and the string is terminated or has its length.
    unsafe {
        run(buffer, length, found, eflags, |call, searcher| {
            let text = call
                .length
                .map_or_else(|| boundary::string(string), |it| boundary::bytes(string, it))?;
            let (compiled, input) =
                (call.search.compiled, Input::new(text, call.start, call.anchors));
            let (built, tolerance) = (compiled.approximation()?, parameters.tolerance()?);
            let searcher = searcher.insert(compiled.pattern.searcher()?);
            searcher
                .search_approximately(built, &input, &tolerance, call.matches.want())
                .map_err(Refusal::Text)
        })
    }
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
    // SAFETY: the pointers are null or valid, and the string is terminated or has its length.
    unsafe {
        run(buffer, length, found, eflags, |call, searcher| {
            let (compiled, input) = (call.search.compiled, call.wide_input(string)?);
            let (built, tolerance) = (compiled.wide_approximation()?, parameters.tolerance()?);
            let searcher = searcher.insert(compiled.wide_pattern()?.searcher()?);
            searcher
                .search_wide_approximately(built, input, &tolerance, call.matches.want())
                .map_err(Refusal::Text)
        })
    }
}

/// Checks the arguments, and reports what `search` finds with the searcher that it leaves.
///
/// # Safety
/// The pointers are null or valid, and so is the `pmatch` of `found`.
#[inline(always)]
unsafe fn run<'a>(
    buffer: *const PatternBuffer,
    length: Option<usize>,
    found: *mut ApproximateMatch,
    eflags: c_int,
    search: impl FnOnce(&Call<'a>, &mut Option<Searcher<'a>>) -> Outcome<Option<Edits>, Refusal>,
) -> c_int {
    // SAFETY: the caller vouches for the pointers. Only the first two fields of `found` are read.
    guard(
        |refusal: Refusal| refusal.code(),
        || unsafe {
            required((!found.is_null()).then_some(()))?;
            let (nmatch, pmatch, mut searcher) = ((*found).nmatch, (*found).pmatch, None);
            let call = Call::new(buffer, length, (pmatch, nmatch), eflags)?;
            let edits = search(&call, &mut searcher)?;
            if let Some(Edits { cost, insertions, deletions, substitutions }) = edits {
                let number = |count| c_int::try_from(count).or(Err(Fault::SubjectTooLong));
                let (num_ins, num_del, num_subst) =
                    (number(insertions)?, number(deletions)?, number(substitutions)?);
                found.write(ApproximateMatch {
                    nmatch,
                    pmatch,
                    cost: number(cost)?,
                    num_ins,
                    num_del,
                    num_subst,
                });
            }
            Ok(call.conclude(edits.is_some(), searcher.as_ref().map_or(&[], Searcher::slots))?)
        },
    )
}
