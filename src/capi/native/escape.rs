//! Quoting a literal.

use std::ffi::{c_char, c_int};
use std::ptr::null_mut;

use super::error::{ErrorReport, reporting};
use super::options::{Options, Settings, locale_of};
use crate::capi::block::dialect;
use crate::capi::boundary::{bytes, required, store, store_string};
use crate::capi::constants::REG_NOERROR;
use crate::capi::fault::Refusal;
use crate::capi::types::SyntaxBits;
use crate::syntax::escape_for;

/// `dialex_escape`.
pub unsafe fn escape(
    (literal, length): (*const c_char, usize),
    syntax: SyntaxBits,
    options: Option<&Options>,
    (result, result_length): (*mut *mut c_char, *mut usize),
    error: *mut *mut ErrorReport,
) -> c_int {
    let body = || {
        required((!result.is_null()).then_some(()))?;
        let Settings { syntax, compiler, .. } = Settings::new(syntax, options);
        // SAFETY: the literal is null or has `length` bytes.
        let literal = unsafe { bytes(literal, length) }?;
        let (syntax, locale) = (dialect(syntax), locale_of(options)?);
        let pattern = escape_for(literal, syntax, compiler.config.extensions, &locale)
            .map_err(Refusal::Text)?;
        // SAFETY: the first place is valid, and the second null or valid.
        unsafe { store_string(&pattern, result, result_length) }?;
        Ok(REG_NOERROR)
    };
    // SAFETY: the places are null or valid.
    unsafe {
        store(result, null_mut());
        reporting(error, Refusal::code, body)
    }
}
