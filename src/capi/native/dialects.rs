//! Looking up and listing the dialects that have names.

use std::ffi::{c_char, c_int};
use std::ptr::null;

use crate::capi::boundary::{guard, store, string};
use crate::capi::constants::{REG_NOERROR, REG_NOMATCH};
use crate::capi::fault::Fault;
use crate::capi::types::SyntaxBits;
use crate::syntax::Syntax;

const NAME_SIZE: usize = 24;

/// The names of [`Syntax::NAMED`] with terminators.
static NAMES: [[u8; NAME_SIZE]; Syntax::NAMED.len()] = {
    let mut names = [[0; NAME_SIZE]; Syntax::NAMED.len()];
    let mut index = 0;
    while index < names.len() {
        let name = Syntax::NAMED[index].0.as_bytes();
        assert!(name.len() < NAME_SIZE);
        names[index].split_at_mut(name.len()).0.copy_from_slice(name);
        index += 1;
    }
    names
};

/// `dialex_dialect_name`.
pub fn dialect_name(index: usize) -> *const c_char {
    NAMES.get(index).map_or(null(), |name| name.as_ptr().cast())
}

/// `dialex_dialect_lookup`.
pub unsafe fn dialect_lookup(name: *const c_char, syntax: *mut SyntaxBits) -> c_int {
    guard(Fault::code, || {
        // SAFETY: the name is null or terminated.
        let name = str::from_utf8(unsafe { string(name) }?);
        let Some(found) = name.ok().and_then(Syntax::from_name) else { return Ok(REG_NOMATCH) };
        // SAFETY: the place is null or valid.
        unsafe { store(syntax, found.bits() as _) };
        Ok(REG_NOERROR)
    })
}
