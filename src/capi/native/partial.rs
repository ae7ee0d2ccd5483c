//! Searching a text that may go on.

use std::ffi::{c_char, c_int};

use super::find::report;
use crate::capi::boundary::{Out, bytes, guard};
use crate::capi::constants::REG_MORE;
use crate::capi::fault::Fault;
use crate::capi::search::{Search, want_for};
use crate::capi::types::PatternBuffer;
use crate::error::Fallible;
use crate::input::{Input, UNSET};
use crate::search::{Partial, Searcher};

/// What `dialex_find` does with `DIALEX_REG_PARTIAL`.
#[inline(never)]
pub(super) fn find_partial(
    searcher: &mut Searcher,
    input: &Input,
    spans: &mut [Out<[usize; 2]>],
) -> Fallible<c_int> {
    Ok(match searcher.search_partial(input, want_for(spans.len()))? {
        Partial::More(at) => {
            report(true, &[at, input.text.len().max(at)], spans);
            REG_MORE
        }
        known => report(known != Partial::NoMatch, searcher.slots(), spans),
    })
}

/// `dialex_context_length`.
pub unsafe fn context_length(
    buffer: Option<&PatternBuffer>,
    (text, length): (*const c_char, usize),
    offset: usize,
) -> usize {
    guard(
        |_: Fault| UNSET,
        || {
            // SAFETY: the text is null or has `length` bytes.
            let (search, text) = (Search::new(buffer)?, unsafe { bytes(text, length) }?);
            search.compiled.with_pattern(search.mapping(), |it| Ok(it.context_len(text, offset)?))
        },
    )
}
