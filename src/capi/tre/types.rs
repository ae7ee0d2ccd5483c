//! The types of the approximate calls. Each has the layout of its namesake in TRE.

use std::ffi::c_int;

use crate::capi::types::Match;

/// What an approximate search may change, and at what cost. No field may be negative, and a limit
/// of `INT_MAX` is none.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ApproximateParameters {
    /// The cost of an extra character in the subject.
    pub cost_ins: c_int,
    /// The cost of a missing character.
    pub cost_del: c_int,
    /// The cost of a wrong character.
    pub cost_subst: c_int,
    /// The most that a match may cost.
    pub max_cost: c_int,
    /// The most extra characters.
    pub max_ins: c_int,
    /// The most missing characters.
    pub max_del: c_int,
    /// The most wrong characters.
    pub max_subst: c_int,
    /// The most edits of all three kinds.
    pub max_err: c_int,
}

/// An approximate match. The caller sets the first two fields.
#[repr(C)]
pub struct ApproximateMatch {
    /// The length of `pmatch`.
    pub nmatch: usize,
    /// Room for the spans of the match and its groups.
    pub pmatch: *mut Match,
    /// What the edits cost together.
    pub cost: c_int,
    /// The extra characters in the subject.
    pub num_ins: c_int,
    /// The missing characters.
    pub num_del: c_int,
    /// The wrong characters.
    pub num_subst: c_int,
}
